namespace MLNet.KScc.Cli;

/// <summary>Prints the dimensions along which the rows differ.</summary>
internal static class DimensionText
{
    private const int MaxQuestions = 4;

    public static int FullDetail(IReadOnlyList<KSccDimension> dimensions) => dimensions.Count + MaxQuestions - 1;

    /// <param name="dimensions">The dimensions.</param>
    /// <param name="detail">
    /// So many dimensions, from the first, get a question in place of their title. Each level beyond their number, up
    /// to <see cref="FullDetail"/>, gives all of them one more question.
    /// </param>
    /// <param name="terminal">The terminal.</param>
    public static void Print(IReadOnlyList<KSccDimension> dimensions, int detail, Terminal terminal)
    {
        terminal.Paragraph("The dimensions, each with its share of the variation and its replicability:");
        if (detail > 0)
            terminal.Paragraph("(Each question has the typical answer at the low end → at the high end.)");
        foreach (var dimension in dimensions)
        {
            string figures = $"{dimension.Id,-2} {dimension.Share,3:0%}  {dimension.Replicability:0.00}  ";
            int count = dimension.Id > detail ? 0 : Math.Max(1, 1 + detail - dimensions.Count);
            (string Bullet, string Text)[] lines = [.. Lines(dimension, count).DefaultIfEmpty(("", dimension.Title))];
            foreach (var (i, (bullet, text)) in lines.Index())
                terminal.Paragraph(text, bold: i == 0, lead: (i == 0 ? figures : "").PadRight(figures.Length) + bullet);
        }
    }

    /// <summary>The first questions of a dimension. A stem comes once, above its items.</summary>
    private static IEnumerable<(string Bullet, string Text)> Lines(KSccDimension dimension, int count)
    {
        foreach (var items in dimension.Questions.Take(count).GroupBy(question => question.Stem))
        {
            if (items.Key is not null)
                yield return ("- ", items.Key);
            foreach (var (stem, item, low, high) in items)
                yield return (stem is null ? "- " : "  - ", $"{ShortNames.Lead(item)}  {low} → {high}");
        }
    }
}
