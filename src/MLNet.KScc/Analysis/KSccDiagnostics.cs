using System.Collections.ObjectModel;

namespace MLNet.KScc;

/// <summary>
/// Whether a model's clusters can be trusted: whether the table has structure, whether these clusters capture it, and
/// whether they are found again when random subsets of the rows (resamples) are clustered.
/// </summary>
/// <remarks>
/// If the recommended options searched k from 2 and no gap separates the clusters, the second opinion and the shuffled
/// silhouettes cannot change the verdict. They are then worked out when one of their properties is first read, which
/// can take a second.
/// </remarks>
public sealed class KSccDiagnostics
{
    internal KSccDiagnostics() { }

    /// <summary>
    /// The answer in at most 45 words: what the table has, and how well that replicates.
    /// </summary>
    public string Verdict { get; internal init; } = "";

    /// <summary>Whether the table has groups, only dimensions, or neither.</summary>
    public KSccAnswer Answer { get; internal init; }

    /// <summary>The dimensions that replicate in halves of the rows, whatever the <see cref="Answer"/>.</summary>
    public IReadOnlyList<KSccDimension> Dimensions => Model.Dimensions;

    /// <summary>How far to trust the model's clusters, in one word.</summary>
    public Trust Trust { get; internal init; }

    /// <summary>Everything that casts doubt on the clusters, and any columns that repeat each other.</summary>
    public IReadOnlyList<KSccFinding> Findings { get; internal init; } = [];

    /// <summary>
    /// Whether fitting again with <see cref="KSccTrainer.Options.Auto"/> is advised: the table has structure that these
    /// clusters may miss, and those options have not been tried.
    /// </summary>
    public bool SuggestsAuto { get; internal init; }

    /// <summary>
    /// Whether the columns depend on each other. Dependence does not count if it comes only from blank cells, duplicate
    /// columns or the one-hot encoding of a question.
    /// </summary>
    public bool StructureFound => StructureGap > StructureThreshold;

    /// <summary>
    /// How much more the columns depend on each other than shuffled columns do, in standard deviations of the shuffles.
    /// </summary>
    public double StructureGap { get; internal init; }

    /// <summary>The <see cref="StructureGap"/> above which the table counts as having structure.</summary>
    public double StructureThreshold { get; internal init; }

    /// <summary>
    /// For each k, the mean silhouette that clustering gives after each column is shuffled independently. It is the
    /// level to expect from chance.
    /// </summary>
    public IReadOnlyDictionary<int, double> ShuffledSilhouettes => Comparisons?.Value.Chance ?? [];

    /// <summary>
    /// The method of the second opinion, which clusters the same rows in another way as a cross-check. It is
    /// <see cref="Method.KScc"/> if the model itself uses latent classes. Otherwise it is
    /// <see cref="Method.LatentClass"/>, set to ignore blanks and to prefer a smaller k when further clusters add
    /// little.
    /// </summary>
    public Method SecondOpinionMethod => Second?.Settings.Method ?? default;

    /// <summary>The k that the second opinion's method chooses.</summary>
    public int SecondOpinionClusters => Second?.Clusters ?? 0;

    /// <summary>
    /// For each of the model's clusters, the share of all rows that it has in common with each of the other method's.
    /// </summary>
    public IReadOnlyList<IReadOnlyList<double>> SecondOpinionOverlap => Second?.Overlap ?? [];

    /// <summary>
    /// Text for the user that gives the second opinion's k. If its clusters differ from the model's, the text also says
    /// what that usually means, and which clusters are split or joined. It is empty for segments that
    /// were cut from dimensions, which get no second opinion.
    /// </summary>
    public string SecondOpinion => Second?.Summary ?? "";

    /// <summary>
    /// The model's <see cref="KSccCandidate.Replicability"/>, measured again on new random halves of the rows, which
    /// had no part in choosing k. Null unless the criterion is <see cref="Criterion.Replicability"/>. For a
    /// split, it is the agreement of the segments that two halves give, each with its own dimensions and cuts.
    /// </summary>
    public double? Replicability { get; internal init; }

    /// <summary>
    /// For each k, the share of resamples in which it was chosen as the best. A k that was never chosen is left out.
    /// </summary>
    public IReadOnlyDictionary<int, double> WinShares { get; internal init; } = ReadOnlyDictionary<int, double>.Empty;

    /// <summary>
    /// For each of the model's clusters, its mean Jaccard overlap with its best match in a resample. From 0.75 a
    /// cluster is commonly called stable, and below 0.5 dissolved.
    /// </summary>
    public IReadOnlyList<double> ClusterStabilities { get; internal init; } = [];

    /// <summary>Null for segments that were cut from dimensions. They may not have been worked out yet.</summary>
    internal Lazy<Analysis.ComparisonResults>? Comparisons { get; init; }

    /// <summary>The model that was checked, with the dimensions that were found.</summary>
    internal KSccModel Model { get; init; } = null!;

    /// <summary>
    /// Whether an output should present the clusters. It should if they are the answer or the user asked for them, and
    /// without the recommended options also if they replicate.
    /// </summary>
    internal bool PresentsGroups { get; init; }

    /// <inheritdoc cref="Analysis.Verdict.MayMissGroups"/>
    internal bool MayMissGroups { get; init; }

    /// <inheritdoc cref="Analysis.Verdict.AreMerelyCuts"/>
    internal bool AreMerelyCuts { get; init; }

    /// <summary>
    /// The finding that limits the trust in presented clusters, or that makes them an artefact, if the verdict had no
    /// room for it. Outputs put it under the verdict.
    /// </summary>
    internal KSccNotice? UnquotedDoubt =>
        Trust is > Trust.None and < Trust.Firm
        && (PresentsGroups || (Trust == Trust.Artefact && !AreMerelyCuts))
        && Findings.FirstOrDefault(found => found.Notice.Ceiling == Trust)
            is { IsInVerdict: false, Kind: not (NoticeKind.Unstable or NoticeKind.Constructed) } worst
            ? worst.Notice
            : null;

    private Analysis.SecondOpinion? Second => Comparisons?.Value.Second;
}
