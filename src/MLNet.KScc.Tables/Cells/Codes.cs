namespace MLNet.KScc.Tables.Cells;

/// <summary>A growing list of small numbers, in chunks of bytes for as long as they fit.</summary>
internal sealed class Codes
{
    public const int ChunkLength = 1 << 13;

    private readonly List<(byte[]? Narrow, int[]? Wide)> _chunks = [];
    private (byte[]? Narrow, int[]? Wide) _last;
    private int _inLast = ChunkLength;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(int code)
    {
        if (_inLast == ChunkLength)
            NewChunk();
        if (code > byte.MaxValue && _last.Narrow is not null)
            _chunks[^1] = _last = (null, Array.ConvertAll(_last.Narrow, value => (int)value));
        if (_last.Narrow is { } narrow)
            narrow[_inLast++] = (byte)code;
        else
            _last.Wide![_inLast++] = code;
    }

    private void NewChunk()
    {
        // Pinned, so that the collector does not copy a large table from generation to generation.
        _chunks.Add(
            _last = _last.Wide is null
                ? (GC.AllocateArray<byte>(ChunkLength, pinned: true), null)
                : (null, new int[ChunkLength])
        );
        _inLast = 0;
    }

    /// <summary>One chunk at a time, so that reading a code takes one look-up.</summary>
    public sealed class Window(Codes codes)
    {
        private byte[]? _narrow;
        private int[]? _wide;

        public int this[int inChunk]
        {
            [MethodImpl(MethodImplOptions.AggressiveInlining)]
            get => _narrow is { } narrow ? narrow[inChunk] : _wide![inChunk];
        }

        public void MoveTo(long row) => (_narrow, _wide) = codes._chunks[(int)(row / ChunkLength)];
    }
}
