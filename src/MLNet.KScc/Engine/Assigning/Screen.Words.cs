using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using Words = System.Runtime.Intrinsics.Vector512<ushort>;

namespace MLNet.KScc.Engine.Assigning;

// This part of the class is the AVX-512 version of the screen, the fast approximate search for each row's nearest
// cluster. A row is stored as a few bytes called fields, and a field's value, called a code, selects a distance from a
// look-up table called a page. AVX-512 can look up whole 16-bit words in a table of 32, so pages need not be split into
// low and high bytes, and one page serves a field of up to 32 codes. A larger field has several pages, each of 16
// distances followed by 16 zeros. A code that is not on such a page is clamped to 16, so that it looks up a zero.
internal sealed unsafe partial class Screen
{
    private const int VectorsPerTile = RowBlock.TileRows / 32;

    [MethodImpl(Hot.Loop)]
    private void DecideByWords(byte* codes, Words* page, Words* indices, ushort least, byte* result)
    {
        var end = indices;
        for (
            byte* field = codes, last = codes + (_plainPages * RowBlock.TileRows);
            field < last;
            field += RowBlock.TileRows, end += VectorsPerTile
        )
            (end[0], end[1], end[2], end[3]) = (
                Widened(field),
                Widened(field + 32),
                Widened(field + 64),
                Widened(field + 96)
            );
        foreach (var (field, firstCode, count) in _pages.AsSpan(_plainPages))
        {
            for (int row = 0; row < RowBlock.TileRows; row += Words.Count)
                *end++ = Vector512.Min(
                    Widened(codes + (field * RowBlock.TileRows) + row) - Vector512.Create((ushort)firstCode),
                    Vector512.Create((ushort)count)
                );
        }

        Race<Words512, Words> a = new(_firstSum),
            b = a,
            c = a,
            d = a;
        for (int l = 1; l < _clusters; l++)
        {
            Words ofA = default,
                ofB = default,
                ofC = default,
                ofD = default;
            for (var index = indices; index < end; index += VectorsPerTile)
            {
                var table = *page++;
                ofA += Avx512BW.PermuteVar32x16(table, index[0]);
                ofB += Avx512BW.PermuteVar32x16(table, index[1]);
                ofC += Avx512BW.PermuteVar32x16(table, index[2]);
                ofD += Avx512BW.PermuteVar32x16(table, index[3]);
            }

            var cluster = Vector512.Create((ushort)l);
            a.Enter(ofA, cluster);
            b.Enter(ofB, cluster);
            c.Enter(ofC, cluster);
            d.Enter(ofD, cluster);
        }

        var lead = Vector512.Create(least);
        Vector512.Narrow(a.Winner(lead), b.Winner(lead)).Store(result);
        Vector512.Narrow(c.Winner(lead), d.Winner(lead)).Store(result + 64);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Words Widened(byte* codes) => Avx512BW.ConvertToVector512UInt16(Vector256.Load(codes));
}
