namespace MLNet.KScc.Engine.Search;

/// <summary>The best partition for one k, with the figures by which it competes against those of other k.</summary>
/// <param name="Partition">The clusters.</param>
/// <param name="ClusterSilhouettes">The mean silhouette of each cluster's rows.</param>
/// <param name="Icl">The integrated classification likelihood, for the latent class method only.</param>
internal sealed record Candidate(Partition Partition, double[] ClusterSilhouettes, double? Icl)
{
    public int Clusters => Partition.Clusters;

    /// <summary>Eq. 19: the mean silhouette of all rows.</summary>
    public double Silhouette { get; } = Silhouettes.Mean(ClusterSilhouettes, Partition.Members.Sizes);

    /// <summary>For shrunken classes, how well they are found again in random halves of the rows.</summary>
    public Replication? Replication { get; init; }

    public Standing Standing { get; init; }

    /// <summary>For shrunken classes, whether the fits to halves of the rows chose this k.</summary>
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
    /// Line 12 of Algorithm 1: the candidate of highest merit. In a tie the first wins, which has the smaller k.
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
