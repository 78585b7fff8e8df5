namespace MLNet.KScc.Engine;

/// <summary>A search's result with its clusters in their final order: all that scoring a row needs.</summary>
internal sealed class FittedClusters
{
    private readonly Lazy<CellTable> _distances;
    private readonly Lazy<CellTable> _meanDissimilarities;

    public FittedClusters(
        SearchSettings settings,
        ClusterTable basis,
        ClusterTable members,
        int[] precedence,
        double[] silhouettes
    )
    {
        (Settings, Basis, Members, Precedence, ClusterSilhouettes) = (
            settings,
            basis,
            members,
            precedence,
            silhouettes
        );
        _distances = new(() => new CellTable(DistancesAsInTheSearch(), SumKernel.DistanceBits, Clusters));
        _meanDissimilarities = new(() =>
            new CellTable(Silhouettes.Table(members, settings.SilhouetteDissimilarity), Silhouettes.Bits, Clusters)
        );
    }

    public SearchSettings Settings { get; }

    /// <inheritdoc cref="Partition.Basis"/>
    public ClusterTable Basis { get; }

    /// <inheritdoc cref="Partition.Members"/>
    public ClusterTable Members { get; }

    /// <summary>
    /// The counts to describe the clusters by. Where rows are shared, giving each wholly to its likeliest class would
    /// make overlapping classes look more distinct than they are.
    /// </summary>
    public ClusterTable Profile => Settings.Algorithm.SharesRows ? Basis : Members;

    /// <summary>
    /// The clusters in the order that they had in the search. Of equally near ones, the first here wins.
    /// </summary>
    public int[] Precedence { get; }

    public double[] ClusterSilhouettes { get; }

    public Domain Domain => Members.Domain;

    public int Clusters => Members.Clusters;

    /// <summary>Distances from the centres, with the lanes in order of <see cref="Precedence"/>.</summary>
    public CellTable Distances => _distances.Value;

    /// <summary>The silhouette's table, with the lanes in the clusters' final order.</summary>
    public CellTable MeanDissimilarities => _meanDissimilarities.Value;

    /// <summary>Numbers the clusters from the largest down, and those of equal size by their counts.</summary>
    public static FittedClusters From(Candidate candidate, SearchSettings settings)
    {
        var (basis, members, _) = WideColumn.Rejoin(candidate.Partition, candidate.Domain);
        int Compare(int left, int right)
        {
            int order = members.Sizes[right].CompareTo(members.Sizes[left]);
            for (int entry = 0; order == 0 && entry < members.Domain.EveryRow; entry++)
                order = members[entry, right].CompareTo(members[entry, left]);
            return order;
        }

        int[] ranked = [.. Enumerable.Range(0, members.Clusters).Order(Comparer<int>.Create(Compare))];
        var precedence = new int[ranked.Length];
        for (int l = 0; l < ranked.Length; l++)
            precedence[ranked[l]] = l;

        var renumbered = members.Select(ranked);
        return new FittedClusters(
            settings,
            ReferenceEquals(basis, members) ? renumbered : basis.Select(ranked),
            renumbered,
            precedence,
            Array.ConvertAll(ranked, l => candidate.ClusterSilhouettes[l])
        );
    }

    /// <summary>The same clusters in another order. Every row keeps its cluster, in a tie too.</summary>
    public FittedClusters Renumbered(int[] order) =>
        new(
            Settings,
            Basis.Select(order),
            Members.Select(order),
            Array.ConvertAll(Precedence, l => Array.IndexOf(order, l)),
            Array.ConvertAll(order, l => ClusterSilhouettes[l])
        );

    // Sums across clusters depend on their order in the last bit, and that could decide a tie.
    private DistanceTable DistancesAsInTheSearch() => Settings.Algorithm.Describe(Basis.Select(Precedence)).Distances;
}
