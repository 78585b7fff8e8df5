namespace MLNet.KScc.Cli;

/// <summary>Prints the dimensions along which the rows differ.</summary>
internal static class DimensionText
{
    /// <param name="dimensions">The dimensions.</param>
    /// <param name="withEnds">How many of them, from the first, get their two ends as well as their title.</param>
    /// <param name="terminal">The terminal.</param>
    public static void Print(IReadOnlyList<KSccDimension> dimensions, int withEnds, Terminal terminal)
    {
        terminal.Paragraph("The dimensions, each with its share of the variation and how well it comes back:");
        foreach (var dimension in dimensions)
        {
            string figures = $"{dimension.Id, -2} {dimension.Share, 3:0%}  {dimension.Replicability:0.00}  ";
            terminal.Paragraph(dimension.Title, bold: true, lead: figures);
            if (dimension.Id > withEnds)
                continue;
            terminal.Paragraph(dimension.High, lead: "high: ".PadLeft(figures.Length));
            terminal.Paragraph(dimension.Low, lead: "low: ".PadLeft(figures.Length));
        }
    }
}
