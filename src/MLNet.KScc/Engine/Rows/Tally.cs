using System.Numerics;
using System.Runtime.Intrinsics;

namespace MLNet.KScc.Engine.Rows;

/// <summary>
/// Counts how often each category occurs in each cluster, for the rows that one thread handles. Weights are scaled to
/// whole numbers, which a processor adds in memory several times as fast as doubles.
/// </summary>
/// <remarks>
/// A row is stored as a few numbers called fields, each of which may combine several columns. A slot is one possible
/// value of one field. Counting by slot takes only one addition for each field of a row, and <see cref="AddTo"/> later
/// adds each slot's count to the categories that the slot stands for. Rows come in blocks, which consist of tiles of
/// 128 rows.
/// </remarks>
internal sealed unsafe class Tally(RowSet rows, int clusters)
{
    private const int TileRows = RowBlock.TileRows;

    private readonly RowLayout _layout = rows.Layout;

    /// <summary>
    /// The factor that makes the weights whole numbers. Fractional weights are multiples of 2^-20. A total of 2^42 or
    /// more would overflow at that scale, but only whole weights reach it, and they need no scaling.
    /// </summary>
    private readonly double _scale = rows.TotalWeight < 1L << 42 ? 1 << 20 : 1;

    /// <summary>The scaled counts, at cluster * slots + slot.</summary>
    private readonly long[] _counts = new long[checked(clusters * rows.Layout.Slots)];

    /// <summary>
    /// The counts that <see cref="AddByBits"/> made with bit masks. Each cluster has one count for each category in
    /// <see cref="RowSet.BitEntries"/>.
    /// </summary>
    private int[]? _byBits;

    public void Clear()
    {
        Array.Clear(_counts);
        _byBits.AsSpan().Clear();
    }

    /// <summary>
    /// Adds all of a block's rows to their clusters, using the block's bit masks (<see cref="RowBits"/>).
    /// </summary>
    [MethodImpl(Hot.Loop)]
    public void AddByBits(int index, ushort[] labels)
    {
        var bits = rows.Bits[index];
        var block = rows.Blocks[index];
        bits.Count(labels, clusters, _byBits ??= new int[clusters * rows.BitEntries.Length]);
        foreach (int row in bits.Others)
            AddFields(block, row, 0, labels[row], Whole(block.Weights[row]));
    }

    /// <summary>Adds all of a block's rows to their clusters, row by row.</summary>
    public void AddBlock(RowBlock block, ushort[] labels)
    {
        for (int tile = 0; tile < block.Tiles; tile++)
            AddTile(block, tile, labels.AsSpan(tile * TileRows, TileRows));
    }

    /// <summary>
    /// Adds one tile's rows to their clusters. It takes four rows at a time, so that the processor can overlap their
    /// additions.
    /// </summary>
    [MethodImpl(Hot.Loop)]
    private void AddTile(RowBlock block, int tile, ReadOnlySpan<ushort> labels)
    {
        int byteFields = _layout.ByteFields,
            slots = _layout.Slots;
        var weights = block.Weights.AsSpan(tile * TileRows, TileRows);
        fixed (long* counts = _counts)
        fixed (int* offsets = _layout.SlotOffsets)
        fixed (byte* bytes = block.Bytes)
        {
            for (int row = 0; row < TileRows; row += 4)
            {
                long* a = counts + (labels[row] * slots),
                    b = counts + (labels[row + 1] * slots),
                    c = counts + (labels[row + 2] * slots),
                    d = counts + (labels[row + 3] * slots);
                long wa = Whole(weights[row]),
                    wb = Whole(weights[row + 1]),
                    wc = Whole(weights[row + 2]),
                    wd = Whole(weights[row + 3]);
                byte* code = bytes + (tile * TileRows * byteFields) + row;
                for (int* offset = offsets, end = offsets + byteFields; offset < end; offset++, code += TileRows)
                {
                    uint first = (uint)*offset;
                    a[first + code[0]] += wa;
                    b[first + code[1]] += wb;
                    c[first + code[2]] += wc;
                    d[first + code[3]] += wd;
                }
            }
        }

        for (int row = 0; row < TileRows && _layout.IntFields > 0; row++)
            AddFields(block, (tile * TileRows) + row, byteFields, labels[row], Whole(weights[row]));
    }

