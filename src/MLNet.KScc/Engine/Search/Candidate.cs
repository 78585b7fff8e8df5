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

    /// <summary>
    /// For a fit by maximum likelihood, its log-likelihood less the penalty of BIC or AIC: the criterion divided by -2.
    /// </summary>
    public double? Penalised { get; init; }

    /// <summary>For shrunken classes, what the halves of the rows say of them.</summary>
    public Replication? Replication { get; init; }

    public Standing Standing { get; init; }

    /// <summary>Whether the halves of the rows chose it.</summary>
    public bool IsChosen { get; init; }

    public double SmallestSize => Partition.Members.Sizes.ToArray().Min();

    /// <summary>The figure that chooses k otherwise. The highest wins.</summary>
    public double Merit => Penalised ?? Icl ?? Silhouette;

    /// <summary>Line 12 of Algorithm 1. Of equally good candidates the first, with the smaller k, wins.</summary>
    public static Candidate Best(IEnumerable<Candidate> candidates) =>
        candidates.MaxBy(candidate => Math.Round(candidate.Merit, 12))!;
}
