using MLNet.KScc.ModelData;
using static System.FormattableString;

namespace MLNet.KScc.Profiles;

/// <summary>
/// Writes the text that tells the user why a number of clusters k was chosen, and what prevented a better choice. A k
/// is "replicable" if two random halves of the rows, clustered separately, give much the same groups.
/// </summary>
internal static class ChoiceOfK
{
    /// <summary>
    /// If the adjusted Rand index between the clusterings of two halves of the rows is below this, the groups are
    /// reported as only a rough guide.
    /// </summary>
    public const double MinFairAgreement = 0.6;

    /// <summary>
    /// With at most this many rows for each column, a result that does not replicate is put down to that.
    /// </summary>
    private const int MinRowsPerColumn = 5;

    /// <summary>Soft classes need more columns than this to tell each other apart.</summary>
    private const int FewColumns = 5;

    /// <summary>A clause that says that the rows are too few for the columns, or null if they are not.</summary>
    public static string? TooFewRows(ModelState state)
    {
        double rows = Lanes.Sum(state.Fitted.Members.Sizes);
        int columns = state.ClusteredInputs;
        string unit = state.Intake.Weights == WeightKind.Counts ? "cases" : "rows";
        return rows <= MinRowsPerColumn * columns
            ? Invariant($"{rows:N0} {unit} are too few for {columns} columns")
            : null;
    }

    /// <summary>
    /// Sentences on how replicable the chosen k is, and which greater k is the next best. Null unless k was chosen on
    /// halves of the rows.
    /// </summary>
    public static string? Sentences(ModelState state)
    {
        if (state.Chosen is not { Replicability: { } own, NumberOfClusters: var k } chosen)
            return null;
        if (state.Candidates.Length == 1)
            return k == 1
                ? null
                : Invariant(
                    $"Two halves of the rows agree on these {k} groups at {own:0.00}, where {ReplicableK.MinReplicability:0.00} counts as replicable."
                );
        if (k == 1)
            return state.Candidates.Any(other => other.Standing == Standing.TooSmall)
                ? "Every split that predicts unseen rows has too small a group."
                : "No split predicts unseen rows better than one group does.";
        string first =
            chosen.Standing == Standing.Holds
                ? Invariant(
                    $"k = {k} is replicable: two halves of the rows agree on it at {own:0.00}, where {ReplicableK.MinReplicability:0.00} is needed."
                )
                : Invariant($"Two halves of the rows agree on k = {k} at {own:0.00}{Objection(chosen)}.");
        return
            state
                .Candidates.Where(other => other.NumberOfClusters > k)
                .MaxBy(other => ReplicableK.Merit(other.Replication!))
                is { } next
            ? Invariant(
                $"{first} The next best finer one is k = {next.NumberOfClusters}, at {next.Replicability:0.00}{(next.Replicability < ReplicableK.MinReplicability ? "" : Objection(next))}."
            )
            : first;
    }

    /// <summary>
    /// Returns <paramref name="drivers"/>, preceded by one more notice if something prevented a good choice of k. That
    /// can be the minimum cluster size that the user set, or that no k is replicable.
    /// </summary>
    /// <param name="state">The model.</param>
    /// <param name="drivers">
    /// The notices from <see cref="Drivers"/>, which say that the clusters mainly reflect demographics or how high
    /// people tend to rate. They may explain why no k is replicable.
    /// </param>
    public static KSccNotice[] WithObstacle(ModelState state, KSccNotice[] drivers)
    {
        if (LeastSize(state) is { } limit)
            return [limit, .. drivers];
        if (
            state.Chosen is not { Replicability: { } own, NumberOfClusters: > 1 }
            || state.Candidates.Length == 1
            || state.Candidates.Any(other => other is { Standing: Standing.Holds, NumberOfClusters: > 1 })
        )
            return drivers;
        var (cause, remedy) = Cause(state, drivers);
        var obstacle = new KSccNotice(
            NoticeKind.NoKHolds,
            $"No k replicates well in other halves of the rows.{(cause is null ? "" : $" The likeliest cause is that {cause}.")}",
            [],
            remedy
        )
        {
            Ceiling = own >= MinFairAgreement ? Trust.Fair : Trust.Rough,
        };
        return [obstacle, .. drivers];
    }

