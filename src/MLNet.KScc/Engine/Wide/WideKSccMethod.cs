namespace MLNet.KScc.Engine.Wide;

/// <summary>k-SCC for <see cref="WideRows"/>. Its centres and distances equal those of the ordinary method.</summary>
internal sealed class WideKSccMethod : KSccMethod
{
    public override DistanceTable NewDistances(Domain domain, int clusters) => new WideDistanceTable(domain, clusters);

    public override void Describe(ClusterTable counts, ClusterTable centres, DistanceTable distances)
    {
        var wide = ((WideTable)counts).Wide;
        var summed = new ColumnSums?[counts.Domain.Columns.Length];
        foreach (var column in wide)
            summed[column.Column.Index] = column.Summary();
        double[] bandwidths = KernelCentres.Bandwidths(counts, summed);
        KernelCentres.Estimate(counts, bandwidths, centres);
        MeasureFromCentres(centres, Dissimilarity.Lin, distances);
        ((WideDistanceTable)distances).Wide = Array.ConvertAll(wide, column => new WideCentres(column, bandwidths));
    }
}

/// <summary>The distances of <see cref="WideRows"/>: an ordinary table, and the wide columns' centres.</summary>
internal sealed class WideDistanceTable(Domain domain, int clusters) : DistanceTable(domain, clusters)
{
    public WideCentres[] Wide { get; set; } = [];

    /// <summary>Adds each wide column at its own place among the others, so that the rounding is the same.</summary>
    public override double Cost(ClusterTable members)
    {
        double sum = 0;
        int from = 0;
        foreach (var (centres, counts) in Wide.Zip(((WideTable)members).Wide))
        {
            int to = Domain.Offsets[counts.Column.Index] * Stride;
            sum = centres.Cost(counts, Lanes.Dot(members.Values.AsSpan(from..to), Values.AsSpan(from..to), sum));
            from = to;
        }

        return Lanes.Dot(members.Values.AsSpan(from), Values.AsSpan(from), sum);
    }
}
