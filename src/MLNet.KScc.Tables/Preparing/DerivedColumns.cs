namespace MLNet.KScc.Tables.Preparing;

internal static class DerivedColumns
{
    public static ColumnPlan[] Mark(ColumnPlan[] plans, LoadedColumns loaded, ColumnWishes wishes) => plans;
}
