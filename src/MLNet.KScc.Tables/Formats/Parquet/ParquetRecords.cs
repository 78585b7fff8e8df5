namespace MLNet.KScc.Tables.Formats;

/// <summary>
/// The names of a Parquet file's columns, and then its rows. A column is decoded only if it is asked for.
/// </summary>
internal sealed class ParquetRecords : Records
{
    private const string Format = "Parquet";

    private readonly FileStream _file;
    private readonly ParquetFooter _footer;
    private readonly ParquetColumn[] _columns;
    private readonly Cursor?[] _cursors;
    private bool _asStored = true;

    private ParquetRecords(string path, ParquetFooter footer, ParquetColumn[] columns)
    {
        (_footer, _columns, _cursors) = (footer, columns, new Cursor?[columns.Length]);
        _file = RecordSource.OpenFile(path);
        Line = -1;
    }

    public override int Count => _columns.Length;

    public override ReadOnlySpan<char> this[int cell] =>
        Line == 0
            ? _columns[cell].Name
            : (_cursors[cell] ??= new(_columns[cell].Pages(_file, _footer, _asStored).GetEnumerator())).At(Line - 1);

    /// <summary>
    /// Whether a file starts with Parquet's signature. The bytes after it must be binary, which rules out a text file
    /// whose first column is called PAR1.
    /// </summary>
    public static bool IsStart(byte[] start) =>
        start is [0x50, 0x41, 0x52, 0x31, < 9 or (> 13 and < 32), ..]
        || (start is [0x50, 0x41, 0x52, 0x31 or 0x45, ..] && start.AsSpan(4).Contains((byte)0));

    public static RecordSource Open(string path, TableOptions options, List<KSccNotice> notes)
    {
        using var file = RecordSource.OpenFile(path);
        var footer = Guarded(Format, () => ParquetFooter.Read(file));
        var all = footer.Columns;
        var faults = all.ToLookup(column =>
            column.IsNested
                ? "lists and records are not supported"
                : Fault(column, file, footer, options.CancellationToken)
        );
        var names = new NameList(all.Select(column => column.Name));
        KSccNotice[] leftOut =
        [
            .. from alike in faults
            where alike.Key is not null
            let columns = alike.Select(column => column.Name).ToArray()
            let subject = columns is [var only]
                ? $"Column {CellText.Quote(only)} was"
                : $"Columns {names.Of(columns)} were"
            select new KSccNotice(NoticeKind.UnreadColumns, $"{subject} not read: {alike.Key}.", columns),
        ];
        ParquetColumn[] readable = [.. faults[null]];
        if (readable.Length == 0 && leftOut.Length > 0)
            throw new InvalidDataException(
                $"No column of the Parquet file can be read. {string.Join(" ", leftOut.Messages())}"
            );

        notes.AddRange(leftOut);
        return new RecordSource(() => new ParquetRecords(path, footer, readable))
        {
            HeaderIsKnown = true,
            StoresNumbers = true,
            CellsSince = readable.Any(column => ParquetText.IsTime(column)) ? 2 : 1,
        };
    }

    public override bool Read() => ++Line <= _footer.Rows;

    public override void ShowCells(int width, int formatVersion) => _asStored = formatVersion == 1;

    public override void Dispose() => _file.Dispose();

    /// <summary>
    /// Reads all pages of a column, and returns why it cannot be read, or null if it can. Unreadable columns are left
    /// out of the schema, so this must be known at the start.
    /// </summary>
    private static string? Fault(
        ParquetColumn column,
        FileStream file,
        ParquetFooter footer,
        CancellationToken cancellation
    )
    {
        try
        {
            foreach (var _ in column.Pages(file, footer, asStored: true))
                cancellation.ThrowIfCancellationRequested();
            return null;
        }
        catch (Exception error) when (error is not OperationCanceledException)
        {
            return error is InvalidDataException ? error.Message.TrimEnd('.') : "a page is damaged";
        }
    }

    private sealed class Cursor(IEnumerator<(int Rows, Func<int, string> Cell)> pages)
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
            if (!Guarded(Format, pages.MoveNext))
                throw new InvalidDataException("The Parquet file changed while it was read.");
            (_start, _end, _cell) = (_end, _end + pages.Current.Rows, pages.Current.Cell);
        }
    }
}
