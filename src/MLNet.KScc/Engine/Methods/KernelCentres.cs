using System.Numerics;

namespace MLNet.KScc.Engine.Methods;

/// <summary>
/// The cluster centres of k-SCC (Definitions 3 to 5 of the k-SCC paper): for each cluster, a smoothed probability of
/// each category. "Kernel" here means a statistical smoothing function, not a SIMD routine.
/// </summary>
internal static class KernelCentres
{
    /// <summary>
    /// Each cluster's bandwidth (Eq. 7 of the paper), which is how strongly its centre is smoothed, clamped to [0, 1].
    /// At 0 the centre is the cluster's own category frequencies, and at 1 all categories that occur in the cluster are
    /// equally probable.
    /// </summary>
    /// <param name="counts">The clusters' counts.</param>
    /// <param name="summed">For each column, sums to use in place of its counts, or null to use the counts.</param>
    [MethodImpl(Hot.Loop)]
    public static double[] Bandwidths(ClusterTable counts, ColumnSums?[]? summed = null)
    {
        var spread = new double[counts.Stride];
        var peakedness = new double[counts.Stride];
        int vectors = counts.Stride / Vector<double>.Count;
        for (int j = 0; j < counts.Domain.Columns.Length; j++)
        {
            var column = Lanes.Of(counts.Categories(j));
            for (int lane = 0; lane < vectors; lane++)
            {
                var (total, squares, present) = summed?[j]?.OfLane(lane) ?? Summarise(column, lane, vectors);
                var known = Vector.GreaterThan(total, Vector<double>.Zero);
                var purity = squares / (total * total);
                Lanes.Of(spread.AsSpan())[lane] += Where(known, Vector<double>.One - purity);
                Lanes.Of(peakedness.AsSpan())[lane] += Where(known, purity - (Vector<double>.One / present));
            }
        }

        var bandwidths = new double[counts.Stride];
        for (int l = 0; l < counts.Clusters; l++)
        {
            double divisor = Math.Max(0, counts.Sizes[l] - 1) * peakedness[l];
            bandwidths[l] =
                spread[l] <= 0 ? 0
                : divisor <= spread[l] ? 1
                : spread[l] / divisor;
        }

        return bandwidths;
    }

    /// <summary>
    /// Computes the centres (Eq. 10 of the paper). Each is a blend of the cluster's category frequencies (Eq. 3) and a
    /// uniform distribution over the categories that occur in the cluster. If blanks are ignored and a cluster has only
    /// blanks in a column, its centre there is the column's overall distribution.
    /// </summary>
    [MethodImpl(Hot.Loop)]
    public static void Estimate(ClusterTable counts, double[] bandwidthOf, ClusterTable centres)
    {
        var bandwidths = Lanes.Of(bandwidthOf.AsSpan());
        int vectors = bandwidths.Length;
        for (int j = 0; j < counts.Domain.Columns.Length; j++)
        {
            double[] overall = counts.Domain.Columns[j].Shares;
            var column = Lanes.Of(counts.Categories(j));
            var centre = Lanes.Of(centres.Categories(j));
            for (int lane = 0; lane < vectors; lane++)
            {
                var (total, _, present) = Summarise(column, lane, vectors);
                var even = bandwidths[lane] / present;
                var perRow = (Vector<double>.One - bandwidths[lane]) / total;
                var unknown = Vector.Equals(total, Vector<double>.Zero);
                for (int v = 0, i = lane; v < overall.Length; v++, i += vectors)
                {
                    var share = Where(Vector.GreaterThan(column[i], Vector<double>.Zero), even + (column[i] * perRow));
                    centre[i] = Vector.ConditionalSelect(unknown, new Vector<double>(overall[v]), share);
                }
            }
        }
    }

    /// <summary>A column's <see cref="ColumnSums"/> for the clusters that share one SIMD vector.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (Vector<double> Total, Vector<double> Squares, Vector<double> Present) Summarise(
        Span<Vector<double>> column,
        int lane,
        int vectors
    )
    {
        Vector<double> total = default,
            squares = default,
            present = default;
        for (int i = lane; i < column.Length; i += vectors)
        {
            total += column[i];
            squares += column[i] * column[i];
            present += Where(Vector.GreaterThan(column[i], Vector<double>.Zero), Vector<double>.One);
        }

        return (total, squares, present);
    }

    /// <summary>Keeps the value in the vector elements where the condition holds, and gives 0 in the others.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> Where(Vector<long> condition, Vector<double> value) =>
        Vector.AsVectorDouble(condition) & value;
}
