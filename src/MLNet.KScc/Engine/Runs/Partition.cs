namespace MLNet.KScc.Engine.Runs;

/// <summary>The clusters that a run ended with.</summary>
/// <param name="Basis">The counts that the centres are made from.</param>
/// <param name="Members">
/// The counts of the rows that are nearest to each centre. They equal the basis if the run converged. They differ from
/// it if the run went round in a cycle or reached its limit of iterations, and for soft classes.
/// </param>
/// <param name="Cost">Eq. 16: the summed distance of the rows from their centres.</param>
internal sealed record Partition(ClusterTable Basis, ClusterTable Members, double Cost)
{
    public int Clusters => Basis.Clusters;

    /// <summary>The likelihood figures, if the clusters were fitted by maximum likelihood.</summary>
    public MixtureFit? Fit { get; init; }

    /// <summary>Gives each row to its nearest cluster, and returns the labels in an array for each block.</summary>
    public static ushort[][] Labels(RowSet rows, DistanceTable distances, Kernel kernel, Workers workers)
    {
        var assigner = new Assigner(rows, distances.Clusters, kernel, workers);
        assigner.Assign(distances, members: null);
        return assigner.Labels;
    }

    /// <summary>
    /// Gives each row to the likeliest of some soft classes, which are given by their expected counts.
    /// </summary>
    public static Partition OfSoftClasses(RowSet rows, ClusterTable basis, Kernel kernel, Workers workers)
    {
        var distances = MixtureMethod.Instance.Describe(basis).Distances;
        var members = new ClusterTable(rows.Domain, basis.Clusters);
        new Assigner(rows, basis.Clusters, kernel, workers).Assign(distances, members);
        return new Partition(basis, members, distances.Cost(members));
    }
}
