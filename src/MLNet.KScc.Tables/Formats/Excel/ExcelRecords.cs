using System.Globalization;
using System.Text.RegularExpressions;
using ExcelDataReader;

namespace MLNet.KScc.Tables.Formats;

/// <summary>
/// The rows of one sheet of a workbook. A formula gives its stored result, and an error an empty cell.
/// </summary>
internal sealed partial class ExcelRecords : TextRecords
{
    private const string Format = "an Excel workbook";

    /// <summary>
    /// How many rows are read to estimate a sheet's size. If the second half of these rows still has values, the row
    /// count that the workbook states for the sheet is trusted.
    /// </summary>
    private const int MaxMeasuredRows = 2000;

    /// <summary>
    /// A sheet whose <see cref="Sheet.Span"/> (cost of reading) exceeds this is read from a copy without its empty
    /// cells. This limit and <see cref="MaxSpan"/> are raised in proportion to the file's size, since a large file may
    /// really have that many values.
    /// </summary>
    private const long MaxSpanWithoutCopy = 10_000_000;

    /// <summary>
    /// A sheet is refused if its <see cref="Sheet.Span"/> (cost of reading) exceeds this even without its empty cells.
    /// </summary>
    private const long MaxSpan = 1_000_000_000;

    private readonly Stream _file;
    private readonly IExcelDataReader _reader;
    private MergedCells? _merged;

    private ExcelRecords(Stream file, int sheet)
    {
        _file = file;
        try
        {
            _reader = Guarded(Format, () => ExcelReaderFactory.CreateReader(_file));
            for (int i = 0; i < sheet; i++)
                Guarded(Format, _reader.NextResult);
        }
        catch
        {
            _file.Dispose();
            throw;
        }
    }

    /// <summary>
    /// Whether a file starts as a zip archive (.xlsx) or as the compound file of older workbooks (.xls).
    /// </summary>
    public static bool IsStart(byte[] start) => start is [0x50, 0x4B, 3, 4, ..] or [0xD0, 0xCF, 0x11, 0xE0, ..];

    public static RecordSource Open(string path, TableOptions options, List<KSccNotice> notes)
    {
        string? wanted = options.Sheet;
        var (open, sheets) = Survey(path, options);
        string names = string.Join(", ", sheets.Select(sheet => CellText.Quote(sheet.Name)));
        int index = sheets.FindIndex(sheet => string.Equals(sheet.Name, wanted, StringComparison.OrdinalIgnoreCase));
        if (wanted is null)
        {
            // Take the first sheet with at least a tenth as many cells as the largest, which skips a cover sheet or a
            // page of notes. The sizes that the workbook states include formatted empty cells, so the choice is checked
            // against the sizes measured from cells with values.
            bool IsLarge(Sheet sheet, Func<Sheet, long> size) => 10 * size(sheet) >= sheets.Max(size);
            index = sheets.FindIndex(sheet => IsLarge(sheet, any => any.StatedCells));
            if (!IsLarge(sheets[index], any => any.Cells))
                index = sheets.FindIndex(sheet => IsLarge(sheet, any => any.Cells));
            if (sheets.Count(sheet => sheet.Cells > 0) > 1)
                notes.Add(
                    new(
                        NoticeKind.Sheet,
                        $"Read the sheet {CellText.Quote(sheets[index].Name)}. The workbook has {names}."
                    )
                );
        }
        else if (index < 0)
        {
            index =
                int.TryParse(wanted, CultureInfo.InvariantCulture, out int number)
                && number >= 1
                && number <= sheets.Count
                    ? number - 1
                    : throw new ArgumentException(
                        $"The workbook has no sheet {CellText.Quote(wanted)}. It has {names}."
                    );
        }

        var chosen = sheets[index];
        long fileBytes = new FileInfo(path).Length;
        if (
            chosen.Span > MaxSpanWithoutCopy + (10 * fileBytes)
            && WorkbookMending.Mend(path, options.CancellationToken) is { } copy
        )
        {
            open = () => new MemoryStream(copy);
            chosen = Sheets(open(), measures: false)[index];
        }

        if (chosen.Span > MaxSpan + (100 * fileBytes))
            throw new InvalidDataException(
                $"The sheet {CellText.Quote(chosen.Name)} has values as far out as row {chosen.Rows} and column "
                    + $"{chosen.Width}, but is nearly empty up to there. Delete the cells that lie outside its table."
            );
        return new RecordSource(() => new ExcelRecords(open(), index))
        {
            CellsSince = 2,
            StoresNumbers = true,
            MostCells = chosen.Width,
        };
    }

    public override bool Read() => Guarded(Format, () =>
        {
            if (!_reader.Read())
                return false;

            string[] cells = [.. Enumerable.Range(0, UsedCells(_reader)).Select(Text)];
            FilledCells += _merged?.Fill(Line, ref cells) ?? 0;
            Cells = cells;
            Line++;
            return true;
        });

