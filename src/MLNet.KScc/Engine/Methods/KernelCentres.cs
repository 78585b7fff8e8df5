using System.Numerics;

namespace MLNet.KScc.Engine;

/// <summary>The probabilistic centre of a cluster (Definitions 3 to 5), for a vector of clusters at a time.</summary>
internal static class KernelCentres
{
    /// <summary>Eq. 7: each cluster's smoothing bandwidth, clamped to [0, 1].</summary>
    [MethodImpl(Hot.Loop)]
    public static double[] Bandwidths(ClusterTable counts)
    {
        var spread = new double[counts.Stride];
        var peakedness = new double[counts.Stride];
        int vectors = counts.Stride / Vector<double>.Count;
        for (int j = 0, w = 0; j < counts.Domain.Columns.Length; j++)
        {
            var column = Lanes.Of(counts.Categories(j));
            var wide = w < counts.Wide.Length && counts.Domain.Wide[w].Index == j ? counts.Wide[w++].Summary() : null;
            for (int lane = 0; lane < vectors; lane++)
            {
                var (total, squares, present) = wide?.OfLane(lane) ?? Summarise(column, lane, vectors);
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
    /// Eq. 10: a blend of the cluster's shares (Eq. 3) and equal shares for the categories in it. Where a cluster
    /// has only ignored blanks in a column, its centre is that column's overall distribution.
    /// </summary>
    [MethodImpl(Hot.Loop)]
    public static void Estimate(ClusterTable counts, ClusterTable centres)
    {
        double[] byCluster = Bandwidths(counts);
        centres.WideCentres = counts.Wide is []
            ? []
            : Array.ConvertAll(counts.Wide, wide => new WideCentres(wide, byCluster));
        var bandwidths = Lanes.Of(byCluster.AsSpan());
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

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> Where(Vector<long> condition, Vector<double> value) =>
        Vector.AsVectorDouble(condition) & value;
}
