using System.Numerics;

namespace MLNet.KScc.Engine.Rows;

/// <summary>
/// Sorts rows by a hash of their content. Equal rows become neighbours, and the order is the same however the rows
/// arrived. The rows are first dealt into small buckets by the hash's top bits, so the time is linear in practice.
/// </summary>
internal sealed class RowOrder
{
    private const int HashBits = 31;
    private const int RowsPerBucket = 256;

    private readonly KeyRows _rows;
    private readonly int[] _codeOfKey;
    private readonly KeyRows.Cell[] _cellsByName;
    private readonly Comparison<long> _byContent;

    /// <summary>
    /// One packed number, called an item, for each row. The low 32 bits are the row's id. Before sorting, the high 32
    /// bits hold the row's hash. After sorting, they are 1 if the row differs from the row before it, and otherwise 0.
    /// </summary>
    private readonly long[] _items;
    private readonly int[] _bucketStarts;

    public RowOrder(KeyRows rows, KeyCodes keyCodes, Workers workers)
    {
        _rows = rows;
        _codeOfKey = keyCodes.CodeOfKey;
        _cellsByName =
        [
            .. rows
                .Cells.Zip(rows.Columns)
                .OrderBy(column => column.Second.Name, StringComparer.OrdinalIgnoreCase)
                .Select(column => column.First),
        ];
        _byContent = CompareContent;
        _items = GC.AllocateUninitializedArray<long>(rows.Count);

        int bucketBits = Math.Min(16, BitOperations.Log2((uint)(_items.Length / RowsPerBucket)));
        ulong[] salts = Salts();
        _bucketStarts = Distribute(workers.Map(rows.Chunks.Count, chunk => Hash(chunk, salts)), bucketBits, workers);

        Parts = Math.Min(1 << bucketBits, 256);
        DistinctStarts = Domain.Starts(workers.Map(Parts, SortPart));
    }

    /// <summary>
    /// How many consecutive parts the sorted rows are divided into. Equal rows are always in the same part.
    /// </summary>
    public int Parts { get; }

    /// <summary>How many distinct rows come before each part, followed by their total.</summary>
    public int[] DistinctStarts { get; }

    private int BucketsPerPart => (_bucketStarts.Length - 1) / Parts;

    public static int Id(long item) => (int)item;

    public static bool IsNewRow(long item) => item >> 32 != 0;

    public ReadOnlySpan<long> Part(int part) =>
        _items.AsSpan(_bucketStarts[part * BucketsPerPart].._bucketStarts[(part + 1) * BucketsPerPart]);

    /// <summary>
    /// A pseudo-random number, or salt, for each category of each column. A row's hash is made from the sum of the
    /// salts of its categories.
    /// </summary>
    private ulong[] Salts()
    {
        var salts = new ulong[_codeOfKey.Length];
        ulong rank = 0;
        foreach (var cell in _cellsByName)
        {
            // The salts depend on a column's rank among the columns that vary. A constant column is skipped, so that
            // adding one to a table changes no hash.
            var codes = _codeOfKey.AsSpan(cell.FirstKey, (int)cell.GreatestKey + 1);
            rank += codes.ContainsAnyExcept(0) ? 1UL : 0;
            for (int key = 0; key < codes.Length; key++)
                salts[cell.FirstKey + key] = codes[key] == 0 ? 0 : SplitMix.Mix((rank << 32) + (ulong)codes[key]);
        }

        return salts;
    }

    [MethodImpl(Hot.Loop)]
    private int[] Hash(int chunk, ulong[] salts)
    {
        var hashes = new int[_rows.Chunks[chunk].Count];
        var packed = _rows.Chunks[chunk].Words;
        int words = _rows.Words;
        Span<ulong> sums = stackalloc ulong[hashes.Length];
        foreach (var (word, shift, mask, _, firstKey) in _rows.Cells)
        {
            var ofColumn = salts.AsSpan(firstKey);
            for (int i = 0, at = word; i < sums.Length; i++, at += words)
                sums[i] += ofColumn[(int)((uint)(packed[at] >> shift) & mask)];
        }

        for (int i = 0; i < hashes.Length; i++)
            hashes[i] = (int)(SplitMix.Mix(sums[i]) >> (64 - HashBits));
        return hashes;
    }

