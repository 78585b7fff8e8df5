namespace MLNet.KScc.Engine.Scoring;

/// <summary>
/// The trained clusters under their final numbers, with everything that is needed to score a row. The search that found
/// them may have had them in another order, which <see cref="Precedence"/> records.
/// </summary>
internal sealed class FittedClusters(
    SearchSettings settings,
    ClusterTable basis,
    ClusterTable members,
    int[] precedence,
    double[] silhouettes,
    Grid? grid = null
)
{
    // Rounding makes the last bit of a sum across clusters depend on their order, and that bit could decide a tie. So
    // the distances are worked out with the clusters in the order that they had in the search.
    private readonly Lazy<CellTable> _distances = new(() =>
        new(
            grid?.Distances(members.Domain) ?? settings.Algorithm.Describe(basis.Select(precedence)).Distances,
            SumKernel.DistanceBits,
            members.Clusters
        )
    );
    private readonly Lazy<CellTable> _meanDissimilarities = new(() =>
        new(Silhouettes.Table(members, settings.SilhouetteDissimilarity), Silhouettes.Bits, members.Clusters)
    );

    public SearchSettings Settings => settings;

    public FitKind Kind { get; } = FitKind.Of(settings);

    /// <inheritdoc cref="Partition.Basis"/>
    public ClusterTable Basis => basis;

    /// <inheritdoc cref="Partition.Members"/>
    public ClusterTable Members => members;

    /// <inheritdoc cref="FitKind.Profile"/>
    public ClusterTable Profile => Kind.Profile(Basis, Members);

    /// <summary>
    /// The clusters' final numbers, in the order that the clusters had in the search. If a row is equally near to
    /// several, the first in this order wins.
    /// </summary>
    public int[] Precedence => precedence;

    public double[] ClusterSilhouettes => silhouettes;

    /// <summary>The cuts, if the clusters were cut from dimensions. Its cells are in the order of the search.</summary>
    public Grid? Grid => grid;

    public Domain Domain => Members.Domain;

    public int Clusters => Members.Clusters;

    /// <summary>
    /// How many clusters have rows. A latent class may be the most probable class of no row, and such classes are
    /// numbered last.
    /// </summary>
    public int FilledClusters => Clusters - Members.Sizes.Count(0);

    /// <summary>The distances from the centres, with the clusters in the order of <see cref="Precedence"/>.</summary>
    public CellTable Distances => _distances.Value;

    /// <summary>
    /// Each category's mean dissimilarity from each cluster's rows (<see cref="Silhouettes.Table"/>), with the clusters
    /// in their final order.
    /// </summary>
    public CellTable MeanDissimilarities => _meanDissimilarities.Value;

    /// <summary>Makes fitted clusters that keep the order that they have in the given tables.</summary>
    public static FittedClusters InGivenOrder(
        SearchSettings settings,
        ClusterTable basis,
        ClusterTable members,
        double[] silhouettes
    ) => new(settings, basis, members, [.. Enumerable.Range(0, members.Clusters)], silhouettes);

    /// <summary>
    /// Numbers the clusters from the largest to the smallest. Clusters of equal size are ordered by their category
    /// counts.
    /// </summary>
    public static FittedClusters From(Candidate candidate, SearchSettings settings)
    {
        var members = WideTable.Rejoin(candidate.Partition.Members);
        int Compare(int left, int right)
        {
            int order = members.Sizes[right].CompareTo(members.Sizes[left]);
            for (int entry = 0; order == 0 && entry < members.Domain.EveryRow; entry++)
                order = members[entry, right].CompareTo(members[entry, left]);
            return order;
        }

        int[] ranked = [.. Enumerable.Range(0, members.Clusters).Order(Comparer<int>.Create(Compare))];
        var basis =
            candidate.Partition.Basis == candidate.Partition.Members
                ? members
                : WideTable.Rejoin(candidate.Partition.Basis);
        return InGivenOrder(settings, basis, members, candidate.ClusterSilhouettes).Renumbered(ranked);
    }

    /// <summary>The cell of the <see cref="Grid"/> that a cluster is.</summary>
    public int CellOf(int cluster) => Array.IndexOf(Precedence, cluster);

    /// <summary>The same clusters under other numbers. Every row stays with the same cluster, even in a tie.</summary>
    public FittedClusters Renumbered(int[] order)
    {
        var renumbered = Members.Select(order);
        return new(
            Settings,
            Basis == Members ? renumbered : Basis.Select(order),
            renumbered,
            Array.ConvertAll(Precedence, l => Array.IndexOf(order, l)),
            Array.ConvertAll(order, l => ClusterSilhouettes[l]),
            Grid
        );
    }
}
