using MLNet.KScc.Tables;

namespace MLNet.KScc.Cli;

/// <summary>The parts that several commands' text shares.</summary>
internal static class TextParts
{
    public const int NameLength = 44;

    private const int MostNames = 6;

    public static string Some(IReadOnlyList<string> items, int most = MostNames) =>
        string.Join(", ", items.Take(most)) + (items.Count > most ? $" and {items.Count - most} more" : "");

    /// <summary>One line for each role that some column has. The items of one question count as one entry.</summary>
    public static void Columns(KeyedTable input, Terminal terminal)
    {
        var questions = input.Table.GetFeaturizerOptions().Questions.ToDictionary(question => question.Column);
        string? Stem(TableColumn column) => questions.GetValueOrDefault(column.Name)?.Stem;
        string Name(TableColumn column) => questions.GetValueOrDefault(column.Name)?.Label ?? column.Name;
        var entries = input
            .Table.Columns.GroupBy(column => (Role: Role(column), Name: Stem(column) ?? column.Name))
            .Select(same =>
                same.Count() > 1 ? (same.Key.Role, same.Key.Name, Note: $" ({same.Count()} items)")
                : (same.Key.Role, Name: Name(same.First()), Note: same.First() is { Role: null, IsDescribed: false } left ? $" ({left.Reason})" : "")
            )
            .ToArray();
        var names = new ShortNames(entries.Select(entry => entry.Name), NameLength);
        foreach (var role in entries.GroupBy(entry => entry.Role).OrderBy(role => role.Key))
            terminal.Paragraph($"{role.Key.Words}: {Some([.. role.Select(entry => names[entry.Name] + entry.Note)])}");
    }

    private static (int Place, string Words) Role(TableColumn column) =>
        column.Role switch
        {
            ColumnRole.Categorical => (0, "As categories"),
            ColumnRole.Numeric => (1, "Cut into grades"),
            ColumnRole.Ordered => (2, "In order"),
            ColumnRole.Multi => (3, "Split into options"),
            ColumnRole.Relative => (4, "Against the person's mean"),
            _ => column.IsDescribed ? (5, "Only described") : (6, "Left out"),
        };
}
