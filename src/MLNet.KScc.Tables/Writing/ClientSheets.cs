using System.Drawing;
using SpreadCheetah;
using SpreadCheetah.Styling;
using SpreadCheetah.Worksheets;
using Font = SpreadCheetah.Styling.Font;

namespace MLNet.KScc.Tables.Writing;

/// <summary>
/// Writes the workbook's two presentation sheets: a summary of the groups, and every question by group.
/// </summary>
internal sealed class ClientSheets(Spreadsheet book, KSccModel model)
{
    private const int MaxAnswers = 1_000;
    private const int LabelWidth = 62;
    private const int GroupWidth = 19;
    private const double LineHeight = 15;

    /// <summary>The greatest height of a row that Excel allows, in points.</summary>
    private const int MaxRowHeight = 409;

    private readonly Dictionary<(string? Format, Look Look), StyleId> _styles = [];

    private enum Look
    {
        Plain,
        Bold,
        Heading,
        Aside,
        Higher,
        Lower,
    }

    /// <param name="checks">
    /// The model's diagnostics, such as each cluster's stability, or null if they were not computed.
    /// </param>
    /// <param name="written">For each group, how many of its rows were written to the workbook's data sheet.</param>
    public async Task Summary(KSccDiagnostics? checks, long[] written)
    {
        int[] widths = [10, 44, 14, 14, 12, 14, 80];
        await book.StartWorksheetAsync("Summary", Sheet(widths, new() { FrozenRows = 1 }));
        await Row(
            widths,
            [
                .. (
                    (string[])
                        [
                            "Group",
                            "Name",
                            "Rows fitted",
                            "Share of those",
                            "Stability",
                            "Rows in this file",
                            "What set it apart in the fit",
                        ]
                ).Select(text => Text(text, Look.Heading)),
            ]
        );
        double rows = model.Clusters.Sum(cluster => cluster.Size);
        foreach (var cluster in model.Clusters)
        {
            await Row(
                widths,
                [
                    Number(cluster.Id, "0", Look.Bold),
                    Text(cluster.Title, Look.Bold),
                    Number(cluster.Size, "#,##0"),
                    Number(cluster.Size / rows, "0%"),
                    Number(checks?.ClusterStabilities[cluster.Id - 1] ?? double.NaN, "0%"),
                    Number(written[cluster.Id - 1], "#,##0"),
                    Text(cluster.Summary),
                ]
            );
        }

        await Row(widths, []);
        foreach (string sentence in new[] { checks?.Verdict, model.Choice }.OfType<string>().Concat(model.Changes))
        {
            long row = book.NextRowNumber;
            book.MergeCells($"A{row}:{SpreadsheetUtility.GetColumnName(widths.Length)}{row}");
            await Row([widths.Sum()], [Text(sentence)]);
        }
    }

    /// <summary>
    /// Writes the sheet that shows each answer's share among all rows and in each group. To the right is each group's
    /// index: its share as a percentage of the overall share. If the shares were corrected for uncertain cluster
    /// assignments, their standard errors follow.
    /// </summary>
    public async Task Questions(CrosstabQuestion[] questions)
    {
        var groups = model.Clusters;
        bool hasErrors = questions.Any(question => question.Items.Any(item => item.Column.Correction is not null));
        string[] beside = hasErrors ? ["Index", "Std. error"] : ["Index"];
        int[] widths =
        [
            LabelWidth,
            14,
            .. groups.Select(_ => GroupWidth),
            .. beside.SelectMany(_ => groups.Select(_ => 11).Prepend(2)),
        ];
        await book.StartWorksheetAsync("Questions", Sheet(widths, new() { FrozenRows = 2, FrozenColumns = 1 }));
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
        await Row(widths, [.. top.Select((text, j) => Text(text, Look.Heading, right: j > 0))]);
        await Row(widths, [.. below.Select((text, j) => Text(text, Look.Aside, right: true))]);

        foreach (var question in questions)
        {
            await Row(widths, []);
            await Row(
                widths,
                [Text(question.Heading, Look.Heading), .. widths[1..].Select(_ => Text("", Look.Heading))]
            );
            await Row(widths, [Text(question.Use, Look.Aside)]);
            foreach (var (item, hasHeading, figures) in question.Parts)
            {
                if (hasHeading)
                {
                    await Row(widths, []);
                    await Row(widths, [Text(item.Label, Look.Bold)]);
                }

                foreach (var line in item.Lines(MaxAnswers))
                {
                    var clusters = Enumerable.Range(0, groups.Count);
                    await Row(
                        widths,
                        [
                            Text(line.Label),
                            Number(line.Shares[^1], "0%"),
                            .. clusters.Select(l => Share(line.Shares[l], line.Marks[l])),
                            Text(""),
                            .. clusters.Select(l => Number(Math.Round(line.Index(l)), "0", Look.Aside)),
                            .. line.Estimates?.Select(share => Number(share.Error!.Value, "0.0%", Look.Aside))
                                .Prepend(Text(""))
                                ?? [],
                        ]
                    );
                }

                foreach (var (kind, label, values) in figures)
                {
                    var (format, look) =
                        kind == FigureKind.Amount
                            ? ("#,##0.00", Look.Bold)
                            : (kind == FigureKind.Share ? "0%" : "#,##0", Look.Aside);
                    await Row(
                        widths,
                        [
                            Text(label, look),
                            .. values[^1..].Concat(values[..^1]).Select(value => Number(value, format, look)),
                        ]
                    );
                }

                foreach (string wald in item.IsChoice ? [] : item.WaldTests)
                    await Row(widths, [Text(wald, Look.Aside)]);
                if (!item.IsChoice && item.PValue is { } p)
                    await Row(
                        widths,
                        [Text("p-value", Look.Aside), Number(p, "[<0.001]\"< 0.001\";0.000", Look.Aside)]
                    );
            }
        }

        await Row(widths, []);
        await Row(widths, [Text(CrosstabQuestion.OnFigures, Look.Aside)]);
        await Row(widths, [Text(CrosstabQuestion.OnMarks, Look.Aside)]);
    }

