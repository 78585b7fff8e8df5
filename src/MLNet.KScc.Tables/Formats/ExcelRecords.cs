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

    /// <summary>A sheet whose values go on through so many rows is taken to be full.</summary>
    private const int SizedRows = 2000;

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
        List<(string Name, long Cells, int Width)> sheets = [];
        using (var workbook = new ExcelRecords(path, 0))
        {
            var reader = workbook._reader;
            bool chooses = wanted is null && reader.ResultsCount > 1;
            for (bool more = reader.ResultsCount > 0; more; more = Guarded(Format, reader.NextResult))
            {
                long cells = chooses && reader.VisibleState == "visible" ? Guarded(Format, () => Size(reader)) : 0;
                sheets.Add((reader.Name ?? "", cells, reader.FieldCount));
            }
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

        return new RecordSource(() => new ExcelRecords(path, index))
        {
            StoresNumbers = true,
            MostCells = sheets[index].Width,
        };
    }

    public override bool Read() => Guarded(Format, () =>
        {
            if (!_reader.Read())
                return false;

            _cells = [.. Enumerable.Range(0, UsedCells(_reader)).Select(Text)];
            Line++;
            return true;
        });

    public override void Dispose()
    {
        _reader.Dispose();
        _file.Dispose();
    }

    /// <summary>The rows times the columns that hold values. Formatted empty cells count in a sheet's own figures.</summary>
    private static long Size(IExcelDataReader sheet)
    {
        int rows = 0,
            width = 0;
        for (int row = 1; row <= SizedRows && sheet.Read(); row++)
        {
            int used = UsedCells(sheet);
            (rows, width) = (used > 0 ? row : rows, Math.Max(width, used));
        }

        return (long)(rows > SizedRows / 2 ? sheet.RowCount : rows) * width;
    }

    /// <summary>Formatting alone can make a sheet thousands of columns wide.</summary>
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

            // A format of zeros is how a spreadsheet shows a code such as 007.
            double value => NumberText(
                value,
                _reader.GetNumberFormatString(cell) is { Length: > 1 } zeros && zeros.All(digit => digit == '0')
                    ? zeros.Length
                    : 1
            ),
            var value => CellText.Of(value),
        };
}
