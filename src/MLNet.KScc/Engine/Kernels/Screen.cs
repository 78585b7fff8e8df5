using System.Numerics;
using System.Runtime.Intrinsics;

namespace MLNet.KScc.Engine;

/// <summary>
/// The fast kernel: rows in the vector's lanes, and byte shuffles as the look-up. It sums distances cut to 15 bits,
/// and names a row's cluster only where the lead is beyond what the cut could explain. Every other row is left to
/// <see cref="SumKernel"/>, so the result is that kernel's exactly.
/// </summary>
internal sealed unsafe class Screen
{
    public const byte Undecided = byte.MaxValue;

    /// <summary>
    /// A page is 16 codes of a field: 16 low bytes, then 16 high bytes. A low byte holds seven bits, so two add as
    /// bytes.
    /// </summary>
    private const int PageCodes = RowLayout.FusedCodes;
    private const int PageBytes = 2 * PageCodes;

    private readonly RowLayout _layout;
    private readonly Kernel _kernel;
    private readonly int _clusters;
    private readonly (int Field, int FirstCode)[] _pages;

    /// <summary>For each cluster but the first, every page.</summary>
    private readonly byte[] _tables;
    private readonly int[] _differences;
    private readonly long[] _least;
    private ushort _firstSum;

    private Screen(RowLayout layout, int clusters, Kernel kernel, (int Field, int FirstCode)[] pages)
    {
        (_layout, _clusters, _kernel, _pages) = (layout, clusters, kernel, pages);
        _tables = new byte[(clusters - 1) * pages.Length * PageBytes];
        _differences = new int[layout.Slots * Lanes.RoundUp(clusters, Vector<int>.Count)];
        _least = new long[layout.Fields];
    }

    /// <summary>The working memory that a thread passes to <see cref="Decide"/>.</summary>
    public int ScratchBytes => (_pages.Length + 1) * RowBlock.TileRows;

    /// <summary>A screen for the rows, or null where it cannot run or would not pay.</summary>
    public static Screen? For(RowLayout layout, int clusters, Kernel kernel)
    {
        if (kernel == Kernel.Portable || layout.IntFields > 0 || clusters >= Undecided || layout.Fields > 4096)
            return null;

        List<(int Field, int FirstCode)> pages = [];
        for (int field = 0; field < layout.Fields; field++)
        {
            for (int code = 0; code < layout.SlotOffsets[field + 1] - layout.SlotOffsets[field]; code += PageCodes)
                pages.Add((field, code));
        }

        // Pages are taken in pairs. The one that completes the last pair lies beyond its field's codes, and stays zero.
        if (pages.Count % 2 == 1)
            pages.Add((0, 256));
        return pages.Count <= 4 * layout.Fields ? new Screen(layout, clusters, kernel, [.. pages]) : null;
    }

    [MethodImpl(Hot.Loop)]
    public void Load(SumKernel exact)
    {
        // Only differences matter, so cluster 0's value is taken off each slot. Its own sum is then the same for all
        // rows.
        int[] offsets = _layout.SlotOffsets;
        int others = _clusters - 1,
            stride = exact.Stride;
        long range = 1;
        for (int field = 0; field < _least.Length; field++)
        {
            long least = 0,
                negatedMost = 0;
            for (int slot = offsets[field]; slot < offsets[field + 1]; slot++)
            {
                var values = _differences.AsSpan(slot * stride, stride);
                exact.ReadSlot(slot, values);
                var first = new Vector<int>(values[0]);
                foreach (ref var vector in Lanes.Of(values))
                    vector -= first;
                foreach (int value in values.Slice(1, others))
                    (least, negatedMost) = (Lanes.Min(least, value), Lanes.Min(negatedMost, -value));
            }

            _least[field] = least;
            range -= negatedMost + least;
        }

        long factor = ((long)ushort.MaxValue << 32) / range;
        _firstSum = 0;
        foreach (long least in _least)
            _firstSum += (ushort)((-least * factor) >> 32);
        fixed (byte* tables = _tables)
        {
            for (int page = 0; page < _pages.Length; page++)
            {
                var (field, firstCode) = _pages[page];
                int firstSlot = offsets[field] + firstCode,
                    step = _pages.Length * PageBytes;
                long least = _least[field];
                for (int code = 0; code < PageCodes && firstSlot + code < offsets[field + 1]; code++)
                {
                    byte* cell = tables + (page * PageBytes) + code;
                    foreach (int difference in _differences.AsSpan(((firstSlot + code) * stride) + 1, others))
                    {
                        long cut = ((difference - least) * factor) >> 32;
                        (cell[0], cell[PageCodes]) = ((byte)((cut & 0xFF) >> 1), (byte)(cut >> 8));
                        cell += step;
                    }
                }
            }
        }
    }

    /// <summary>Writes the nearest cluster of each row of a tile, or <see cref="Undecided"/>.</summary>
    [MethodImpl(Hot.Loop)]
    public void Decide(RowBlock block, int tile, Span<byte> scratch, Span<byte> nearest)
    {
        fixed (
            byte* bytes = block.Bytes,
                tables = _tables,
                spare = scratch[..ScratchBytes],
                result = nearest[..RowBlock.TileRows]
        )
        {
            byte* codes = bytes + (tile * RowBlock.TileRows * _layout.Fields);
            void* aligned = (void*)(((nuint)spare + 63) & ~(nuint)63);
            if (_kernel == Kernel.Shuffle512)
                Decide<Shuffle512, Vector512<ushort>>(codes, tables, (Vector512<ushort>*)aligned, result);
            else if (_kernel == Kernel.Shuffle256)
                Decide<Shuffle256, Vector256<ushort>>(codes, tables, (Vector256<ushort>*)aligned, result);
            else
                Decide<Shuffle128, Vector128<ushort>>(codes, tables, (Vector128<ushort>*)aligned, result);
        }
    }

