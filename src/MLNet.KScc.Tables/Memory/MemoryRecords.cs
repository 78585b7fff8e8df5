using MLNet.KScc.Tables.Cells;
using MLNet.KScc.Tables.Formats;

namespace MLNet.KScc.Tables.Memory;

/// <summary>
/// Reads the columns of a <see cref="MemoryTable"/> as a file's records: the names, and then the rows.
/// </summary>
internal sealed class MemoryRecords : Records
{
    private readonly Codes.Chunk[] _current;
    private readonly int _endChunk;
    private int _nextChunk;
    private int _row;
    private int _rowsInChunk;

    /// <summary>Reads a range of the columns' chunks. The names precede the first chunk.</summary>
    private MemoryRecords(RawColumn[] columns, int firstChunk, int endChunk)
        : base(startsWithNames: firstChunk == 0)
    {
        Columns = columns;
        _current = new Codes.Chunk[columns.Length];
        _nextChunk = firstChunk;
        _endChunk = endChunk;
    }

    /// <summary>
    /// The whole columns. They are coded as a file's would be after reading, and must not be changed.
    /// </summary>
    public RawColumn[] Columns { get; }

    public override int Count => Columns.Length;

    public override ReadOnlySpan<char> this[int cell] =>
        Line == 0 ? Columns[cell].Name : Columns[cell].Texts[_current[cell][_row]];

    /// <param name="columns">Columns of equal length.</param>
    /// <param name="declarations">What the types of their values say about them.</param>
    public static RecordSource Open(RawColumn[] columns, Declaration[] declarations)
    {
        int chunks = columns[0].Codes.Chunks.Count;
        RecordPart Part(int chunk) => new(_ => new MemoryRecords(columns, chunk, chunk + 1), null, 0);
        return new RecordSource(() => new MemoryRecords(columns, 0, chunks))
        {
            Parts = _ => [.. Enumerable.Range(0, chunks).Select(Part)],
            HeaderIsKnown = true,
            HeaderFixesWidth = true,
            StoresNumbers = true,
            IsFromMemory = true,
            Declarations = declarations,
        };
    }

    public override bool Read()
    {
        if (++Line == 0 || ++_row < _rowsInChunk)
            return true;
        if (_nextChunk == _endChunk)
            return false;
        for (int j = 0; j < Columns.Length; j++)
            _current[j] = Columns[j].Codes.Chunks[_nextChunk];
        _nextChunk++;
        _row = 0;
        _rowsInChunk = _current[0].Length;
        return true;
    }

    public override void Dispose() { }
}
