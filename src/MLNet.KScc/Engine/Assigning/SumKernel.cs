using System.Numerics;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace MLNet.KScc.Engine.Assigning;

/// <summary>
/// The exact assignment kernel: it adds up a row's distances from all clusters as integers, with one cluster in each
/// lane (element) of a SIMD vector. It runs on any processor and any table, and defines the result that the faster
/// <see cref="Screen"/> must reproduce.
/// </summary>
/// <remarks>
/// An entry is one category of one column. A row is stored as a few numbers called fields, each of which may combine
/// several columns. A slot is one possible value of one field, and so stands for one entry of each of those columns.
/// A tile is a run of 128 rows.
/// </remarks>
internal sealed unsafe class SumKernel(RowSet rows, int clusters)
{
    /// <summary>
    /// Summed distances are kept below 2^24, because a float holds every integer up to there exactly. So the model's
    /// <c>Score</c> column and its ONNX export, which use floats, rank the clusters just as training did.
    /// </summary>
    public const int DistanceBits = 24;

    private const int TileRows = RowBlock.TileRows;

    private readonly RowLayout _layout = rows.Layout;

    /// <summary>
    /// Each entry's distance from each cluster as an integer, at index entry * <see cref="Stride"/> + cluster.
    /// </summary>
    private readonly int[] _byEntry = new int[rows.Domain.Entries * VectorsFor(clusters) * Vector<int>.Count];

    private readonly IExtraDistances? _extra = (rows as IExtraColumns)?.NewDistances(VectorsFor(clusters));

    public int Clusters { get; } = clusters;

    /// <summary>How many numbers a row's sums take up: one for each cluster, padded to whole vectors.</summary>
    public int Stride { get; } = VectorsFor(clusters) * Vector<int>.Count;

    /// <summary>
    /// Each slot's distances, summed over its entries. All slots of the first vector of clusters come first, then those
    /// of the second, and so on.
    /// </summary>
    public Vector<int>[] BySlot { get; } = new Vector<int>[rows.Layout.Slots * VectorsFor(clusters)];

    /// <summary>
    /// The most by which the <see cref="IExtraColumns"/>, which <see cref="BySlot"/> does not cover, can change the
    /// difference between two of a row's distances. It is 0 if there are no such columns.
    /// </summary>
    public long ExtraLead { get; private set; }

    private int Vectors => Stride / Vector<int>.Count;

    /// <summary>The index of the smallest sum, which is the nearest cluster. A tie goes to the lowest index.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Nearest(ReadOnlySpan<int> sums)
    {
        long least = long.MaxValue;
        for (int l = 0; l < sums.Length; l++)
            least = Lanes.Min(least, ((long)sums[l] << 32) + l);
        return (int)least;
    }

    /// <summary>
    /// Prepares for a pass with new distances, by scaling them to integers whose sum for any row stays below
    /// 2^<paramref name="bits"/>.
    /// </summary>
    [MethodImpl(Hot.Loop)]
    public void Load(DistanceTable distances, int bits)
    {
        double scale = distances.FixedPointScale(bits);
        ExtraLead = _extra?.Load(distances, scale) ?? 0;
        int slots = _layout.Slots,
            vectors = Vectors;
        fixed (double* values = distances.Values)
        fixed (
            int* byEntry = _byEntry,
                starts = _layout.EntryStarts,
                entries = _layout.SlotEntries
        )
        fixed (Vector<int>* bySlot = BySlot)
        {
            for (int entry = 0, count = distances.Domain.Entries; entry < count; entry++)
                ToFixedPoint(values + (entry * distances.Stride), byEntry + (entry * Stride), Clusters, scale);

            var to = bySlot;
            for (int lane = 0; lane < vectors; lane++)
            {
                var from = (Vector<int>*)byEntry + lane;
                int* entry = entries;
                for (int slot = 0; slot < slots; slot++)
                {
                    var sum = Vector<int>.Zero;
                    for (int* end = entries + starts[slot + 1]; entry < end; entry++)
                        sum += from[(uint)(*entry * vectors)];
                    *to++ = sum;
                }
            }
        }
    }