    /// <summary>
    /// Takes each row that moved out of the counts of its old cluster, and adds it to those of its new one.
    /// </summary>
    [MethodImpl(Hot.Loop)]
    public void Apply(RowBlock block, ReadOnlySpan<Move> moves)
    {
        int byteFields = _layout.ByteFields,
            slots = _layout.Slots;
        fixed (long* counts = _counts)
        fixed (int* offsets = _layout.SlotOffsets)
        fixed (byte* bytes = block.Bytes)
        {
            foreach (var move in moves)
                Shift(
                    bytes + RowBlock.Start(move.Row, byteFields),
                    offsets,
                    offsets + byteFields,
                    counts + (move.From * slots),
                    counts + (move.To * slots),
                    Whole(block.Weight(move.Row))
                );
        }

        foreach (var (row, from, to) in _layout.IntFields > 0 ? moves : [])
        {
            AddFields(block, row, byteFields, from, -Whole(block.Weights[row]));
            AddFields(block, row, byteFields, to, Whole(block.Weights[row]));
        }
    }

    /// <summary>Adds this thread's counts to a table of all threads' counts.</summary>
    [MethodImpl(Hot.Loop)]
    public void AddTo(ClusterTable table)
    {
        if (_byBits is not null)
            AddBitsTo(table);
        nint slots = _layout.Slots,
            stride = table.Stride,
            count = clusters;
        double unit = 1 / _scale;
        fixed (long* counts = _counts)
        fixed (double* values = table.Values)
        fixed (
            int* starts = _layout.EntryStarts,
                entries = _layout.SlotEntries
        )
        {
            for (nint l = 0; l < count; l++)
            {
                // Skip the slots whose count is 0. That is most slots if the rows were counted with bit masks instead,
                // or if the clusters have few categories in common.
                for (nint first = 0; first < slots; first += 64)
                {
                    long* some = counts + (l * slots) + first;
                    for (ulong open = NotZero(some, Math.Min(64, slots - first)); open != 0; open &= open - 1)
                    {
                        nint at = BitOperations.TrailingZeroCount(open);
                        double weight = some[at] * unit;
                        for (
                            int* entry = entries + starts[first + at], end = entries + starts[first + at + 1];
                            entry < end;
                            entry++
                        )
                            values[(*entry * stride) + l] += weight;
                    }
                }
            }
        }
    }

    /// <summary>A bit mask in which bit i is set if <c>numbers[i]</c> is not 0. The count must be at most 64.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong NotZero(long* numbers, nint count)
    {
        ulong zeros = 0;
        int i = 0;
        for (; Vector256.IsHardwareAccelerated && i + 4 <= count; i += 4)
            zeros |=
                (ulong)Vector256.Equals(Vector256.Load(numbers + i), Vector256<long>.Zero).ExtractMostSignificantBits()
                << i;
        for (; i < count; i++)
            zeros |= (numbers[i] == 0 ? 1UL : 0) << i;
        return ~zeros & (ulong.MaxValue >> (int)(64 - count));
    }

    /// <summary>
    /// Adds the counts that were made with bit masks. Each column's first category has no mask, so its count is the
    /// cluster's size minus the counts of the column's other categories.
    /// </summary>
    [MethodImpl(Hot.Loop)]
    private void AddBitsTo(ClusterTable table)
    {
        int[] offsets = table.Domain.Offsets,
            codes = _layout.Codes;
        int length = rows.BitEntries.Length,
            stride = table.Stride;
        for (int l = 0; l < clusters; l++)
        {
            var counts = _byBits.AsSpan(l * length, length);
            var values = table.Values.AsSpan(l);
            for (int j = 0, i = 0; j < codes.Length; j++)
            {
                int rest = counts[^1];
                for (int code = 1; code < codes[j]; code++, rest -= counts[i++])
                    values[(offsets[j] + code) * stride] += counts[i];
                values[offsets[j] * stride] += rest;
            }

            table.Sizes[l] += counts[^1];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Shift(byte* code, int* offset, int* end, long* from, long* to, long weight)
    {
        for (; offset < end; offset++, code += TileRows)
        {
            uint slot = (uint)(*offset + *code);
            from[slot] -= weight;
            to[slot] += weight;
        }
    }

    /// <summary>
    /// A weight as a scaled whole number. On x64 this avoids the cast, which checks for an overflow that cannot happen.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private long Whole(double weight) =>
        System.Runtime.Intrinsics.X86.Sse2.X64.IsSupported
            ? System.Runtime.Intrinsics.X86.Sse2.X64.ConvertToInt64(Vector128.CreateScalarUnsafe(weight * _scale))
            : (long)(weight * _scale);

    /// <summary>
    /// Adds one row's weight to a cluster's counts, for the fields from index <paramref name="first"/> on.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void AddFields(RowBlock block, int row, int first, int cluster, long weight)
    {
        for (int field = first; field < _layout.Fields; field++)
            _counts[(cluster * _layout.Slots) + _layout.SlotOffsets[field] + block.Field(row, field)] += weight;
    }
}

/// <summary>A row of a block that changes its cluster.</summary>
internal readonly record struct Move(int Row, ushort From, ushort To);
