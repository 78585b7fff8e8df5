using System.Globalization;
using Microsoft.ML;
using MLNet.KScc.Analysis;
using MLNet.KScc.Scoring;
using MLNet.KScc.Tables.Reading;
using SpreadCheetah;
using SpreadCheetah.Styling;

namespace MLNet.KScc.Tables.Writing;

/// <summary>
/// Writes the results as an Excel workbook without formulas: the file's rows with their clusters, and then the
/// <see cref="ProfileSheet"/>, the <see cref="SummarySheet"/>, the <see cref="QuestionSheet"/> and, if the model has
/// dimensions, the <see cref="DimensionSheet"/>. Users' programs may read the first two sheets by position, so those
/// must stay first.
/// </summary>
internal static class WorkbookWriter
{
    /// <summary>The most rows that an Excel sheet holds below its header.</summary>
    public const int MostRows = 1_048_575;

    public static void Write(
        Stream stream,
        TableSource file,
        IDataView scored,
        KSccModel model,
        IReadOnlyList<KSccDescription> descriptions,
        KSccDiagnostics? checks
    )
    {
        var state = model.State;
        bool hasKeys = state.Plan.Names.Features.All(name => scored.Schema.GetColumnOrNull(name) is not null);
        var tables = hasKeys ? Descriptions.OfClustered(model, scored, file.Options.CancellationToken) : [];
        if (
            hasKeys
            && (state.CountedAnswers.Least > 0 || state.Intake.Sparse > 0)
            && scored.Schema.GetColumnOrNull(ResultNames.Counted) is null
        )
            scored = ModelInput.WithCounted(model.Environment, state, model.WithOwnKeys(scored));
        var columns = descriptions.Any(column => column.IsClustered) ? descriptions : tables.Concat(descriptions);
        var questions = CrosstabQuestion.Of(columns, file.Schema);
        var totals = new ClusterTotals(model, scored);
        string? weightName = totals.Weights.Exists ? file.Finder.NamedOrNull(state.RowWeight.Name!) : null;
        int weight = weightName is null ? -1 : file.Schema[weightName].Index;
        SheetWriter.Create(stream, async sheet =>
        {
            var bold = sheet.Book.AddStyle(new Style { Font = { Bold = true } });
            await Rows(sheet, new ScoredRows(file, scored), totals, weight, bold);
            await new ProfileSheet(sheet, model, totals).Write(tables, bold);
            await new SummarySheet(sheet, model, totals).Write(checks);
            await new QuestionSheet(sheet, model).Write(questions);
            if (hasKeys && model.Dimensions.Count > 0)
                await new DimensionSheet(sheet, model).Write(scored, totals.OnWeights, file.Options.CancellationToken);
        });
    }

    /// <summary>
    /// Makes a numeric cell only if the sheet will show the number exactly as it was typed. So 007 and 1.50 stay text.
    /// A weight is a number however it was typed, since a pivot table would leave a text out of its sums.
    /// </summary>
    private static DataCell Cell(string text, bool isWeight = false)
    {
        if (text == "")
            return default;
        bool isShort = text.Length <= 11 && !text.AsSpan().ContainsAny('e', 'E');
        return
            (isWeight || isShort)
            && CellText.TryParse(text, out double number)
            && double.IsFinite(number)
            && (isWeight || CellText.Of(number) == text)
            ? new DataCell(number)
            : new DataCell(SheetText.Of(text));
    }

    private static async Task Rows(SheetWriter sheet, ScoredRows rows, ClusterTotals totals, int weight, StyleId header)
    {
        var book = sheet.Book;
        await sheet.Start("Rows", new() { FrozenRows = 1, DefaultColumnWidth = 14 }, [], rows.Header.Length);
        await book.AddHeaderRowAsync(Array.ConvertAll(rows.Header, SheetText.Of), header);
        var line = new DataCell[rows.Header.Length];
        foreach (var (cells, cluster, silhouette, more) in rows.Read(totals))
        {
            if (book.NextRowNumber > MostRows + 1)
                throw new InvalidDataException("The file has more rows than a sheet holds. Write CSV instead.");
            for (int column = 0; column < rows.Width; column++)
                line[column] = Cell(cells[column].ToString(), isWeight: column == weight);
            line[rows.Width] = cluster == 0 ? default : new DataCell((long)cluster);
            line[rows.Width + 1] = cluster == 0 ? default : new DataCell(Math.Round((double)silhouette, 6));
            for (int i = 0; i < more.Count; i++)
                line[rows.Width + 2 + i] =
                    cluster > 0 && rows.Added[ScoredRows.FixedColumns + i].Kind == AddedKind.Number
                        ? new DataCell(double.Parse(more[i], CultureInfo.InvariantCulture))
                        : Cell(more[i]);
            await book.AddRowAsync(line);
        }
    }
}
