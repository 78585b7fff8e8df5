using MLNet.KScc.Data;
using MLNet.KScc.Featurizing;

namespace MLNet.KScc.Sql;

/// <summary>
/// Generates the SQL that reads a multiple-answer cell such as <c>tea;coffee</c>, and finds which of the column's
/// possible answers (options) it contains, as <see cref="ListEncoder"/> does in C#. It needs only the <c>replace</c>
/// function, which every database has. Each answer in the cell is wrapped in two control characters, so that finding an
/// option means finding a substring. Options that themselves contain a separator are first replaced by a single token,
/// starting with the longest.
/// </summary>
internal static class ListSql
{
    private const string Open = "\u0002",
        Close = "\u0003";

    /// <summary>
    /// The most function calls to nest in one expression. Before version 3.46, SQLite can parse only about twenty
    /// nested calls.
    /// </summary>
    private const int MaxNestedCalls = 8;

    private static readonly (string From, string To)[] Marking =
    [
        .. "\t\r\u00a0".Select(space => ($"{space}", " ")),
        .. AnswerLists.Separators.Select(separator => ($"{separator}", $"{Close}{separator}{Open}")),
        .. from length in (int[])[8, 4, 2, 1]
        let spaces = new string(' ', length)
        from trim in ((string, string)[])[(Open + spaces, Open), (spaces + Close, Close)]
        select trim,
    ];

    /// <summary>
    /// Returns the SQL for each option's value (1 if the cell is blank, 2 if the option is not listed and 3 if it is),
    /// and a SQL condition that is true if the cell has an answer that matches no option.
    /// </summary>
    public static (string[] Places, string HasOther) Of(
        Steps steps,
        string text,
        CategoricalColumn column,
        ListEncoder encoder,
        TextFolding normalising
    )
    {
        var sql = steps.Dialect;
        string cell = sql.Portable(
            sql.Trim(KeySql.Normalise(sql, normalising, Unwrapped(steps, text, encoder.Bracketed, normalising)))
        );
        cell = steps.Let(sql.Concat(sql.Literal(Open), sql.Concat(cell, sql.Literal(Close))));
        foreach (
            var some in Marking
                .Select(step => (sql.PortableText(step.From), sql.PortableText(step.To)))
                .Chunk(MaxNestedCalls)
        )
            cell = steps.Let(Replaced(sql, cell, some));

        var answers = encoder
            .Known.Concat(column.Categories.Select((option, i) => (Text: option, Option: i)))
            .Where(known => KeySql.IsStorable(known.Text))
            .SelectMany(known => KeySql.Forms(known.Text, normalising).Select(form => (Text: form, known.Option)))
            .Select(answer => (Text: sql.PortableText(Marked(answer.Text)), answer.Option))
            .DistinctBy(answer => answer.Text)
            .OrderByDescending(answer => answer.Text.Length)
            .ToArray();
        var compound = Enumerable.Range(0, answers.Length).Where(i => answers[i].Text.LastIndexOf(Open[0]) > 0);
        foreach (int[] some in compound.ToArray().Chunk(MaxNestedCalls))
        {
            foreach (int i in some)
            {
                string whole = $"{Open}\u0001{i}{Close}";
                cell = sql.Replace(cell, answers[i].Text, whole);
                answers[i].Text = whole;
            }

            cell = steps.Let(cell);
        }

        string Times(IEnumerable<string> texts) =>
            steps.Let(
                Dialect.Sum(texts.Select(one => $"(length({sql.Replace(cell, one, one + " ")}) - length({cell}))"))
            );
        string TimesOf(int option) =>
            Times(answers.Where(answer => answer.Option == option).Select(answer => answer.Text));

        string given = steps.Let($"{Times([Close])} - {TimesOf(-1)}");
        string[] times = [.. column.Categories.Select((_, option) => TimesOf(option))];
        bool pools = column.Rules.Pooling != Pooling.None;
        string others = $"{given} - {Dialect.Sum(pools ? times[..^1] : times)}";
        if (pools)
            times[^1] = others;
        return (
            [.. times.Select(count => steps.Let(sql.If($"{given} = 0", "1", sql.If($"{count} > 0", "3", "2"))))],
            $"{others} > 0"
        );
    }

    /// <summary>
    /// SQL that removes the brackets and quotes from a cell that is written as an array, as
    /// <see cref="ArrayText.Unwrapped"/> does. Any other cell is left unchanged.
    /// </summary>
    private static string Unwrapped(Steps steps, string text, string[] bracketed, TextFolding normalising)
    {
        var sql = steps.Dialect;
        string StartsAs(IEnumerable<string> patterns) =>
            $"({string.Join(" OR ", patterns.Select(pattern => $"{text} LIKE {sql.Literal(pattern)}"))})";
        string Unquoted(char quote) => Replaced(sql, sql.WithoutEnds(text), ArrayText.Unquoting(quote));
        string items = sql.If(
            StartsAs(ArrayText.DoubleQuoted.Select(start => start + "%")),
            Unquoted('"'),
            Unquoted('\'')
        );
        string isArray = StartsAs(["{%}", "[%]"]);
        if (bracketed.Where(KeySql.IsStorable).Select(sql.PortableText).ToArray() is [_, ..] options)
        {
            string marked = steps.Let(
                sql.Concat(
                    sql.Literal(Open),
                    sql.Concat(sql.Portable(KeySql.Normalise(sql, normalising, text)), sql.Literal(Close))
                )
            );
            var ends = options.SelectMany(option => (string[])[Open + option, option + Close]);
            isArray +=
                $" AND {Dialect.Sum(ends.Select(end => $"(length({marked}) - length({sql.Replace(marked, end, "")}))"))} = 0";
        }

        return steps.Let(sql.If(isArray, items, text));
    }

    private static string Replaced(Dialect sql, string text, (string From, string To)[] replacements) =>
        replacements.Aggregate(text, (done, step) => sql.Replace(done, step.From, step.To));

    private static string Marked(string answer) =>
        Marking.Aggregate(Open + answer.Trim() + Close, (marked, step) =>
            marked.Replace(step.From, step.To, StringComparison.Ordinal)
        );
}
