using System.Globalization;
using Microsoft.ML;
using MLNet.KScc.Tables.Reading;
using SpreadCheetah;
using SpreadCheetah.Styling;
using SpreadCheetah.Worksheets;

namespace MLNet.KScc.Tables.Writing;

/// <summary>
/// Writes the results as an Excel workbook without formulas: the file's rows with their clusters, the clusters'
/// profiles, the <see cref="SummarySheet"/> and the <see cref="QuestionSheet"/>. Users' programs may read the first two
/// sheets by position, so those must stay first.
/// </summary>
internal sealed class WorkbookWriter(Spreadsheet book)
{
    /// <summary>The most rows that an Excel sheet holds below its header.</summary>
    public const int MostRows = 1_048_575;

    private const int MaxCellLength = 32_767;

    private readonly StyleId _bold = book.AddStyle(new Style { Font = { Bold = true } });
    private readonly StyleId _percent = book.AddStyle(new Style { Format = NumberFormat.Custom("0.0%") });

    public static Task Write(
        Stream stream,
        TableSource file,
        IDataView scored,
        KSccModel model,
        CrosstabQuestion[] questions,
        KSccDiagnostics? checks
    ) =>
        Create(stream, async book =>
        {
            var writer = new WorkbookWriter(book);
            long[] written = await writer.Rows(file, scored, model.NumberOfClusters);
            await writer.Profiles(model);
            var sheet = new SheetWriter(book);
            await new SummarySheet(sheet, model).Write(checks, written);
            await new QuestionSheet(sheet, model).Write(questions);
        });

    /// <summary>Writes a workbook to a stream, with the sheets that <paramref name="addSheets"/> adds.</summary>
    public static async Task Create(Stream stream, Func<Spreadsheet, Task> addSheets)
    {
        await using var book = await Spreadsheet.CreateNewAsync(
            stream,
            new() { PreserveStringWhitespace = true, DocumentProperties = null }
        );
        await addSheets(book);
        await book.FinishAsync();
    }

    /// <summary>
    /// Makes a numeric cell only if the sheet will show the number exactly as it was typed. So 007 and 1.50 stay text.
    /// </summary>
    private static DataCell Cell(string text) =>
        text == "" ? default
        : text.Length <= 11
        && text.AsSpan().IndexOfAny('e', 'E') < 0
        && CellText.TryParse(text, out double number)
        && double.IsFinite(number)
        && CellText.Of(number) == text
            ? new DataCell(number)
        : new DataCell(Text(text));

    /// <summary>Returns the text unchanged, or throws an error if it is too long for an Excel cell.</summary>
    public static string Text(string text) =>
        text.Length <= MaxCellLength
            ? text
            : throw new InvalidDataException(
                string.Create(
                    CultureInfo.InvariantCulture,
                    $"The cell {CellText.Quote(text)} has more than the {MaxCellLength:N0} characters that a workbook holds. Write CSV instead."
                )
            );

    /// <returns>How many rows each cluster has.</returns>
    private async Task<long[]> Rows(TableSource file, IDataView scored, int clusters)
    {
        var written = new long[clusters];
        var rows = new ScoredRows(file, scored);
        await book.StartWorksheetAsync("Rows", new WorksheetOptions { FrozenRows = 1, DefaultColumnWidth = 14 });
        await book.AddHeaderRowAsync(Array.ConvertAll(rows.Header, Text), _bold);
        var line = new DataCell[rows.Header.Length];
        foreach (var (cells, cluster, silhouette, more) in rows.Read())
        {
            if (book.NextRowNumber > MostRows + 1)
                throw new InvalidDataException("The file has more rows than a sheet holds. Write CSV instead.");
            for (int column = 0; column < rows.Width; column++)
                line[column] = Cell(cells[column].ToString());
            line[rows.Width] = cluster == 0 ? default : new DataCell((long)cluster);
            line[rows.Width + 1] = cluster == 0 ? default : new DataCell(Math.Round((double)silhouette, 6));
            for (int i = 0; i < more.Count; i++)
                line[rows.Width + 2 + i] = cluster > 0 && i >= more.Count - rows.Probabilities
                    ? new DataCell(double.Parse(more[i], CultureInfo.InvariantCulture))
                    : Cell(more[i]);
            await book.AddRowAsync(line);
            if (cluster > 0 && cluster <= clusters)
                written[cluster - 1]++;
        }

        return written;
    }

    /// <summary>
    /// Writes the sheet Profiles. It has a column for each cluster, and a line for each category of each clustered
    /// column, starting with the column that best separates the clusters.
    /// </summary>
    private async Task Profiles(KSccModel model)
    {
        var clusters = model.Clusters;
        async Task Line(string first, string? second, Func<KSccCluster, StyledCell> value)
        {
            if (book.NextRowNumber <= MostRows)
                await book.AddRowAsync(
                    (StyledCell[])
                        [
                            new(Text(first), null),
                            new(second is null ? null : Text(second), null),
                            .. clusters.Select(value),
                        ]
                );
        }

        await book.StartWorksheetAsync(
            "Profiles",
            new WorksheetOptions
            {
                FrozenRows = 1,
                FrozenColumns = 2,
                DefaultColumnWidth = 24,
            }
        );
        await book.AddHeaderRowAsync(
            (string[])["column", "category", .. clusters.Select(cluster => $"cluster {cluster.Id}")],
            _bold
        );
        await Line("name", null, cluster => new(Text(cluster.Name), null));
        await Line("training rows", null, cluster => new(cluster.Size, null));
        await Line("silhouette", null, cluster => new(Math.Round(cluster.Silhouette, 4), null));
        foreach (var column in model.Columns.Where(column => clusters[0].Shares.ContainsKey(column.Name)))
        {
            // List a rating scale's categories first, from low to high. Skip a category that occurs in no cluster.
            var named = model.State.Columns.First(named => named.Name == column.Name);
            var categories = column
                .Scale.Union(named.Categories.Select((_, code) => named.Shown(code)))
                .Where(category => clusters.Any(cluster => cluster.Shares[column.Name].ContainsKey(category)));
            foreach (string category in categories)
                await Line(column.Name, category, cluster =>
                    new(cluster.Shares[column.Name].GetValueOrDefault(category), _percent)
                );
        }
    }
}
