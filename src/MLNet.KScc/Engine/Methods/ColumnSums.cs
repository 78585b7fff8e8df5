using System.Numerics;

namespace MLNet.KScc.Engine.Methods;

/// <summary>
/// The sums over one column's category counts that are needed for the smoothing bandwidth (Eq. 7 of the k-SCC paper).
/// Each array has a number for each cluster.
/// </summary>
/// <param name="Totals">The sum of the cluster's counts.</param>
/// <param name="Squares">The sum of the squares of the cluster's counts.</param>
/// <param name="Present">How many of the cluster's counts are not 0.</param>
internal sealed record ColumnSums(double[] Totals, double[] Squares, double[] Present)
{
    public (Vector<double>, Vector<double>, Vector<double>) OfLane(int lane) =>
        (Lanes.Of(Totals.AsSpan())[lane], Lanes.Of(Squares.AsSpan())[lane], Lanes.Of(Present.AsSpan())[lane]);
}
