using MLNet.KScc.Profiles;

namespace MLNet.KScc.Tables.Writing;

/// <summary>
/// Writes the workbook's sheet Summary. It has a line for each group, with the figures of the workbook's own rows and
/// then those of the fit if they differ, and below these the verdict.
/// </summary>
internal sealed class SummarySheet(SheetWriter sheet, KSccModel model, ClusterTotals totals)
{
    /// <param name="checks">
    /// The model's diagnostics, such as each cluster's stability, or null if they were not computed.
    /// </param>
    public async Task Write(KSccDiagnostics? checks)
    {
        var columns = Columns(checks);
        await sheet.Start("Summary", [.. columns.Select(column => column.Width)], headerRows: 1);
        await sheet.Row([.. columns.Select(column => sheet.Text(column.Heading, Look.Heading))]);
        foreach (var group in model.Clusters)
            await sheet.Row([.. columns.Select(column => column.Cell(group))]);

        await sheet.Row([]);
        bool hasSmall = model.Clusters.Any(group => Bases.IsSmall(totals.Base(group)) || Bases.IsSmall(group.Size));
        string?[] sentences =
        [
            checks?.Verdict,
            totals.OnWeights,
            hasSmall ? Bases.OnSmall : null,
            .. model.Changes.Prepend(model.Choice).OfType<string>().Select(sentence => $"In the fit: {sentence}"),
        ];
        foreach (string sentence in sentences.OfType<string>())
            await sheet.Sentence(sentence);
    }

    private List<Column> Columns(KSccDiagnostics? checks)
    {
        Column Figure(string heading, string format, Func<KSccCluster, double> value) =>
            new(heading, 14, group => sheet.Number(value(group), format));
        List<Column> columns =
        [
            new("Group", 10, group => sheet.Number(group.Id, "0", Look.Bold)),
            new("Name", 44, group => sheet.Text(group.Title, Look.Bold)),
            Figure("Rows in this file", "#,##0", group => totals.Rows(group)),
            Figure("Share of this file", "0%", totals.Share),
            Figure("Base in this file", QuestionSheet.BaseFormat, totals.Base),
        ];
        if (totals.Weights.Exists)
            columns.Add(Figure("Weighted size in this file", "#,##0.0", totals.Size));
        if (!totals.RepeatTheFit)
        {
            string fitted = model.State.Plan.Names.Weight is null ? "Rows fitted" : "Weighted size in the fit";
            columns.Add(Figure(fitted, QuestionSheet.BaseFormat, group => group.Size));
            columns.Add(Figure("Share in the fit", "0%", group => group.Share));
        }

        if (checks is not null)
            columns.Add(Figure("Stability", "0%", group => checks.ClusterStabilities[group.Id - 1]));
        columns.Add(new("What set it apart in the fit", 80, group => sheet.Text(group.Summary)));
        return columns;
    }

    private sealed record Column(string Heading, int Width, Func<KSccCluster, SheetWriter.Entry> Cell);
}
