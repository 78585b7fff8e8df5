namespace MLNet.KScc;

/// <summary>The best clustering that the search found for one k.</summary>
public sealed class KSccCandidate
{
    internal KSccCandidate(int clusters, double silhouette, double cost, double? icl) =>
        (NumberOfClusters, Silhouette, Cost, Icl) = (clusters, silhouette, cost, icl);

    /// <summary>Its k.</summary>
    public int NumberOfClusters { get; }

    /// <summary>The mean silhouette of all rows, from -1 to 1. It is 0 for one cluster.</summary>
    public double Silhouette { get; }

    /// <summary>The summed distance of the rows from their centres (the paper's Eq. 16).</summary>
    public double Cost { get; }

    /// <summary>
    /// For <see cref="Method.LatentClass"/>, the log integrated classification likelihood. The highest wins.
    /// </summary>
    public double? Icl { get; }

    /// <inheritdoc/>
    public override string ToString() =>
        FormattableString.Invariant($"k = {NumberOfClusters}: silhouette {Silhouette:0.0000}, cost {Cost:0.00}");
}
