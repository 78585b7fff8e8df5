namespace MLNet.KScc.Engine;

/// <summary>The dissimilarity between the categories of one column, applied to distributions over them.</summary>
internal abstract class Measure
{
    /// <summary>
    /// Eq. 14 for every category and cluster at once: <c>result[v, l] = weight * sum of masses[o, l] * dsim(v, o)</c>.
    /// Both spans hold <paramref name="stride"/> numbers for each category.
    /// </summary>
    public abstract void Apply(Span<double> masses, Span<double> result, int stride, double weight);
}
