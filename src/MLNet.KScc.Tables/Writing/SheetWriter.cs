using System.Drawing;
using System.Security;
using SpreadCheetah;
using SpreadCheetah.Styling;
using SpreadCheetah.Worksheets;
using Font = SpreadCheetah.Styling.Font;

namespace MLNet.KScc.Tables.Writing;

/// <summary>Writes a workbook's sheets one after another, and the styled rows of those that are for people.</summary>
internal sealed class SheetWriter(Spreadsheet book)
{
    private const double LineHeight = 15;

    /// <summary>The greatest height of a row that Excel allows, in points.</summary>
    private const int MaxRowHeight = 409;

    /// <summary>This many columns of data fit across a landscape page at about half their size.</summary>
    private const int MaxColumnsOnPage = 20;

    private readonly Dictionary<(string? Format, Look Look), StyleId> _styles = [];
    private readonly WorkbookAdditions _additions = new();
    private int[] _widths = [];

    /// <summary>The workbook, for rows in other styles. Every text in them must pass <see cref="SheetText"/>.</summary>
    public Spreadsheet Book => book;

    /// <summary>Writes a workbook to a stream, with the sheets that <paramref name="addSheets"/> adds.</summary>
    public static void Create(Stream stream, Func<SheetWriter, Task> addSheets)
    {
        async Task Write()
        {
            using var plain = new MemoryStream();
            await using var book = await Spreadsheet.CreateNewAsync(
                plain,
                new() { PreserveStringWhitespace = true, DocumentProperties = null }
            );
            var sheets = new SheetWriter(book);
            await addSheets(sheets);
            await book.FinishAsync();

            // A web server's response stream accepts only asynchronous writes.
            using var finished = sheets._additions.AddTo(plain);
            finished.Position = 0;
            await finished.CopyToAsync(stream);
        }

        // The writer is asynchronous. It runs on the thread pool, so that waiting for it cannot deadlock a UI thread.
        Task.Run(Write).GetAwaiter().GetResult();
    }

    /// <summary>Starts a sheet. Its header rows and columns stay in view as the reader scrolls.</summary>
    public Task Start(string name, int[] widths, int headerRows, int? headerColumns = null) =>
        Start(name, new WorksheetOptions { FrozenRows = headerRows, FrozenColumns = headerColumns }, widths);

    /// <summary>Starts a sheet, whose frozen rows are repeated on every printed page.</summary>
    /// <param name="name">The sheet's name, which is one word of ours.</param>
    /// <param name="options">The sheet's options.</param>
    /// <param name="widths">The widths of its first columns.</param>
    /// <param name="dataColumns">
    /// For a sheet of raw data, its number of columns. If one page would make them too small to read, it is printed on
    /// several side by side. Any other sheet is one page wide.
    /// </param>
    public async Task Start(string name, WorksheetOptions options, int[] widths, int dataColumns = 1)
    {
        _widths = widths;
        for (int j = 0; j < widths.Length; j++)
            options.Column(j + 1).Width = widths[j];
        _additions.Add(name, options, pagesWide: 1 + ((dataColumns - 1) / MaxColumnsOnPage));
        await book.StartWorksheetAsync(name, options);
    }

    /// <summary>
    /// Ends the sheet with rows that have the same formulas, as if the first were filled down. They are stored as
    /// shared formulas, whose text the file holds only once.
    /// </summary>
    /// <param name="formulas">The formulas of the first of those rows. Null leaves a cell empty.</param>
    /// <param name="count">How many rows there are.</param>
    public void FillDown(List<string?> formulas, int count)
    {
        int first = book.NextRowNumber;
        string FirstCell(string? formula, int j)
        {
            string column = SpreadsheetUtility.GetColumnName(j + 1);
            string range = $"{column}{first}:{column}{first + count - 1}";
            return formula is null
                ? "<c/>"
                : $"""<c><f t="shared" ref="{range}" si="{j}">{SecurityElement.Escape(formula)}</f></c>""";
        }

        string firstCells = string.Concat(formulas.Select(FirstCell));
        string laterCells = string.Concat(
            formulas.Select((formula, j) => formula is null ? "<c/>" : $"""<c><f t="shared" si="{j}"/></c>""")
        );
        string RowXml(int row) => $"""<row r="{row}">{(row == first ? firstCells : laterCells)}</row>""";
        _additions.AppendRows(Enumerable.Range(first, count).Select(RowXml));
    }

    public Task Row(Entry[] cells) => Row(_widths, cells);

    /// <summary>Adds a row with one text that runs across all of the sheet's columns.</summary>
    public Task Sentence(string text, Look look = Look.Plain)
    {
        long row = book.NextRowNumber;
        book.MergeCells($"A{row}:{SpreadsheetUtility.GetColumnName(_widths.Length)}{row}");
        return Row([_widths.Sum()], [Text(text, look)]);
    }

    /// <summary>
    /// Makes the cell for a share. The arrow that marks a significant difference is part of the number format, so that
    /// the cell stays a number.
    /// </summary>
    public Entry Share(double share, int mark) =>
        mark switch
        {
            > 0 => Number(share, "\"▲ \"0%", Look.Higher),
            < 0 => Number(share, "\"▼ \"0%", Look.Lower),
            _ => Number(share, "0%"),
        };

    public Entry Number(double value, string format, Look look = Look.Plain) =>
        new(new(double.IsFinite(value) ? value : null, Styled(format, look)), "");

    public Entry Text(string text, Look look = Look.Plain, bool right = false) =>
        new(new(text == "" ? null : SheetText.Of(text), Styled(right ? "@" : null, look)), text);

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
    public readonly record struct Entry(StyledCell Cell, string Text);
}
