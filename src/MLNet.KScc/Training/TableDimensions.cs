using MLNet.KScc.Data;
using MLNet.KScc.ModelData;

namespace MLNet.KScc.Training;

/// <summary>
/// Finds the dimensions of a table. The checks and a split both come here, so that the numbers which the checks show
/// are those that a split takes.
/// </summary>
internal static class TableDimensions
{
    /// <param name="rows">The training rows, or the <see cref="CheckSample"/> of them. Both give one result.</param>
    /// <param name="slots">Their columns.</param>
    /// <param name="plan">The options of the fit.</param>
    /// <param name="intake">What the fit left out or discounted.</param>
    /// <param name="workers">The threads.</param>
    [MethodImpl(Cold.Once)]
    public static DimensionSearch Search(
        TrainingRows rows,
        KeySlot[] slots,
        TrainingPlan plan,
        Intake intake,
        Workers workers
    )
    {
        var effort = CheckEffort.For(rows.Rows.Domain);
        if (CheckSample.IsKept(plan, intake))
            rows = CheckSample.Draw(rows, plan, effort.SampleRows, workers);

        // The shrunken fit has already told ratings from codes.
        if (plan.UnsplitKind is not ShrunkenFit)
            RatingTest.Apply(rows.Rows);
        var redundant = plan.DiscountsRedundantColumns
            ? intake.Discounted
            : [.. new Redundancy(slots, CheckSample.Draw(rows, plan, effort.RepeatedRows, workers).ToKeys()).Found];
        var variables = DimensionVariables.Of(NamedColumn.Of(slots, rows.CategoryKeys), rows.Rows.Domain, redundant);
        return new(rows.Rows, variables, plan.Search.Seed, workers);
    }
}
