using Microsoft.ML;
using MLNet.KScc.Data;
using MLNet.KScc.ModelData;

namespace MLNet.KScc.Training;

/// <summary>
/// Checks the public options and makes a <see cref="TrainingPlan"/> of them, and turns a plan back into options.
/// </summary>
internal static class Plans
{
    private static readonly SearchSettings Unset = new();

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
        var criterion = Require.Defined(options.Criterion, nameof(options.Criterion));
        var kind = FitKind.Of(method, criterion);
        var search = new SearchSettings
        {
            Method = method,
            Criterion = kind.Criterion.GetValueOrDefault(),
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
            LeastSize = options.MinClusterSize is null or (>= 0 and <= Limits.TotalWeight)
                ? options.MinClusterSize
                : throw new ArgumentException(
                    $"MinClusterSize is {CellText.Of(options.MinClusterSize.Value)}, but must be a share below 1 or a number of rows."
                ),
            Seed = options.Seed ?? defaultSeed(),
        };

        // Only latent classes use a criterion. With another method, Replicability is ignored instead of rejected, since
        // a program may take the recommended options, which set it, and change only the method.
        if (criterion != search.Criterion && criterion != Criterion.Replicability)
            throw new ArgumentException(
                $"Criterion is {criterion}, which needs Method.LatentClass, but Method is {method}."
            );
        if (options.BootstrapDraws > 0 && kind is not MaximumLikelihoodFit)
            throw new ArgumentException("BootstrapDraws needs Method.LatentClass with Criterion.Bic or Criterion.Aic.");

        if (options.Split is { Count: > 0 })
            search = WithSplit(search, [.. options.Split]);

        var weights = options.ColumnWeights?.ToDictionary() ?? [];
        foreach (var (column, value) in weights.Where(pair => !TrainingPlan.IsColumnWeight(pair.Value)))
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
            IsAuto = options.IsAuto,
            MinAnswers = options.MinAnswers is >= 0 and <= 1
                ? options.MinAnswers
                : throw new ArgumentException(
                    $"MinAnswers is {CellText.Of(options.MinAnswers)}, but must be from 0 to 1."
                ),
            DiscountsRedundantColumns = options.FoldRedundantColumns,
            KeepsFlatRaters = options.KeepFlatRaters,
            SurveyWeights = options.SurveyWeights,
            BootstrapDraws = Require.Between(
                options.BootstrapDraws,
                0,
                Limits.Restarts,
                nameof(options.BootstrapDraws)
            ),
        };
    }

    /// <summary>
    /// Resolves the names of the feature and weight columns against the data's schema. Where the options name none, the
    /// columns that <c>TableFile.Prepare</c> marked in the schema's annotations are used.
    /// </summary>
    public static ColumnNames In(this ColumnNames names, DataViewSchema schema) =>
        names with
        {
            Features = TableHints.Features(names.Features, schema),
            Weight = names.Weight ?? Columns.IfPresent(schema, TableHints.Weight(schema)),
        };

    public static KSccTrainer.Options ToOptions(this TrainingPlan plan) =>
        new()
        {
            IsAuto = plan.IsAuto,
            FeatureColumnName = plan.Names.Features[0],
            FeatureColumnNames = plan.Names.Features.Length > 1 ? [.. plan.Names.Features] : [],
            ExampleWeightColumnName = plan.Names.Weight,
            PredictedLabelColumnName = plan.Names.Label,
            ScoreColumnName = plan.Names.Score,
            SilhouetteColumnName = plan.Names.Silhouette,
            Method = plan.Search.Method,
            Criterion = plan.Search.Criterion,
            SilhouetteDissimilarity = plan.Search.SilhouetteDissimilarity,
            Split = [.. plan.Search.Split],
            MinClusters = (plan.Kind is SplitFit ? Unset : plan.Search).MinClusters,
            MaxClusters = (plan.Kind is SplitFit ? Unset : plan.Search).MaxClusters,
            MinClusterSize = plan.Search.LeastSize,
            Restarts = plan.Search.Restarts,
            StartRule = plan.Search.StartRule,
            MaxIterations = plan.Search.MaxIterations,
            SampleRestarts = plan.Search.SampleLargeData,
            Seed = plan.Search.Seed,
            MissingCells = plan.Missing,
            ColumnWeights = plan.ColumnWeights.ToDictionary(),
            MinAnswers = plan.MinAnswers,
            FoldRedundantColumns = plan.DiscountsRedundantColumns,
            KeepFlatRaters = plan.KeepsFlatRaters,
            PreferUsableK = plan.Search.PrefersUsableK,
            SurveyWeights = plan.SurveyWeights,
            BootstrapDraws = plan.BootstrapDraws,
        };

    private static SearchSettings WithSplit(SearchSettings search, (int Dimension, int Parts)[] split)
    {
        if (Splitting.Fault(split) is { } fault)
            throw new ArgumentException($"Split {fault}");
        string? contrary = search switch
        {
            _ when search.MinClusters != Unset.MinClusters => "MinClusters",
            _ when search.MaxClusters != Unset.MaxClusters => "MaxClusters",
            { LeastSize: not null } => "MinClusterSize",
            _ when FitKind.Of(search) is MaximumLikelihoodFit => $"Criterion.{search.Criterion}",
            _ => null,
        };
        int k = split.Aggregate(1, (product, one) => product * one.Parts);
        return contrary is null
            ? search with
            {
                Split = split,
                MinClusters = k,
                MaxClusters = k,
            }
            : throw new ArgumentException($"Split makes segments without a search, so it cannot use {contrary}.");
    }
}
