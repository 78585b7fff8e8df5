using Microsoft.Data.Analysis;
using Microsoft.ML.Data;
using MLNet.KScc;
using MLNet.KScc.Analysis;
using MLNet.KScc.Data;
using MLNet.KScc.Interop;
using MLNet.KScc.Scoring;
using MLNet.KScc.Typing;

namespace Microsoft.ML;

public static partial class KSccCatalog
{
    /// <summary>
    /// Checks whether a model's clusters can be trusted: whether the table has structure, whether they capture it, and
    /// whether they are stable. It reads the data once, and works on a bounded sample drawn with the model's seed.
    /// </summary>
    /// <param name="catalog">The catalog.</param>
    /// <param name="model">A fitted or loaded model.</param>
    /// <param name="data">
    /// The rows that the model was fitted on, including the vector of keys that it reads. The output of the fitted
    /// pipeline is suitable. If they lack the model's weight column, each row counts once, and a finding says so.
    /// </param>
    /// <param name="numberOfThreads">The most threads to use. If null, one for each processor.</param>
    /// <param name="cancellationToken">Stops the checks.</param>
    public static KSccDiagnostics Diagnose(
        this ClusteringCatalog catalog,
        KSccModel model,
        IDataView data,
        int? numberOfThreads = null,
        CancellationToken cancellationToken = default
    )
    {
        ArgumentNullException.ThrowIfNull(model);
        ArgumentNullException.ThrowIfNull(data);
        return Diagnosis.Run(model, data, Workers.Create(Require.Threads(numberOfThreads), cancellationToken));
    }

    /// <summary>The exact silhouette of any labelling of categorical rows, in linear time.</summary>
    /// <param name="catalog">The catalog.</param>
    /// <param name="data">Rows with a label and a key vector.</param>
    /// <param name="labelColumnName">The column that names each row's cluster.</param>
    /// <param name="featureColumnName">The key vector, from <c>CategoricalToKey</c> or <c>MapValueToKey</c>.</param>
    public static SilhouetteMetrics Silhouette(
        this ClusteringCatalog catalog,
        IDataView data,
        string labelColumnName = "PredictedLabel",
        string featureColumnName = "Features"
    ) =>
        catalog.Silhouette(
            data,
            new SilhouetteOptions { LabelColumnName = labelColumnName, FeatureColumnName = featureColumnName }
        );

    /// <summary>
    /// The exact silhouette of any labelling, with a choice of dissimilarity, weights and missing cells.
    /// </summary>
    public static SilhouetteMetrics Silhouette(
        this ClusteringCatalog catalog,
        IDataView data,
        SilhouetteOptions options
    )
    {
        ArgumentNullException.ThrowIfNull(data);
        ArgumentNullException.ThrowIfNull(options);
        return LabelSilhouette.Measure(Internals.Environment(catalog), data, options);
    }

    /// <summary>Profiles the clusters by columns that need not have been clustered, such as age and sex.</summary>
    /// <param name="catalog">The catalog.</param>
    /// <param name="model">A fitted or loaded pipeline that has a <see cref="KSccModel"/> in it.</param>
    /// <param name="data">
    /// Rows that the pipeline can score. If they have the weight column that the model was trained with, they are
    /// weighted by it. Rows with too few answers are left out, as in training.
    /// </param>
    /// <param name="columnNames">The columns to profile by. They are read as <c>CategoricalToKey</c> would.</param>
    /// <returns>
    /// A profile for each column. A multiple-answer column, with cells such as <c>tea;ale</c>, gives one profile for
    /// each possible answer.
    /// </returns>
    public static IReadOnlyList<KSccDescription> Describe(
        this ClusteringCatalog catalog,
        ITransformer model,
        IDataView data,
        params string[] columnNames
    ) => catalog.Describe(model, data, new CategoricalToKeyEstimator.Options { InputColumnNames = columnNames });

    /// <summary>
    /// Profiles the clusters by other columns, with options for how those are read: how numbers are cut into ranges,
    /// how categories are ordered, and how text is normalised.
    /// </summary>
    public static IReadOnlyList<KSccDescription> Describe(
        this ClusteringCatalog catalog,
        ITransformer model,
        IDataView data,
        CategoricalToKeyEstimator.Options columns
    )
    {
        ArgumentNullException.ThrowIfNull(model);
        ArgumentNullException.ThrowIfNull(data);
        var estimator = new CategoricalToKeyEstimator(Internals.Environment(catalog), columns);
        var pipeline = KSccPipeline.From(model);
        var prepared = pipeline.Prepare(data);
        var unanswered = ModelRows.Unanswered(pipeline.Model.State, prepared, columns.CancellationToken);
        return Descriptions.Measure(
            pipeline.Model.State,
            prepared,
            estimator.FitWithout(data, unanswered).Transform(data),
            [columns.OutputColumnName],
            columns.CancellationToken
        );
    }

