using MLNet.KScc.Tables;

namespace MLNet.KScc.Cli;

/// <summary>Pieces of text that several commands print.</summary>
internal static class TextParts
{
    public const int MaxNameLength = 44;

    private const int MaxListedNames = 6;

    private static readonly string[] RoleHeadings =
    [
        "As categories",
        "Cut into grades",
        "In order",
        "Split into options",
        "Against the person's mean",
        "Only described",
        "Left out",
    ];

    public static string Some(IReadOnlyList<string> items, int max = MaxListedNames) =>
        string.Join(", ", items.Take(max)) + (items.Count > max ? $" and {items.Count - max} more" : "");

    /// <summary>
    /// Prints lines that each start with numbers. A stem is the wording that several columns of one survey question
    /// share, such as "How much do you like...". Lines with the same stem are indented under that stem.
    /// </summary>
    public static void UnderStems(IEnumerable<(string? Stem, string Figures, string Text)> lines, Terminal terminal)
    {
        foreach (var question in lines.GroupBy(line => line.Stem))
        {
            if (question.Key is { } stem)
                terminal.Paragraph(stem, lead: "   ");
            foreach (var line in question)
                terminal.Paragraph(line.Text, lead: $"{(line.Stem is null ? "  " : "    ")}{line.Figures}  ");
        }
    }

    /// <summary>
    /// Prints how the input columns were used, with a line for each heading in <see cref="RoleHeadings"/>. Columns that
    /// belong to one survey question, such as the rows of a rating grid, are listed once, with their count.
    /// </summary>
    public static void Columns(KeyedTable input, Terminal terminal)
    {
        var questions = input.Table.GetFeaturizerOptions().Questions.ToDictionary(question => question.Column);
        string? Stem(TableColumn column) => questions.GetValueOrDefault(column.Name)?.Stem;
        string Name(TableColumn column) => questions.GetValueOrDefault(column.Name)?.Label ?? column.Name;
        Entry EntryOf(TableColumn[] same) =>
            same is [var only]
                ? new(only, Name(only), only is { Role: null, IsDescribed: false } ? $" ({only.Reason})" : "")
                : new(same[0], Stem(same[0]) ?? same[0].Name, $" ({same.Length} items)");
        Entry[] entries =
        [
            .. input
                .Table.Columns.GroupBy(column => $"{Role(column)} {Stem(column) ?? column.Name}")
                .Select(same => EntryOf([.. same])),
        ];
        var names = new ShortNames(entries.Select(entry => entry.Name), MaxNameLength);
        foreach (string role in RoleHeadings)
        {
            string[] own =
            [
                .. entries.Where(entry => Role(entry.First) == role).Select(entry => names[entry.Name] + entry.Note),
            ];
            if (own.Length > 0)
                terminal.Paragraph($"{role}: {Some(own)}");
        }
    }

    private static string Role(TableColumn column) =>
        RoleHeadings[
            column.Role switch
            {
                ColumnRole.Categorical => 0,
                ColumnRole.Numeric => 1,
                ColumnRole.Ordered => 2,
                ColumnRole.Multi or ColumnRole.Ranking => 3,
                ColumnRole.Relative => 4,
                _ => column.IsDescribed ? 5 : 6,
            }
        ];

    private sealed record Entry(TableColumn First, string Name, string Note);
}
