namespace MLNet.KScc.Engine;

/// <summary>
/// The unit of work for a thread. Its rows lie in tiles of 128, field after field, so that one load takes a field of
/// many rows. The last tile is padded with code 0 and weight 0.
/// </summary>
internal sealed class RowBlock
{
    public const int Capacity = 8192;
    public const int TileRows = 128;

    public RowBlock(RowLayout layout, int count)
    {
        Layout = layout;
        Count = count;
        int padded = Lanes.RoundUp(count, TileRows);

        // The collector need not copy these from generation to generation.
        bool pinned = count == Capacity;
        Bytes = GC.AllocateArray<byte>(padded * layout.ByteFields, pinned);
        Ints = new int[padded * layout.Ints];
        Weights = GC.AllocateArray<double>(padded, pinned);
    }

    public RowLayout Layout { get; }

    public int Count { get; }

    public int Tiles => Weights.Length / TileRows;

    public byte[] Bytes { get; }

    public int[] Ints { get; }

    public double[] Weights { get; }

    /// <summary>Whether any row has a weight other than 1. If none has, a look at one row saves a cache miss.</summary>
    public bool IsWeighted { get; set; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Weight(int row) => IsWeighted || row >= Count ? Weights[row] : 1;

    /// <summary>
    /// Where a row's first field lies among <paramref name="fields"/> of one type; the next is a tile further.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Start(int row, int fields) => ((row & -TileRows) * fields) + (row & (TileRows - 1));

    /// <summary>A bit for each of so many rows, of at least 1 and at most 64.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong FirstRows(int count) => ulong.MaxValue >> Math.Max(0, 64 - count);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Field(int row, int field) =>
        field < Layout.ByteFields
            ? Bytes[Start(row, Layout.ByteFields) + (field * TileRows)]
            : Ints[Start(row, Layout.Ints) + ((field - Layout.ByteFields) * TileRows)];

    /// <summary>Writes one field of consecutive rows, which must lie in one tile.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void WriteField(int row, int field, ReadOnlySpan<int> codes)
    {
        if (field >= Layout.ByteFields)
        {
            codes.CopyTo(Ints.AsSpan(Start(row, Layout.Ints) + ((field - Layout.ByteFields) * TileRows)));
            return;
        }

        var bytes = Bytes.AsSpan(Start(row, Layout.ByteFields) + (field * TileRows), codes.Length);
        for (int r = 0; r < bytes.Length; r++)
            bytes[r] = (byte)codes[r];
    }

    [MethodImpl(Hot.Loop)]
    public void Write(int row, ReadOnlySpan<int> fields, double weight)
    {
        int byteFields = Layout.ByteFields;
        for (int field = 0, at = Start(row, byteFields); field < byteFields; field++, at += TileRows)
            Bytes[at] = (byte)fields[field];
        for (int field = byteFields, at = Start(row, Layout.Ints); field < fields.Length; field++, at += TileRows)
            Ints[at] = fields[field];
        Weights[row] = weight;
        if (weight != 1)
            IsWeighted = true;
    }
}
