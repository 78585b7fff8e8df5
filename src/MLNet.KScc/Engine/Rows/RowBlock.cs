namespace MLNet.KScc.Engine.Rows;

/// <summary>
/// Up to 8,192 rows: the unit of work for a thread. A row is stored as a few bytes or ints called fields, each of which
/// encodes one or more columns. The rows lie in tiles of 128. A tile holds the first field of all its rows, then the
/// second, and so on, so that one vector load reads a field of many rows. The last tile is padded with rows whose
/// fields and weight are 0.
/// </summary>
/// <remarks>Full blocks are pinned, so that the garbage collector does not copy them between generations.</remarks>
internal sealed class RowBlock(RowLayout layout, int firstRow, int count)
{
    public const int Capacity = 8192;
    public const int TileRows = 128;

    public RowLayout Layout { get; } = layout;

    /// <summary>The place of the block's first row in its <see cref="RowSet"/>.</summary>
    public int FirstRow { get; } = firstRow;

    public int Count { get; } = count;

    public int Tiles => Weights.Length / TileRows;

    /// <summary>The tiles of the byte fields.</summary>
    public byte[] Bytes { get; } =
        GC.AllocateArray<byte>(Lanes.RoundUp(count, TileRows) * layout.ByteFields, pinned: count == Capacity);

    /// <summary>The tiles of the int fields.</summary>
    public int[] Ints { get; } = new int[Lanes.RoundUp(count, TileRows) * layout.IntFields];

    public double[] Weights { get; } =
        GC.AllocateArray<double>(Lanes.RoundUp(count, TileRows), pinned: count == Capacity);

    /// <summary>
    /// Whether any row has a weight other than 1. If none has, <see cref="Weight"/> need not read
    /// <see cref="Weights"/>, which saves a cache miss.
    /// </summary>
    public bool IsWeighted { get; set; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Weight(int row) => IsWeighted || row >= Count ? Weights[row] : 1;

    /// <summary>
    /// The index of a row's first field in <see cref="Bytes"/> or <see cref="Ints"/>, given how many fields that array
    /// holds. Each further field is <see cref="TileRows"/> places on.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Start(int row, int fields) => ((row & -TileRows) * fields) + (row & (TileRows - 1));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Field(int row, int field) =>
        field < Layout.ByteFields
            ? Bytes[Start(row, Layout.ByteFields) + (field * TileRows)]
            : Ints[Start(row, Layout.IntFields) + ((field - Layout.ByteFields) * TileRows)];

    /// <summary>Writes one field of consecutive rows, which must lie in one tile.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void WriteField(int row, int field, ReadOnlySpan<int> codes)
    {
        if (field >= Layout.ByteFields)
        {
            codes.CopyTo(Ints.AsSpan(Start(row, Layout.IntFields) + ((field - Layout.ByteFields) * TileRows)));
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
        for (int field = byteFields, at = Start(row, Layout.IntFields); field < fields.Length; field++, at += TileRows)
            Ints[at] = fields[field];
        Weights[row] = weight;
        if (weight != 1)
            IsWeighted = true;
    }
}
