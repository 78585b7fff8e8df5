namespace MLNet.KScc.Engine.Wide;

/// <summary>
/// The k-SCC method for <see cref="WideRows"/>, whose columns with very many categories are stored apart. It gives the
/// same centres and distances as the ordinary method.
/// </summary>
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

/// <summary>
/// The distances for <see cref="WideRows"/>: an ordinary table for most columns, plus the centres of each wide column,
/// from which its distances are computed on demand.
/// </summary>
internal sealed class WideDistanceTable(Domain domain, int clusters) : DistanceTable(domain, clusters)
{
    public WideCentres[] Wide { get; set; } = [];

    /// <summary>
    /// The total distance of all rows from their clusters. Columns are added in their original order, so that rounding
    /// errors are the same as with an ordinary table.
    /// </summary>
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
