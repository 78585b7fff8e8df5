using System.Numerics;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace MLNet.KScc.Engine.Rows;

/// <summary>
/// The rows of one block (a batch of rows) as bit masks, for fast counting. Each category has a mask, in which a row's
/// bit is set if the row has that category and a weight of 1. To count a cluster's rows in a category, the category's
/// mask is ANDed with a mask of the cluster's rows, and the set bits are counted, 64 rows at a time.
/// </summary>
/// <remarks>
/// Each column's first category and the last cluster need no masks, because their counts are what is left of the
/// totals. An entry is a category's index when the categories of all columns are numbered in one sequence.
/// </remarks>
internal sealed unsafe class RowBits
{
    private const int TileRows = RowBlock.TileRows;

    /// <summary>How many categories <see cref="CountFour"/> counts at once.</summary>
    private const int EntriesAtOnce = 4;
    private const int ClustersAtOnce = 16;
    private const ulong LowNibbles = 0x0F0F0F0F0F0F0F0F;

    /// <summary>How many 64-bit words a mask has.</summary>
    private readonly int _words;

    /// <summary>The mask of the rows of weight 1.</summary>
    private readonly ulong[] _single;

    /// <summary>The categories that have masks, numbered through all columns: see <see cref="EntriesOf"/>.</summary>
    private readonly int[] _entries;

    /// <summary>The masks of <see cref="_entries"/>, one after another.</summary>
    private readonly ulong[] _bits;

    /// <summary>How many bits are set in each mask.</summary>
    private readonly int[] _totals;

    [MethodImpl(Hot.Loop)]
    public RowBits(RowSet rows, RowBlock block, int[] entries)
    {
        _entries = entries;
        _words = block.Weights.Length / 64;
        _single = new ulong[_words];
        for (int row = 0; row < block.Count; row++)
        {
            if (block.Weights[row] == 1)
                _single[row / 64] |= 1UL << row;
            else
                Others.Add(row);
        }

        var layout = rows.Layout;
        var places = new int[rows.Domain.Entries];
        for (int i = 0; i < entries.Length; i++)
            places[entries[i]] = i + 1;
        _bits = new ulong[entries.Length * _words];
        var ofSlot = new ulong[_words];
        for (int field = 0, slot = 0; field < layout.Fields; field++)
        {
            for (byte code = 0; slot < layout.SlotOffsets[field + 1]; slot++, code++)
            {
                for (int word = 0; word < _words; word++)
                    ofSlot[word] =
                        _single[word]
                        & Equal(
                            block.Bytes.AsSpan(RowBlock.Start(word * 64, layout.Fields) + (field * TileRows)),
                            code
                        );
                foreach (int entry in layout.EntriesOf(slot))
                {
                    for (int word = 0; word < _words && places[entry] > 0; word++)
                        _bits[((places[entry] - 1) * _words) + word] |= ofSlot[word];
                }
            }
        }

        _totals = new int[entries.Length];
        for (int i = 0; i < entries.Length; i += EntriesAtOnce)
            CountFour(i, _single).CopyTo(_totals, i);
    }

    /// <summary>The rows whose weight is not 1. They are in no mask, and must be counted one by one.</summary>
    public List<int> Others { get; } = [];

    /// <summary>
    /// The entries (categories) that need masks: all but each column's first. They are followed by
    /// <see cref="Domain.EveryRow"/>, an extra entry that every row has, which is repeated until the length is a
    /// multiple of <see cref="EntriesAtOnce"/>.
    /// </summary>
    public static int[] EntriesOf(RowSet rows)
    {
        List<int> entries = [];
        for (int j = 0; j < rows.Domain.Columns.Length; j++)
        {
            for (int code = 1; code < rows.Layout.Codes[j]; code++)
                entries.Add(rows.Domain.Offsets[j] + code);
        }

        do entries.Add(rows.Domain.EveryRow);
        while (entries.Count % EntriesAtOnce != 0);
        return [.. entries];
    }

