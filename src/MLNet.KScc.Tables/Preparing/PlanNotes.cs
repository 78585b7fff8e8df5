using MLNet.KScc.Tables.Roles;

namespace MLNet.KScc.Tables.Preparing;

/// <summary>What a user should hear about the roles that the rules gave, in one note for each kind.</summary>
internal static class PlanNotes
{
    private const int MostCodes = 4;
    private const int NameInAFlag = 44;

    public static void Add(ColumnPlan[] plans, string? platform, NoteList notes)
    {
        var (names, inFlags) = (notes.Names, new ShortNames(plans.Select(plan => plan.Name), NameInAFlag));
        string[] Where(Func<Decision, bool> where) =>
            [.. plans.Where(plan => plan.Decision is not null && where(plan.Decision)).Select(plan => plan.Name)];

        if (Where(decision => decision.Omission == Omission.Bookkeeping) is [_, ..] own)
            notes.Add(
                NoticeKind.Bookkeeping,
                $"Left out {own.Length} column(s) that {platform} adds for its bookkeeping: {names.Of(own)}.",
                own
            );
        if (Where(decision => decision.Omission == Omission.Weights) is [_, ..] weights)
            notes.Add(
                NoticeKind.UnusedWeights,
                $"Left out {names.Of(weights)}, which looks like survey weights. To apply them, name the weight.",
                weights,
                $"--weight {Remedies.Quoted(inFlags[weights[0]])}"
            );
        AddLeftOut(plans, notes);

        List<string> recoded = [];
        string[] lists = Where(decision => decision is { Role: ColumnRole.Multi, IsAsked: false }),
            pooled = Where(decision => decision is { Role: ColumnRole.Categorical, Question: null, Recodes: true }),
            boxes = Where(decision => decision is { Question: not null, Omission: null });
        if (lists.Length > 0)
            recoded.Add(
                $"Split the several answers in the cells of {names.Of(lists)} into a yes/no column for each option."
            );
        if (pooled.Length > 0)
            recoded.Add($"Pooled the write-ins of {names.Of(pooled)} as '(other)'.");
        if (boxes is [var box, ..])
            recoded.Add(
                $"Read {boxes.Length} columns such as {names.Of(box)} as tick boxes, in which a blank is 'not ticked' if the row ticked another."
            );
        if (recoded.Count > 0)
            notes.Add(
                NoticeKind.Recoded,
                string.Join(' ', recoded) + " To undo that for a column, make it categorical.",
                [.. lists, .. pooled, .. boxes],
                "--categorical"
            );

        if (Array.FindAll(plans, plan => plan.Column.LikelyMissingValues.Count > 0) is [_, ..] coded)
        {
            var some = coded
                .Take(MostCodes)
                .Select(plan => $"{names.Of(plan.Name)} has {string.Join(" and ", plan.Column.LikelyMissingValues)}");
            var flags = coded
                .Take(MostCodes)
                .Select(plan => $"{inFlags[plan.Name]}={string.Join(',', plan.Column.LikelyMissingValues)}")
                .Select(value => $"--missing-values {Remedies.Quoted(value)}");
            notes.Add(
                NoticeKind.MissingCodes,
                $"Far outside its other values, column {string.Join(", ", some)}"
                    + (coded.Length > MostCodes ? $", and {coded.Length - MostCodes} more columns have such codes" : "")
                    + ". If that means no answer, set it as a missing value.",
                coded.Select(plan => plan.Name),
                string.Join(' ', flags)
            );
        }
    }

    private static void AddLeftOut(ColumnPlan[] plans, NoteList notes)
    {
        var omitted = Array.FindAll(plans, plan =>
            plan.Decision?.Omission is { } why
            && why != Omission.Bookkeeping
            && why != Omission.Weights
            && !plan.IsMargin
        );
        if (omitted is [])
            return;
        bool allEmpty = omitted.All(plan => plan.Decision!.Omission == Omission.Empty);
        var kinds = omitted
            .GroupBy(plan => plan.Column.Reason, plan => plan.Name)
            .Select(kind => $"{kind.Key} ({notes.Names.Of([.. kind])})");
        string message = omitted is [var only]
            ? $"Left out column {notes.Names.Of(only.Name)}: "
                + (allEmpty ? "it is empty." : $"it looks like {only.Column.Reason}. Give it a role to keep it.")
            : $"Left out {omitted.Length} columns: {string.Join("; ", kinds)}."
                + (allEmpty ? "" : " Give one a role to keep it.");
        notes.Add(NoticeKind.LeftOut, message, omitted.Select(plan => plan.Name), allEmpty ? null : "--categorical");
    }
}
