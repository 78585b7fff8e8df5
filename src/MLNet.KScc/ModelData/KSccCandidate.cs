
namespace MLNet.KScc;

/// <summary>The best clustering that the search found for one k.</summary>
public sealed class KSccCandidate
{
    internal KSccCandidate(CandidateFigures figures) => Figures = figures;

    /// <summary>The number of clusters, k.</summary>
    public int NumberOfClusters => Figures.Clusters;

    /// <summary>The mean silhouette of all rows, from -1 to 1. It is 0 for one cluster.</summary>
    public double Silhouette => Figures.Silhouette;

    /// <summary>The summed distance of the rows from their centres (the paper's Eq. 16).</summary>
    public double Cost => Figures.Cost;

    /// <summary>
    /// For <see cref="Method.LatentClass"/>, the log integrated classification likelihood. The highest wins, unless
    /// there is a <see cref="Fit"/> or a <see cref="Replicability"/>.
    /// </summary>
    public double? Icl => Figures.Icl;

    /// <summary>Under <see cref="Criterion.Bic"/> or <see cref="Criterion.Aic"/>, the figures of the fit.</summary>
    public KSccLikelihoodFit? Fit => field ??= Figures.Mixture is { } mixture ? new(mixture) : null;

    /// <summary>
    /// Under <see cref="Criterion.Replicability"/>, how far two halves of the rows give the same k groups: their mean
    /// adjusted Rand index, which is 1 for the same groups and 0 for chance. From 0.7 a k counts as coming back.
    /// </summary>
    public double? Replicability => Replication?.Agreement;

    /// <summary>
    /// Under <see cref="Criterion.Replicability"/>, what k groups add to the log-likelihood of a row that they were not
    /// fitted on, compared with one group.
    /// </summary>
    public double? HeldOutGain => Replication?.Gain;

    internal Replication? Replication => Figures.Replication;

    internal Standing Standing => Figures.Standing;

    internal CandidateFigures Figures { get; }

    /// <inheritdoc/>
    public override string ToString() =>
        FormattableString.Invariant($"k = {NumberOfClusters}: silhouette {Silhouette:0.0000}, cost {Cost:0.00}");
}
