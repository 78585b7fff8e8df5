using MLNet.KScc.Tables.Roles;
using static System.FormattableString;

namespace MLNet.KScc.Tables.Preparing;

/// <summary>
/// Adds the notices about a table's rows: that a filter excluded some, or that one person seems to have several.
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
        string name = notes.Names.Of(person.Name);
        var remedy = FlagName.By.With(notes.InFlag(person.Name));
        if (PersonRules.FindPivot(person) is var (question, answer))
            remedy = remedy.And(FlagName.Pivot.With($"{notes.InFlag(question)}={notes.InFlag(answer)}"));
        notes.Add(
            NoticeKind.SeveralRows,
            Invariant(
                $"The {person.Survey.Filled:N0} rows have only {person.Survey.Distinct:N0} different values of {name}. "
            )
                + (
                    isSure
                        ? "As it is, single rows are grouped. To group by what each of them has in all its rows, fold the table."
                        : "If those are ids of people, fold the table into one row for each."
                ),
            [person.Name],
            remedy
        );
    }
}
