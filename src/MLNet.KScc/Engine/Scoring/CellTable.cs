using System.Numerics;

namespace MLNet.KScc.Engine.Scoring;

/// <summary>
/// A <see cref="DistanceTable"/> rounded to the same integers that training used, for scoring one row at a time. It has
/// an entry for each category of each column, which holds that category's distance from every cluster. After those
/// comes one more entry for each column, for categories that training never saw.
/// </summary>
internal sealed class CellTable
{
    private readonly int[] _values;
    private readonly int _everyRow;

    /// <param name="table">The distances.</param>
    /// <param name="bits">The distances are scaled so that a row's sum of them stays below 2 to this power.</param>
    /// <param name="clusters">
    /// The number of real clusters, which are the only ones that an unseen category adds a distance to. The table for
    /// silhouettes has an extra pseudo-cluster after them, for which an unseen category adds 0.
    /// </param>
    public CellTable(DistanceTable table, int bits, int clusters)
    {
        var domain = table.Domain;
        Scale = table.FixedPointScale(bits);
        Stride = Lanes.RoundUp(table.Clusters, Vector<int>.Count);
        Entries = domain.Entries + domain.Columns.Length;
        _everyRow = domain.EveryRow;
        _values = new int[checked(Entries * Stride)];
        for (int entry = 0; entry < domain.Entries; entry++)
        {
            for (int l = 0; l < table.Clusters; l++)
                _values[(entry * Stride) + l] = DistanceTable.ToFixedPoint(table[entry, l], Scale);
        }

        for (int j = 0; j < domain.Columns.Length; j++)
            _values
                .AsSpan(UnseenEntry(domain, j) * Stride, clusters)
                .Fill(DistanceTable.ToFixedPoint(table.Unseen[j], Scale));
    }

    /// <summary>The factor that the distances were multiplied by before they were rounded to whole numbers.</summary>
    public double Scale { get; }

    public int Stride { get; }

    public int Entries { get; }

    public int this[int entry, int lane] => _values[(entry * Stride) + lane];

    public static int UnseenEntry(Domain domain, int column) => domain.Entries + column;

    /// <summary>
    /// Adds up the distances of a row's entries, one entry for each column. It writes one sum for each cluster, padded
    /// to <see cref="Stride"/> numbers.
    /// </summary>
    [MethodImpl(Hot.Loop)]
    public void Sum(ReadOnlySpan<int> entries, Span<int> sums)
    {
        var values = Lanes.Of(_values.AsSpan());
        var results = Lanes.Of(sums);
        for (int lane = 0; lane < results.Length; lane++)
        {
            var sum = values[(_everyRow * results.Length) + lane];
            foreach (int entry in entries)
                sum += values[(entry * results.Length) + lane];
            results[lane] = sum;
        }
    }
}