    /// <summary>
    /// When k is chosen by replicability, clusters may differ on a rating scale only by answering higher or lower, and
    /// not by preferring its ends, for example. If such a fit found just one group in a table with several ratings,
    /// this returns a notice that the restriction may be the cause.
    /// </summary>
    public static KSccNotice? OnlyLeanings(ModelState state) =>
        state is { Fitted.Clusters: 1, Kind: ShrunkenFit, Candidates.Length: > 1 }
        && state.Columns.Count(column => column.Format.IsScale) > 2
        && TooFewRows(state) is null
            ? new(
                NoticeKind.OnlyLeanings,
                "On ratings, groups could only lean higher or lower. If those who use a scale's ends are a group to you, or the numbers are codes, fit without that rule.",
                remedy: FlagName.Criterion.With("icl")
            )
            : null;

    /// <summary>
    /// A notice if a cluster is smaller than the minimum size that the user set, or if that minimum ruled out a better
    /// k.
    /// </summary>
    private static KSccNotice? LeastSize(ModelState state)
    {
        var search = state.Plan.Search;
        if (search.LeastSize is null)
            return null;
        double[] sizes = state.Fitted.Members.Sizes.ToArray();
        double least = search.LeastRows(sizes.Sum());
        if (sizes.Min() < least)
            return new(
                NoticeKind.MinSize,
                Invariant(
                    $"{(state.Candidates.Length > 1 ? "No k that was tried keeps" : $"k = {sizes.Length} does not keep")} every cluster at {least:#,0.#} {Bases.UnitOfSizes(state)} or more. The smallest here has {sizes.Min():#,0.#}. Ask for a smaller size, or fewer clusters."
                ),
                remedy: FlagName.MinSize
            );
        var (passed, reason) = state.Kind.BestOfAnySize([.. state.Candidates.Select(one => one.Figures)], sizes.Length);
        return passed is { Standing: Standing.TooSmall }
            ? new(
                NoticeKind.MinSize,
                Invariant(
                    $"k = {passed.Clusters} {reason}, but has a cluster of under {least:#,0.#} {Bases.UnitOfSizes(state)}."
                )
            )
            : null;
    }

    private static (string? Cause, Remedy? Remedy) Cause(ModelState state, KSccNotice[] drivers)
    {
        if (state.Plan.Search is { MinClusters: > 2 } search)
            return ("the range starts above the number of groups", FlagName.K.With($"2..{search.MaxClusters}"));
        if (TooFewRows(state) is { } tooFew)
            return (tooFew, null);
        if (drivers is [{ Kind: NoticeKind.Level } level, ..])
            return ("people use the scale in their own ways", level.RemedyFlags);
        if (drivers is [var demographics, ..])
            return ("the groups follow who people are", demographics.RemedyFlags);
        return ColumnProfiles.MostTelling(state).Length <= FewColumns
            ? (
                "so few columns say too little about each other; add more, or see what hard classes find",
                FlagName.Criterion.With("icl")
            )
            : (null, null);
    }

    private static string Objection(KSccCandidate candidate) =>
        candidate.Standing switch
        {
            Standing.TooSmall => ", but it has too small a group",
            Standing.NoGain => ", but it predicts unseen rows no better",
            Standing.LosesOne => ", but one of its groups is not found in both halves",
            Standing.Disagrees => Invariant($", where {ReplicableK.MinReplicability:0.00} is needed"),
            Standing.Unsure => ", which is too near the limit, or too far below a smaller k, to be sure",
            _ => "",
        };
}
