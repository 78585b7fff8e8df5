namespace MLNet.KScc.Cli;

/// <summary>The described columns as a table: a line for each category, and a column for each cluster.</summary>
internal static class DescriptionText
{
    private const int MostCategories = 12;

    public static void Print(IReadOnlyList<KSccDescription> described, Terminal terminal)
    {
        var names = new ShortNames(described.Select(column => column.Name), 32);
        List<string[]> rows =
        [
            ["described, share of cluster", .. described[0].Shares.Select((_, l) => $"#{l + 1}"), "all"],
        ];
        foreach (var column in described)
        {
            string[] Row(string label, int[] codes) =>
                [
                    $"{names[column.Name]}: {label}",
                    .. column.Shares.Append(column.OverallShares).Select(shares => $"{codes.Sum(v => shares[v]):0%}"),
                ];

            // An option of a list of answers gets only its "yes" line, since the "no" line would add nothing.
            var categories = new ShortNames(column.Categories, 32);
            int[] common =
            [
                .. Enumerable
                    .Range(0, column.Categories.Count)
                    .Where(v => column.Name == column.Column || column.Categories[v] == ResultNames.Chosen)
                    .OrderByDescending(v => column.OverallShares[v]),
            ];
            rows.AddRange(common.Take(MostCategories).Order().Select(v => Row(categories[column.Categories[v]], [v])));
            if (common.Length > MostCategories)
                rows.Add(Row($"{common.Length - MostCategories} more", common[MostCategories..]));
        }

        terminal.Table(rows, 0);
        terminal.Line();
    }
}
