namespace MLNet.KScc.Tables.Formats;

/// <summary>
/// Reads a Parquet table as records: first the column names, and then the rows of each of its files ("parts"). A column
/// is decoded only if it is asked for.
/// </summary>
internal sealed class ParquetRecords(ParquetPart[] parts, ParquetSchema.Column[] columns)
    : Records(startsWithNames: true)
{
    private readonly Cursor?[] _cursors = new Cursor?[columns.Length];

    // The part (file) that is being read. _start and _end count the table's rows before it and up to its end.
    private int _part = -1;
    private FileStream? _file;
    private ParquetFooter? _footer;
    private Dictionary<(string, int), ParquetColumn> _stored = [];
    private long _start,
        _end;

    public override int Count => columns.Length;

    public override ReadOnlySpan<char> this[int cell] =>
        Line == 0
            ? columns[cell].Name
            : (_cursors[cell] ??= new(Pages(columns[cell]).GetEnumerator())).At(Line - 1 - _start);

    /// <summary>
    /// Whether a file starts with Parquet's signature. The bytes after it must be binary, which rules out a text file
    /// whose first column is called PAR1.
    /// </summary>
    public static bool IsStart(byte[] start) =>
        start is [0x50, 0x41, 0x52, 0x31, < 9 or (> 13 and < 32), ..]
        || (start is [0x50, 0x41, 0x52, 0x31 or 0x45, ..] && start.AsSpan(4).Contains((byte)0));

    /// <summary>Opens a file, or a folder of parts.</summary>
    public static RecordSource Open(string path, TableOptions options, List<KSccNotice> notes)
    {
        ParquetPart[] parts = Directory.Exists(path) ? ParquetFolder.Parts(path) : [new(path, null, [])];
        var columns = ParquetSchema.Readable(parts, notes, options.CancellationToken);
        return new RecordSource(() => new ParquetRecords(parts, columns))
        {
            HeaderIsKnown = true,
            StoresNumbers = true,
            CellsSince = columns.Select(column => column.CellsSince).Append(1).Max(),
            Declarations = [.. columns.Select(column => new Declaration { IsList = column.IsList })],
        };
    }

    public override bool Read()
    {
        for (Line++; Line > _end; _end += _footer.Rows)
        {
            if (_part + 1 == parts.Length)
                return false;
            _file?.Dispose();
            _file = RecordSource.OpenFile(parts[++_part].Path);
            _footer = parts[_part].ReadFooter(_file);
            _start = _end;
            _stored = _footer.Keyed().ToDictionary();
            Array.Clear(_cursors);
        }

        return true;
    }

    public override void Dispose() => _file?.Dispose();

    /// <summary>
    /// A column's pages in the current file. If the file does not store the column, every cell gets the value from a
    /// partition folder such as <c>year=2024</c>, or is empty if there is no such folder.
    /// </summary>
    private IEnumerable<Page> Pages(ParquetSchema.Column column)
    {
        if (_stored.TryGetValue(column.Key, out var stored))
            return stored.Pages(_file!, _footer!, FormatVersion, column.Joiner.Join);
        string value = parts[_part].Partitions.LastOrDefault(partition => partition.Name == column.Name).Value ?? "";
        return [new Page((int)_footer!.Rows, _ => value)];
    }

    /// <summary>Moves forward through one column's pages, and holds only the current page.</summary>
    private sealed class Cursor(IEnumerator<Page> pages)
    {
        private Func<int, string> _cell = _ => "";
        private long _start,
            _end;

        public string At(long row)
        {
            while (row >= _end)
                NextPage();
            return _cell((int)(row - _start));
        }

        private void NextPage()
        {
            if (!Guarded("Parquet", pages.MoveNext))
                throw new InvalidDataException("The Parquet file changed while it was read.");
            _start = _end;
            _end += pages.Current.Count;
            _cell = pages.Current.Cell;
        }
    }
}