    /// <summary>
    /// Deals the rows into buckets by a counting sort, and returns where each bucket starts. Each thread takes a fixed
    /// share of the chunks and writes to its own stretch of each bucket, so no lock is needed.
    /// </summary>
    private int[] Distribute(int[][] hashes, int bucketBits, Workers workers)
    {
        int shift = HashBits - bucketBits,
            shares = workers.Threads;
        int[][] next = workers.Map(shares, [MethodImpl(Hot.Loop)] (share) =>
        {
            var sizes = new int[1 << bucketBits];
            for (int chunk = share; chunk < hashes.Length; chunk += shares)
            {
                foreach (int hash in hashes[chunk])
                    sizes[hash >> shift]++;
            }

            return sizes;
        });

        var starts = new int[(1 << bucketBits) + 1];
        for (int bucket = 0, at = 0; bucket < 1 << bucketBits; starts[++bucket] = at)
        {
            foreach (int[] ofShare in next)
                (ofShare[bucket], at) = (at, at + ofShare[bucket]);
        }

        workers.For(shares, [MethodImpl(Hot.Loop)] (_, share) =>
        {
            int[] places = next[share];
            for (int chunk = share; chunk < hashes.Length; chunk += shares)
            {
                workers.Cancellation.ThrowIfCancellationRequested();
                long id = chunk * KeyRows.ChunkRows;
                foreach (int hash in hashes[chunk])
                    _items[places[hash >> shift]++] = ((long)hash << 32) + id++;
            }
        });
        return starts;
    }

    /// <returns>The number of distinct rows in the part.</returns>
    [MethodImpl(Hot.Loop)]
    private int SortPart(int part)
    {
        int distinct = 0;
        long[] spare = [];
        for (int bucket = part * BucketsPerPart; bucket < (part + 1) * BucketsPerPart; bucket++)
        {
            var items = _items.AsSpan(_bucketStarts[bucket].._bucketStarts[bucket + 1]);
            Sort(items, ref spare, 63 - BitOperations.Log2((uint)_bucketStarts.Length - 1) - 8);
            for (int start = 0, end; start < items.Length; start = end)
            {
                bool allEqual = true;
                for (end = start + 1; end < items.Length && items[end] >> 32 == items[start] >> 32; end++)
                    allEqual = allEqual && SameRow(items[start], items[end]);
                if (!allEqual)
                    items[start..end].Sort(_byContent);

                for (int i = start; i < end; i++)
                {
                    bool isNew = i == start || (!allEqual && !SameRow(items[i - 1], items[i]));
                    items[i] = (isNew ? 1L << 32 : 0) + Id(items[i]);
                    distinct += isNew ? 1 : 0;
                }
            }
        }

        return distinct;
    }

    /// <summary>
    /// Sorts one bucket by hash. A counting sort on the next eight bits leaves each item within a place or two of where
    /// it belongs, and an insertion sort finishes. Items of equal hash may end in any order.
    /// </summary>
    [MethodImpl(Hot.Loop)]
    private static void Sort(Span<long> items, ref long[] spare, int shift)
    {
        if (items.Length > 16 * RowsPerBucket)
        {
            items.Sort();
            return;
        }

        Span<int> next = stackalloc int[257];
        foreach (long item in items)
            next[(byte)(item >> shift) + 1]++;
        for (int digit = 1; digit < 256; digit++)
            next[digit] += next[digit - 1];
        spare = spare.Length >= items.Length ? spare : new long[2 * items.Length];
        foreach (long item in items)
            spare[next[(byte)(item >> shift)]++] = item;
        for (int i = 0, at; i < items.Length; items[at] = spare[i++])
        {
            for (at = i; at > 0 && items[at - 1] >> 32 > spare[i] >> 32; at--)
                items[at] = items[at - 1];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool SameRow(long left, long right) => _rows.Row(Id(left)).SequenceEqual(_rows.Row(Id(right)));

    /// <summary>Orders rows that differ but have the same hash.</summary>
    private int CompareContent(long left, long right)
    {
        foreach (var cell in _cellsByName)
        {
            int difference = _codeOfKey[cell.Read(_rows.Row(Id(left)))] - _codeOfKey[cell.Read(_rows.Row(Id(right)))];
            if (difference != 0)
                return difference;
        }

        return 0;
    }
}
