using System.Reflection;
using MLNet.KScc.Data;
using Parquet;
using Parquet.Schema;

namespace MLNet.KScc.Tables.Formats;

/// <summary>The names of a Parquet file's columns, and then its rows, one row group in memory at a time.</summary>
internal sealed class ParquetRecords : Records
{
    private const string Format = "Parquet";

    private readonly FileStream _file;
    private readonly ParquetReader _reader;
    private readonly DataField[] _fields;
    private Func<int, string?>[] _columns;
    private int _nextGroup,
        _row = -1,
        _rows = 1;

    private ParquetRecords(string path)
    {
        _file = RecordSource.OpenFile(path);
        try
        {
            _reader = Wait(() => ParquetReader.CreateAsync(_file));
            _fields = Guarded(Format, () =>
                _reader.Schema.Fields.OfType<DataField>().Where(field => !field.IsArray).ToArray()
            );
        }
        catch
        {
            _file.Dispose();
            throw;
        }

        _columns = [.. _fields.Select(field => (Func<int, string?>)(_ => field.Name))];
        Line = -1;
    }

    public override int Count => _fields.Length;

    public override ReadOnlySpan<char> this[int cell] => _columns[cell](_row);

    /// <summary>The mark goes on with a Thrift field, which tells it from text whose first column is PAR1.</summary>
    public static bool IsStart(byte[] start) => start is [0x50, 0x41, 0x52, 0x31, < 9 or (> 13 and < 32), ..];

    public static RecordSource Open(string path, TableOptions options, List<string> notes)
    {
        using var records = new ParquetRecords(path);
        string[] nested = [.. records._reader.Schema.Fields.Except(records._fields).Select(field => field.Name)];
        if (nested is [var only])
            notes.Add($"Column {CellText.Quote(only)} holds lists or records, and was not read.");
        else if (nested.Length > 1)
            notes.Add($"Columns {new NameList(nested).Of(nested)} hold lists or records, and were not read.");
        return new RecordSource(() => new ParquetRecords(path)) { HeaderIsKnown = true, StoresNumbers = true };
    }

    public override bool Read()
    {
        for (_row++; _row >= _rows; _row = 0)
        {
            if (_nextGroup == _reader.RowGroupCount)
                return false;
            (_rows, _columns) = Wait(() => ReadGroup(_nextGroup++));
        }

        Line++;
        return true;
    }

    public override void Dispose() => _file.Dispose();

    // On the thread pool, so that a caller's synchronisation context cannot deadlock the wait.
    private static T Wait<T>(Func<Task<T>> work) => Guarded(Format, () => Task.Run(work).GetAwaiter().GetResult());

    private static async Task<Func<int, string?>> ReadValues<T>(ParquetRowGroupReader group, DataField field, int rows)
        where T : struct
    {
        if (!field.IsNullable)
        {
            var required = new T[rows];
            await group.ReadAsync<T>(field, required.AsMemory());
            return row => CellText.Of(required[row]);
        }

        var values = new T?[rows];
        await group.ReadAsync<T>(field, values.AsMemory());
        return row => values[row] is { } value ? CellText.Of(value) : "";
    }

    private static async Task<Func<int, string?>> ReadColumn(ParquetRowGroupReader group, DataField field, int rows)
    {
        if (field.ClrType == typeof(string) || field.ClrType == typeof(ReadOnlyMemory<char>))
        {
            var texts = new string?[rows];
            await group.ReadAsync(field, texts.AsMemory());
            return row => texts[row];
        }

        if (field.ClrType == typeof(byte[]) || field.ClrType == typeof(ReadOnlyMemory<byte>))
        {
            // Older writers store text without saying that it is.
            var bytes = new byte[]?[rows];
            await group.ReadAsync(field, bytes.AsMemory());
            return row =>
                bytes[row] is not { } value ? ""
                : System.Text.Unicode.Utf8.IsValid(value) ? System.Text.Encoding.UTF8.GetString(value)
                : Convert.ToHexString(value);
        }

        return await (Task<Func<int, string?>>)
            typeof(ParquetRecords)
                .GetMethod(nameof(ReadValues), BindingFlags.NonPublic | BindingFlags.Static)!
                .MakeGenericMethod(field.ClrType)
                .Invoke(null, [group, field, rows])!;
    }

    private async Task<(int Rows, Func<int, string?>[] Columns)> ReadGroup(int index)
    {
        using var group = _reader.OpenRowGroupReader(index);
        int rows = checked((int)group.RowCount);
        var columns = new Func<int, string?>[_fields.Length];
        for (int j = 0; j < columns.Length && rows > 0; j++)
            columns[j] = await ReadColumn(group, _fields[j], rows);
        return (rows, columns);
    }
}
