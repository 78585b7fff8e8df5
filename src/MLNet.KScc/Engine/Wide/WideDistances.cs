using System.Numerics;
using System.Runtime.InteropServices;

namespace MLNet.KScc.Engine.Wide;

/// <summary>
/// Adds the distances of the wide columns (those with very many categories; see <see cref="WideRows"/>) to the sums
/// that the exact assignment kernel makes for the other columns. A category's distances are computed only when a row
/// needs them. Most rows never do, because the faster <see cref="Screen"/> has already found their nearest cluster.
/// </summary>
/// <param name="columns">The wide columns.</param>
/// <param name="vectors">How many SIMD vectors are needed to hold one row's distances from all clusters.</param>
internal sealed class WideDistances(WideColumn[] columns, int vectors) : IExtraDistances
{
    /// <summary>
    /// For each column and each group of equally frequent categories, the distances from all clusters of a category
    /// that occurs in none of them.
    /// </summary>
    private readonly Vector<int>[][] _lacking = Array.ConvertAll(columns, column =>
        new Vector<int>[column.Measure.WithinGroup.Length * vectors]
    );
    private WideCentres[] _centres = [];
    private double _scale;

    public long Load(DistanceTable distances, double scale)
    {
        _centres = ((WideDistanceTable)distances).Wide;
        _scale = scale;
        long lead = 0;
        for (int w = 0; w < columns.Length; w++)
            lead += _centres[w].WriteLacking(Numbers(_lacking[w]), vectors * Vector<int>.Count, scale);
        return lead;
    }

    [MethodImpl(Hot.Loop)]
    public void AddTo(Span<Vector<int>> sums, int firstRow)
    {
        for (int w = 0; w < columns.Length; w++)
        {
            var codes = columns[w].CodeOfRow;
            var groupOf = columns[w].Measure.GroupOf;
            for (int row = firstRow, at = 0; at < sums.Length; row++, at += vectors)
            {
                // The code after the last category is an ignored blank, which adds nothing.
                if (codes[row] >= groupOf.Length)
                    continue;
                var ofRow = sums.Slice(at, vectors);
                var lacking = _lacking[w].AsSpan(groupOf[codes[row]] * vectors, vectors);
                for (int lane = 0; lane < ofRow.Length; lane++)
                    ofRow[lane] += lacking[lane];
                _centres[w].Correct(Numbers(ofRow), Numbers(lacking), codes[row], _scale);
            }
        }
    }

    private static Span<int> Numbers(Span<Vector<int>> values) => MemoryMarshal.Cast<Vector<int>, int>(values);
}
