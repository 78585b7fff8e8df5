using MLNet.KScc.Tables;

namespace MLNet.KScc.Cli;

/// <summary>The parts that several commands' text shares.</summary>
internal static class TextParts
{
    public const int NameLength = 44;

    private const int MostNames = 6;

    public static string Some(IReadOnlyList<string> items, int most = MostNames) =>
        string.Join(", ", items.Take(most)) + (items.Count > most ? $" and {items.Count - most} more" : "");

    /// <summary>One line for each role that some column has.</summary>
    public static void Columns(KeyedTable input, Terminal terminal)
    {
        var columns = input.Table.Columns;
        var names = new ShortNames(columns.Select(column => column.Name), 32);
        foreach (var group in columns.GroupBy(Role).OrderBy(group => group.Key))
        {
            var shown = group.Select(column =>
                names[column.Name] + (column is { Role: null, IsDescribed: false } ? $" ({column.Reason})" : "")
            );
            terminal.Line($"{group.Key.Words}: {Some([.. shown])}");
        }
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
