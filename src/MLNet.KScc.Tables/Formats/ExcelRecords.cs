using System.Globalization;
using ExcelDataReader;
using MLNet.KScc.Data;

namespace MLNet.KScc.Tables.Formats;

/// <summary>
/// The rows of one sheet of a workbook. A formula gives its stored result, and an error an empty cell.
/// </summary>
internal sealed class ExcelRecords : Records
{
    private const string Format = "an Excel workbook";

    private readonly FileStream _file;
    private readonly IExcelDataReader _reader;
    private string[] _cells = [];

    private ExcelRecords(string path, int sheet)
    {
        _file = RecordSource.OpenFile(path);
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

    public override int Count => _cells.Length;

    public override ReadOnlySpan<char> this[int cell] => _cells[cell];

    /// <summary>A zip archive, or the compound file of older workbooks.</summary>
    public static bool IsStart(byte[] start) => start is [0x50, 0x4B, 3, 4, ..] or [0xD0, 0xCF, 0x11, 0xE0, ..];

    public static RecordSource Open(string path, TableOptions options, List<string> notes)
    {
        string? wanted = options.Sheet;
        List<(string Name, long Cells)> sheets = [];
        using (var workbook = new ExcelRecords(path, 0))
        {
            var reader = workbook._reader;
            for (bool more = reader.ResultsCount > 0; more; more = Guarded(Format, reader.NextResult))
                sheets.Add(
                    (
                        reader.Name ?? "",
                        reader.VisibleState == "visible" ? (long)reader.RowCount * reader.FieldCount : 0
                    )
                );
        }

        if (sheets.Count == 0)
            throw new InvalidDataException("The file is a zip archive, but not an Excel workbook with sheets.");
        string names = string.Join(", ", sheets.Select(sheet => CellText.Quote(sheet.Name)));
        int index = sheets.FindIndex(sheet => string.Equals(sheet.Name, wanted, StringComparison.OrdinalIgnoreCase));
        if (wanted is null)
        {
            // A cover or a page of notes is small beside the data.
            index = sheets.FindIndex(sheet => 10 * sheet.Cells >= sheets.Max(other => other.Cells));
            if (sheets.Count(sheet => sheet.Cells > 0) > 1)
                notes.Add($"Read the sheet {CellText.Quote(sheets[index].Name)}. The workbook has {names}.");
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

        return new RecordSource(() => new ExcelRecords(path, index)) { StoresNumbers = true };
    }

    public override bool Read() => Guarded(Format, () =>
        {
            if (!_reader.Read())
                return false;

            // Formatting alone can make a sheet thousands of columns wide.
            int count = _reader.FieldCount;
            while (count > 0 && _reader.IsDBNull(count - 1))
                count--;
            _cells = [.. Enumerable.Range(0, count).Select(Text)];
            Line++;
            return true;
        });

    public override void Dispose()
    {
        _reader.Dispose();
        _file.Dispose();
    }

    private string Text(int cell) =>
        _reader.GetValue(cell) switch
        {
            null => "",
            bool value => value ? "TRUE" : "FALSE",

            // A format of zeros is how a spreadsheet shows a code such as 007.
            double value when double.IsInteger(value) && Math.Abs(value) < 1e18 => ((long)value).ToString(
                _reader.GetNumberFormatString(cell) is { Length: > 1 } zeros && zeros.All(digit => digit == '0')
                    ? zeros
                    : "0",
                CultureInfo.InvariantCulture
            ),
            double value => value.ToString("G15", CultureInfo.InvariantCulture),
            var value => CellText.Of(value),
        };
}
