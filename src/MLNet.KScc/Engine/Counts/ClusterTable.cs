using System.Numerics;
using System.Runtime.InteropServices;

namespace MLNet.KScc.Engine;

/// <summary>
/// A number for each entry (a category of a column) and cluster: counts, centres or distances. Counts are whole
/// multiples of 2^-20 and far below 2^53 of those, so they add exactly, in any order.
/// </summary>
internal class ClusterTable
{
    public ClusterTable(Domain domain, int clusters)
    {
        Domain = domain;
        Clusters = clusters;
        Stride = Lanes.RoundUp(clusters, Vector<double>.Count);
        Values = new double[checked(domain.Entries * Stride)];
    }

    /// <summary>Among counts, those of each of <see cref="Domain.Wide"/>.</summary>
    public WideCounts[] Wide => field ??= Array.ConvertAll(Domain.Wide, column => new WideCounts(column, Clusters));

    /// <summary>Among centres and distances, those of each of <see cref="Domain.Wide"/>.</summary>
    public WideCentres[] WideCentres { get; set; } = [];

    public Domain Domain { get; }

    public int Clusters { get; }

    /// <summary>The distance between entries in <see cref="Values"/>: whole vectors, padded with zeros.</summary>
    public int Stride { get; }

    public double[] Values { get; }

    /// <summary>Among counts, each cluster's size.</summary>
    public Span<double> Sizes => Entry(Domain.EveryRow);

    public bool HasEmptyCluster => Sizes.Contains(0);

    public ref double this[int entry, int cluster]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => ref Values[(entry * Stride) + cluster];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<double> Entry(int entry) => Values.AsSpan(entry * Stride, Clusters);

    /// <summary>The entries of a column's categories, without that of its ignored blanks.</summary>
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

    public void Clear()
    {
        Array.Clear(Values);
        foreach (var wide in Wide)
            wide.Clear();
    }

    public void CopyFrom(ClusterTable other)
    {
        other.Values.CopyTo(Values, 0);
        for (int w = 0; w < Wide.Length; w++)
            Wide[w].CopyFrom(other.Wide[w]);
    }

    public ClusterTable Copy()
    {
        var copy = new ClusterTable(Domain, Clusters);
        copy.CopyFrom(this);
        return copy;
    }

    /// <summary>A table of the given clusters, in the given order.</summary>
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

    /// <summary>The counts of all clusters as one.</summary>
    public ClusterTable Pooled()
    {
        var pooled = new ClusterTable(Domain, 1);
        for (int entry = 0; entry < Domain.Entries; entry++)
        {
            foreach (double count in Entry(entry))
                pooled[entry, 0] += count;
        }

        return pooled;
    }

    public bool SameAs(ClusterTable other) =>
        MemoryMarshal.AsBytes(Values.AsSpan()).SequenceEqual(MemoryMarshal.AsBytes(other.Values.AsSpan()))
        && (Wide is [] || Wide.Zip(other.Wide).All(pair => pair.First.SameAs(pair.Second)));

    /// <summary>A hash of the values, to recognise a state that a run has been in before.</summary>
    [MethodImpl(Hot.Loop)]
    public ulong Fingerprint()
    {
        Vector<ulong> sums = default, salts = default, step = new(SplitMix.Step);
        foreach (var bits in MemoryMarshal.Cast<double, Vector<ulong>>(Values))
            sums += SplitMix.Mix(bits + (salts += step));
        ulong hash = 0;
        for (int lane = 0; lane < Vector<ulong>.Count; lane++)
            hash = SplitMix.Mix(hash) + sums[lane];
        foreach (var wide in Wide)
            hash = SplitMix.Mix(hash) + wide.Fingerprint;
        return hash;
    }
}
