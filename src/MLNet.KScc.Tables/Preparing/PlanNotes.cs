using MLNet.KScc.Tables.Roles;

namespace MLNet.KScc.Tables.Preparing;

/// <summary>What a user should hear about the roles that the rules gave, in one note for each kind.</summary>
internal static class PlanNotes
{
    private const int MostCodes = 4;

    public static void Add(ColumnPlan[] plans, string? platform, NoteList notes)
    {
        var names = notes.Names;
        string[] Where(Func<Decision, bool> where) =>
            [.. plans.Where(plan => plan.Decision is not null && where(plan.Decision)).Select(plan => plan.Name)];

        if (Where(decision => decision.Omission == Omission.Bookkeeping) is [_, ..] own)
            notes.Add($"Left out {own.Length} column(s) that {platform} adds for its bookkeeping: {names.Of(own)}.");
        if (Where(decision => decision.Omission == Omission.Weights) is [_, ..] weights)
            notes.Add(
                $"Left out {names.Of(weights)}, which looks like survey weights. To apply them, name the weight."
            );
        if (LeftOut(plans, names) is { } leftOut)
            notes.Add(leftOut);

        List<string> recoded = [];
        if (Where(decision => decision is { Role: ColumnRole.Multi, IsAsked: false }) is [_, ..] lists)
            recoded.Add(
                $"Split the several answers in the cells of {names.Of(lists)} into a yes/no column for each option."
            );
        if (
            Where(decision => decision is { Role: ColumnRole.Categorical, Question: null, Recodes: true })
            is [_, ..] pooled
        )
            recoded.Add($"Pooled the write-ins of {names.Of(pooled)} as '(other)'.");
        if (Where(decision => decision is { Question: not null, Omission: null }) is [var box, ..] boxes)
            recoded.Add(
                $"Read {boxes.Length} columns such as {names.Of(box)} as tick boxes, in which a blank is 'not ticked' if the row ticked another."
            );
        if (recoded.Count > 0)
            notes.Add(string.Join(' ', recoded) + " To undo that for a column, make it categorical.");

        if (Array.FindAll(plans, plan => plan.Column.LikelyMissingValues.Count > 0) is [_, ..] coded)
        {
            var some = coded
                .Take(MostCodes)
                .Select(plan => $"{names.Of(plan.Name)} has {string.Join(" and ", plan.Column.LikelyMissingValues)}");
            notes.Add(
                $"Far outside its other values, column {string.Join(", ", some)}"
                    + (coded.Length > MostCodes ? $", and {coded.Length - MostCodes} more columns have such codes" : "")
                    + ". If that means no answer, set it as a missing value."
            );
        }
    }

    private static string? LeftOut(ColumnPlan[] plans, NameList names)
    {
        var omitted = Array.FindAll(plans, plan =>
            plan.Decision?.Omission is { } why
            && why != Omission.Bookkeeping
            && why != Omission.Weights
            && !plan.IsMargin
        );
        if (omitted is [var only])
        {
            return $"Left out column {names.Of(only.Name)}: "
                + (
                    only.Decision!.Omission == Omission.Empty
                        ? "it is empty."
                        : $"it looks like {only.Column.Reason}. Give it a role to keep it."
                );
        }

        var kinds = omitted
            .GroupBy(plan => plan.Column.Reason, plan => plan.Name)
            .Select(kind => $"{kind.Key} ({names.Of([.. kind])})");
        return omitted.Length == 0
            ? null
            : $"Left out {omitted.Length} columns: {string.Join("; ", kinds)}."
                + (
                    omitted.All(plan => plan.Decision!.Omission == Omission.Empty) ? "" : " Give one a role to keep it."
                );
    }
}
