using System.Numerics;

namespace MLNet.KScc.Engine;

/// <summary>
/// A <see cref="DistanceTable"/> in the kernels' whole numbers, for rows that arrive one at a time. After the
/// domain's entries it has one for each column's unseen categories.
/// </summary>
internal sealed class CellTable
{
    private readonly int[] _values;
    private readonly int _everyRow;

    /// <param name="table">The distances.</param>
    /// <param name="bits">Sums stay below 2 to this power.</param>
    /// <param name="clusters">How many leading lanes an unseen category counts in.</param>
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

    public double Scale { get; }

    public int Stride { get; }

    public int Entries { get; }

    public int this[int entry, int lane] => _values[(entry * Stride) + lane];

    public static int UnseenEntry(Domain domain, int column) => domain.Entries + column;

    /// <summary>Sums a row's entries, one for each column, into <see cref="Stride"/> numbers.</summary>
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
