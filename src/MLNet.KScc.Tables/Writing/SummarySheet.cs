namespace MLNet.KScc.Tables.Writing;

/// <summary>Writes the workbook's sheet Summary, which has a line for each group and then the verdict.</summary>
internal sealed class SummarySheet(SheetWriter sheet, KSccModel model)
{
    /// <param name="checks">
    /// The model's diagnostics, such as each cluster's stability, or null if they were not computed.
    /// </param>
    /// <param name="written">For each group, how many of its rows were written to the workbook's data sheet.</param>
    public async Task Write(KSccDiagnostics? checks, long[] written)
    {
        await sheet.Start("Summary", [10, 44, 14, 14, 12, 14, 80], headerRows: 1);
        string[] header =
        [
            "Group",
            "Name",
            "Rows fitted",
            "Share of those",
            "Stability",
            "Rows in this file",
            "What set it apart in the fit",
        ];
        await sheet.Row([.. header.Select(text => sheet.Text(text, Look.Heading))]);
        double rows = model.Clusters.Sum(cluster => cluster.Size);
        foreach (var cluster in model.Clusters)
        {
            await sheet.Row(
                [
                    sheet.Number(cluster.Id, "0", Look.Bold),
                    sheet.Text(cluster.Title, Look.Bold),
                    sheet.Number(cluster.Size, "#,##0"),
                    sheet.Number(cluster.Size / rows, "0%"),
                    sheet.Number(checks?.ClusterStabilities[cluster.Id - 1] ?? double.NaN, "0%"),
                    sheet.Number(written[cluster.Id - 1], "#,##0"),
                    sheet.Text(cluster.Summary),
                ]
            );
        }

        await sheet.Row([]);
        foreach (string sentence in new[] { checks?.Verdict, model.Choice }.OfType<string>().Concat(model.Changes))
            await sheet.Sentence(sentence);
    }
}
