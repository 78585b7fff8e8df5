namespace MLNet.KScc.Engine.Wide;

/// <summary>
/// The category counts by cluster for <see cref="WideRows"/>: an ordinary table for most columns, plus sparse counts
/// for each wide column (one with very many categories).
/// </summary>
/// <param name="domain">The columns, with each wide one replaced by a stand-in of a single category.</param>
/// <param name="whole">The original columns, including the wide ones.</param>
/// <param name="wide">The wide columns, in their order.</param>
/// <param name="clusters">The number of clusters.</param>
internal sealed class WideTable(Domain domain, Domain whole, WideColumn[] wide, int clusters)
    : ClusterTable(domain, clusters)
{
    public WideCounts[] Wide { get; } = Array.ConvertAll(wide, column => new WideCounts(column, clusters));

    /// <summary>
    /// The same counts as one ordinary table of all columns, which may take far more memory. A table that is ordinary
    /// already is returned as it is.
    /// </summary>
    public static ClusterTable Rejoin(ClusterTable counts) => counts is WideTable apart ? apart.Rejoin() : counts;

    public override void Clear()
    {
        base.Clear();
        foreach (var counts in Wide)
            counts.Clear();
    }

    public override void CopyFrom(ClusterTable other)
    {
        base.CopyFrom(other);
        for (int w = 0; w < Wide.Length; w++)
            Wide[w].CopyFrom(((WideTable)other).Wide[w]);
    }

    public override bool SameAs(ClusterTable other) =>
        base.SameAs(other) && Wide.Zip(((WideTable)other).Wide).All(pair => pair.First.SameAs(pair.Second));

    public override ulong Fingerprint() =>
        Wide.Aggregate(base.Fingerprint(), (hash, counts) => SplitMix.Mix(hash) + counts.Fingerprint);

    protected override ClusterTable NewEmpty() => new WideTable(Domain, whole, wide, Clusters);

    private ClusterTable Rejoin()
    {
        var joined = new ClusterTable(whole, Clusters);
        for (int j = 0, w = 0; j < whole.Columns.Length; j++)
        {
            if (w < wide.Length && wide[w].Index == j)
                Wide[w++].WriteTo(joined, whole.Offsets[j]);
            else
                Values
                    .AsSpan((Domain.Offsets[j] * Stride)..(Domain.Offsets[j + 1] * Stride))
                    .CopyTo(joined.Values.AsSpan(whole.Offsets[j] * Stride));
        }

        Sizes.CopyTo(joined.Sizes);
        return joined;
    }
}
