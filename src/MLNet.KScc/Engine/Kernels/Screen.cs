using System.Runtime.Intrinsics;

namespace MLNet.KScc.Engine;

/// <summary>
/// The fast kernel: rows in the vector's lanes, and byte shuffles as the look-up. It sums distances cut to 16 bits,
/// and names a row's cluster only where the lead is beyond what the cut could explain. Every other row is left to
/// <see cref="SumKernel"/>, so the result is that kernel's exactly.
/// </summary>
internal sealed unsafe class Screen
{
    public const byte Undecided = byte.MaxValue;

    /// <summary>A page is 16 codes of a field: 16 low bytes, then 16 high bytes.</summary>
    private const int PageCodes = RowLayout.FusedCodes;
    private const int PageBytes = 2 * PageCodes;

    private readonly RowLayout _layout;
    private readonly Kernel _kernel;
    private readonly int _clusters;
    private readonly (int Field, int FirstCode)[] _pages;

    /// <summary>For each cluster, every page.</summary>
    private readonly byte[] _tables;
    private readonly int[] _excess;

    private Screen(RowLayout layout, int clusters, Kernel kernel, (int Field, int FirstCode)[] pages)
    {
        (_layout, _clusters, _kernel, _pages) = (layout, clusters, kernel, pages);
        _tables = new byte[clusters * pages.Length * PageBytes];
        _excess = new int[layout.Slots * Lanes.RoundUp(clusters, System.Numerics.Vector<int>.Count)];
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

        return pages.Count <= 4 * layout.Fields ? new Screen(layout, clusters, kernel, [.. pages]) : null;
    }

    [MethodImpl(Hot.Loop)]
    public void Load(SumKernel exact)
    {
        // Only differences between clusters matter, so each slot's least value is taken off before the cut.
        int[] offsets = _layout.SlotOffsets;
        int clusters = _clusters, stride = exact.Stride;
        long range = 1;
        for (int field = 0; field < _layout.Fields; field++)
        {
            long widest = 0;
            for (int slot = offsets[field]; slot < offsets[field + 1]; slot++)
            {
                var values = _excess.AsSpan(slot * stride, stride);
                exact.ReadSlot(slot, values);
                long least = int.MaxValue, negatedMost = 0;
                foreach (int value in values[..clusters])
                    (least, negatedMost) = (Lanes.Min(least, value), Lanes.Min(negatedMost, -value));
                foreach (ref var vector in Lanes.Of(values))
                    vector -= new System.Numerics.Vector<int>((int)least);
                widest = Math.Max(widest, -negatedMost - least);
            }

            range += widest;
        }

        long factor = ((long)ushort.MaxValue << 32) / range;
        fixed (byte* tables = _tables)
        {
            for (int page = 0; page < _pages.Length; page++)
            {
                var (field, firstCode) = _pages[page];
                int firstSlot = offsets[field] + firstCode;
                for (int code = 0; code < PageCodes && firstSlot + code < offsets[field + 1]; code++)
                {
                    byte* cell = tables + (page * PageBytes) + code;
                    foreach (int excess in _excess.AsSpan((firstSlot + code) * stride, clusters))
                    {
                        long cut = (excess * factor) >> 32;
                        (cell[0], cell[PageCodes]) = ((byte)cut, (byte)(cut >> 8));
                        cell += _pages.Length * PageBytes;
                    }
                }
            }
        }
    }

    /// <summary>Writes the nearest cluster of each row of a tile, or <see cref="Undecided"/>.</summary>
    [MethodImpl(Hot.Loop)]
    public void Decide(RowBlock block, int tile, Span<byte> scratch, Span<byte> nearest)
    {
        fixed (byte* bytes = block.Bytes, tables = _tables, spare = scratch[..ScratchBytes], result = nearest[..RowBlock.TileRows])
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

    [MethodImpl(Hot.Loop)]
    private void Decide<TOps, T>(byte* codes, byte* tables, T* indices, byte* result)
        where TOps : IShuffleVectors<T>
        where T : unmanaged
    {
        var pages = _pages;
        T* end = indices + pages.Length;
        for (int row = 0; row < RowBlock.TileRows; row += sizeof(T))
        {
            // A code outside the page gets its top bit set, and so looks up 0.
            for (int page = 0; page < pages.Length; page++)
            {
                var loaded = Unsafe.ReadUnaligned<T>(codes + (pages[page].Field * RowBlock.TileRows) + row);
                if (pages[page].FirstCode != 0)
                    loaded = TOps.AddBytes(loaded, TOps.Create((ushort)((byte)-pages[page].FirstCode * 0x0101)));
                indices[page] = TOps.AddBytesSaturating(loaded, TOps.Create(0x7070));
            }

            // A 16-bit lane holds the bytes of two rows, an even and an odd one.
            T evenBest = TOps.Create(ushort.MaxValue), evenSecond = evenBest, evenCluster = default;
            T oddBest = evenBest, oddSecond = evenBest, oddCluster = default;
            byte* table = tables;
            for (int l = 0; l < _clusters; l++)
            {
                T lows = default, oddLows = default, highs = default;
                for (T* index = indices; index < end; index++, table += PageBytes)
                {
                    T low = TOps.LookUp(table, *index);
                    lows = TOps.Add(lows, low);
                    oddLows = TOps.Add(oddLows, TOps.ShiftDown(low));
                    highs = TOps.AddBytes(highs, TOps.LookUp(table + PageCodes, *index));
                }

                T even = TOps.Add(lows, TOps.ShiftUp(TOps.Subtract(highs, oddLows)));
                T odd = TOps.Add(oddLows, TOps.ShiftUp(TOps.ShiftDown(highs)));
                T cluster = TOps.Create((ushort)l);
                evenCluster = TOps.IfLess(even, evenBest, cluster, evenCluster);
                evenSecond = TOps.Min(evenSecond, TOps.Max(evenBest, even));
                evenBest = TOps.Min(evenBest, even);
                oddCluster = TOps.IfLess(odd, oddBest, cluster, oddCluster);
                oddSecond = TOps.Min(oddSecond, TOps.Max(oddBest, odd));
                oddBest = TOps.Min(oddBest, odd);
            }

            // The cut took less than 1 from each field, so a lead of one for each field is certain.
            T certain = TOps.Create((ushort)_layout.Fields), undecided = TOps.Create(Undecided);
            evenCluster = TOps.IfLess(TOps.Subtract(evenSecond, evenBest), certain, undecided, evenCluster);
            oddCluster = TOps.IfLess(TOps.Subtract(oddSecond, oddBest), certain, undecided, oddCluster);
            Unsafe.WriteUnaligned(result + row, TOps.Add(evenCluster, TOps.ShiftUp(oddCluster)));
        }
    }
}
