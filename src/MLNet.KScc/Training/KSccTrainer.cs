using Microsoft.ML;
using Microsoft.ML.Runtime;
using MLNet.KScc.Data;
using MLNet.KScc.Engine;
using MLNet.KScc.Interop;
using MLNet.KScc.Training;

namespace MLNet.KScc;

/// <summary>
/// Clusters categorical data with k-SCC (Dinh, Fujinami and Huynh, 2019), and chooses the number of clusters k by the
/// highest mean silhouette, <c>(b - a) / max(a, b)</c>. Here a is a row's mean dissimilarity from the other rows of
/// its cluster, and b is that from the rows of the nearest other cluster.
/// </summary>
/// <remarks>
/// It reads keys, from <c>CategoricalToKey</c> or <c>MapValueToKey</c>. It reads the data once and needs no cache.
/// Time is linear in rows, columns and k, and the silhouette is exact.
/// </remarks>
public sealed partial class KSccTrainer : IEstimator<KSccModel>
{
    private readonly IHostEnvironment _environment;
    private readonly TrainingPlan _plan;
    private readonly Workers _workers;
    private readonly IProgress<KSccProgress>? _progress;

    internal KSccTrainer(IHostEnvironment environment, Options options, Kernel? kernel = null)
    {
        ArgumentNullException.ThrowIfNull(options);
        _environment = environment;
        var plan = TrainingPlan.From(options, () => Internals.Seed(environment) ?? Random.Shared.Next());
        _plan = plan with { Search = plan.Search with { Kernel = kernel ?? Kernels.Fastest } };
        _workers = Workers.Create(Require.Threads(options.NumberOfThreads), options.CancellationToken);
        _progress = options.Progress;
    }

    /// <summary>Searches every k of the range, and returns the best.</summary>
    /// <exception cref="ArgumentException">
    /// A column is missing or has the wrong type, a weight is invalid, or the data has too few distinct rows.
    /// </exception>
    public KSccModel Fit(IDataView input)
    {
        var (candidates, toModel) = Search(input);
        var model = toModel(ClusterSearch.Choose(candidates, _plan.Search));
        foreach (string notice in model.Notices)
            Internals.Warn(_environment, notice);
        return model;
    }

    /// <summary>
    /// Runs the same search as <see cref="Fit"/>, but returns a model for every candidate, in order of k.
    /// </summary>
    /// <inheritdoc cref="Fit" path="/exception"/>
    public IReadOnlyList<KSccModel> FitAll(IDataView input)
    {
        var (candidates, toModel) = Search(input);
        return [.. candidates.Select(toModel)];
    }

    /// <summary>Checks the input columns, and describes the output without reading data.</summary>
    public SchemaShape GetOutputSchema(SchemaShape inputSchema)
    {
        ArgumentNullException.ThrowIfNull(inputSchema);
        foreach (string name in _plan.Names.Features)
            KeyFeatures.Check(inputSchema, name);
        WeightSource.Check(inputSchema, _plan.Names.Weight);
        return Columns.With(inputSchema, ScoreColumns.Describe(_plan.Names, clusters: 2, setId: 1));
    }

    private (Candidate[] Candidates, Func<Candidate, KSccModel> ToModel) Search(IDataView input)
    {
        ArgumentNullException.ThrowIfNull(input);
        var features = new KeyFeatures(input.Schema, _plan.Names.Features);
        var (rows, categoryKeys, keyColumns, intake) = Read(input, features);
        int count = intake.Rows;
        var candidates = ClusterSearch.Search(
            rows,
            _plan.Search,
            _workers,
            _progress is null ? null : part => Report(count, Math.Min(part, 0.999))
        );
        Report(count, 1);

        var columns = NamedColumn.Of(features.Slots, categoryKeys);
        KSccCandidate[] figures =
        [
            .. candidates.Select(c => new KSccCandidate(
                c.Clusters,
                c.Silhouette,
                c.Partition.Cost,
                c.Icl,
                KSccLikelihoodFit.Of(c.Partition.Fit, rows.Domain, c.Clusters, rows.TotalWeight)
            )),
        ];
        foreach (var figure in figures)
            Internals.Log(_environment, figure.ToString());

        var weights = _plan.ColumnWeights.ToDictionary();
        foreach (int j in intake.Folded.SelectMany(folded => folded.Slots).Where(j => keyColumns[j].Weight != 1))
            weights[keyColumns[j].Name] = keyColumns[j].Weight;
        var plan = _plan with { ColumnWeights = weights };
        int most = ClusterSearch.MostClusters(rows);
        return (candidates, candidate => new KSccModel(
            _environment,
            new ModelState(plan, columns, FittedClusters.From(candidate, plan.Search), figures, most, intake)
        ));
    }

    // A method of its own, so that the unmerged rows can be collected before the search.
    [MethodImpl(MethodImplOptions.NoInlining)]
    private TrainingRows Read(IDataView input, KeyFeatures features)
    {
        var keys = features.ReadAll(input, _plan.KeyColumns(features.Slots), _plan.Names.Weight, _workers, read =>
            Report(read, null)
        );
        Report(keys.Count, 0);
        return TrainingRows.From(keys, features.Slots, _plan, _workers);
    }

    private void Report(long rows, double? searched) => _progress?.Report(new KSccProgress(rows, searched));
}
