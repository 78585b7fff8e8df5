namespace MLNet.KScc.Engine.Search;

/// <summary>
/// The best partition for one number of clusters k, with the statistics by which it is compared with other k.
/// </summary>
/// <param name="Partition">The clusters.</param>
/// <param name="ClusterSilhouettes">The mean silhouette of each cluster's rows.</param>
/// <param name="Icl">The integrated classification likelihood, for the latent class method only.</param>
internal sealed record Candidate(Partition Partition, double[] ClusterSilhouettes, double? Icl)
{
    public int Clusters => Partition.Clusters;

    /// <summary>The mean silhouette of all rows (Eq. 19 of the k-SCC paper).</summary>
    public double Silhouette { get; } = Silhouettes.Mean(ClusterSilhouettes, Partition.Members.Sizes);

    /// <summary>
    /// How well the clusters are found again in random halves of the rows. It is null unless k is chosen by that test.
    /// </summary>
    public Replication? Replication { get; init; }

    public Standing Standing { get; init; }

    /// <summary>
    /// Whether the test on random halves of the rows chose this k. It is always false if k is chosen in another way.
    /// </summary>
    public bool IsChosen { get; init; }

    public double SmallestSize => Partition.Members.Sizes.ToArray().Min();

    /// <inheritdoc cref="FitKind.Merit"/>
    public double Merit { get; init; }

    public CandidateFigures Figures =>
        new(Clusters, Silhouette, Partition.Cost, Icl)
        {
            Mixture = Partition.Fit,
            Replication = Replication,
            Standing = Standing,
        };

    /// <summary>
    /// The candidate with the highest <see cref="Merit"/> (line 12 of Algorithm 1 in the k-SCC paper). In a tie the
    /// first wins, which has the smaller k.
    /// </summary>
    public static Candidate Best(IEnumerable<Candidate> candidates) =>
        candidates.MaxBy(candidate => Math.Round(candidate.Merit, 12))!;
}

/// <summary>The figures of a <see cref="Candidate"/> without its clusters. A model saves these for every k.</summary>
internal sealed record CandidateFigures(int Clusters, double Silhouette, double Cost, double? Icl)
{
    /// <inheritdoc cref="Partition.Fit"/>
    public MixtureFit? Mixture { get; init; }

    /// <inheritdoc cref="Candidate.Replication"/>
    public Replication? Replication { get; init; }

    public Standing Standing { get; init; }
}
