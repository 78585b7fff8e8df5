namespace MLNet.KScc.Engine;

/// <summary>A copy of those rows of a block that are near a border between clusters, side by side.</summary>
internal sealed unsafe class NearRows(RowBlock source)
{
    private const int TileRows = RowBlock.TileRows;

    public RowBlock Block { get; } = new(source.Layout, Capacity(source)) { IsWeighted = source.IsWeighted };

    public ushort[] Labels { get; } = new ushort[Capacity(source)];

    /// <summary>Each row's place in the source.</summary>
    public short[] Places { get; } = new short[Capacity(source)];

    /// <summary>How many rows it holds, or -1 if they were too many, so that the source must be read.</summary>
    public int Count { get; set; }

    /// <summary>Adds a row for each set bit, counted from <paramref name="first"/>, unless there is no room.</summary>
    [MethodImpl(Hot.Loop)]
    public bool TryAdd(int first, ulong rows, ushort[] labels)
    {
        rows &= RowBlock.FirstRows(source.Count - first);
        if (Count + System.Numerics.BitOperations.PopCount(rows) > Labels.Length)
            return false;
        int fields = source.Layout.ByteFields, at = Count;
        fixed (byte* from = source.Bytes, to = Block.Bytes)
        {
            for (; rows != 0; rows &= rows - 1, at++)
            {
                int row = first + System.Numerics.BitOperations.TrailingZeroCount(rows);
                byte* code = from + RowBlock.Start(row, fields), copy = to + RowBlock.Start(at, fields);
                for (nint offset = 0, end = fields * TileRows; offset < end; offset += TileRows)
                    copy[offset] = code[offset];
                (Labels[at], Places[at]) = (labels[row], (short)row);
                for (int wide = source.Layout.WideFields, w = 0; w < wide; w++)
                    Block.Ints[RowBlock.Start(at, wide) + (w * TileRows)] = source.Field(row, fields + w);
                if (source.IsWeighted)
                    Block.Weights[at] = source.Weights[row];
            }
        }

        Count = at;
        return true;
    }

    private static int Capacity(RowBlock source) => Lanes.RoundUp(source.Count / 4, TileRows);
}
