namespace MLNet.KScc.Engine;

/// <summary>One thread's share of the clusters' counts, kept by slot. The shares of all threads add up.</summary>
internal sealed unsafe class Tally(RowLayout layout, int clusters)
{
    private const int TileRows = RowBlock.TileRows;

    /// <summary>For each cluster, every slot.</summary>
    private readonly double[] _counts = new double[checked(clusters * layout.Slots)];

    public void Clear() => Array.Clear(_counts);

    /// <summary>Adds a tile's rows to their clusters.</summary>
    [MethodImpl(Hot.Loop)]
    public void AddTile(RowBlock block, int tile, ReadOnlySpan<ushort> labels)
    {
        int byteFields = layout.ByteFields,
            fields = layout.Fields,
            slots = layout.Slots;
        fixed (
            double* counts = _counts,
                weights = &block.Weights[tile * TileRows]
        )
        fixed (
            int* offsets = layout.SlotOffsets,
                ints = block.Ints
        )
        fixed (byte* bytes = block.Bytes)
        {
            for (int row = 0; row < labels.Length; row++)
            {
                double* into = counts + (labels[row] * slots);
                double weight = weights[row];
                byte* code = bytes + (tile * TileRows * byteFields) + row;
                for (int field = 0; field < byteFields; field++, code += TileRows)
                    into[(uint)(offsets[field] + *code)] += weight;
                int* wide = ints + (tile * TileRows * (fields - byteFields)) + row;
                for (int field = byteFields; field < fields; field++, wide += TileRows)
                    into[offsets[field] + *wide] += weight;
            }
        }
    }

    [MethodImpl(Hot.Loop)]
    public void Apply(RowBlock block, ReadOnlySpan<Move> moves)
    {
        int byteFields = layout.ByteFields,
            fields = layout.Fields,
            slots = layout.Slots;
        fixed (
            double* counts = _counts,
                weights = block.Weights
        )
        fixed (
            int* offsets = layout.SlotOffsets,
                ints = block.Ints
        )
        fixed (byte* bytes = block.Bytes)
        {
            foreach (var move in moves)
            {
                double* from = counts + (move.From * slots),
                    to = counts + (move.To * slots);
                double weight = weights[move.Row];
                byte* code = bytes + RowBlock.Start(move.Row, byteFields);
                for (int* offset = offsets; offset < offsets + byteFields; offset++, code += TileRows)
                {
                    uint slot = (uint)(*offset + *code);
                    from[slot] -= weight;
                    to[slot] += weight;
                }

                for (int field = byteFields; field < fields; field++)
                {
                    int slot =
                        offsets[field]
                        + ints[RowBlock.Start(move.Row, fields - byteFields) + ((field - byteFields) * TileRows)];
                    from[slot] -= weight;
                    to[slot] += weight;
                }
            }
        }
    }

    [MethodImpl(Hot.Loop)]
    public void AddTo(ClusterTable table)
    {
        int slots = layout.Slots,
            count = clusters;
        fixed (double* counts = _counts)
        {
            for (int slot = 0; slot < slots; slot++)
            {
                foreach (int entry in layout.EntriesOf(slot))
                {
                    var target = table.Entry(entry)[..count];
                    for (int l = 0; l < target.Length; l++)
                        target[l] += counts[(l * slots) + slot];
                }
            }
        }
    }
}

/// <summary>A row of a block that changes its cluster.</summary>
internal readonly record struct Move(int Row, ushort From, ushort To);
