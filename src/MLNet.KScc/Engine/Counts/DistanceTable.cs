namespace MLNet.KScc.Engine;

/// <summary>What each cell adds to a row's distance from each cluster. No value is negative.</summary>
internal sealed class DistanceTable(Domain domain, int clusters) : ClusterTable(domain, clusters)
{
    /// <summary>What a category that training never saw adds, by column. It is the same for every cluster.</summary>
    public double[] Unseen { get; } = new double[domain.Columns.Length];

    /// <summary>No row's distance is above this.</summary>
    public double Bound { get; set; }

    /// <summary>Eq. 16: the summed distance of the counted rows from their own clusters.</summary>
    public double Cost(ClusterTable members)
    {
        double sum = 0;
        int from = 0;
        for (int w = 0; w < Domain.Wide.Length; w++)
        {
            int to = Domain.Offsets[Domain.Wide[w].Index] * Stride;
            sum = WideCentres[w]
                .Cost(members.Wide[w], Lanes.Dot(members.Values.AsSpan(from..to), Values.AsSpan(from..to), sum));
            from = to;
        }

        return Lanes.Dot(members.Values.AsSpan(from), Values.AsSpan(from), sum);
    }

    /// <summary>The power of two that turns distances into whole numbers whose sums stay below 2^bits.</summary>
    public double FixedPointScale(int bits)
    {
        // Each entry may round up by a half, and a tie is broken by adding one.
        double room = (1L << bits) - Domain.Columns.Length - 2;
        return Bound > 0 ? Math.ScaleB(1, Math.ILogB(room / Bound)) : 1;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int ToFixedPoint(double distance, double scale) => (int)((distance * scale) + 0.5);
}