    /// <summary>Writes one row's distance from each cluster.</summary>
    [MethodImpl(Hot.Loop)]
    public void SumRow(RowBlock block, int row, Span<int> sums)
    {
        var results = Lanes.Of(sums[..Stride]);
        int byteFields = _layout.ByteFields,
            fields = _layout.Fields;
        fixed (Vector<int>* tables = BySlot)
        fixed (
            int* offsets = _layout.SlotOffsets,
                ints = block.Ints
        )
        fixed (byte* bytes = block.Bytes)
        {
            for (int lane = 0; lane < results.Length; lane++)
            {
                var table = tables + (lane * offsets[fields]);
                var sum = Vector<int>.Zero;
                byte* code = bytes + RowBlock.Start(row, byteFields);
                for (int field = 0; field < byteFields; field++, code += TileRows)
                    sum += table[(uint)(offsets[field] + *code)];
                int* intCode = ints + RowBlock.Start(row, fields - byteFields);
                for (int field = byteFields; field < fields; field++, intCode += TileRows)
                    sum += table[offsets[field] + *intCode];
                results[lane] = sum;
            }
        }

        _extra?.AddTo(results, block.FirstRow + row);
    }

    /// <summary>Writes the distances of all rows of a tile, <see cref="Stride"/> numbers for each row.</summary>
    [MethodImpl(Hot.Loop)]
    public void SumTile(RowBlock block, int tile, Span<int> sums)
    {
        int byteFields = _layout.ByteFields,
            fields = _layout.Fields,
            vectors = Vectors;
        fixed (
            Vector<int>* tables = BySlot,
                results = Lanes.Of(sums[..(TileRows * Stride)])
        )
        fixed (
            int* offsets = _layout.SlotOffsets,
                ints = block.Ints
        )
        fixed (byte* bytes = block.Bytes)
        {
            for (int lane = 0; lane < vectors; lane++)
            {
                var table = tables + (lane * offsets[fields]);
                for (int row = 0; row < TileRows; row += 8)
                {
                    SumEightRows(
                        bytes + (tile * TileRows * byteFields) + row,
                        table,
                        offsets,
                        byteFields,
                        results + (row * vectors) + lane,
                        vectors
                    );
                }

                int* intCode = ints + (tile * TileRows * (fields - byteFields));
                for (int field = byteFields; field < fields; field++, intCode += TileRows)
                {
                    for (int row = 0; row < TileRows; row++)
                        results[(row * vectors) + lane] += table[offsets[field] + intCode[row]];
                }
            }
        }

        _extra?.AddTo(Lanes.Of(sums[..(TileRows * Stride)]), block.FirstRow + (tile * TileRows));
    }

    /// <summary>How many vectors it takes to hold one number for each cluster.</summary>
    private static int VectorsFor(int clusters) => (clusters + Vector<int>.Count - 1) / Vector<int>.Count;

    /// <summary>
    /// Scales and rounds one entry's distances. It may also write to the padding after them, which nothing uses.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void ToFixedPoint(double* from, int* to, int count, double scale)
    {
        if (Avx.IsSupported && Vector<double>.Count >= Vector256<double>.Count)
        {
            for (nint l = 0; l < count; l += Vector256<double>.Count)
                Avx.ConvertToVector128Int32WithTruncation((Vector256.Load(from + l) * scale) + Vector256.Create(0.5))
                    .Store(to + l);
            return;
        }

        for (int l = 0; l < count; l++)
            to[l] = DistanceTable.ToFixedPoint(from[l], scale);
    }

    /// <summary>Sums eight rows side by side, so that the processor can overlap their look-ups.</summary>
    [MethodImpl(Hot.Loop)]
    private static void SumEightRows(
        byte* codes,
        Vector<int>* table,
        int* offsets,
        int fields,
        Vector<int>* results,
        nint step
    )
    {
        Vector<int> s0 = default,
            s1 = default,
            s2 = default,
            s3 = default;
        Vector<int> s4 = default,
            s5 = default,
            s6 = default,
            s7 = default;
        for (int field = 0; field < fields; field++, codes += TileRows)
        {
            var ofField = table + offsets[field];
            s0 += ofField[codes[0]];
            s1 += ofField[codes[1]];
            s2 += ofField[codes[2]];
            s3 += ofField[codes[3]];
            s4 += ofField[codes[4]];
            s5 += ofField[codes[5]];
            s6 += ofField[codes[6]];
            s7 += ofField[codes[7]];
        }

        (results[0], results[step], results[2 * step], results[3 * step]) = (s0, s1, s2, s3);
        (results[4 * step], results[5 * step], results[6 * step], results[7 * step]) = (s4, s5, s6, s7);
    }
}
