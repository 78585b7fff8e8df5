namespace MLNet.KScc.Tables.Cells;

/// <summary>
/// For each row of one column, a code: the index of the row's value among the column's distinct values. Codes are
/// stored in chunks of consecutive rows. They take one byte each until a code exceeds 255, and four bytes from then on.
/// </summary>
internal sealed class Codes
{
    private const int ChunkLength = 1 << 13;
    private const int InitialCapacity = 1 << 7;

    private byte[]? _narrow = new byte[InitialCapacity];
    private int[]? _wide;
    private int _inLast;
    private int _capacity = InitialCapacity;

    /// <summary>The finished chunks. They start at the same rows in all columns of one table.</summary>
    public List<Chunk> Chunks { get; } = [];

    /// <summary>
    /// The index of the part of the file that is being read. A large file is split into parts for parallel reading, and
    /// each new chunk records its part so that chunks can be sorted back into file order.
    /// </summary>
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
        if (_inLast == _capacity)
            MakeRoom();
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(ReadOnlySpan<byte> codes)
    {
        if (_narrow is { } narrow && _inLast + codes.Length < _capacity)
        {
            codes.CopyTo(narrow.AsSpan(_inLast));
            _inLast += codes.Length;
            return;
        }

        foreach (byte code in codes)
            Add(code);
    }

    /// <summary>Moves the codes that were added since the last call into a chunk.</summary>
    public void Cut()
    {
        if (_inLast == 0)
            return;

        // A large chunk is pinned, so that the garbage collector does not copy it from generation to generation.
        byte[]? narrow = _narrow is null
            ? null
            : GC.AllocateUninitializedArray<byte>(_inLast, pinned: _inLast >= ChunkLength / 8);
        _narrow?.AsSpan(0, _inLast).CopyTo(narrow);
        Chunks.Add(new Chunk(Part, narrow, _wide?[.._inLast]));
        _inLast = 0;
    }

    private void MakeRoom()
    {
        if (_capacity == ChunkLength)
            Cut();
        else if (_narrow is not null)
            Array.Resize(ref _narrow, _capacity *= 2);
        else
            Array.Resize(ref _wide, _capacity *= 2);
    }

    private static int[] Widened(byte[] narrow) => Array.ConvertAll(narrow, value => (int)value);

    /// <summary>
    /// The codes of consecutive rows from one part of the file, stored either as bytes or as integers.
    /// </summary>
    public readonly record struct Chunk(int Part, byte[]? Narrow, int[]? Wide)
    {
        public int Length => Narrow?.Length ?? Wide!.Length;

        public int this[int row]
        {
            [MethodImpl(MethodImplOptions.AggressiveInlining)]
            get => Narrow is { } narrow ? narrow[row] : Wide![row];
        }

        /// <summary>
        /// Replaces each code c by <c>codes[c]</c>, in place if possible. Use only the result afterwards.
        /// </summary>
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