    public override void ShowCells(int width, int formatVersion) =>
        _merged = formatVersion == 1 ? null : new MergedCells(_reader.MergeCells ?? [], Line, width);

    public override void Dispose()
    {
        _reader.Dispose();
        _file.Dispose();
    }

    /// <summary>
    /// Lists the sheets, and returns a way to open the workbook: the file itself or, if that cannot be read, a repaired
    /// copy in memory.
    /// </summary>
    private static (Func<Stream> Open, List<Sheet> Sheets) Survey(string path, TableOptions options)
    {
        (Func<Stream>, List<Sheet>) Of(Func<Stream> open) => (open, Sheets(open(), measures: options.Sheet is null));
        try
        {
            return Of(() => RecordSource.OpenFile(path));
        }
        catch (InvalidDataException error)
        {
            if (error.InnerException is ExcelDataReader.Exceptions.InvalidPasswordException)
                throw new InvalidDataException("The workbook has a password. Save a copy without one.", error);
            if (WorkbookMending.Mend(path, options.CancellationToken) is { } mended)
                return Of(() => new MemoryStream(mended));
            throw new InvalidDataException(
                $"{error.Message.TrimEnd('.')}. If a spreadsheet program opens it, save it there as .xlsx or CSV.",
                error
            );
        }
    }

    /// <summary>
    /// Lists a workbook's sheets. If <paramref name="measures"/> is set and there are several sheets, the cell counts
    /// of the visible ones are filled in, so that the caller can choose a sheet by size. All other cell counts are 0.
    /// </summary>
    private static List<Sheet> Sheets(Stream file, bool measures)
    {
        List<Sheet> sheets = [];
        using var workbook = new ExcelRecords(file, 0);
        var reader = workbook._reader;
        for (bool more = reader.ResultsCount > 0; more; more = Guarded(Format, reader.NextResult))
        {
            bool isMeasured = measures && reader.ResultsCount > 1 && reader.VisibleState == "visible";
            sheets.Add(
                new Sheet(
                    reader.Name ?? "",
                    reader.RowCount,
                    reader.FieldCount,
                    StatedCells: isMeasured ? (long)reader.RowCount * reader.FieldCount : 0,
                    Cells: isMeasured ? Guarded(Format, () => Size(reader)) : 0
                )
            );
        }

        return sheets.Count > 0
            ? sheets
            : throw new InvalidDataException("The file is not an Excel workbook with sheets.");
    }

    /// <summary>
    /// Estimates the rows times the columns that hold values. The size that a sheet states also counts empty cells that
    /// are only formatted.
    /// </summary>
    private static long Size(IExcelDataReader sheet)
    {
        int rows = 0,
            width = 0;
        for (int row = 1; row <= MaxMeasuredRows && sheet.Read(); row++)
        {
            int used = UsedCells(sheet);
            rows = used > 0 ? row : rows;
            width = Math.Max(width, used);
        }

        return (long)(rows > MaxMeasuredRows / 2 ? sheet.RowCount : rows) * width;
    }

    /// <summary>
    /// The width of the current row without its trailing empty cells. Formatting alone can make a sheet thousands of
    /// columns wide.
    /// </summary>
    private static int UsedCells(IExcelDataReader sheet)
    {
        int count = sheet.FieldCount;
        while (count > 0 && sheet.IsDBNull(count - 1))
            count--;
        return count;
    }

    private string Text(int cell) =>
        _reader.GetValue(cell) switch
        {
            null => "",
            bool value => value ? "TRUE" : "FALSE",
            double value => Number(value, _reader.GetNumberFormatString(cell) ?? ""),
            var value => CellText.Of(value),
        };

    /// <summary>
    /// Formats a numeric cell as text. In data rows (after <see cref="ShowCells"/> has been called), a percent format
    /// gives 25% for 0.25. A number format such as <c>000</c> pads with leading zeros, so 7 gives 007.
    /// </summary>
    private string Number(double value, string format) =>
        _merged is not null && format.Contains('%') && Literals().Replace(format, "").Contains('%')
            ? NumberText(value * 100) + "%"
            : NumberText(value, format.Length > 1 && format.All(digit => digit == '0') ? format.Length : 1);

    /// <summary>
    /// Matches the literal parts of an Excel number format: quoted text, escaped characters and bracketed sections. A
    /// percent sign inside them does not mean that the value is multiplied by 100.
    /// </summary>
    [GeneratedRegex(@"""[^""]*""|[\\_*].|\[[^\]]*\]")]
    private static partial Regex Literals();

    private sealed record Sheet(string Name, int Rows, int Width, long StatedCells, long Cells)
    {
        /// <summary>
        /// The cost of reading the sheet, in cells. The reader visits every position up to the last row and column,
        /// filled or not, and each row costs about as much as 30 cells more.
        /// </summary>
        public long Span => Rows * (Width + 30L);
    }
}
