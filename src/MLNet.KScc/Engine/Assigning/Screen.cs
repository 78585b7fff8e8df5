using System.Numerics;
using System.Runtime.Intrinsics;

namespace MLNet.KScc.Engine.Assigning;

/// <summary>
/// A fast, approximate first pass that finds the nearest cluster of nearly all rows. A row is stored as a few small
/// numbers called fields. A field's value is a code, and a slot is one code of one field (see <see cref="RowLayout"/>).
/// Each lane (element) of a SIMD vector holds one row, so a single shuffle instruction looks up a field's distance for
/// many rows at once. Rows are processed in tiles of 128.
/// </summary>
/// <remarks>
/// To fit the lanes, distances are cut, which means scaled down and truncated to 15 or 16 bits. A row's lead is how
/// much nearer its nearest cluster is than the second nearest. The screen decides a row only if its lead is greater
/// than the error that cutting can cause, and leaves all other rows to the exact <see cref="SumKernel"/>. So the final
/// result is exactly that kernel's. The look-up table of one shuffle is called a page.
/// </remarks>
internal sealed unsafe partial class Screen(
    RowLayout layout,
    int clusters,
    Kernel kernel,
    (int Field, int FirstCode, int Codes)[] pages
)
{
    /// <summary>
    /// Written in place of a cluster's number when a row's lead is too small for the screen to be sure.
    /// </summary>
    public const byte Undecided = byte.MaxValue;

    /// <summary>
    /// A page is the look-up table of one shuffle: the cut distances of 16 codes of one field, as 16 low bytes and then
    /// 16 high bytes. A low byte holds only seven bits, so that two of them add without overflow.
    /// </summary>
    private const int PageCodes = RowLayout.FusedCodes;
    private const int PageBytes = 2 * PageCodes;

    private readonly RowLayout _layout = layout;
    private readonly Kernel _kernel = kernel;
    private readonly int _clusters = clusters;
    private readonly (int Field, int FirstCode, int Codes)[] _pages = pages;

    /// <summary>
    /// The pages of cluster 1, then those of cluster 2, and so on. Cluster 0 needs none: see <see cref="Spread"/>.
    /// </summary>
    private readonly byte[] _tables = new byte[(clusters - 1) * pages.Length * Room(kernel) * sizeof(ushort)];

    /// <summary>
    /// For each cluster from 1 on and each slot, the exact distance from that cluster minus the distance from cluster
    /// 0. The array is padded, because <see cref="Cut"/> always reads 16 slots.
    /// </summary>
    private readonly int[] _differences = new int[(clusters * layout.Slots) + PageCodes];

    /// <summary>
    /// For each field, the smallest of its <see cref="_differences"/>, or 0 if none is negative. It is subtracted
    /// before cutting, so that no cut distance is negative.
    /// </summary>
    private readonly int[] _least = new int[layout.Fields];

    /// <summary>
    /// How many of the first fields fit into one page each. Their codes can be used as shuffle indices unchanged.
    /// </summary>
    private readonly int _plainPages = Enumerable
        .Range(0, layout.Fields)
        .TakeWhile(field => layout.CodesOf(field) <= Room(kernel))
        .Count();

    /// <summary>The cut distance from cluster 0, which is the same for every row (see <see cref="Spread"/>).</summary>
    private ushort _firstSum;

    /// <summary>What the exact distances are multiplied by when they are cut.</summary>
    private float _factor;

    /// <summary>The size of the working memory that each thread passes to <see cref="Decide"/>.</summary>
    public int ScratchBytes => ((2 * _pages.Length) + 1) * RowBlock.TileRows;

    /// <summary>
    /// Makes a screen for rows of the given layout, or returns null if a screen cannot handle them or would be slower
    /// than the exact kernel.
    /// </summary>
    public static Screen? For(RowLayout layout, int clusters, Kernel kernel)
    {
        if (kernel == Kernel.Portable || layout.IntFields > 0 || clusters >= Undecided || layout.Fields > 4096)
            return null;

        List<(int Field, int FirstCode, int Codes)> pages = [];
        for (int field = 0; field < layout.Fields; field++)
        {
            int codes = layout.CodesOf(field),
                step = codes <= Room(kernel) ? Room(kernel) : PageCodes;
            for (int code = 0; code < codes; code += step)
                pages.Add((field, code, step));
        }

        // The 128-bit and 256-bit versions read two pages at a time, so they need an even number. The page that is
        // added starts at code 256, which no field has, so it adds nothing to any distance.
        if (pages.Count % 2 == 1 && kernel != Kernel.Shuffle512)
            pages.Add((0, 256, PageCodes));
        return pages.Count <= 4 * layout.Fields ? new Screen(layout, clusters, kernel, [.. pages]) : null;
    }

    /// <summary>Makes the pages from the distances that the exact kernel has loaded.</summary>
    [MethodImpl(Hot.Loop)]
    public void Load(SumKernel exact)
    {
        long range = 1;
        for (int field = 0; field < _least.Length; field++)
            range += Spread(exact, field);

        // Scale the distances so that a row's sum fits 16 bits. Float rounding can make each field's cut distance up to
        // 1/128 too large, so some room is left for that.
        _factor = (ushort.MaxValue - 1 - (_least.Length / 64)) / (float)range;
        _firstSum = 0;
        foreach (int least in _least)
            _firstSum += (ushort)(-least * _factor);
        for (int page = 0; page < _pages.Length; page++)
        {
            for (int skipped = 0; skipped < _pages[page].Codes; skipped += PageCodes)
                Cut(page, skipped);
        }
    }

    /// <summary>
    /// The smallest lead in cut distances that guarantees a lead of more than <paramref name="exact"/> in exact
    /// distances, or null if that does not fit 16 bits. Apart from float rounding, cutting changes each field's
    /// distance by less than 2.
    /// </summary>
    public ushort? Lead(long exact) =>
        (2 * _least.Length) + 1 + (_least.Length / 32) + Math.Ceiling(exact * (double)_factor)
            is < ushort.MaxValue
                and var lead
            ? (ushort)lead
            : null;

    /// <summary>
    /// For each row of a tile, writes its nearest cluster if it has at least the given lead, and else
    /// <see cref="Undecided"/>.
    /// </summary>
    [MethodImpl(Hot.Loop)]
    public void Decide(RowBlock block, int tile, ushort lead, Span<byte> scratch, Span<byte> nearest)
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
                DecideByWords(codes, (Vector512<ushort>*)tables, (Vector512<ushort>*)aligned, lead, result);
            else if (_kernel == Kernel.Shuffle256)
                Decide<Shuffle256, Vector256<ushort>>(codes, tables, (Vector256<ushort>*)aligned, lead, result);
            else
                Decide<Shuffle128, Vector128<ushort>>(codes, tables, (Vector128<ushort>*)aligned, lead, result);
        }
    }

    /// <summary>How many codes fit a page.</summary>
    private static int Room(Kernel kernel) => kernel == Kernel.Shuffle512 ? RowLayout.WordCodes : PageCodes;

    /// <summary>
    /// Fills in <see cref="_differences"/> and <see cref="_least"/> for one field. Only the differences between
    /// clusters decide which is nearest, so each slot's distance from cluster 0 is subtracted from its distances from
    /// all clusters. The sum for cluster 0 is then the same for every row, and needs no look-up.
    /// </summary>
    /// <returns>The range of the field's differences: the largest minus the smallest.</returns>
    [MethodImpl(Hot.Loop)]
    private int Spread(SumKernel exact, int field)
    {
        int slots = _layout.Slots,
            start = _layout.SlotOffsets[field],
            count = _layout.CodesOf(field);
        int width = Vector<int>.Count,
            least = 0,
            most = 0;
        fixed (Vector<int>* bySlot = &exact.BySlot[start])
        fixed (int* differences = &_differences[start])
        {
            for (int first = 0; first < _clusters; first += width)
            {
                Vector<int>* values = bySlot + (first / width * slots);
                Vector<int> low = default,
                    high = default;
                for (int slot = 0; slot < count; slot++)
                {
                    var difference = values[slot] - new Vector<int>(*(int*)(bySlot + slot));
                    (low, high) = (Vector.Min(low, difference), Vector.Max(high, difference));
                }

                for (int l = Math.Max(1, first); l < Math.Min(_clusters, first + width); l++)
                {
                    (least, most) = ((int)Lanes.Min(least, low[l - first]), -(int)Lanes.Min(-most, -high[l - first]));
                    int* own = (int*)values + (l - first),
                        zero = (int*)bySlot;
                    for (
                        int* to = differences + ((l - 1) * slots), end = to + count;
                        to < end;
                        to++, own += width, zero += width
                    )
                        *to = *own - *zero;
                }
            }
        }

        _least[field] = least;
        return most - least;
    }

    /// <summary>
    /// Writes the cut distances of 16 codes into one page of every cluster, starting <paramref name="skipped"/> codes
    /// into the page. It may write values beyond the field's last code, but those are never looked up.
    /// </summary>
    [MethodImpl(Hot.Loop)]
    private void Cut(int page, int skipped)
    {
        var (field, firstCode, _) = _pages[page];
        int firstSlot = _layout.SlotOffsets[field] + firstCode + skipped,
            room = Room(_kernel);
        if (firstSlot >= _layout.SlotOffsets[field + 1])
            return;
        var (least, factor) = (Vector128.Create(_least[field]), Vector128.Create(_factor));
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        static Vector128<int> Four(int* from, Vector128<int> least, Vector128<float> factor) =>
            Vector128.ConvertToInt32(Vector128.ConvertToSingle(Vector128.Load(from) - least) * factor);
        fixed (int* differences = &_differences[firstSlot])
        fixed (byte* tables = _tables)
        {
            for (int l = 0; l < _clusters - 1; l++)
            {
                int* from = differences + (l * _layout.Slots);
                byte* to = tables + (((((l * _pages.Length) + page) * room) + skipped) * sizeof(ushort));
                var lower = Vector128.Narrow(Four(from, least, factor), Four(from + 4, least, factor)).AsUInt16();
                var upper = Vector128.Narrow(Four(from + 8, least, factor), Four(from + 12, least, factor)).AsUInt16();
                bool words = _kernel == Kernel.Shuffle512;
                (words ? lower.AsByte() : Vector128.Narrow(lower, upper) >>> 1).Store(to);
                (words ? upper.AsByte() : Vector128.Narrow(lower >>> 8, upper >>> 8)).Store(to + PageCodes);
            }
        }
    }

    /// <summary>
    /// The version of the screen for SSSE3, AVX2 and ARM64, whose shuffles look up single bytes. It handles two vectors
    /// of rows at a time, because loading the pages is what limits the speed.
    /// </summary>
    [MethodImpl(Hot.Loop)]
    private void Decide<TOps, T>(byte* codes, byte* tables, T* indices, ushort least, byte* result)
        where TOps : IShuffleVectors<T>
        where T : unmanaged
    {
        var pages = _pages;
        T* end = indices + (2 * pages.Length);
        for (int row = 0; row < RowBlock.TileRows; row += 2 * sizeof(T))
        {
            // If a field fits one page, its codes are already valid shuffle indices, and are only copied to aligned
            // memory.
            byte* from = codes + row;
            for (T* to = indices, last = indices + (2 * _plainPages); to < last; to += 2, from += RowBlock.TileRows)
                (to[0], to[1]) = (Unsafe.ReadUnaligned<T>(from), Unsafe.ReadUnaligned<T>(from + sizeof(T)));

            // For a larger field, subtract the page's first code. Adding 0x70 then sets the top bit of every code that
            // is not on this page, and a shuffle returns 0 for such an index.
            for (int page = _plainPages; page < pages.Length; page++)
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

            T lead = TOps.Create(least);
            Unsafe.WriteUnaligned(result + row, TOps.Add(leftEven.Winner(lead), TOps.ShiftUp(leftOdd.Winner(lead))));
            Unsafe.WriteUnaligned(
                result + row + sizeof(T),
                TOps.Add(rightEven.Winner(lead), TOps.ShiftUp(rightOdd.Winner(lead)))
            );
        }
    }

    /// <summary>
    /// Accumulates one cluster's cut distances for a vector of rows. A shuffle returns one byte for each row, so each
    /// 16-bit lane holds two rows: one with an even index and one with an odd index. Both are summed in the same lane,
    /// and <see cref="Even"/> and <see cref="Odd"/> separate them at the end.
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

    /// <summary>
    /// For the row in each lane: the nearest cluster so far, its distance, and the distance of the next nearest.
    /// </summary>
    [method: MethodImpl(MethodImplOptions.AggressiveInlining)]
    private struct Race<TOps, T>(ushort firstSum)
        where TOps : IWordVectors<T>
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
