using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace MLNet.KScc.Engine;

/// <summary>
/// The exact silhouette (Definitions 9 and 10) in linear time. A row's mean dissimilarity from a cluster's rows is a
/// sum over columns, and each term depends only on the row's category and the cluster's counts.
/// </summary>
internal static class Silhouettes
{
    /// <summary>The table's sums need not fit a float, so they use all of an int.</summary>
    public const int Bits = 31;

    /// <summary>
    /// Each category's mean dissimilarity from each cluster's rows. One more column holds a row's dissimilarity from
    /// itself, which is not 0 for an ignored blank, since that stands for a distribution.
    /// </summary>
    [MethodImpl(Hot.Loop)]
    public static DistanceTable Table(ClusterTable members, Dissimilarity dissimilarity)
    {
        var domain = members.Domain;
        int self = members.Clusters;
        var sizes = members.Sizes;
        var masses = new ClusterTable(domain, self + 1);
        for (int j = 0; j < domain.Columns.Length; j++)
        {
            var column = domain.Columns[j];
            int first = domain.Offsets[j],
                blank = first + column.Categories;
            for (int v = 0; v < column.Categories; v++)
            {
                masses[first + v, self] = column.Shares[v];
                for (int l = 0; l < self; l++)
                {
                    double blanks = column.IgnoresBlanks ? members[blank, l] : 0;
                    masses[first + v, l] =
                        (members[first + v, l] + (blanks * column.Shares[v])) / (sizes[l] > 0 ? sizes[l] : 1);
                }
            }
        }

        var table = new DistanceTable(domain, self + 1);
        ClusteringMethod.MeasureFromCentres(masses, dissimilarity, table);
        for (int j = 0; j < domain.Columns.Length; j++)
        {
            var column = domain.Columns[j];
            int first = domain.Offsets[j];
            for (int v = 0; v < column.Categories; v++)
            {
                for (int l = 0; l <= self && column.IgnoresBlanks; l++)
                    table[first + column.Categories, l] += column.Shares[v] * table[first + v, l];
                table[first + v, self] = 0;
            }
        }

        // A class that is no row's likeliest is as far away as can be, so that it is no row's neighbour.
        for (int l = 0; l < self; l++)
        {
            for (int j = 0; j < domain.Columns.Length && sizes[l] == 0; j++)
            {
                for (int entry = domain.Offsets[j]; entry < domain.Offsets[j + 1]; entry++)
                    table[entry, l] = domain.Columns[j].Weight;
            }
        }

        return table;
    }

    /// <summary>Eq. 18, from a row's sums over <see cref="Table"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double OfRow(ReadOnlySpan<int> sums, int cluster, ReadOnlySpan<double> sizes, out int neighbour)
    {
        long least = long.MaxValue;
        for (int l = 0; l < sizes.Length; l++)
        {
            long ownMask = (long)((l ^ cluster) - 1) >> 63;
            least = Lanes.Min(least, (((long)sums[l] << 32) + l) | (ownMask & long.MaxValue));
        }

        neighbour = (int)least;
        return OfRow(sums, cluster, sizes, (int)(least >> 32));
    }

    /// <summary>The same, given the least sum of any other cluster.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double OfRow(ReadOnlySpan<int> sums, int cluster, ReadOnlySpan<double> sizes, int least)
    {
        double size = sizes[cluster];
        if (size <= 1 || sizes.Length == 1)
            return 0;

        // Both means are multiplied by the number of other rows in the cluster, which saves a division.
        double within = (sums[cluster] * size) - sums[sizes.Length],
            between = least * (size - 1);
        within = within > 0 ? within : 0;
        double greater = between > within ? between : within;
        return greater > 0 ? (between - within) / greater : 0;
    }

    public static double[] ByCluster(
        RowSet rows,
        ushort[][] labels,
        ClusterTable members,
        Dissimilarity dissimilarity,
        Workers workers
    )
    {
        var kernel = new SumKernel(rows, members.Clusters + 1);
        kernel.LoadForTiles(Table(members, dissimilarity), Bits, rows.Count);

        // Blocks are added in their own order, whichever thread finished first.
        var means = new double[members.Clusters];
        foreach (
            double[] ofBlock in workers.Map(labels.Length, b => SumBlock(rows.Blocks[b], labels[b], kernel, members))
        )
        {
            for (int l = 0; l < means.Length; l++)
                means[l] += ofBlock[l];
        }

        for (int l = 0; l < means.Length; l++)
            means[l] = members.Sizes[l] > 0 ? means[l] / members.Sizes[l] : 0;
        return means;
    }

    /// <summary>Eq. 19, from the clusters' means.</summary>
    public static double Mean(ReadOnlySpan<double> byCluster, ReadOnlySpan<double> sizes) =>
        Lanes.Dot(byCluster, sizes) / Lanes.Sum(sizes);

    [MethodImpl(Hot.Loop)]
    private static double[] SumBlock(RowBlock block, ushort[] labels, SumKernel kernel, ClusterTable members)
    {
        var sizes = members.Sizes;
        var totals = new double[sizes.Length];
        int stride = kernel.Stride;
        Span<int> sums =
            stride <= 64 ? stackalloc int[RowBlock.TileRows * stride] : new int[RowBlock.TileRows * stride];
        var numbers = new int[stride];
        for (int l = 0; l < stride; l++)
            numbers[l] = l < sizes.Length ? l : -1;
        var lanes = MemoryMarshal.Cast<int, Vector128<int>>(numbers)[..((sizes.Length + 3) / 4)];
        for (int row = 0; row < block.Count; row++)
        {
            int inTile = row & (RowBlock.TileRows - 1),
                own = labels[row];
            if (inTile == 0)
                kernel.SumTile(block, row / RowBlock.TileRows, sums);
            var ofRow = sums.Slice(inTile * stride, stride);

            // The row's own lane and those of no cluster become the greatest that there is, without a sign.
            var least = Vector128<uint>.AllBitsSet;
            for (int i = 0; i < lanes.Length; i++)
                least = Vector128.Min(
                    least,
                    (
                        MemoryMarshal.Cast<int, Vector128<int>>(ofRow)[i]
                        | Vector128.Equals(lanes[i], Vector128.Create(own))
                        | (lanes[i] >> 31)
                    ).AsUInt32()
                );
            least = Vector128.Min(least, Vector128.Shuffle(least, Vector128.Create(2u, 3, 0, 1)));
            least = Vector128.Min(least, Vector128.Shuffle(least, Vector128.Create(1u, 0, 3, 2)));
            totals[own] += block.Weight(row) * OfRow(ofRow, own, sizes, (int)least.ToScalar());
        }

        return totals;
    }
}
