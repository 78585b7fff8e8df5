using MLNet.KScc.Tables.Cells;

namespace MLNet.KScc.Tables.Roles;

/// <summary>
/// The rules for a column with too many distinct values to keep in memory. Only a <see cref="ColumnSketch"/> of it is
/// known: a sample of its cells, and estimates of how often its values repeat.
/// </summary>
internal static class SketchRules
{
    /// <summary>
    /// The share of distinct values (for ids) or of values that occur once (for free text) that the sketch must show.
    /// For a column that is read in full the threshold is 0.8. This one is higher to allow for the estimate's error.
    /// </summary>
    private const double MinEstimatedShare = 0.87;

    /// <summary>
    /// Applies the usual rules to the sample. Values repeat less in a sample than in the whole column, so a decision
    /// that rests on their being different must also be confirmed by the estimates.
    /// </summary>
    /// <returns>The decision to leave the column out, or null if it must be read in full to be judged.</returns>
    public static Decision? PlainlyLeftOut(ColumnFacts sample, ColumnSketch sketch)
    {
        if (WriteInRules.IsNamedAsWriteIns(sample))
            return null;
        var decision = RoleRules.Decide(sample, null, keep: false);
        double filled = sketch.Filled * (sample.Survey.Filled / (double)sample.Table.Rows);

        // A sparse sample of serial numbers looks like amounts. They are recognised by the estimates for the whole
        // column instead: no number repeats, and the numbers nearly fill their range.
        if (
            decision.Role == ColumnRole.Numeric
            && sketch.Once == 1
            && sample.Numbers.All(double.IsInteger)
            && sample.Numbers.Max() - sample.Numbers.Min() < 1.2 * filled
        )
            return ValueRules.WholeIds;
        bool isConfirmed =
            (decision.Omission == Omission.Ids && sketch.Distinct >= MinEstimatedShare * filled)
            || (decision.Omission == Omission.FreeText && sketch.Once >= MinEstimatedShare)
            || decision.Omission == Omission.Dates;
        return isConfirmed ? decision : null;
    }
}
