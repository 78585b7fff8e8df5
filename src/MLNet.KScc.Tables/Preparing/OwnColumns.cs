using MLNet.KScc.Tables.Roles;

namespace MLNet.KScc.Tables.Preparing;

/// <summary>Sets aside the columns that we added to a table ourselves, which are nobody's answers.</summary>
internal static class OwnColumns
{
    /// <summary>
    /// Leaves out the columns of an earlier <c>--out</c>, and only describes a fold's count of rows. Otherwise the
    /// first would give the earlier clusters back, and the second would group people by how much data they have.
    /// </summary>
    /// <param name="plans">The plans of all columns.</param>
    /// <param name="isFree">Whether a column is clustered without the user having asked for it.</param>
    /// <param name="wishes">The user's wishes.</param>
    /// <param name="notes">Receives a notice on the count of rows.</param>
    public static ColumnPlan[] SetAside(
        ColumnPlan[] plans,
        Predicate<ColumnPlan> isFree,
        ColumnWishes wishes,
        NoteList notes
    )
    {
        plans = [.. plans];
        for (int j = 0; j + 1 < plans.Length; j++)
        {
            if (!StartsOutput(plans[j], plans[j + 1]))
                continue;
            for (int own = j; own < plans.Length && HasOurName(plans[own]); own++)
            {
                if (isFree(plans[own]) || plans[own].Decision?.Omission is not null)
                    plans[own] = AsOutput(plans[own]);
            }
        }

        int count = wishes.Fold is null ? -1 : Array.FindIndex(plans, plan => plan.Name == ResultNames.FoldCount);
        if (count >= 0 && isFree(plans[count]) && plans.Count(plan => plan.Column.Role is not null) > 1)
        {
            plans[count] = plans[count].AsDescribed("each person's number of rows");
            notes.Add(
                NoticeKind.Derived,
                $"Only described '{ResultNames.FoldCount}', each person's number of rows. To cluster by it, give it a role.",
                [ResultNames.FoldCount],
                FlagName.Numeric.With(ResultNames.FoldCount)
            );
        }

        return plans;
    }

    /// <summary>Whether two neighbours are a cluster and its silhouette. One that was not read is judged by its name.</summary>
    private static bool StartsOutput(ColumnPlan cluster, ColumnPlan silhouette) =>
        ResultNames.WithoutNumber(NameOf(cluster)) == ResultNames.WrittenCluster
        && ResultNames.WithoutNumber(NameOf(silhouette)) == ResultNames.WrittenSilhouette
        && (
            cluster.Heading.Declared.ValueLabels.Count > 0
            || Holds(cluster, number => number >= 1 && double.IsInteger(number))
        )
        && Holds(silhouette, number => Math.Abs(number) <= 1);

    private static bool HasOurName(ColumnPlan plan) =>
        ResultNames.Written.Contains(ResultNames.WithoutNumber(NameOf(plan)));

    /// <summary>In an SPSS file, our name for a column is that of the variable, and not its label.</summary>
    private static string NameOf(ColumnPlan plan) => plan.Heading.Code ?? plan.Name;

    private static bool Holds(ColumnPlan plan, Predicate<double> fits) =>
        plan.Facts is not { } facts || (facts.HoldsNumbers && Array.TrueForAll(facts.Numbers, fits));

    private static ColumnPlan AsOutput(ColumnPlan plan)
    {
        var decision = new Decision(null, "added by an earlier run", new("an earlier result"));
        return plan with
        {
            Decision = decision,
            Column = new()
            {
                Name = plan.Name,
                Reason = decision.Omission!.Word,
                Explanation = decision.Explanation,
            },
        };
    }
}
