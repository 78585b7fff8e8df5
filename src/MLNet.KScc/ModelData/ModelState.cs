using Microsoft.ML;
using MLNet.KScc.Data;

namespace MLNet.KScc.ModelData;

/// <summary>Everything that a <see cref="KSccModel"/> knows, and all that it saves.</summary>
/// <param name="Plan">The options of the fit.</param>
/// <param name="Columns">
/// The names of the columns and of their categories, which the engine knows only by number.
/// </param>
/// <param name="Fitted">The clusters.</param>
/// <param name="Candidates">The silhouette, cost and other figures of each k that was fitted.</param>
/// <param name="MostClusters">The greatest k that the training data allowed.</param>
/// <param name="Intake">
/// Which rows were left out before clustering, and which columns were found to be redundant.
/// </param>
internal sealed record ModelState(
    TrainingPlan Plan,
    NamedColumn[] Columns,
    FittedClusters Fitted,
    KSccCandidate[] Candidates,
    int MostClusters,
    Intake Intake
)
{
    /// <summary>
    /// The notices that cannot be worked out from the model again, and so are saved: those on the input columns, on a
    /// database's sample, and on how the clusters follow a previous model's.
    /// </summary>
    public KSccNotice[] SavedNotices { get; init; } = [];

    /// <summary>
    /// The display wording of each column's question. It includes columns that were not clustered, but only used to
    /// describe the clusters.
    /// </summary>
    public KSccQuestion[] Questions { get; init; } = [];

    /// <summary>
    /// The name that the user gave each cluster, or "" for one without. The array is empty if none was ever given.
    /// </summary>
    public string[] Names { get; init; } = [];

    /// <summary>
    /// Each cluster's number in the previous model, or 0 if it is new. Empty if there was no previous model.
    /// </summary>
    public int[] PreviousIds { get; init; } = [];

    /// <summary>How the clusters differ from the previous model's.</summary>
    public string[] Changes { get; init; } = [];

    /// <summary>The dimensions that were cut, or those that the checks found if they were added to the model.</summary>
    public DimensionSet Dimensions { get; init; } = DimensionSet.None;

    /// <summary>The weights of new rows, if they are not those of training. They are not saved.</summary>
    public (string? Name, WeightKind Kind)? OtherWeight { get; init; }

    /// <summary>The column by which rows are weighted in figures that are counted from them, and its kind.</summary>
    public (string? Name, WeightKind Kind) RowWeight => OtherWeight ?? (Plan.Names.Weight, Intake.Weights);

    public FitKind Kind => Fitted.Kind;

    /// <summary>How many of the input's columns are clustered. A list of answers counts once.</summary>
    public int ClusteredInputs =>
        NamedColumn.Answers(Columns, Fitted.Domain).DistinctBy(j => Columns[j].Source).Count();

    /// <summary>The candidate whose clusters the model has.</summary>
    public KSccCandidate Chosen => Candidates.First(candidate => candidate.NumberOfClusters == Fitted.Clusters);

    /// <summary>Whether a row's scores are negative log-likelihoods, which can be turned into probabilities.</summary>
    public bool GivesProbabilities => Kind is LatentClassFit;

    /// <summary>
    /// If the clusters were cut from dimensions, which part of each cut dimension a cluster is. Otherwise there are
    /// none. Clusters, dimensions and parts all count from 0, and part 0 is the lowest of <c>Parts</c>.
    /// </summary>
    public (int Dimension, int Part, int Parts)[] PartsOf(int cluster) =>
        Fitted.Grid is { } grid
            ? [.. grid.PartsOf(Fitted.CellOf(cluster)).Zip(grid.Sides, (part, of) => (of.Dimension, part, of.Parts))]
            : [];

    /// <summary>
    /// The answers that a row needs in order to count in a figure. Earlier releases gave a row without any answer a
    /// class, but kept it out of a maximum-likelihood analysis.
    /// </summary>
    public AnswerRule CountedAnswers =>
        Kind is MaximumLikelihoodFit && Intake.Answers is { Items: [], Questions: [_, ..], Least: 0 }
            ? Intake.Answers with
            {
                Least = 1,
            }
            : Intake.Answers;

    /// <summary>
    /// Reads row weights from <paramref name="data"/>, if it has the column of <see cref="RowWeight"/>. The
    /// weights may be stored as text, as they are in a file that is being scored.
    /// </summary>
    public WeightSource WeightsIn(IDataView data) =>
        new(data, Data.Columns.IfPresent(data.Schema, RowWeight.Name), mayBeText: true);

    /// <summary>
    /// A copy of the plan whose column weights include those that training gave to redundant columns, as if the user
    /// had set them. The diagnostic checks use it to cluster samples of the rows with the same column weights as the
    /// fit.
    /// </summary>
    public TrainingPlan PlanAsDiscounted()
    {
        var weights = Plan.ColumnWeights.ToDictionary();
        foreach (
            int j in Intake
                .Discounted.SelectMany(discounted => discounted.Slots)
                .Where(j => Fitted.Domain.Columns[j].Weight != 1)
        )
            weights[Columns[j].Name] = Fitted.Domain.Columns[j].Weight;
        return Plan with { ColumnWeights = weights };
    }
}
