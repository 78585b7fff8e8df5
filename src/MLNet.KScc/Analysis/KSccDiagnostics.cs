using System.Collections.ObjectModel;

namespace MLNet.KScc;

/// <summary>
/// Whether a model's clusters can be trusted: a test for any structure, a second opinion on k, and stability.
/// </summary>
public sealed class KSccDiagnostics
{
    internal KSccDiagnostics() { }

    /// <summary>The answer in two plain sentences: how many groups there are, and how far to trust that.</summary>
    public string Verdict { get; internal init; } = "";

    /// <summary>Whether the rows cluster better than they do with each column shuffled on its own.</summary>
    public bool StructureFound => StructureGap > StructureThreshold;

    /// <summary>The silhouette of the rows less that of shuffled ones, averaged over k = 2 to 10.</summary>
    public double StructureGap { get; internal init; }

    /// <summary>The gap that counts as structure. It is greater for few rows, where chance does more.</summary>
    public double StructureThreshold { get; internal init; }

    /// <summary>The mean silhouette of shuffled rows, by k.</summary>
    public IReadOnlyDictionary<int, double> ShuffledSilhouettes { get; internal init; } =
        ReadOnlyDictionary<int, double>.Empty;

    /// <summary>
    /// <see cref="Method.LatentClass"/>, or <see cref="Method.KScc"/> if that is the model's own method.
    /// </summary>
    public Method SecondOpinionMethod { get; internal init; }

    /// <summary>The k that the other method chooses.</summary>
    public int SecondOpinionClusters { get; internal init; }

    /// <summary>
    /// For each of the model's clusters, the share of all rows that it has in common with each of the other method's.
    /// </summary>
    public IReadOnlyList<IReadOnlyList<double>> SecondOpinionOverlap { get; internal init; } = [];

    /// <summary>
    /// In plain words: the other method's k, and if it differs, what that tends to mean and how the clusters nest.
    /// </summary>
    public string SecondOpinion { get; internal init; } = "";

    /// <summary>By k, the share of resamples in which it won. A k that never won is left out.</summary>
    public IReadOnlyDictionary<int, double> WinShares { get; internal init; } = ReadOnlyDictionary<int, double>.Empty;

    /// <summary>
    /// For each of the model's clusters, its mean Jaccard overlap with its best match in a resample. From 0.75 a
    /// cluster is commonly called stable, and below 0.5 dissolved.
    /// </summary>
    public IReadOnlyList<double> ClusterStabilities { get; internal init; } = [];
}
