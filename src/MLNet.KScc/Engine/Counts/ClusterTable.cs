using System.Numerics;
using System.Runtime.InteropServices;

namespace MLNet.KScc.Engine.Counts;

/// <summary>
/// A table with one number for each entry and each cluster, where an entry is one category of one column (see
/// <see cref="Domain"/>). It is used for counts of rows, for cluster centres and for distances.
/// </summary>
/// <remarks>
/// A count is a sum of row weights. The weights are whole multiples of 2^-20, and their total fits a double's 53 bits,
/// so counts add exactly in any order. Only the expected counts of latent classes, which the EM algorithm makes, are
/// arbitrary fractions.
/// </remarks>
internal class ClusterTable(Domain domain, int clusters)
{
    public Domain Domain { get; } = domain;

    public int Clusters { get; } = clusters;

    /// <summary>
    /// How many numbers an entry takes up in <see cref="Values"/>: one for each cluster, padded with zeros to whole
    /// vectors.
    /// </summary>
    public int Stride { get; } = StrideFor(clusters);

    public double[] Values { get; } = new double[checked(domain.Entries * StrideFor(clusters))];

    /// <summary>Each cluster's size, if this is a table of counts.</summary>
    public Span<double> Sizes => Entry(Domain.EveryRow);

    public bool HasEmptyCluster => Sizes.Contains(0);

    /// <summary>The indexes of the clusters that have rows, if this is a table of counts.</summary>
    public int[] NonEmptyClusters => [.. Enumerable.Range(0, Clusters).Where(l => Sizes[l] > 0)];

    public ref double this[int entry, int cluster]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => ref Values[(entry * Stride) + cluster];
    }

    /// <summary>The <see cref="Stride"/> of a table with the given number of clusters.</summary>
    public static int StrideFor(int clusters) => Lanes.RoundUp(clusters, Vector<double>.Count);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<double> Entry(int entry) => Values.AsSpan(entry * Stride, Clusters);

    /// <summary>
    /// The values of a column's categories for all clusters. If the column ignores blank cells, the extra entry that it
    /// has for them is not included.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<double> Categories(int column) =>
        Values.AsSpan(Domain.Offsets[column] * Stride, Domain.Columns[column].Categories * Stride);

    /// <summary>One cluster's values for a column's categories.</summary>
    public double[] Categories(int column, int cluster)
    {
        var values = new double[Domain.Columns[column].Categories];
        for (int v = 0; v < values.Length; v++)
            values[v] = this[Domain.Offsets[column] + v, cluster];
        return values;
    }

    public virtual void Clear() => Array.Clear(Values);

    public virtual void CopyFrom(ClusterTable other) => other.Values.CopyTo(Values, 0);

    public ClusterTable Copy()
    {
        var copy = NewEmpty();
        copy.CopyFrom(this);
        return copy;
    }

    /// <summary>A new table of the given clusters, in the given order.</summary>
    public ClusterTable Select(IReadOnlyList<int> clusters)
    {
        var selected = new ClusterTable(Domain, clusters.Count);
        for (int entry = 0; entry < Domain.Entries; entry++)
        {
            for (int l = 0; l < selected.Clusters; l++)
                selected[entry, l] = this[entry, clusters[l]];
        }

        return selected;
    }

    /// <summary>A new table of one cluster, with the counts of all clusters added up.</summary>
    public ClusterTable Pooled()
    {
        var pooled = new ClusterTable(Domain, 1);
        for (int entry = 0; entry < Domain.Entries; entry++)
            pooled[entry, 0] = Lanes.Sum(Entry(entry));
        return pooled;
    }

    public virtual bool SameAs(ClusterTable other) =>
        MemoryMarshal.AsBytes(Values.AsSpan()).SequenceEqual(MemoryMarshal.AsBytes(other.Values.AsSpan()));

    /// <summary>
    /// A hash of the values. A run of the algorithm uses it to notice that it has returned to an earlier state.
    /// </summary>
    [MethodImpl(Hot.Loop)]
    public virtual ulong Fingerprint()
    {
        Vector<ulong> sums = default, salts = default, step = new(SplitMix.Step);
        foreach (var bits in MemoryMarshal.Cast<double, Vector<ulong>>(Values))
            sums += SplitMix.Mix(bits + (salts += step));
        ulong hash = 0;
        for (int lane = 0; lane < Vector<ulong>.Count; lane++)
            hash = SplitMix.Mix(hash) + sums[lane];
        return hash;
    }

    protected virtual ClusterTable NewEmpty() => new(Domain, Clusters);
}
