using MLNet.KScc.Tables.Roles;
using static System.FormattableString;

namespace MLNet.KScc.Tables.Preparing;

/// <summary>
/// Adds the notices about a table's rows: that a filter excluded some, that one person seems to have several, or that
/// one row seems to stand for several people.
/// </summary>
internal static class RowNotes
{
    public static void AddConditions(ColumnWishes wishes, LoadedColumns loaded)
    {
        wishes.Notices.ForEach(loaded.Notes.Add);
        if (loaded.ExcludedCount == 0)
            return;
        string conditions = string.Join(
            " and ",
            wishes.Where.Select(condition => CellText.Quote(condition.ToString()))
        );
        loaded.Notes.Add(
            NoticeKind.ExcludedRows,
            Invariant($"Took the {loaded.Rows - loaded.ExcludedCount:N0} of {loaded.Rows:N0} rows with {conditions}. ")
                + "The others get no cluster.",
            wishes.Where.Select(condition => condition.Column)
        );
    }

    /// <summary>
    /// If the table seems to have several rows for each person, adds a notice that suggests folding (combining) them
    /// into one.
    /// </summary>
    public static void AddSeveralRows(ColumnPlan[] plans, NoteList notes)
    {
        var table = plans.FirstOrDefault(plan => plan is { Facts: not null, Column.IsDescribed: false })?.Facts!.Table;
        if (table is null || PersonRules.FindPerson(table) is not var (person, isSure))
            return;
        var remedy = FoldFlags(person, plans, notes);
        string advice = (remedy, isSure) switch
        {
            (null, _) => "If those are ids of people, it is their single rows that are grouped.",
            (_, false) => "If those are ids of people, fold the table into one row for each.",
            _ => "As it is, single rows are grouped. "
                + "To group by what each of them has in all its rows, fold the table.",
        };
        notes.Add(
            NoticeKind.SeveralRows,
            Invariant($"The {person.Survey.Filled:N0} rows have only {person.Survey.Distinct:N0} different values of ")
                + $"{notes.Names.Of(person.Name)}. {advice}",
            [person.Name],
            remedy
        );
    }

    /// <summary>If a column seems to count the people who gave each row's answers, offers it as the weight.</summary>
    public static void AddFrequencies(ColumnPlan[] plans, NoteList notes)
    {
        // The label is a part of each pattern, although it is not clustered.
        var categories = plans.Where(plan =>
            plan.IsUsed ? plan.Decision!.Role != ColumnRole.Numeric : plan.Column.Reason == "label"
        );
        var candidates = plans.Where(plan => plan is { IsUsed: true, IsUnasked: true, Heading.IsComputed: false });
        if (
            FrequencyRules.FindCounts(candidates.Select(plan => plan.Facts!), categories.Select(plan => plan.Facts!)) is
            { } counts
        )
            notes.Add(
                NoticeKind.Frequencies,
                $"No combination of answers occurs twice, so {notes.Names.Of(counts.Name)} may count how often each "
                    + "was given. If so, name it as the weight.",
                [counts.Name],
                FlagName.Weight.With(notes.InFlag(counts.Name))
            );
    }

    /// <summary>
    /// The flags that fold the table. Null if a fit with them would fail, because all people would be alike, or because
    /// a person has no single label or weight.
    /// </summary>
    private static Remedy? FoldFlags(ColumnFacts person, ColumnPlan[] plans, NoteList notes)
    {
        var labelAndWeight = plans.Where(plan => plan.Column.Reason is "label" or "weight");
        if (!labelAndWeight.All(plan => PersonRules.Determines(person, plan.Facts!)))
            return null;
        var fold = new FoldAdvice(person);
        var by = FlagName.By.With(notes.InFlag(person.Name));
        if (fold.FindPivot() is var (question, answer))
            return by.And(FlagName.Pivot.With($"{notes.InFlag(question)}={notes.InFlag(answer)}"));
        var clustered = plans.Where(plan => plan.Column.Role is not null && plan.Name != person.Name);
        return clustered.Any(plan => fold.PeopleDifferIn(plan.Facts!)) ? by : null;
    }
}
