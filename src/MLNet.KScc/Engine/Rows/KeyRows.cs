using System.Numerics;

namespace MLNet.KScc.Engine.Rows;

/// <summary>
/// The input rows in the order of their arrival, packed into as few bits as possible. Each value is stored as a key: a
/// number from 1 up for the column's categories, or 0 for a blank.
/// </summary>
internal sealed class KeyRows
{
    public const int ChunkRows = 4096;

    public KeyRows(KeyColumn[] columns, bool weighted)
    {
        Columns = columns;
        Weighted = weighted;
        Cells = new Cell[columns.Length];
        int word = 0,
            bit = 0,
            keys = 0;
        for (int j = 0; j < columns.Length; j++)
        {
            uint greatest =
                columns[j].Weight > 0 || columns[j].IsAlwaysStored ? (uint)columns[j].KeysInOrder.Length : 0;
            int bits = 32 - BitOperations.LeadingZeroCount(greatest);
            if (bit + bits > 64)
            {
                word++;
                bit = 0;
            }

            Cells[j] = new Cell(word, bit, (uint)((1L << bits) - 1), greatest, keys);
            bit += bits;
            keys = checked(keys + (int)greatest + 1);
        }

        Words = word + 1;
        Seen = new bool[keys];
    }

    public delegate void RowAction(ReadOnlySpan<uint> keys, double weight);

    public delegate bool RowFilter(ReadOnlySpan<uint> keys);

    public KeyColumn[] Columns { get; }

    /// <summary>Each row's weight. It is empty unless the rows are <see cref="Weighted"/>.</summary>
    public IEnumerable<double> Weights => Chunks.SelectMany(chunk => chunk.Weights.Take(chunk.Count));

    public bool Weighted { get; }

    /// <summary>Where each column lies in a packed row.</summary>
    public Cell[] Cells { get; }

    /// <summary>How many 64-bit words one packed row takes up.</summary>
    public int Words { get; }

    /// <summary>
    /// For each key of each column, whether any row has it. The index is the column's <see cref="Cell.FirstKey"/> plus
    /// the key.
    /// </summary>
    public bool[] Seen { get; }

    /// <summary>
    /// The rows, in chunks that need not be full. A row's id is its chunk's index times <see cref="ChunkRows"/>, plus
    /// its place in the chunk.
    /// </summary>
    public List<Chunk> Chunks { get; } = [];

    public int Count => Chunks.Sum(chunk => chunk.Count);

    /// <summary>How many further rows were read, but not stored because they have no answer.</summary>
    public int Unanswered { get; set; }

    /// <summary>How many different answers the rows have in a column. A blank is no answer.</summary>
    public int DistinctAnswers(int column) =>
        Seen.AsSpan(Cells[column].FirstKey + 1, (int)Cells[column].GreatestKey).Count(true);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<ulong> Row(int id) =>
        Chunks[(int)((uint)id / ChunkRows)].Words.AsSpan((int)((uint)id % ChunkRows) * Words, Words);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Weight(int id) => Weighted ? Chunks[id / ChunkRows].Weights[id % ChunkRows] : 1;

    /// <summary>Adds a row of positive weight. A key beyond its column's range counts as missing.</summary>
    [MethodImpl(Hot.Loop)]
    public void Add(ReadOnlySpan<uint> keys, double weight = 1)
    {
        var chunk = Chunks is [.., { Count: < ChunkRows } last] ? last : NewChunk();
        var packed = chunk.Words.AsSpan(chunk.Count * Words, Words);
        var cells = Cells;
        bool[] seen = Seen;
        ulong word = 0;
        int index = 0;
        for (int j = 0; j < cells.Length; j++)
        {
            ref readonly var cell = ref cells[j];
            if (cell.Word != index)
            {
                packed[index] = word;
                index = cell.Word;
                word = 0;
            }

            uint key = keys[j] <= cell.GreatestKey ? keys[j] : 0;
            word |= (ulong)key << cell.Shift;
            seen[cell.FirstKey + key] = true;
        }

        packed[index] = word;
        if (Weighted)
            chunk.Weights[chunk.Count] = weight;
        chunk.Count++;
    }

    [MethodImpl(Hot.Loop)]
    public void Unpack(int id, Span<uint> keys)
    {
        var row = Row(id);
        var cells = Cells;
        for (int j = 0; j < cells.Length; j++)
            keys[j] = (uint)(cells[j].Read(row) - cells[j].FirstKey);
    }

    /// <summary>Every row's key in one column.</summary>
    [MethodImpl(Hot.Loop)]
    public int[] Column(int column)
    {
        var keys = new int[Count];
        var cell = Cells[column] with { FirstKey = 0 };
        int next = 0;
        foreach (var chunk in Chunks)
        {
            for (int row = 0; row < chunk.Count; row++)
                keys[next++] = cell.Read(chunk.Words.AsSpan(row * Words));
        }

        return keys;
    }

    /// <summary>Unpacks each row in turn.</summary>
    [MethodImpl(Hot.Loop)]
    public void ForEach(RowAction action)
    {
        var keys = new uint[Cells.Length];
        for (int chunk = 0; chunk < Chunks.Count; chunk++)
        {
            for (int id = chunk * ChunkRows, end = id + Chunks[chunk].Count; id < end; id++)
            {
                Unpack(id, keys);
                action(keys, Weight(id));
            }
        }
    }

    /// <summary>Appends the rows that another thread read, without copying them, and returns this object.</summary>
    public KeyRows With(KeyRows other)
    {
        Chunks.AddRange(other.Chunks);
        Unanswered += other.Unanswered;
        for (int key = 0; key < Seen.Length; key++)
            Seen[key] |= other.Seen[key];
        return Chunks.Count <= Limits.Rows / ChunkRows ? this : throw TooMany();
    }

    /// <summary>
    /// A copy of the rows that pass a filter. The new columns may differ from the old in their weights.
    /// </summary>
    public KeyRows Copy(KeyColumn[] columns, RowFilter keep, bool weighted = true)
    {
        var copy = new KeyRows(columns, Weighted && weighted);
        ForEach((keys, weight) =>
        {
            if (keep(keys))
                copy.Add(keys, weight);
        });
        return copy;
    }

    private static ArgumentException TooMany() =>
        new($"The data has more than {Limits.Rows} rows, which is the limit.");

    private Chunk NewChunk()
    {
        if (Chunks.Count >= Limits.Rows / ChunkRows)
            throw TooMany();

        // A large table's chunks are pinned, so that the garbage collector does not copy them between generations.
        bool pinned = Chunks.Count >= 16;
        Chunks.Add(
            new Chunk(GC.AllocateArray<ulong>(ChunkRows * Words, pinned), Weighted ? new double[ChunkRows] : [])
        );
        return Chunks[^1];
    }

    /// <summary>Where a column lies in a packed row.</summary>
    public readonly record struct Cell(int Word, int Shift, uint Mask, uint GreatestKey, int FirstKey)
    {
        /// <summary>
        /// The row's key plus <see cref="FirstKey"/>, which numbers the keys of all columns in one sequence.
        /// </summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public int Read(ReadOnlySpan<ulong> row) => FirstKey + (int)((uint)(row[Word] >> Shift) & Mask);
    }

    public sealed record Chunk(ulong[] Words, double[] Weights)
    {
        public int Count { get; set; }
    }
}
