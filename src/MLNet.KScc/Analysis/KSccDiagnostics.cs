using System.Collections.ObjectModel;

namespace MLNet.KScc;

/// <summary>
/// Whether a model's clusters can be trusted: whether the table has structure, whether these clusters capture it, and
/// whether they come back in reruns.
/// </summary>
public sealed class KSccDiagnostics
{
    internal KSccDiagnostics() { }

    /// <summary>
    /// The answer in a few plain sentences: how many groups there are, how far to trust that, and why.
    /// </summary>
    public string Verdict { get; internal init; } = "";

    /// <summary>The verdict in one word.</summary>
    public Trust Trust { get; internal init; }

    /// <summary>Everything that casts doubt on the clusters, and any columns that repeat each other.</summary>
    public IReadOnlyList<KSccFinding> Findings { get; internal init; } = [];

    /// <summary>
    /// Whether the table has structure that these clusters miss, and <see cref="KSccTrainer.Options.Auto"/> is untried.
    /// </summary>
    public bool SuggestsAuto { get; internal init; }

    /// <summary>Whether the columns depend on each other, beyond blanks, copies and one-hot blocks.</summary>
    public bool StructureFound => StructureGap > StructureThreshold;

    /// <summary>
    /// How much more the columns depend on each other than shuffled columns do, in standard deviations of the shuffles.
    /// </summary>
    public double StructureGap { get; internal init; }

    /// <summary>The <see cref="StructureGap"/> above which the table counts as having structure.</summary>
    public double StructureThreshold { get; internal init; }

    /// <summary>The mean silhouette of shuffled rows, by k.</summary>
    public IReadOnlyDictionary<int, double> ShuffledSilhouettes { get; internal init; } =
        ReadOnlyDictionary<int, double>.Empty;

    /// <summary>
    /// The method of the second opinion, which clusters the same rows in another way. It is
    /// <see cref="Method.LatentClass"/> with blanks ignored and a usable k, or <see cref="Method.KScc"/> if latent
    /// classes are the model's own method.
    /// </summary>
    public Method SecondOpinionMethod { get; internal init; }

    /// <summary>The k that the second opinion's method chooses.</summary>
    public int SecondOpinionClusters { get; internal init; }

    /// <summary>
    /// For each of the model's clusters, the share of all rows that it has in common with each of the other method's.
    /// </summary>
    public IReadOnlyList<IReadOnlyList<double>> SecondOpinionOverlap { get; internal init; } = [];

    /// <summary>
    /// In plain words: the other method's k, and if it differs, what that tends to mean and how the clusters nest.
    /// </summary>
    public string SecondOpinion { get; internal init; } = "";

    /// <summary>
    /// Under <see cref="Criterion.Replicability"/>, the model's <see cref="KSccCandidate.Replicability"/> once more, on
    /// halves that had no part in choosing k.
    /// </summary>
    public double? Replicability { get; internal init; }

    /// <summary>By k, the share of resamples in which it won. A k that never won is left out.</summary>
    public IReadOnlyDictionary<int, double> WinShares { get; internal init; } = ReadOnlyDictionary<int, double>.Empty;

    /// <summary>
    /// For each of the model's clusters, its mean Jaccard overlap with its best match in a resample. From 0.75 a
    /// cluster is commonly called stable, and below 0.5 dissolved.
    /// </summary>
    public IReadOnlyList<double> ClusterStabilities { get; internal init; } = [];
}
