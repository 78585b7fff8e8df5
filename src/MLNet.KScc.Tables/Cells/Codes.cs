namespace MLNet.KScc.Tables.Cells;

/// <summary>A growing list of small numbers, in chunks of bytes for as long as they fit.</summary>
internal sealed class Codes
{
    private const int ChunkLength = 1 << 13;
    private const int FirstRoom = 1 << 7;

    private byte[]? _narrow = new byte[FirstRoom];
    private int[]? _wide;
    private int _inLast;
    private int _room = FirstRoom;

    /// <summary>The columns of one table are cut at the same rows.</summary>
    public List<Chunk> Chunks { get; } = [];

    /// <summary>The part of the file that is being read.</summary>
    public int Part { get; set; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(int code)
    {
        if (code > byte.MaxValue && _narrow is not null)
            (_wide, _narrow) = (Widened(_narrow), null);
        if (_narrow is { } narrow)
            narrow[_inLast++] = (byte)code;
        else
            _wide![_inLast++] = code;
        if (_inLast == _room)
            MakeRoom();
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(ReadOnlySpan<byte> codes)
    {
        if (_narrow is { } narrow && _inLast + codes.Length < _room)
        {
            codes.CopyTo(narrow.AsSpan(_inLast));
            _inLast += codes.Length;
            return;
        }

        foreach (byte code in codes)
            Add(code);
    }

    /// <summary>Ends the last chunk.</summary>
    public void Cut()
    {
        if (_inLast == 0)
            return;

        // Pinned, so that the collector does not copy a large table from generation to generation.
        byte[]? narrow = _narrow is null
            ? null
            : GC.AllocateUninitializedArray<byte>(_inLast, pinned: _inLast >= ChunkLength / 8);
        _narrow?.AsSpan(0, _inLast).CopyTo(narrow);
        Chunks.Add(new Chunk(Part, narrow, _wide?[.._inLast]));
        _inLast = 0;
    }

    private void MakeRoom()
    {
        if (_room == ChunkLength)
            Cut();
        else if (_narrow is not null)
            Array.Resize(ref _narrow, _room *= 2);
        else
            Array.Resize(ref _wide, _room *= 2);
    }

    private static int[] Widened(byte[] narrow) => Array.ConvertAll(narrow, value => (int)value);

    /// <summary>The codes of some rows of one part of the file.</summary>
    public readonly record struct Chunk(int Part, byte[]? Narrow, int[]? Wide)
    {
        public int Length => Narrow?.Length ?? Wide!.Length;

        public int this[int row]
        {
            [MethodImpl(MethodImplOptions.AggressiveInlining)]
            get => Narrow is { } narrow ? narrow[row] : Wide![row];
        }

        /// <summary>The same rows under other codes. It reuses this chunk's memory.</summary>
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public Chunk Recoded(int[] codes, bool fitBytes)
        {
            if (Narrow is not null && fitBytes)
            {
                foreach (ref byte code in Narrow.AsSpan())
                    code = (byte)codes[code];
                return this;
            }

            int[] wide = Wide ?? Widened(Narrow!);
            foreach (ref int code in wide.AsSpan())
                code = codes[code];
            return new(Part, null, wide);
        }
    }
}
