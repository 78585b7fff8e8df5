using MLNet.KScc.Inference;
using MLNet.KScc.Profiles;

namespace MLNet.KScc.Cli;

/// <summary>Prints what <c>kscc predict</c> found: the segments' sizes, and their shares by wave or market.</summary>
internal static class SizeText
{
    private const int MaxValues = 40;

    public static void Print(Prediction result, Terminal terminal)
    {
        terminal.Paragraph(string.Join(' ', result.Sentences));
        if (result.Sizes.Shares.Count == 0)
            return;
        var sizes = result.Scored.Sizes;
        terminal.Line();
        terminal.Table(
            [
                ["#", "base", "share", "95% interval", "in training", "segment"],
                .. result.Model.Clusters.Zip(result.Sizes.Shares, string[] (cluster, share) =>
                    [
                        $"{cluster.Id}",
                        $"{sizes.Counted[cluster.Id - 1].People(sizes.SurveyScale):N0}",
                        $"{share.Value:0%}",
                        ShareText.Interval(share),
                        $"{cluster.Share:0%}",
                        cluster.Title,
                    ]
                ),
                ["all", Bases.Text(result.Sizes.Base), "", "", "", ""],
            ],
            textColumns: 5
        );
        foreach (var table in result.Described)
            Print(table, result.Model, result.Sizes, terminal);
        ClusterShares[] values = [.. result.Described.SelectMany(table => table.Values)];
        if (values is not [])
            terminal.Paragraph($"{ShareText.OnIntervals} + and - mark a difference from the other rows beyond chance.");
        if (values.Append(result.Sizes).Any(value => Bases.IsSmall(value.Base)))
            terminal.Paragraph(Bases.OnSmall);
    }

    private static void Print(SizeTable table, KSccModel model, ClusterShares sizes, Terminal terminal)
    {
        static string Cell(KSccEstimate share, int mark) =>
            $"{share.Value:0%}{"- +"[1 + mark]} {(share.Interval is null ? "" : $"({ShareText.Interval(share)})"),-7}";
        terminal.Line();
        terminal.Headline($"Sizes by {CellText.Name(ShortNames.OneLine(table.Heading))}");
        terminal.Paragraph(table.Summary(model, sizes));
        List<string[]> lines =
        [
            ["", "base", .. model.Clusters.Select(cluster => $"#{cluster.Id}         ")],
        ];
        var names = new ShortNames(table.Values.Select(value => value.Value), TextParts.MaxNameLength);
        foreach (var value in table.Values.Take(MaxValues))
            lines.Add([names[value.Value], Bases.Text(value.Base), .. value.Shares.Zip(value.Marks, Cell)]);
        if (table.PValue is not null)
            lines.Add(["p-value", "", .. table.PValues.Select(p => $"{ShareText.PValue(p),-12}")]);
        terminal.Table(lines, textColumns: 0);
        if (table.Values.Count > MaxValues)
            terminal.Line($"{FlagName.Json} and {FlagName.Report} have {table.Values.Count - MaxValues} more values.");
    }
}
