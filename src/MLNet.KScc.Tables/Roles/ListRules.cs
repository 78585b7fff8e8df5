namespace MLNet.KScc.Tables.Roles;

/// <summary>The rule for cells that list several answers.</summary>
internal static class ListRules
{
    /// <summary>
    /// A column with more distinct texts than this, such as comments, is judged by about this many, taken at even
    /// steps, and by its common ones.
    /// </summary>
    private const int MostJudged = 3000;

    /// <summary>
    /// The rule for a column that the file itself declares to be a list, as a JSON array is. If it has no recurring
    /// options, as a list of ids has not, it is left to the later rules.
    /// </summary>
    public static Decision? StoredLists(ColumnFacts column) =>
        column.Heading.Declared.IsList && Options(column) is { Length: > 0 } options
            ? new(ColumnRole.Multi, "several answers in a cell") { Answers = options }
            : null;

    public static Decision? SeveralAnswers(ColumnFacts column)
    {
        var survey = column.Survey;
        int step = 1 + (survey.Values.Length / MostJudged);
        bool separated = false;
        for (int i = 0; i < survey.Values.Length && !separated; i += step)
            separated = survey.Normalised[survey.Values[i]].AsSpan().ContainsAny(AnswerLists.Separators);
        if (!separated || AreNumbers(column))
            return null;

        var cells = Cells(column, code => code % step == 0 || survey.Raw.Rows(code) >= 0.001 * survey.Filled + 1);
        return AnswerLists.Recognise(cells, survey.Normalising) is { Options.Length: > 0 } lists
            ? new(ColumnRole.Multi, "several answers in a cell")
            {
                Answers = step == 1 ? lists.Options : Options(column),
            }
            : null;
    }

    public static string[] Options(ColumnFacts column) =>
        AnswerLists.Read(Cells(column, _ => true), column.Survey.Normalising).Options;

    /// <summary>
    /// Codes such as <c>1,3</c> are told from numbers with a decimal comma only by cells such as <c>1,3,4</c>.
    /// </summary>
    private static bool AreNumbers(ColumnFacts column) =>
        column.Survey.Read(true) is var reading
        && (column.Survey.AreMost(reading.Rows) || column.Survey.AreMost(column.Survey.Read(false).Rows))
        && !reading
            .Faults.Intersect(column.Survey.Read(false).Faults)
            .Any(code => column.Survey.Normalised[code].Count(',') > 1);

    private static (string Text, double Rows)[] Cells(ColumnFacts column, Func<int, bool> where) =>
        [
            .. column
                .Survey.Values.Where(where)
                .Select(code => (column.Survey.Raw.Texts[code], (double)column.Survey.Raw.Rows(code))),
        ];
}
