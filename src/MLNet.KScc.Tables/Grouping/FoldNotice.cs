using MLNet.KScc.Tables.Formats;
using MLNet.KScc.Tables.Reading;
using static System.FormattableString;

namespace MLNet.KScc.Tables.Grouping;

/// <summary>
/// Tells the user what happened to the file's rows and columns when each person's rows were folded (combined) into one.
/// </summary>
internal static class FoldNotice
{
    /// <summary>
    /// A column seems to name questions, in a table with one row for each answer, if each of its values occurs for at
    /// least <c>MinAskedShare</c> of the people, in at most <c>MaxRowsPerAsked</c> rows per person on average.
    /// </summary>
    private const double MinAskedShare = 0.8,
        MaxRowsPerAsked = 1.05;

    public static KSccNotice Of(TableSource file, FoldPlan plan, FoldPass pass)
    {
        var names = new NameList(
            file.Headings.Select(heading => heading.Name).Union(plan.Steps.Select(step => step.Name))
        );
        string Sentence(IEnumerable<string> columns, Func<string, string> words) =>
            columns.Select(name => file.Finder.NamedOrNull(name) ?? name).ToArray() is [_, ..] some
                ? " " + words(names.Of(some))
                : "";
        static string Counted(long count, FormattableString sentence) => count > 0 ? " " + Invariant(sentence) : "";
        IEnumerable<string> With(FoldRule rule) =>
            plan.Steps.Where(step => step.Rule == rule).Select(step => step.Column).Distinct();
        var withText = With(FoldRule.Mean)
            .Where(name => pass.Columns[name].HasText)
            .Concat(
                from step in plan.Steps
                where step.Rule == FoldRule.Amount && pass.Pivot![step.Value].HasText(step.Answers!)
                select step.Name
            );
        long joined = pass.Pivot?.Questions.Sum(answers => answers.Joined) ?? 0;
        int alike = pass.Ids.Count - pass.Ids.Distinct(StringComparer.OrdinalIgnoreCase).Count();
        var conditions =
            from condition in plan.Where
            where condition.DropsRows == true
            select CellText.Quote(condition.ToRowCondition().ToString());
        string message =
            Invariant(
                $"Folded {pass.Rows:N0} rows into {pass.Ids.Count:N0}, one for each {names.Of(file.Finder.Named(plan.By))}."
            )
            + Counted(
                pass.Dropped,
                $"Left out the {pass.Dropped:N0} row(s) that fail {string.Join(" or ", conditions)}, and anyone who has no other row."
            )
            + Sentence(With(FoldRule.Has), some => $"Each common value of {some} became a yes/no column.")
            + Sentence(With(FoldRule.Mean), some => $"Took the mean of {some}.")
            + Sentence(withText, some => $"Text among the numbers of {some} was ignored.")
            + Sentence(With(FoldRule.First).Where(name => pass.Columns[name].Varying > 0), some =>
                $"Took the first value of {some}, which differs between the rows of a few."
            )
            + Sentence(pass.Columns.Keys.Except(plan.Steps.Select(step => step.Column)), some =>
                $"Dropped {some}, whose values differ from row to row."
            )
            + Counted(
                joined,
                $"{joined:N0} further answer(s) to a question were joined into lists, or averaged if they are amounts."
            )
            + Counted(alike, $"{alike:N0} id(s) differ from another only in case, and were kept apart.")
            + Counted(pass.Anonymous, $"Skipped {pass.Anonymous:N0} row(s) without an id.");
        bool AsksEveryoneOnce(string name) =>
            pass.Columns[name].Values() is { Length: > 2 } values
            && values.All(value =>
                value.People >= MinAskedShare * pass.Ids.Count && value.Rows <= MaxRowsPerAsked * value.People
            );
        return With(FoldRule.Has).FirstOrDefault(AsksEveryoneOnce) is { } questions
            ? new(
                NoticeKind.FoldedRows,
                $"{message} Nearly all have each value of {names.Of(file.Finder.Named(questions))} once. If those are questions, name the column of their answers.",
                [plan.By, questions],
                FlagName.Pivot.With($"{questions}=ANSWER")
            )
            : new(NoticeKind.FoldedRows, message, [plan.By]);
    }
}
