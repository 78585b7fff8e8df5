using MLNet.KScc.Data;
using MLNet.KScc.Engine;

namespace MLNet.KScc.Training;

/// <summary>The names of the columns that a model reads and writes.</summary>
internal sealed record ColumnNames(string[] Features, string? Weight, string Label, string Score, string Silhouette);

/// <summary>The options that decide a fit's result, checked. A model keeps them.</summary>
internal sealed record TrainingPlan(
    ColumnNames Names,
    SearchSettings Search,
    MissingCells Missing,
    IReadOnlyDictionary<string, double> ColumnWeights
)
{
    /// <summary>The share of the median row's answers below which a row is left out.</summary>
    public double MinAnswers { get; init; }

    public bool FoldsColumns { get; init; }

    public bool SurveyWeights { get; init; }

    public static TrainingPlan From(KSccTrainer.Options options, Func<int> defaultSeed)
    {
        string[] several = Require.Names(options.FeatureColumnNames, nameof(options.FeatureColumnNames));
        string[] outputs = Require.Names(
            [options.PredictedLabelColumnName, options.ScoreColumnName, options.SilhouetteColumnName],
            "The output"
        );
        var names = new ColumnNames(
            several.Length > 0 ? several : [Require.Name(options.FeatureColumnName, nameof(options.FeatureColumnName))],
            options.ExampleWeightColumnName is { } weight
                ? Require.Name(weight, nameof(options.ExampleWeightColumnName))
                : null,
            outputs[0],
            outputs[1],
            outputs[2]
        );

        var method = Require.Defined(options.Method, nameof(options.Method));
        int least = Require.Between(
            options.MinClusters,
            ClusteringMethod.For(method).LeastClusters,
            Limits.Clusters,
            nameof(options.MinClusters)
        );
        var search = new SearchSettings
        {
            Method = method,
            Criterion = Require.Defined(options.Criterion, nameof(options.Criterion)),
            SilhouetteDissimilarity = Require.Defined(
                options.SilhouetteDissimilarity ?? ClusteringMethod.For(method).SilhouetteDissimilarity,
                nameof(options.SilhouetteDissimilarity)
            ),
            MinClusters = least,
            MaxClusters = Require.Between(options.MaxClusters, least, Limits.Clusters, nameof(options.MaxClusters)),
            Restarts = Require.Between(options.Restarts, 1, Limits.Restarts, nameof(options.Restarts)),
            StartRule = Require.Defined(options.StartRule, nameof(options.StartRule)),
            MaxIterations = Require.Between(options.MaxIterations, 1, Limits.Iterations, nameof(options.MaxIterations)),
            SampleLargeData = options.SampleRestarts,
            PrefersUsableK = options.PreferUsableK,
            Seed = options.Seed ?? defaultSeed(),
        };

        if (search.Criterion != Criterion.Icl && !search.Algorithm.HasLikelihood)
            throw new ArgumentException(
                $"Criterion is {search.Criterion}, which needs Method.LatentClass, but Method is {method}."
            );

        var weights = options.ColumnWeights?.ToDictionary() ?? [];
        foreach (var (column, value) in weights.Where(pair => !IsColumnWeight(pair.Value)))
        {
            throw new ArgumentException(
                FormattableString.Invariant(
                    $"Column {CellText.Name(column)} has the weight {value}, but it must be 0, or from {Limits.LeastColumnWeight} to {Limits.ColumnWeight}."
                )
            );
        }

        return new TrainingPlan(
            names,
            search,
            Require.Defined(options.MissingCells, nameof(options.MissingCells)),
            weights
        )
        {
            MinAnswers = options.MinAnswers is >= 0 and <= 1
                ? options.MinAnswers
                : throw new ArgumentException(
                    $"MinAnswers is {CellText.Of(options.MinAnswers)}, but must be from 0 to 1."
                ),
            FoldsColumns = options.FoldRedundantColumns,
            SurveyWeights = options.SurveyWeights,
        };
    }

    public static bool IsColumnWeight(double weight) =>
        weight is 0 or (>= Limits.LeastColumnWeight and <= Limits.ColumnWeight);

    public KSccTrainer.Options ToOptions() =>
        new()
        {
            FeatureColumnName = Names.Features[0],
            FeatureColumnNames = Names.Features.Length > 1 ? [.. Names.Features] : [],
            ExampleWeightColumnName = Names.Weight,
            PredictedLabelColumnName = Names.Label,
            ScoreColumnName = Names.Score,
            SilhouetteColumnName = Names.Silhouette,
            Method = Search.Method,
            Criterion = Search.Criterion,
            SilhouetteDissimilarity = Search.SilhouetteDissimilarity,
            MinClusters = Search.MinClusters,
            MaxClusters = Search.MaxClusters,
            Restarts = Search.Restarts,
            StartRule = Search.StartRule,
            MaxIterations = Search.MaxIterations,
            SampleRestarts = Search.SampleLargeData,
            Seed = Search.Seed,
            MissingCells = Missing,
            ColumnWeights = ColumnWeights.ToDictionary(),
            MinAnswers = MinAnswers,
            FoldRedundantColumns = FoldsColumns,
            PreferUsableK = Search.PrefersUsableK,
            SurveyWeights = SurveyWeights,
        };

    public KeyColumn[] KeyColumns(IReadOnlyList<KeySlot> slots)
    {
        var names = slots.Select(slot => slot.Source).Union(slots.Select(slot => slot.Name));
        if (ColumnWeights.Keys.Except(names).FirstOrDefault() is { } stray)
            throw Columns.NotFound(stray, names);
        KeyColumn[] columns =
        [
            .. slots.Select(slot => new KeyColumn(
                slot.KeysInOrder,
                slot.OrderedKeys,
                ColumnWeights.GetValueOrDefault(slot.Name, ColumnWeights.GetValueOrDefault(slot.Source, 1)),
                Name: slot.Name
            )),
        ];
        return columns.Any(column => column.Weight > 0)
            ? columns
            : throw new ArgumentException("Every column has the weight 0.");
    }
}
