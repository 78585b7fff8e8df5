using MLNet.KScc.Profiles;

namespace MLNet.KScc.Cli;

/// <summary>
/// Prints how the clusters differ on the columns named by <c>--describe</c>, which were not used for clustering. Each
/// answer gets a line with the percentage of each cluster's rows that gave that answer.
/// </summary>
internal static class DescriptionText
{
    private const int MaxAnswersPerItem = 12;
    private const int MinCellWidth = 6;

    public static void Print(IReadOnlyList<KSccDescription> described, Terminal terminal)
    {
        CrosstabQuestion[] questions = CrosstabQuestion.Of(described);
        static string Amount(double value) =>
            Math.Abs(value) switch
            {
                double.NaN or double.PositiveInfinity => "- ",
                > 0 and < 0.095 => $"{value:G2} ",
                < 100 => $"{value:0.0#} ",
                _ => $"{value:0} ",
            };
        static string Base(double people) => Bases.Text(people) + (Bases.IsSmall(people) ? "" : " ");
        int width = questions
            .SelectMany(question =>
                question.Items.SelectMany(item =>
                    (double[])
                        [
                            .. item.Means ?? [],
                            .. item.Medians ?? [],
                            .. item.Estimates?.Means.Select(mean => mean.Error!.Value) ?? [],
                        ]
                )
            )
            .Select(value => Amount(value).Length + 1)
            .Concat(described.Select(column => Base(column.Bases.Sum()).Length + 1))
            .Append(MinCellWidth)
            .Max();
        void Line(IEnumerable<string> cells, string label) =>
            terminal.Paragraph(
                ShortNames.OneLine(label),
                lead: string.Concat(cells.Select(cell => cell.PadLeft(width))) + (label == "" ? "" : " ")
            );

        terminal.Paragraph("Described, as shares of each group. + and - mark a difference beyond chance.");
        if (questions.Any(question => question.HasEstimates))
            terminal.Paragraph(CrosstabQuestion.OnEstimates);
        Line([.. described[0].Shares.Select((_, l) => $"#{l + 1} "), "all "], "");
        foreach (var question in questions)
        {
            if (question.Stem is not null)
                terminal.Paragraph(question.Stem);
            foreach (var (item, _, figures) in question.Parts)
            {
                if (!item.IsChoice)
                    terminal.Paragraph(ShortNames.OneLine(item.Label), lead: question.Stem is null ? "" : "  ");
                foreach (var line in item.Lines(MaxAnswersPerItem))
                    Line(
                        line.Shares.Select(
                            (share, l) => double.IsNaN(share) ? "- " : $"{share:0%}{"- +"[1 + line.Marks[l]]}"
                        ),
                        line.Label
                    );
                var corrected = item.IsChoice ? null : item.Estimates;
                if (corrected is { Means.Count: 0 })
                    Line(
                        [.. corrected.Shares.Select(shares => $"{shares.Max(share => share.Error):0%} "), ""],
                        "largest standard error"
                    );
                if (item.IsNumber)
                    Line(item.Means!.Select(Amount), "mean");
                if (corrected is { Means.Count: > 0 })
                    Line([.. corrected.Means.Select(mean => Amount(mean.Error!.Value)), ""], "its standard error");
                if (item.Medians is { } medians)
                    Line(medians.Select(Amount), item.MedianLabel.ToLowerInvariant());
                if (item is { IsNumber: true, MeanBases: { } meanBases })
                    Line(meanBases.Select(Base), CrosstabItem.MeanBaseLabel.ToLowerInvariant());
                if (figures.Any(figure => figure.Kind == FigureKind.Base))
                    Line(item.Bases.Select(Base), item.BaseLabel.ToLowerInvariant());
            }
        }

        var numbers = questions.SelectMany(question => question.Items).Where(item => item.IsNumber);
        var ofMeans = numbers.SelectMany(item => item.MeanBases ?? []);
        if (described.SelectMany(column => column.Bases).Concat(ofMeans).Any(Bases.IsSmall))
            terminal.Paragraph(Bases.OnSmall);
        terminal.Line();
    }
}
