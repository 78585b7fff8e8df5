
namespace MLNet.KScc;

/// <summary>The best clustering that the search found for one k.</summary>
public sealed class KSccCandidate
{
    internal KSccCandidate(CandidateFigures figures) => Figures = figures;

    /// <summary>The number of clusters, k.</summary>
    public int NumberOfClusters => Figures.Clusters;

    /// <summary>The mean silhouette of all rows, from -1 to 1. It is 0 for one cluster.</summary>
    public double Silhouette => Figures.Silhouette;

    /// <summary>The sum of the rows' distances from their cluster centres (Eq. 16 of the k-SCC paper).</summary>
    public double Cost => Figures.Cost;

    /// <summary>
    /// For <see cref="Method.LatentClass"/>, the log integrated classification likelihood (ICL), where higher is
    /// better. It decides the choice of k, unless another criterion was used, in which case <see cref="Fit"/> or
    /// <see cref="Replicability"/> is set.
    /// </summary>
    public double? Icl => Figures.Icl;

    /// <summary>Under <see cref="Criterion.Bic"/> or <see cref="Criterion.Aic"/>, the figures of the fit.</summary>
    public KSccLikelihoodFit? Fit => field ??= Figures.Mixture is { } mixture ? new(mixture) : null;

    /// <summary>
    /// Under <see cref="Criterion.Replicability"/>, how well two random halves of the rows, clustered separately, give
    /// the same k groups. It is their mean adjusted Rand index, which is 1 for the same groups and 0 for chance. A k
    /// needs at least 0.7 to count as replicable.
    /// </summary>
    public double? Replicability => Replication?.Agreement;

    /// <summary>
    /// Under <see cref="Criterion.Replicability"/>, how much higher the mean log-likelihood of a held-out row is with k
    /// groups than with one group.
    /// </summary>
    public double? HeldOutGain => Replication?.Gain;

    internal Replication? Replication => Figures.Replication;

    internal Standing Standing => Figures.Standing;

    internal CandidateFigures Figures { get; }

    /// <inheritdoc/>
    public override string ToString() =>
        FormattableString.Invariant($"k = {NumberOfClusters}: silhouette {Silhouette:0.0000}, cost {Cost:0.00}");
}