    /// <summary>Adds the rows of weight 1 to the counts of their clusters.</summary>
    /// <param name="labels">The cluster of each row of the block. All must be below 256.</param>
    /// <param name="clusters">The number of clusters.</param>
    /// <param name="counts">For each cluster, a count for each entry of <see cref="EntriesOf"/>.</param>
    [MethodImpl(Hot.Loop)]
    public void Count(ReadOnlySpan<ushort> labels, int clusters, Span<int> counts)
    {
        Span<byte> narrow = stackalloc byte[RowBlock.Capacity];
        Span<ulong> members = stackalloc ulong[ClustersAtOnce * _words];
        var vectors = MemoryMarshal.Cast<ushort, Vector<ushort>>(labels);
        for (int i = 0; i < vectors.Length / 2; i++)
            Lanes.Of(narrow)[i] = Vector.Narrow(vectors[2 * i], vectors[(2 * i) + 1]);

        var rest = counts.Slice((clusters - 1) * _entries.Length, _entries.Length);
        for (int i = 0; i < rest.Length; i++)
            rest[i] += _totals[i];
        for (int least = 0; least < clusters - 1; least += ClustersAtOnce)
        {
            int some = Math.Min(ClustersAtOnce, clusters - 1 - least);
            for (int l = 0; l < some; l++)
            {
                for (int word = 0; word < _words; word++)
                    members[(l * _words) + word] = Equal(narrow[(word * 64)..], (byte)(least + l));
            }

            // The clusters are the inner loop, so that the four entries' masks stay in the first-level cache.
            for (int first = 0; first < _entries.Length; first += EntriesAtOnce)
            {
                var left = Vector128.Create<int>(rest[first..]);
                for (int l = 0; l < some; l++)
                {
                    var found = CountFour(first, members[(l * _words)..]);
                    var own = counts[(((least + l) * _entries.Length) + first)..];
                    (Vector128.Create<int>(own) + found).CopyTo(own);
                    left -= found;
                }

                left.CopyTo(rest[first..]);
            }
        }
    }

    /// <summary>Compares 64 bytes with a value, and returns a mask of those that equal it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong Equal(ReadOnlySpan<byte> bytes, byte value)
    {
        if (Vector512.IsHardwareAccelerated)
            return Vector512.Equals(Vector512.Create(bytes), Vector512.Create(value)).ExtractMostSignificantBits();
        ulong bits = 0;
        for (int first = 0; first < 64; first += Vector128<byte>.Count)
            bits |=
                (ulong)
                    Vector128
                        .Equals(Vector128.Create(bytes[first..]), Vector128.Create(value))
                        .ExtractMostSignificantBits() << first;
        return bits;
    }

    /// <summary>
    /// For each byte, counts the bits that are set in both a category's mask and a cluster's mask. The cluster's mask
    /// is passed in two parts: the low and the high four bits of each byte.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector512<byte> ByteCounts(ulong* words, Vector512<ulong> lows, Vector512<ulong> highs)
    {
        // A look-up table of how many bits are set in the numbers 0 to 7 and 8 to 15, a byte for each.
        const ulong Lower = 0x0302020102010100,
            Upper = 0x0403030203020201;
        var table = Vector512.Create(Lower, Upper, Lower, Upper, Lower, Upper, Lower, Upper).AsByte();
        var bits = Vector512.Load(words);
        return Avx512BW.Shuffle(table, (bits & lows).AsByte())
            + Avx512BW.Shuffle(table, ((bits >>> 4) & highs).AsByte());
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector512<ulong> Total(Vector512<byte> counts) =>
        Avx512BW.SumAbsoluteDifferences(counts, Vector512<byte>.Zero).AsUInt64();

    /// <summary>
    /// For each of the four category masks from index <paramref name="first"/> on, counts the rows that are in both
    /// that mask and <paramref name="members"/>.
    /// </summary>
    [MethodImpl(Hot.Loop)]
    private Vector128<int> CountFour(int first, ReadOnlySpan<ulong> members)
    {
        ulong a = 0,
            b = 0,
            c = 0,
            d = 0;
        nint words = _words;
        fixed (
            ulong* bits = &_bits[first * words],
                rows = members
        )
        {
            ulong* second = bits + words,
                third = second + words,
                fourth = third + words;
            nint word = 0;
            if (Avx512BW.IsSupported && words >= 8)
            {
                // A mask is at most 16 vectors long, and each adds at most 8 to a byte, so no byte overflows.
                Vector512<byte> ofA = default,
                    ofB = default,
                    ofC = default,
                    ofD = default;
                for (; word + 8 <= words; word += 8)
                {
                    var these = Vector512.Load(rows + word);
                    Vector512<ulong> lows = these & Vector512.Create(LowNibbles),
                        highs = (these >>> 4) & Vector512.Create(LowNibbles);
                    ofA += ByteCounts(bits + word, lows, highs);
                    ofB += ByteCounts(second + word, lows, highs);
                    ofC += ByteCounts(third + word, lows, highs);
                    ofD += ByteCounts(fourth + word, lows, highs);
                }

                ulong all = Vector512.Sum(Total(ofA) | (Total(ofB) << 16) | (Total(ofC) << 32) | (Total(ofD) << 48));
                (a, b, c, d) = ((ushort)all, (ushort)(all >> 16), (ushort)(all >> 32), all >> 48);
            }

            for (; word < words; word++)
            {
                ulong these = rows[word];
                a += ulong.PopCount(these & bits[word]);
                b += ulong.PopCount(these & second[word]);
                c += ulong.PopCount(these & third[word]);
                d += ulong.PopCount(these & fourth[word]);
            }
        }

        return Vector128.Create((int)a, (int)b, (int)c, (int)d);
    }
}
