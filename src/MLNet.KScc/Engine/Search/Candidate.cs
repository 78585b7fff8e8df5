namespace MLNet.KScc.Engine;

/// <summary>The best partition for one k, with its silhouettes.</summary>
/// <param name="Partition">The clusters.</param>
/// <param name="ClusterSilhouettes">The mean silhouette of each cluster's rows.</param>
/// <param name="Icl">The integrated classification likelihood, for the latent class method only.</param>
internal sealed record Candidate(Partition Partition, double[] ClusterSilhouettes, double? Icl)
{
    public int Clusters => Partition.Clusters;

    /// <summary>All columns. The partition may have its wide ones apart, which takes far less memory.</summary>
    public Domain Domain { get; init; } = Partition.Members.Domain;

    /// <summary>Eq. 19.</summary>
    public double Silhouette { get; } = Silhouettes.Mean(ClusterSilhouettes, Partition.Members.Sizes);

    /// <summary>For a fit by maximum likelihood, its log-likelihood less the criterion's penalty.</summary>
    public double? Penalised { get; init; }

    /// <summary>What chooses k. The highest wins.</summary>
    public double Merit => Penalised ?? Icl ?? Silhouette;

    /// <summary>Line 12 of Algorithm 1. Of equally good candidates the first, with the smaller k, wins.</summary>
    public static Candidate Best(IEnumerable<Candidate> candidates) =>
        candidates.MaxBy(candidate => Math.Round(candidate.Merit, 12))!;
}
