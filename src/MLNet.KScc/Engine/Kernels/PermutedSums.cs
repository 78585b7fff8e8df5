using System.Numerics;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using Sixteen = System.Runtime.Intrinsics.Vector512<int>;

namespace MLNet.KScc.Engine;

/// <summary>
/// The whole sums of <see cref="SumKernel"/> for 16 rows at a time. Two AVX-512 vectors hold all that a field can add to
/// a cluster, so a permutation looks it up for all 16.
/// </summary>
internal sealed unsafe class PermutedSums
{
    private const int TileRows = RowBlock.TileRows;
    private const int Codes = RowLayout.WordCodes;
    private const int Together = 8;

    private readonly int _fields;
    private readonly int _clusters;

    /// <summary>By eight clusters, field, cluster and code.</summary>
    private readonly int[] _tables;

    [MethodImpl(Hot.Loop)]
    private PermutedSums(SumKernel exact, RowLayout layout)
    {
        (_fields, _clusters) = (layout.ByteFields, exact.Clusters);
        _tables = new int[exact.Stride * _fields * Codes];
        var bySlot = System.Runtime.InteropServices.MemoryMarshal.Cast<Vector<int>, int>(exact.BySlot.AsSpan());
        for (int l = 0; l < _clusters; l++)
        {
            var from = bySlot[((l / Together * layout.Slots * Together) + (l % Together))..];
            for (int field = 0; field < _fields; field++)
            {
                var to = _tables.AsSpan(((((l / Together * _fields) + field) * Together) + (l % Together)) * Codes);
                for (
                    int code = 0, slot = layout.SlotOffsets[field];
                    slot < layout.SlotOffsets[field + 1];
                    code++, slot++
                )
                    to[code] = from[slot * Together];
            }
        }
    }

    /// <summary>The loaded distances of the byte fields, or null if the processor or a field does not suit.</summary>
    public static PermutedSums? Of(SumKernel exact, RowLayout layout)
    {
        bool suits = Avx512F.IsSupported && Vector<int>.Count == Together;
        for (int field = 0; suits && field < layout.ByteFields; field++)
            suits = layout.CodesOf(field) <= Codes;
        return suits ? new(exact, layout) : null;
    }

    /// <summary>Writes the sums of a tile's rows, <paramref name="stride"/> apart.</summary>
    [MethodImpl(Hot.Loop)]
    public void SumTile(byte* tile, int* sums, nint stride)
    {
        fixed (int* tables = _tables)
        {
            for (int first = 0; first < _clusters; first += Together)
            {
                bool many = _clusters - first > Together / 2;
                for (int row = 0; row < TileRows; row += Sixteen.Count)
                {
                    Sixteen s0 = default,
                        s1 = default,
                        s2 = default,
                        s3 = default;
                    Sixteen s4 = default,
                        s5 = default,
                        s6 = default,
                        s7 = default;
                    var table = (Sixteen*)tables + (2 * first * _fields);
                    for (
                        byte* field = tile + row, end = field + (_fields * TileRows);
                        field < end;
                        field += TileRows, table += 2 * Together
                    )
                    {
                        var codes = Avx512F.ConvertToVector512Int32(Vector128.Load(field));
                        s0 += Avx512F.PermuteVar16x32x2(table[0], codes, table[1]);
                        s1 += Avx512F.PermuteVar16x32x2(table[2], codes, table[3]);
                        s2 += Avx512F.PermuteVar16x32x2(table[4], codes, table[5]);
                        s3 += Avx512F.PermuteVar16x32x2(table[6], codes, table[7]);
                        if (!many)
                            continue;
                        s4 += Avx512F.PermuteVar16x32x2(table[8], codes, table[9]);
                        s5 += Avx512F.PermuteVar16x32x2(table[10], codes, table[11]);
                        s6 += Avx512F.PermuteVar16x32x2(table[12], codes, table[13]);
                        s7 += Avx512F.PermuteVar16x32x2(table[14], codes, table[15]);
                    }

                    // Three rounds of interleaving turn a vector for each cluster into half a vector for each row.
                    int* to = sums + (row * stride) + first;
                    WriteEightRows(Lower(s0, s4), Lower(s1, s5), Lower(s2, s6), Lower(s3, s7), to, stride);
                    WriteEightRows(
                        Upper(s0, s4),
                        Upper(s1, s5),
                        Upper(s2, s6),
                        Upper(s3, s7),
                        to + (8 * stride),
                        stride
                    );
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void WriteEightRows(Sixteen a, Sixteen b, Sixteen c, Sixteen d, int* to, nint stride)
    {
        WriteFourRows(Lower(a, c), Lower(b, d), to, stride);
        WriteFourRows(Upper(a, c), Upper(b, d), to + (4 * stride), stride);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void WriteFourRows(Sixteen even, Sixteen odd, int* to, nint stride)
    {
        Sixteen lower = Lower(even, odd),
            upper = Upper(even, odd);
        lower.GetLower().Store(to);
        lower.GetUpper().Store(to + stride);
        upper.GetLower().Store(to + (2 * stride));
        upper.GetUpper().Store(to + (3 * stride));
    }

    /// <summary>The lower halves of two vectors, a lane of each in turn.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Sixteen Lower(Sixteen left, Sixteen right) =>
        Avx512F.PermuteVar16x32x2(
            left,
            Vector512.Create(0, 16, 1, 17, 2, 18, 3, 19, 4, 20, 5, 21, 6, 22, 7, 23),
            right
        );

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Sixteen Upper(Sixteen left, Sixteen right) =>
        Avx512F.PermuteVar16x32x2(
            left,
            Vector512.Create(8, 24, 9, 25, 10, 26, 11, 27, 12, 28, 13, 29, 14, 30, 15, 31),
            right
        );
}