    /// <summary>Takes two vectors of rows at a time, since loading the tables is what limits the speed.</summary>
    [MethodImpl(Hot.Loop)]
    private void Decide<TOps, T>(byte* codes, byte* tables, T* indices, byte* result)
        where TOps : IShuffleVectors<T>
        where T : unmanaged
    {
        var pages = _pages;
        T* end = indices + (2 * pages.Length);
        for (int row = 0; row < RowBlock.TileRows; row += 2 * sizeof(T))
        {
            // A code outside the page gets its top bit set, and so looks up 0.
            for (int page = 0; page < pages.Length; page++)
            {
                byte* field = codes + (pages[page].Field * RowBlock.TileRows) + row;
                T left = Unsafe.ReadUnaligned<T>(field),
                    right = Unsafe.ReadUnaligned<T>(field + sizeof(T));
                if (pages[page].FirstCode != 0)
                {
                    T shift = TOps.Create((ushort)((byte)-pages[page].FirstCode * 0x0101));
                    (left, right) = (TOps.AddBytes(left, shift), TOps.AddBytes(right, shift));
                }

                indices[2 * page] = TOps.AddBytesSaturating(left, TOps.Create(0x7070));
                indices[(2 * page) + 1] = TOps.AddBytesSaturating(right, TOps.Create(0x7070));
            }

            Race<TOps, T> leftEven = new(_firstSum),
                leftOdd = leftEven,
                rightEven = leftEven,
                rightOdd = leftEven;
            byte* table = tables;
            for (int l = 1; l < _clusters; l++)
            {
                Sums<TOps, T> left = default,
                    right = default;
                for (T* index = indices; index < end; index += 4, table += 2 * PageBytes)
                {
                    T lows = TOps.LoadTable(table),
                        highs = TOps.LoadTable(table + PageCodes);
                    T nextLows = TOps.LoadTable(table + PageBytes),
                        nextHighs = TOps.LoadTable(table + PageBytes + PageCodes);
                    left.Add(lows, highs, index[0], nextLows, nextHighs, index[2]);
                    right.Add(lows, highs, index[1], nextLows, nextHighs, index[3]);
                }

                T cluster = TOps.Create((ushort)l);
                leftEven.Enter(left.Even, cluster);
                leftOdd.Enter(left.Odd, cluster);
                rightEven.Enter(right.Even, cluster);
                rightOdd.Enter(right.Odd, cluster);
            }

            // The cut took less than 2 from each field, so a lead of 2 for each field is certain.
            T lead = TOps.Create((ushort)(2 * _layout.Fields));
            Unsafe.WriteUnaligned(result + row, TOps.Add(leftEven.Winner(lead), TOps.ShiftUp(leftOdd.Winner(lead))));
            Unsafe.WriteUnaligned(
                result + row + sizeof(T),
                TOps.Add(rightEven.Winner(lead), TOps.ShiftUp(rightOdd.Winner(lead)))
            );
        }
    }

    /// <summary>
    /// One cluster's sums for a vector of rows. A 16-bit lane holds the bytes of two rows, an even and an odd one.
    /// </summary>
    private struct Sums<TOps, T>
        where TOps : IShuffleVectors<T>
        where T : unmanaged
    {
        private T _lows,
            _oddLows,
            _highs;

        public readonly T Even
        {
            [MethodImpl(MethodImplOptions.AggressiveInlining)]
            get => TOps.Add(TOps.Add(_lows, _lows), TOps.ShiftUp(TOps.Subtract(_highs, TOps.Add(_oddLows, _oddLows))));
        }

        public readonly T Odd
        {
            [MethodImpl(MethodImplOptions.AggressiveInlining)]
            get => TOps.Add(TOps.Add(_oddLows, _oddLows), TOps.ShiftUp(TOps.ShiftDown(_highs)));
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Add(T lows, T highs, T indices, T nextLows, T nextHighs, T nextIndices)
        {
            T low = TOps.AddBytes(TOps.LookUp(lows, indices), TOps.LookUp(nextLows, nextIndices));
            _lows = TOps.Add(_lows, low);
            _oddLows = TOps.Add(_oddLows, TOps.ShiftDown(low));
            _highs = TOps.AddBytes(
                _highs,
                TOps.AddBytes(TOps.LookUp(highs, indices), TOps.LookUp(nextHighs, nextIndices))
            );
        }
    }

    /// <summary>In each lane, the nearest cluster so far and how far the next one is.</summary>
    [method: MethodImpl(MethodImplOptions.AggressiveInlining)]
    private struct Race<TOps, T>(ushort firstSum)
        where TOps : IShuffleVectors<T>
        where T : unmanaged
    {
        private T _best = TOps.Create(firstSum),
            _second = TOps.Create(ushort.MaxValue),
            _cluster;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Enter(T sums, T cluster)
        {
            _cluster = TOps.IfLess(sums, _best, cluster, _cluster);
            _second = TOps.Min(_second, TOps.Max(_best, sums));
            _best = TOps.Min(_best, sums);
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly T Winner(T lead) =>
            TOps.IfLess(TOps.Subtract(_second, _best), lead, TOps.Create(Undecided), _cluster);
    }
}
