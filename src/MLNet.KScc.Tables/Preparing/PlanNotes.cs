using MLNet.KScc.Tables.Headers;
using MLNet.KScc.Tables.Roles;

namespace MLNet.KScc.Tables.Preparing;

/// <summary>
/// Tells the user what was decided automatically about the columns, such as leaving some out or splitting cells with
/// several answers. Each kind of decision gets one notice, however many columns it concerns.
/// </summary>
internal static class PlanNotes
{
    public static void Add(ColumnPlan[] plans, string? platform, NoteList notes)
    {
        var names = notes.Names;
        string[] Where(Func<Decision, bool> where) =>
            [.. plans.Where(plan => plan.Decision is not null && where(plan.Decision)).Select(plan => plan.Name)];

        if (Where(decision => decision.Omission == Omission.Bookkeeping) is [_, ..] own)
            notes.Add(
                NoticeKind.Bookkeeping,
                $"Left out {own.Length} column(s) that {platform ?? Platforms.Qualtrics.Name} adds "
                    + $"for its bookkeeping: {names.Of(own)}.",
                own
            );
        if (Where(decision => decision.Omission == Omission.Weights) is [_, ..] weights)
            notes.Add(
                NoticeKind.UnusedWeights,
                $"Left out {names.Of(weights)}, which looks like survey weights. To apply them, name the weight.",
                weights,
                FlagName.Weight.With(notes.InFlag(weights[0]))
            );
        if (Where(decision => decision.Omission == Omission.DeclaredWeight) is [var declared, ..])
            notes.Add(
                NoticeKind.DeclaredWeight,
                $"The file declares {names.Of(declared)} as its weight. That column is not clustered, and counts only if you name it as the weight.",
                [declared],
                FlagName.Weight.With(notes.InFlag(declared)).And(FlagName.SurveyWeights)
            );
        RowNotes.AddFrequencies(plans, notes);
        AddLeftOut(plans, notes);
        AddDoubts(plans, notes);
        if (plans.Where(plan => plan.IsDemographic).Select(plan => plan.Name).ToArray() is [_, ..] demographics)
            notes.Add(
                NoticeKind.DescribedDemographics,
                $"Set aside {names.Of(demographics)} as demographics, to describe the groups and not to make them. "
                    + "Other demographics may not have been recognised. To cluster by every column, say so.",
                demographics,
                FlagName.Columns.With("*")
            );

        AddBlocks(plans, notes);

        List<string> recoded = [];
        string[] lists = Where(decision => decision is { Role: ColumnRole.Multi, IsAsked: false }),
            rankings = Where(decision => decision is { Role: ColumnRole.Ranking, IsAsked: false }),
            pooled = Where(decision => decision is { Role: ColumnRole.Categorical, Question: null, Recodes: true }),
            boxes = Where(decision => decision is { Question: not null, Omission: null }),
            siblings = [.. plans.Where(plan => plan is { IsUsed: false, AsBox: not null }).Select(plan => plan.Name)];
        if (lists.Length > 0)
            recoded.Add(
                $"Split the several answers in the cells of {names.Of(lists)} into a yes/no column for each option."
            );
        if (rankings.Length > 0)
            recoded.Add($"Read {names.Of(rankings)} as a ranking: each option has its place, and 1st is the top.");
        if (pooled.Length > 0)
            recoded.Add($"Pooled the write-ins of {names.Of(pooled)} as '(other)'.");
        if (boxes is [var box, ..])
            recoded.Add(
                $"Read {boxes.Length} columns such as {names.Of(box)} as tick boxes, in which a blank is 'not ticked' if the row ticked another."
            );
        if (siblings.Length > 0)
            recoded.Add($"Ticks in {names.Of(siblings)} count for that too, so a saved model needs those columns.");
        if (recoded.Count > 0)
            notes.Add(
                NoticeKind.Recoded,
                string.Join(' ', recoded) + " To undo that for a column, make it categorical.",
                [.. lists, .. rankings, .. pooled, .. boxes],
                FlagName.Categorical
            );
    }

    private static void AddBlocks(ColumnPlan[] plans, NoteList notes)
    {
        var blocks = plans
            .Where(plan => plan.Block is not null)
            .GroupBy(plan => plan.Block!, plan => plan.Name)
            .ToArray();
        var lines = blocks.Select(block =>
            $"{block.Count()} from {CellText.Quote(block.Key.Points[0])} to {CellText.Quote(block.Key.Points[^1])} ({notes.Names.Of([.. block])})"
        );
        if (blocks.Length > 0)
            notes.Add(
                NoticeKind.RelativeBlocks,
                $"Each rating is set against the person's mean of its block: {string.Join("; ", lines)}. To keep one out, make it categorical.",
                blocks.SelectMany(block => block),
                FlagName.Categorical
            );
    }

    /// <summary>
    /// Warns of columns that were clustered although they look suspect, in one notice for each kind of suspicion.
    /// </summary>
    private static void AddDoubts(ColumnPlan[] plans, NoteList notes)
    {
        var doubts = plans
            .Where(plan => plan is { IsUnasked: true, Column.Role: ColumnRole.Categorical or ColumnRole.Numeric })
            .Where(plan => !plan.Heading.IsAmount && !plan.Decision!.Recodes)
            .ToLookup(plan => RoleRules.Doubt(plan.Facts!, plan.Column.Role!.Value));
        foreach (var doubt in doubts.Where(doubt => doubt.Key is not null))
        {
            string[] names = [.. doubt.Select(plan => plan.Name)];
            notes.Add(
                NoticeKind.SuspectColumn,
                $"Clustered {notes.Names.Of(names)}, which may be {doubt.Key!.What}. If {(names.Length == 1 ? "so" : "one is")}, {doubt.Key.Advice}.",
                names,
                doubt.Key.RemedyFor(names.Select(notes.InFlag))
            );
        }
    }

    private static void AddLeftOut(ColumnPlan[] plans, NoteList notes)
    {
        var omitted = Array.FindAll(plans, plan =>
            plan.Decision?.Omission is { } why
            && why != Omission.Bookkeeping
            && why != Omission.Weights
            && why != Omission.DeclaredWeight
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
        notes.Add(
            NoticeKind.LeftOut,
            message,
            omitted.Select(plan => plan.Name),
            allEmpty ? null : FlagName.Categorical
        );
    }
}
