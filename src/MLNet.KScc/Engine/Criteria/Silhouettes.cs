using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace MLNet.KScc.Engine.Criteria;

/// <summary>
/// The exact silhouette (Definitions 9 and 10 of the k-SCC paper) in linear time. A row's silhouette, from -1 to 1,
/// says how much nearer the row is on average to the rows of its own cluster than to those of its neighbour, the next
/// nearest cluster.
/// </summary>
/// <remarks>
/// No pairs of rows are needed. A row's mean dissimilarity from a cluster's rows is a sum over columns, and each term
/// depends only on the row's category and the cluster's counts.
/// </remarks>
internal static class Silhouettes
{
    /// <summary>
    /// The precision of the whole-number sums over <see cref="Table"/>. They are never converted to floats, so they can
    /// use all 31 bits of an int.
    /// </summary>
    public const int Bits = 31;

    /// <summary>
    /// Each category's mean dissimilarity from each cluster's rows. After the real clusters the table has one
    /// pseudo-cluster, which holds a cell's dissimilarity from itself, so that a row can be left out of its own
    /// cluster's mean. That value is 0 except for an ignored blank, which is treated as a random draw from its column.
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

        // The EM algorithm can leave a cluster without rows. Such a cluster gets the greatest possible dissimilarity,
        // so that it is no row's neighbour.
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

    /// <summary>
    /// A row's silhouette (Eq. 18 of the paper) and its neighbour. For each cluster, <paramref name="sums"/> holds the
    /// sum of the values in <see cref="Table"/> for the row's categories.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double OfRow(ReadOnlySpan<int> sums, int cluster, ReadOnlySpan<double> sizes, out int neighbour)
    {
        long least = long.MaxValue;
        for (int l = 0; l < sizes.Length; l++)
        {
            // The mask has all bits set for the row's own cluster, which excludes that cluster from the minimum without
            // a branch.
            long ownMask = (long)((l ^ cluster) - 1) >> 63;
            least = Lanes.Min(least, (((long)sums[l] << 32) + l) | (ownMask & long.MaxValue));
        }

        neighbour = (int)least;
        return OfRow(sums, cluster, sizes, (int)(least >> 32));
    }

    /// <summary>
    /// A row's silhouette (Eq. 18 of the paper), where <paramref name="least"/> is the row's mean dissimilarity from
    /// its neighbour.
    /// </summary>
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

    /// <summary>
    /// The mean silhouette of each cluster's rows. The labels are each row's cluster, in an array for each block.
    /// </summary>
    public static double[] ByCluster(
        RowSet rows,
        ushort[][] labels,
        ClusterTable members,
        Dissimilarity dissimilarity,
        Workers workers
    )
    {
        var kernel = new SumKernel(rows, members.Clusters + 1);
        kernel.Load(Table(members, dissimilarity), Bits);

        // The blocks' sums are added in the order of the blocks, so that the threads' timing cannot change the
        // rounding.
        double[] sums = Arrays.ColumnSums(
            workers.Map(labels.Length, b => SumBlock(rows.Blocks[b], labels[b], kernel, members))
        );
        return [.. sums.Select((sum, l) => members.Sizes[l] > 0 ? sum / members.Sizes[l] : 0)];
    }

    /// <summary>The mean silhouette of all rows (Eq. 19 of the paper), computed from the clusters' means.</summary>
    public static double Mean(ReadOnlySpan<double> byCluster, ReadOnlySpan<double> sizes) =>
        Lanes.Dot(byCluster, sizes) / Lanes.Sum(sizes);

    /// <summary>For each cluster, the weighted sum of the silhouettes of its rows in one block.</summary>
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

            // Find the least sum among the other clusters. The vector elements for the row's own cluster and for the
            // padding get all bits set, so that as unsigned numbers they are never the least.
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
