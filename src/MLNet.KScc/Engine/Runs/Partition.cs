namespace MLNet.KScc.Engine.Runs;

/// <summary>The clusters that one run of a clustering algorithm ended with.</summary>
/// <param name="Basis">The count of each category in each cluster, from which the centres are computed.</param>
/// <param name="Members">
/// The category counts of the rows that are nearest to each centre. They equal <paramref name="Basis"/> if the run
/// converged. They differ if the run went round in a cycle or reached its limit of iterations, or if the clusters are
/// soft classes, which share each row by probability.
/// </param>
/// <param name="Cost">The summed distance of the rows from their centres (Eq. 16 of the k-SCC paper).</param>
internal sealed record Partition(ClusterTable Basis, ClusterTable Members, double Cost)
{
    public int Clusters => Basis.Clusters;

    /// <summary>The likelihood figures, if the clusters were fitted by maximum likelihood.</summary>
    public MixtureFit? Fit { get; init; }

    /// <summary>
    /// Finds each row's nearest cluster, and returns the clusters' indexes in one array for each block of rows.
    /// </summary>
    public static ushort[][] Labels(RowSet rows, DistanceTable distances, Kernel kernel, Workers workers)
    {
        var assigner = new Assigner(rows, distances.Clusters, kernel, workers);
        assigner.Assign(distances, members: null);
        return assigner.Labels;
    }

    /// <summary>
    /// Makes a partition from soft classes, by assigning each row to its most probable class. The classes are given as
    /// their expected category counts, in <paramref name="basis"/>.
    /// </summary>
    public static Partition OfSoftClasses(RowSet rows, ClusterTable basis, Kernel kernel, Workers workers)
    {
        var distances = MixtureMethod.Instance.Describe(basis).Distances;
        var members = new ClusterTable(rows.Domain, basis.Clusters);
        new Assigner(rows, basis.Clusters, kernel, workers).Assign(distances, members);
        return new Partition(basis, members, distances.Cost(members));
    }
}
