
namespace MLNet.KScc;

/// <summary>The best clustering that the search found for one k.</summary>
public sealed class KSccCandidate
{
    internal KSccCandidate(int clusters, double silhouette, double cost, double? icl, KSccLikelihoodFit? fit = null) =>
        (NumberOfClusters, Silhouette, Cost, Icl, Fit) = (clusters, silhouette, cost, icl, fit);

    /// <summary>Its k.</summary>
    public int NumberOfClusters { get; }

    /// <summary>The mean silhouette of all rows, from -1 to 1. It is 0 for one cluster.</summary>
    public double Silhouette { get; }

    /// <summary>The summed distance of the rows from their centres (the paper's Eq. 16).</summary>
    public double Cost { get; }

    /// <summary>
    /// For <see cref="Method.LatentClass"/>, the log integrated classification likelihood. The highest wins, unless
    /// there is a <see cref="Fit"/> or a <see cref="Replicability"/>.
    /// </summary>
    public double? Icl { get; }

    /// <summary>Under <see cref="Criterion.Bic"/> or <see cref="Criterion.Aic"/>, the figures of the fit.</summary>
    public KSccLikelihoodFit? Fit { get; }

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

    internal Replication? Replication { get; set; }

    internal Standing Standing { get; set; }

    /// <summary>The figure that chooses k unless the halves of the rows do. The highest wins.</summary>
    internal double Merit(Criterion criterion) => Fit?.Value(criterion) / -2 ?? Icl ?? Silhouette;

    /// <inheritdoc/>
    public override string ToString() =>
        FormattableString.Invariant($"k = {NumberOfClusters}: silhouette {Silhouette:0.0000}, cost {Cost:0.00}");
}
