using MLNet.KScc.ModelData;
using MLNet.KScc.Training;
using static System.FormattableString;

namespace MLNet.KScc.Profiles;

/// <summary>
/// Notices on the rows and columns that went into a fit: rows with few answers, redundant columns and suspect weights.
/// </summary>
internal static class IntakeNotices
{
    /// <summary>
    /// If the mean weight is at least this, the weights may well be survey weights rather than counts.
    /// </summary>
    private const double MinSuspectMeanWeight = 5;

    public static IEnumerable<KSccNotice> Of(ModelState state)
    {
        var (rows, sparse, unanswered, discounted) = state.Intake;
        sparse -= state.Intake.Flat.LeftOut;
        var screener = state.Intake.Screener;
        if (sparse > 0)
            yield return new(
                NoticeKind.SparseRows,
                Invariant(
                    $"Left {sparse:N0} of {rows:N0} rows out of the fit: they have under {Wording.Percent(state.Plan.MinAnswers)} of the median row's answers. They are still scored, by what little they say, but count in no figure."
                )
                    + (
                        screener is null
                            ? ""
                            : $" Most gave one answer to {CellText.Quote(screener.Column)}. If that screened them out, give them no cluster."
                    ),
                screener is null ? [] : [screener.Column],
                screener?.Remedy
            );
        if (unanswered > 0)
            yield return new(
                NoticeKind.UnansweredRows,
                state.Intake.SkipsUnanswered
                    ? Invariant($"Left out {unanswered:N0} of {rows + unanswered:N0} rows that have no answer at all. ")
                        + "They count in no figure, and get no cluster."
                    : Invariant($"{unanswered:N0} of {rows:N0} rows have no answer at all. ")
                        + "They all fall into one cluster, which says nothing about them."
            );
        if (state.Intake.Flat.Rows > 0)
            yield return Flat(state);
        foreach (var notice in new Wording(state).Redundant(discounted, discounted: true))
            yield return notice;
        if (Weights(state) is { } weights)
            yield return weights;
    }

    private static KSccNotice Flat(ModelState state)
    {
        var (grids, rows, leftOut, _) = state.Intake.Flat;
        var columns = new Wording(state).Sources(grids.SelectMany(grid => grid.Slots));
        string grid = grids is [var only] ? $"all of a grid of {only.Slots.Length} ratings" : "a whole grid of ratings";
        return leftOut > 0
            ? new(
                NoticeKind.FlatRaters,
                Invariant(
                    $"Left {leftOut:N0} of {state.Intake.Rows:N0} rows out of the fit: they give one answer to {grid}, "
                )
                    + "and would make groups of their own. They are still scored, but count in no figure. If they meant it, keep them.",
                columns,
                FlagName.KeepFlat
            )
            : new(
                NoticeKind.FlatRaters,
                Invariant($"{rows:N0} of {state.Intake.Rows:N0} rows give one answer to {grid}. ")
                    + $"They may mean it, and were fitted. {FlagName.Details} marks them.",
                columns
            );
    }

    /// <summary>A notice if whole weights are so large that they may be survey weights rather than counts.</summary>
    public static KSccNotice? Weights(ModelState state)
    {
        double rows = state.Intake.Rows - state.Intake.Sparse,
            total = state.Fitted.Members.Sizes.ToArray().Sum();
        return rows > 0 && total >= MinSuspectMeanWeight * rows
            ? new(
                NoticeKind.Weights,
                Invariant(
                    $"Whole weights count as rows, so these {rows:N0} rows give the evidence of {total:N0}, and chance may pass for groups. Unless the weights are counts, say that they are survey weights."
                ),
                state.Plan.Names.Weight is { } column ? [column] : [],
                FlagName.SurveyWeights
            )
            {
                Ceiling = Trust.Rough,
            }
            : null;
    }
}