    private static WorksheetOptions Sheet(int[] widths, WorksheetOptions options)
    {
        for (int j = 0; j < widths.Length; j++)
            options.Column(j + 1).Width = widths[j];
        return options;
    }

    /// <summary>A spreadsheet does not always fit a row to its wrapped text, so the height is estimated here.</summary>
    private static RowOptions Height(IEnumerable<(Entry Cell, int Width)> cells) =>
        new()
        {
            Height = Math.Min(
                MaxRowHeight,
                LineHeight
                    * cells
                        .Select(one => Math.Ceiling(1.1 * ShortNames.Width(one.Cell.Text) / one.Width))
                        .Append(1)
                        .Max()
            ),
        };

    private async Task Row(int[] widths, Entry[] cells)
    {
        if (book.NextRowNumber <= WorkbookWriter.MostRows)
            await book.AddRowAsync(Array.ConvertAll(cells, cell => cell.Cell), Height(cells.Zip(widths)));
    }

    /// <summary>
    /// Makes the cell for a share. The arrow that marks a significant difference is part of the number format, so that
    /// the cell stays a number.
    /// </summary>
    private Entry Share(double share, int mark) =>
        mark switch
        {
            > 0 => Number(share, "\"▲ \"0%", Look.Higher),
            < 0 => Number(share, "\"▼ \"0%", Look.Lower),
            _ => Number(share, "0%"),
        };

    private Entry Number(double value, string format, Look look = Look.Plain) =>
        new(new(double.IsFinite(value) ? value : null, Styled(format, look)), "");

    private Entry Text(string text, Look look = Look.Plain, bool right = false) =>
        new(new(text == "" ? null : WorkbookWriter.Text(text), Styled(right ? "@" : null, look)), text);

    private StyleId Styled(string? format, Look look)
    {
        if (_styles.TryGetValue((format, look), out var known))
            return known;
        return _styles[(format, look)] = book.AddStyle(
            new Style
            {
                Format = format is null or "@" ? null : NumberFormat.Custom(format),
                Font = new Font
                {
                    Bold = look is Look.Bold or Look.Heading,
                    Color = look == Look.Aside ? Color.FromArgb(0x59, 0x63, 0x6e) : null,
                },
                Fill =
                {
                    Color = look switch
                    {
                        Look.Heading => Color.FromArgb(0xe4, 0xe8, 0xec),
                        Look.Higher => Color.FromArgb(0xd6, 0xea, 0xf8),
                        Look.Lower => Color.FromArgb(0xfd, 0xe8, 0xd0),
                        _ => null,
                    },
                },
                Alignment =
                {
                    WrapText = true,
                    Indent = format is null ? 1 : 0,
                    Vertical = VerticalAlignment.Top,
                    Horizontal = format is null ? HorizontalAlignment.Left : HorizontalAlignment.Right,
                },
            }
        );
    }

    /// <summary>A cell, with its text if it is no number.</summary>
    private readonly record struct Entry(StyledCell Cell, string Text);
}
