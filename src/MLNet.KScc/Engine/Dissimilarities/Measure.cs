namespace MLNet.KScc.Engine.Dissimilarities;

/// <summary>The dissimilarity between the categories of one column, which the k-SCC paper calls dsim.</summary>
internal abstract class Measure
{
    /// <summary>
    /// Computes the dissimilarity of every category v from the centre of every cluster l (Eq. 14 of the paper):
    /// <c>result[v, l] = weight * sum over categories o of masses[o, l] * dsim(v, o)</c>. A mass is the probability of
    /// a category in a cluster's centre. Both spans hold <paramref name="stride"/> numbers for each category.
    /// </summary>
    public abstract void Apply(Span<double> masses, Span<double> result, int stride, double weight);
}
