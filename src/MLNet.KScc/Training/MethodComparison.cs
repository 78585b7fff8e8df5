
namespace MLNet.KScc;

/// <summary>
/// The result of one clustering method, with its silhouettes measured under both Lin's dissimilarity and simple
/// matching. For a given k the clusters are the same under both, but the best k may differ.
/// </summary>
public sealed class MethodComparison
{
    internal MethodComparison() { }

    /// <summary>The method.</summary>
    public Method Method => UnderLin.State.Plan.Search.Method;

    /// <summary>
    /// The model under the method's own dissimilarity: either <see cref="UnderLin"/> or <see cref="UnderMatching"/>.
    /// </summary>
    public KSccModel Model =>
        UnderLin.State.Plan.Search.Algorithm.SilhouetteDissimilarity == Dissimilarity.Lin ? UnderLin : UnderMatching;

    /// <summary>The model whose silhouettes are under Lin's dissimilarity.</summary>
    public KSccModel UnderLin { get; internal init; } = null!;

    /// <summary>The model whose silhouettes are under simple matching.</summary>
    public KSccModel UnderMatching { get; internal init; } = null!;
}
