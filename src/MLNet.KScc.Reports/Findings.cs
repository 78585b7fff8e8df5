using Microsoft.ML;
using MLNet.KScc.Inference;
using MLNet.KScc.Profiles;
using MLNet.KScc.Scoring;

namespace MLNet.KScc.Reports;

/// <summary>Everything that a report shows, worked out from the model and its data.</summary>
internal sealed class Findings
{
    private const int MaxNeighboursPerSide = 4;

    public Findings(ITransformer pipeline, IDataView data, ReportOptions options)
    {
        var parts = KSccPipeline.From(pipeline);
        Options = options;
        Model = parts.Model;
        Featurizer = parts.Featurizer;
        var keyed = ModelInput.WithNumericWeights(Model.Environment, Model.State, parts.Prepare(data));
        LackOfWeights = ModelInput.LackOfWeights(Model.State, keyed);

        var ml = new MLContext();
        Agreement = options.LabelColumnName is { } label ? LabelAgreement.Measure(Model.State, keyed, label) : null;
        Checks = options.Diagnostics
            ?? (
                options.RunChecks
                    ? ml.Clustering.Diagnose(Model, keyed, options.NumberOfThreads, options.CancellationToken)
                    : null
            );
        if (Checks is not null && Checks.ClusterStabilities.Count != Model.NumberOfClusters)
            throw new ArgumentException("The diagnostics are those of another model.", nameof(options));

        // A model that has dimensions keeps them, since its scored rows and any segments made from them refer to those.
        if (Checks is { Model.State.Dimensions.All: not [] } && Model.State.Dimensions.All is [])
            Model = parts.WithDimensions(Checks).Model;
        if (options.Descriptions.Any(column => column.Shares.Count != Model.NumberOfClusters))
            throw new ArgumentException("The descriptions are those of another model.", nameof(options));

        Analysis = options.Analysis
            ?? (
                Model.State.Chosen.Fit is not null
                    ? LatentClassAnalysis.Run(
                        Model,
                        keyed,
                        new() { Outcomes = options.Descriptions, CancellationToken = options.CancellationToken }
                    )
                    : null
            );
        if (Analysis is not null && Analysis.Classes.Count != Model.NumberOfClusters)
            throw new ArgumentException("The analysis is that of another model.", nameof(options));

        // The two passes over the rows run side by side. So does the wording, which is made at its first use and kept.
        Places = new PlaceCounts(Model);
        var shown = PresentsGroups ? Neighbours(ml, keyed) : [Model];
        var described = (Analysis?.Outcomes ?? []).Concat(options.Descriptions);
        var cancellation = options.CancellationToken;
        CrosstabQuestion[] questions = [];
        SolutionSummary[] levels = [];
        Action[] jobs =
        [
            () => questions = CrosstabQuestion.Of(
                ml.Clustering.Tabulate(Model, keyed, cancellation).Concat(described),
                keyed.Schema
            ),
            () => levels = SolutionSummary.Measure(shown, Model, keyed, Places, cancellation),
            () => _ = Model.Dimensions,
            .. (PresentsGroups ? shown : []).Select(Action (model) => () => _ = model.Clusters[0].Title),
        ];
        Workers.Create(options.NumberOfThreads, cancellation).For(jobs.Length, (_, job) => jobs[job]());
        Questions = questions;
        Levels = levels;
    }

    public ReportOptions Options { get; }

    public KSccModel Model { get; }

    public CategoricalToKeyTransformer? Featurizer { get; }

    /// <inheritdoc cref="ModelInput.LackOfWeights"/>
    public KSccNotice[] LackOfWeights { get; }

    public KSccDiagnostics? Checks { get; }

    public LatentClassAnalysis? Analysis { get; }

    public LabelAgreement? Agreement { get; }

    /// <summary>
    /// Summaries of the clusterings for the chosen number of clusters k and for nearby k, by rising k.
    /// </summary>
    public SolutionSummary[] Levels { get; }

    /// <summary>
    /// Cross tables by cluster, in the survey's order, of the columns used for clustering and of those only profiled.
    /// </summary>
    public CrosstabQuestion[] Questions { get; }

    public PlaceCounts Places { get; }

    /// <inheritdoc cref="KSccDiagnostics.PresentsGroups"/>
    public bool PresentsGroups => Checks?.PresentsGroups ?? true;

    public SolutionSummary Chosen => Levels.First(level => level.Model == Model);

    public Bases Bases => Chosen.Bases;

    /// <summary>
    /// The models for the chosen number of clusters k and for nearby k. A model loaded from a file holds only the
    /// chosen k, so the others are fitted again with the same seed. That needs the weights of the fit.
    /// </summary>
    private KSccModel[] Neighbours(MLContext ml, IDataView keyed)
    {
        int k = Model.NumberOfClusters;
        var options = Model.GetOptions();
        if (options.MinClusters == options.MaxClusters)
            return [Model];
        if (Model.GetAlternatives() is { Count: > 0 } kept)
            return [.. kept.Append(Model).OrderBy(model => model.NumberOfClusters)];
        if (LackOfWeights is not [])
            return [Model];
        if (options.MaxClusters - options.MinClusters > 2 * MaxNeighboursPerSide)
        {
            options.MinClusters = Math.Clamp(
                k - MaxNeighboursPerSide,
                options.MinClusters,
                options.MaxClusters - (2 * MaxNeighboursPerSide)
            );
            options.MaxClusters = options.MinClusters + (2 * MaxNeighboursPerSide);
        }

        options.BootstrapDraws = 0;
        options.NumberOfThreads = Options.NumberOfThreads;
        options.CancellationToken = Options.CancellationToken;
        var others = ml
            .Clustering.Trainers.KScc(options)
            .FitAll(keyed)
            .Where(other => other.NumberOfClusters != k && other.NumberOfClusters > 1);
        return [.. others.Append(Model).OrderBy(model => model.NumberOfClusters)];
    }
}
