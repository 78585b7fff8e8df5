using System.Numerics;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace MLNet.KScc.Engine;

/// <summary>
/// The exact kernel: a row's distances as sums of whole numbers, with the clusters in a vector's lanes. It runs on
/// any processor and any table, and defines the result that the faster <see cref="Screen"/> must reproduce.
/// </summary>
internal sealed unsafe class SumKernel
{
    /// <summary>
    /// Sums below 2^24 are exact as floats too, so <c>Score</c> and ONNX rank clusters as the search did.
    /// </summary>
    public const int DistanceBits = 24;

    /// <summary>With fewer rows, <see cref="PermutedSums"/> saves less than its tables and its compiling take.</summary>
    private const int LeastToPermute = 16_384;

    private const int TileRows = RowBlock.TileRows;

    private readonly RowLayout _layout;
    private readonly int[] _byEntry;

    /// <summary>For each vector of clusters, a vector for each slot.</summary>
    private readonly Vector<int>[] _bySlot;

    private readonly WideDistances[] _wide;
    private PermutedSums? _permuted;

    public SumKernel(RowSet rows, int clusters)
    {
        _layout = rows.Layout;
        Clusters = clusters;
        Stride = Lanes.RoundUp(clusters, Vector<int>.Count);
        _byEntry = new int[rows.Domain.Entries * Stride];
        _bySlot = new Vector<int>[_layout.Slots * Vectors];
        _wide = Array.ConvertAll(rows.Domain.Wide, column => new WideDistances(column, Vectors));
    }

    public int Clusters { get; }

    /// <summary>How many numbers a row's sums take up.</summary>
    public int Stride { get; }

    /// <summary>What the loaded distances were multiplied by.</summary>
    public double Scale { get; private set; }

    /// <inheritdoc cref="_bySlot"/>
    public Vector<int>[] BySlot => _bySlot;

    /// <summary>The most that the wide columns, which have no slots, can add to any row's lead.</summary>
    public long WideLead { get; private set; }

    private int Vectors => Stride / Vector<int>.Count;

    /// <summary>The index of the least sum; of equal ones the first.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Nearest(ReadOnlySpan<int> sums)
    {
        long least = long.MaxValue;
        for (int l = 0; l < sums.Length; l++)
            least = Lanes.Min(least, ((long)sums[l] << 32) + l);
        return (int)least;
    }

    /// <summary>As <see cref="Load"/>, for when every row will be summed by <see cref="SumTile"/>.</summary>
    public void LoadForTiles(DistanceTable distances, int bits, int rows)
    {
        Load(distances, bits);
        _permuted = rows >= LeastToPermute ? PermutedSums.Of(this, _layout) : null;
    }

    [MethodImpl(Hot.Loop)]
    public void Load(DistanceTable distances, int bits)
    {
        double scale = Scale = distances.FixedPointScale(bits);
        (WideLead, _permuted) = (0, null);
        for (int w = 0; w < _wide.Length; w++)
            WideLead += _wide[w].Load(distances.WideCentres[w], scale);
        int slots = _layout.Slots,
            vectors = Vectors;
        fixed (double* values = distances.Values)
        fixed (
            int* byEntry = _byEntry,
                starts = _layout.EntryStarts,
                entries = _layout.SlotEntries
        )
        fixed (Vector<int>* bySlot = _bySlot)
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

    [MethodImpl(Hot.Loop)]
    public void SumRow(RowBlock block, int row, Span<int> sums)
    {
        var results = Lanes.Of(sums[..Stride]);
        int byteFields = _layout.ByteFields,
            fields = _layout.Fields;
        fixed (Vector<int>* tables = _bySlot)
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
                int* wide = ints + RowBlock.Start(row, fields - byteFields);
                for (int field = byteFields; field < fields; field++, wide += TileRows)
                    sum += table[offsets[field] + *wide];
                results[lane] = sum;
            }
        }

        for (int w = 0; w < _wide.Length; w++)
            _wide[w].AddTo(results, block.Field(row, fields + w));
    }

    /// <summary>Writes the sums of a tile's rows, <see cref="Stride"/> apart.</summary>
    [MethodImpl(Hot.Loop)]
    public void SumTile(RowBlock block, int tile, Span<int> sums)
    {
        int byteFields = _layout.ByteFields,
            fields = _layout.Fields,
            vectors = Vectors;
        fixed (
            Vector<int>* tables = _bySlot,
                results = Lanes.Of(sums[..(TileRows * Stride)])
        )
        fixed (
            int* offsets = _layout.SlotOffsets,
                ints = block.Ints
        )
        fixed (byte* bytes = block.Bytes)
        {
            _permuted?.SumTile(bytes + (tile * TileRows * byteFields), (int*)results, Stride);
            for (int lane = 0; lane < vectors; lane++)
            {
                var table = tables + (lane * offsets[fields]);
                for (int row = 0; row < TileRows && _permuted is null; row += 8)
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

                int* wide = ints + (tile * TileRows * (fields - byteFields));
                for (int field = byteFields; field < fields; field++, wide += TileRows)
                {
                    for (int row = 0; row < TileRows; row++)
                        results[(row * vectors) + lane] += table[offsets[field] + wide[row]];
                }
            }
        }

        for (int w = 0; w < _wide.Length; w++)
        {
            for (int row = 0; row < TileRows; row++)
                _wide[w]
                    .AddTo(
                        Lanes.Of(sums).Slice(row * vectors, vectors),
                        block.Field((tile * TileRows) + row, fields + w)
                    );
        }
    }

    /// <summary>It may also convert the padding of the last vector, which nothing reads.</summary>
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
