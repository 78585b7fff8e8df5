using MLNet.KScc.Tables.Cells;
using MLNet.KScc.Tables.Formats;

namespace MLNet.KScc.Tables.Memory;

/// <summary>Reads <see cref="MemoryColumn"/>s as the records of a file: first the names, and then the rows.</summary>
internal sealed class MemoryRecords : Records
{
    private readonly Column[] _columns;
    private readonly Codes.Chunk[] _current;
    private readonly int _endChunk;
    private int _nextChunk;
    private int _row;
    private int _rowsInChunk;

    /// <summary>Reads a range of the columns' chunks. The names precede the first chunk.</summary>
    private MemoryRecords(Column[] columns, int firstChunk, int endChunk)
        : base(startsWithNames: firstChunk == 0)
    {
        _columns = columns;
        _current = new Codes.Chunk[columns.Length];
        _nextChunk = firstChunk;
        _endChunk = endChunk;
    }

    public override int Count => _columns.Length;

    public override ReadOnlySpan<char> this[int cell]
    {
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        get => Line == 0 ? _columns[cell].Name : _columns[cell].Texts[_current[cell][_row]];
    }

    /// <param name="columns">Columns of equal length, to which nothing more is added.</param>
    public static RecordSource Open(IReadOnlyList<MemoryColumn> columns)
    {
        CheckSize(columns.Count, 0);
        var finished = columns.Select(column => column.Finish()).ToArray();
        Column[] stored = [.. columns.Zip(finished, (column, end) => new Column(column.Name, end.Texts, column.Codes))];
        int chunks = columns[0].Codes.Chunks.Count;
        RecordPart Part(int chunk) => new(_ => new MemoryRecords(stored, chunk, chunk + 1), null, 0);
        return new RecordSource(() => new MemoryRecords(stored, 0, chunks))
        {
            Parts = _ => [.. Enumerable.Range(0, chunks).Select(Part)],
            HeaderIsKnown = true,
            HeaderFixesWidth = true,
            StoresNumbers = true,
            Declarations = [.. finished.Select(end => end.Declaration)],
        };
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override bool Read()
    {
        if (++Line == 0 || ++_row < _rowsInChunk)
            return true;
        if (_nextChunk == _endChunk)
            return false;
        for (int j = 0; j < _columns.Length; j++)
            _current[j] = _columns[j].Codes.Chunks[_nextChunk];
        _nextChunk++;
        _row = 0;
        _rowsInChunk = _current[0].Length;
        return true;
    }

    public override void Dispose() { }

    private sealed record Column(string Name, string[] Texts, Codes Codes);
}
