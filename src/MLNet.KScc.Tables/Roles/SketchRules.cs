using MLNet.KScc.Tables.Cells;

namespace MLNet.KScc.Tables.Roles;

/// <summary>The rules for a column that was only sketched.</summary>
internal static class SketchRules
{
    /// <summary>The other rules ask for 0.8, and a sketch may be some hundredths out.</summary>
    private const double Plainly = 0.87;

    /// <summary>
    /// The rules judge a sample of its cells. Any sample's values differ more than the whole's, so the sketch must bear that out.
    /// </summary>
    /// <returns>Why it is left out, or null if that is not plain, so that it must be read in full.</returns>
    public static Decision? PlainlyLeftOut(ColumnFacts sample, ColumnSketch sketch)
    {
        if (WriteInRules.IsNamedAsWriteIns(sample))
            return null;
        var decision = RoleRules.Decide(sample, null, keep: false);
        double filled = sketch.Filled * (sample.Survey.Filled / (double)sample.Table.Rows);
        if (
            decision.Role == ColumnRole.Numeric
            && sketch.Once == 1
            && sample.Numbers.All(double.IsInteger)
            && sample.Numbers.Max() - sample.Numbers.Min() < 1.2 * filled
        )
            return ValueRules.WholeIds;
        bool holds =
            decision.Omission == Omission.Ids ? sketch.Distinct >= Plainly * filled
            : decision.Omission == Omission.FreeText ? sketch.Once >= Plainly
            : decision.Omission == Omission.Dates;
        return holds ? decision : null;
    }
}
