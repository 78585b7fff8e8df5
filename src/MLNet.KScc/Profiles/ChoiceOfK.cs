using MLNet.KScc.ModelData;
using static System.FormattableString;

namespace MLNet.KScc.Profiles;

/// <summary>Puts into words what the halves of the rows said of each k.</summary>
internal static class ChoiceOfK
{
    /// <summary>Below this agreement, groups that do not hold are a rough guide.</summary>
    public const double Fair = 0.6;

    private const int FewRows = 300;
    private const int RowsForAColumn = 10;

    /// <summary>How many of the most telling columns are offered for a narrower fit.</summary>
    private const int FewColumns = 8;

    /// <summary>The figure that decided and the next best finer k, or null if the halves did not choose.</summary>
    public static string? Sentences(ModelState state)
    {
        if (Chosen(state) is not { Replicability: { } own, NumberOfClusters: var k } chosen)
            return null;
        if (state.Candidates.Length == 1)
            return k == 1
                ? null
                : Invariant(
                    $"Two halves of the rows agree on these {k} groups at {own:0.00}, where {ReplicableK.Holds:0.00} counts as coming back."
                );
        if (k == 1)
            return state.Candidates.Any(other => other.Standing == Standing.TooSmall)
                ? "Every split that predicts unseen rows has too small a group."
                : "No split predicts unseen rows better than one group does.";
        string first =
            chosen.Standing == Standing.Holds
                ? Invariant(
                    $"k = {k} comes back: two halves of the rows agree on it at {own:0.00}, where {ReplicableK.Holds:0.00} is needed."
                )
                : Invariant($"Two halves of the rows agree on k = {k} at {own:0.00}{Objection(chosen)}.");
        return
            state
                .Candidates.Where(other => other.NumberOfClusters > k)
                .MaxBy(other => ReplicableK.Merit(other.Replication!))
                is { } next
            ? Invariant(
                $"{first} The next best finer one is k = {next.NumberOfClusters}, at {next.Replicability:0.00}{(next.Replicability < ReplicableK.Holds ? "" : Objection(next))}."
            )
            : first;
    }

    /// <summary>A notice if the range has no k that holds, with the likeliest cause.</summary>
    /// <param name="state">The model.</param>
    /// <param name="drivers">
    /// What <see cref="Drivers"/> found. Such a notice is a cause with a remedy of its own.
    /// </param>
    public static KSccNotice? NoneHolds(ModelState state, KSccNotice[] drivers)
    {
        if (
            Chosen(state) is not { Replicability: { } own, NumberOfClusters: > 1 } chosen
            || state.Candidates.Length == 1
            || state.Candidates.Any(other => other is { Standing: Standing.Holds, NumberOfClusters: > 1 })
        )
            return null;
        int[] telling = ColumnProfiles.MostTelling(state);
        double rows = Lanes.Sum(state.Fitted.Members.Sizes);
        bool canNarrow = telling.Length > FewColumns / 2 + 1,
            isSmall = rows < Math.Max(FewRows, RowsForAColumn * telling.Length);
        var (cause, remedy) = drivers is [var driver, ..]
            ? (
                driver.Kind == NoticeKind.Level
                    ? "that people use the scale in their own ways"
                    : "that the groups follow who people are",
                driver.Remedy
            )
            : (
                (
                    isSmall ? Invariant($"that {rows:N0} rows are too few for {telling.Length} columns")
                    : telling.Length > 2 * FewColumns
                        ? "that the columns cover several topics, which sort people in different ways"
                    : "that the columns say too little about each other"
                ) + (canNarrow ? "; try those of one topic, or the most telling" : ""),
                canNarrow
                    ? new Wording(state.Columns).Flag(
                        "--columns",
                        telling.Take(Math.Min(FewColumns, (telling.Length / 2) + 1))
                    )
                    : null
            );
        return new(
            NoticeKind.NoKHolds,
            $"No k comes back well on other halves of the rows. The likeliest cause is {cause}.",
            remedy: remedy
        )
        {
            Ceiling = own >= Fair ? Trust.Fair : Trust.Rough,
        };
    }

    private static KSccCandidate Chosen(ModelState state) =>
        state.Candidates.First(candidate => candidate.NumberOfClusters == state.Fitted.Clusters);

    private static string Objection(KSccCandidate candidate) =>
        candidate.Standing switch
        {
            Standing.TooSmall => ", but it has too small a group",
            Standing.NoGain => ", but it predicts unseen rows no better",
            Standing.LosesOne => ", but one of its groups does not come back",
            Standing.Disagrees => Invariant($", where {ReplicableK.Holds:0.00} is needed"),
            Standing.Unsure => ", which is too near the limit to be sure",
            _ => "",
        };
}
