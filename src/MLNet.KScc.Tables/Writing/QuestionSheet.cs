using MLNet.KScc.Profiles;

namespace MLNet.KScc.Tables.Writing;

/// <summary>Writes the workbook's sheet Questions, which shows every question by group.</summary>
internal sealed class QuestionSheet(SheetWriter sheet, KSccModel model)
{
    private const int MaxAnswers = 1_000;
    private const int LabelWidth = 62;
    private const int GroupWidth = 19;

    /// <summary>A number format that marks a small base, so that the cell stays a number.</summary>
    public static string BaseFormat => $"[=0]0;[<{Bases.MinReliable}]0\"{Bases.SmallMark}\";#,##0";

    /// <summary>
    /// Writes the sheet that shows each answer's share among all rows and in each group. To the right is each group's
    /// index: its share as a percentage of the overall share. If the shares were corrected for uncertain cluster
    /// assignments, their standard errors follow.
    /// </summary>
    public async Task Write(CrosstabQuestion[] questions)
    {
        var groups = model.Clusters;
        bool hasErrors = questions.Any(question => question.HasEstimates);
        string[] beside = hasErrors ? ["Index", "Std. error"] : ["Index"];
        int[] widths =
        [
            LabelWidth,
            14,
            .. groups.Select(_ => GroupWidth),
            .. beside.SelectMany(_ => groups.Select(_ => 11).Prepend(2)),
        ];
        await sheet.Start("Questions", widths, headerRows: 2, headerColumns: 1);
        string[] top =
        [
            "Question and answer",
            "Total",
            .. groups.Select(group => $"Group {group.Id}"),
            .. beside.SelectMany(text => groups.Select(_ => text).Prepend("")),
        ];
        string[] below =
        [
            "",
            "",
            .. groups.Select(group => group.Title),
            .. beside.SelectMany(_ => groups.Select(group => $"Group {group.Id}").Prepend("")),
        ];
        await sheet.Row([.. top.Select((text, j) => sheet.Text(text, Look.Heading, right: j > 0))]);
        await sheet.Row([.. below.Select((text, j) => sheet.Text(text, Look.Aside, right: true))]);

        if (Bases.Weighting(model.State) is { } onWeights)
            await sheet.Row([sheet.Text(onWeights, Look.Aside)]);
        foreach (var question in questions)
        {
            await sheet.Row([]);
            await sheet.Row(
                [sheet.Text(question.Heading, Look.Heading), .. widths[1..].Select(_ => sheet.Text("", Look.Heading))]
            );
            await sheet.Row([sheet.Text(question.Use, Look.Aside)]);
            foreach (var (item, hasHeading, figures) in question.Parts)
            {
                if (hasHeading)
                {
                    await sheet.Row([]);
                    await sheet.Row([sheet.Text(item.Label, Look.Bold)]);
                }

                foreach (var line in item.Lines(MaxAnswers))
                {
                    var clusters = Enumerable.Range(0, groups.Count);
                    await sheet.Row(
                        [
                            sheet.Text(line.Label),
                            sheet.Number(line.Shares[^1], "0%"),
                            .. clusters.Select(l => sheet.Share(line.Shares[l], line.Marks[l])),
                            sheet.Text(""),
                            .. clusters.Select(l => sheet.Number(Math.Round(line.Indexes[l]), "0", Look.Aside)),
                            .. line.Estimates?.Select(share => sheet.Number(share.Error!.Value, "0.0%", Look.Aside))
                                .Prepend(sheet.Text(""))
                                ?? [],
                        ]
                    );
                }

                foreach (var (kind, label, values) in figures)
                {
                    var (format, look) =
                        kind == FigureKind.Amount
                            ? ("#,##0.00", Look.Bold)
                            : (kind == FigureKind.Share ? "0%" : BaseFormat, Look.Aside);
                    await sheet.Row(
                        [
                            sheet.Text(label, look),
                            .. values[^1..].Concat(values[..^1]).Select(value => sheet.Number(value, format, look)),
                        ]
                    );
                }

                if (item is { IsChoice: false, Test: { } test })
                    await sheet.Row(
                        [
                            sheet.Text("p-value", Look.Aside),
                            item.PValue is { } p
                                ? sheet.Number(p, "[<0.001]\"< 0.001\";0.000", Look.Aside)
                                : sheet.Text(test, Look.Aside, right: true),
                        ]
                    );
            }
        }

        await sheet.Row([]);
        await sheet.Row([sheet.Text(CrosstabQuestion.OnFigures, Look.Aside)]);
        await sheet.Row([sheet.Text(CrosstabQuestion.OnMarks, Look.Aside)]);
    }
}
