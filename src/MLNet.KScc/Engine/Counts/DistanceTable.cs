namespace MLNet.KScc.Engine.Counts;

/// <summary>
/// For each category of each column, how much a cell with that category adds to a row's distance from each cluster. No
/// value is negative.
/// </summary>
internal class DistanceTable(Domain domain, int clusters) : ClusterTable(domain, clusters)
{
    /// <summary>
    /// For each column, what a category that training never saw adds to the distance from any cluster.
    /// </summary>
    public double[] Unseen { get; } = new double[domain.Columns.Length];

    /// <summary>An upper bound on any row's distance from any cluster.</summary>
    public double Bound { get; set; }

    /// <summary>
    /// The total distance of all rows from their own clusters, given each cluster's category counts (Eq. 16 of the
    /// k-SCC paper).
    /// </summary>
    public virtual double Cost(ClusterTable members) => Lanes.Dot(members.Values, Values);

    /// <summary>
    /// The power of two to multiply the distances by, so that after rounding to whole numbers a row's sum of them stays
    /// below 2^<paramref name="bits"/>.
    /// </summary>
    public double FixedPointScale(int bits)
    {
        // Leave room for each column's distance to be rounded up, and for the 1 that is added to a cluster's distance
        // when that cluster loses a tie in a prediction.
        double room = (1L << bits) - Domain.Columns.Length - 2;
        return Bound > 0 ? Math.ScaleB(1, Math.ILogB(room / Bound)) : 1;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int ToFixedPoint(double distance, double scale) => (int)((distance * scale) + 0.5);
}
