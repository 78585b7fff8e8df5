namespace MLNet.KScc.Cli;

/// <summary>The parts that several commands' text shares.</summary>
internal static class TextParts
{
    private const int MostNames = 6;

    public static string Short(string text, int length = 40) =>
        text.Length <= length ? text : text[..(length - (char.IsHighSurrogate(text[length - 4]) ? 4 : 3))] + "...";

    public static string Some(IReadOnlyList<string> items, int most = MostNames) =>
        string.Join(", ", items.Take(most)) + (items.Count > most ? $" and {items.Count - most} more" : "");

    /// <summary>One line for each role that some column has.</summary>
    public static void Columns(Features features, Terminal terminal)
    {
        foreach (
            var group in features
                .Table.Columns.GroupBy(column => column.Role)
                .OrderBy(group => (int?)group.Key ?? int.MaxValue)
        )
        {
            string role = group.Key switch
            {
                ColumnRole.Categorical => "As categories",
                ColumnRole.Numeric => "Cut into grades",
                ColumnRole.Ordered => "In order",
                _ => "Left out",
            };
            string[] names =
            [
                .. group.Select(column =>
                    Short(column.Name, 24) + (column.Reason is null ? "" : $" ({column.Reason})")
                ),
            ];
            terminal.Line($"{role}: {Some(names)}");
        }
    }
}