    /// <summary>
    /// Profiles the clusters by the columns that were clustered. To profile them by other columns, use <c>Describe</c>.
    /// </summary>
    /// <param name="catalog">The catalog.</param>
    /// <param name="model">A fitted or loaded model.</param>
    /// <param name="data">Rows with their key vector: the output of the pipeline will do.</param>
    /// <param name="cancellationToken">Stops the count.</param>
    public static IReadOnlyList<KSccDescription> Tabulate(
        this ClusteringCatalog catalog,
        KSccModel model,
        IDataView data,
        CancellationToken cancellationToken = default
    )
    {
        ArgumentNullException.ThrowIfNull(model);
        ArgumentNullException.ThrowIfNull(data);
        return Descriptions.OfClustered(model, data, cancellationToken);
    }

    /// <summary>
    /// Chooses the few questions (columns) that best reproduce a model's clusters, and makes a smaller model that needs
    /// only those.
    /// </summary>
    /// <param name="catalog">The catalog.</param>
    /// <param name="pipeline">A featurizer and a model, fitted or loaded.</param>
    /// <param name="data">Rows that it can score, usually those that it was fitted on.</param>
    /// <param name="options">
    /// Which questions may be chosen, and how many. If null, it takes the fewest of the model's own questions that give
    /// 85% of the rows the same cluster as the full model does.
    /// </param>
    /// <exception cref="ArgumentException">An option is invalid, or some cluster has no row.</exception>
    /// <exception cref="NotSupportedException">
    /// The pipeline has a step other than the featurizer before the model.
    /// </exception>
    public static KSccShortening Shorten(
        this ClusteringCatalog catalog,
        KSccPipeline pipeline,
        IDataView data,
        ShortenOptions? options = null
    )
    {
        ArgumentNullException.ThrowIfNull(pipeline);
        ArgumentNullException.ThrowIfNull(data);
        return new Shortener(Internals.Environment(catalog), pipeline.OnlyStep, pipeline.Model, options ?? new()).Run(
            data,
            pipeline.InputSchema
        );
    }

    /// <summary>
    /// Compares two labellings, such as clusters and known classes. Rows that lack either label are left out.
    /// </summary>
    public static LabelAgreement CompareLabels(
        this ClusteringCatalog catalog,
        IDataView data,
        string firstColumnName,
        string secondColumnName,
        string? exampleWeightColumnName = null
    )
    {
        ArgumentNullException.ThrowIfNull(data);
        return LabelAgreement.Measure(data, firstColumnName, secondColumnName, exampleWeightColumnName);
    }

    /// <summary>
    /// Clusters a DataFrame, and returns a copy with the columns <c>cluster</c> and <c>silhouette</c>.
    /// </summary>
    /// <param name="catalog">The catalog.</param>
    /// <param name="frame">The rows.</param>
    /// <param name="columnNames">The columns to cluster by. If none is given, all.</param>
    public static DataFrame Cluster(this ClusteringCatalog catalog, DataFrame frame, params string[] columnNames)
    {
        ArgumentNullException.ThrowIfNull(frame);
        var featurizer = new CategoricalToKeyEstimator(
            Internals.Environment(catalog),
            new() { InputColumnNames = columnNames }
        );
        return catalog.Cluster(frame, featurizer.Append(catalog.Trainers.KScc()).Fit(frame));
    }

    /// <summary>
    /// Scores a DataFrame, and returns a copy with the columns <c>cluster</c> and <c>silhouette</c>, and <c>name</c> if
    /// the clusters have names. Steps after the <see cref="KSccModel"/> are not run.
    /// </summary>
    /// <param name="catalog">The catalog.</param>
    /// <param name="frame">The rows.</param>
    /// <param name="model">A fitted or loaded pipeline that has a <see cref="KSccModel"/> in it.</param>
    public static DataFrame Cluster(this ClusteringCatalog catalog, DataFrame frame, ITransformer model)
    {
        ArgumentNullException.ThrowIfNull(frame);
        ArgumentNullException.ThrowIfNull(model);
        var pipeline = KSccPipeline.From(model);
        var clustering = pipeline.Model;
        var names = clustering.State.Plan.Names;
        var scored = clustering.Transform(pipeline.Prepare(frame));
        string Free(string name) => CellText.FreeName(name, taken => frame.Columns.IndexOf(taken) >= 0);

        var result = frame.Clone();
        int?[] clusters = [.. scored.GetColumn<uint>(names.Label).Select(id => id == 0 ? null : (int?)id)];
        result.Columns.Add(new Int32DataFrameColumn(Free("cluster"), clusters));
        result.Columns.Add(new SingleDataFrameColumn(Free("silhouette"), scored.GetColumn<float>(names.Silhouette)));
        if (clustering.GivenNames is [_, ..] given)
            result.Columns.Add(
                new StringDataFrameColumn(Free("name"), clusters.Select(id => id is { } l ? given[l - 1] : null))
            );
        return result;
    }
}
