using MLNet.KScc.Profiles;
using static System.FormattableString;

namespace MLNet.KScc.Analysis;

/// <summary>
/// Sums up the diagnostic checks of a clustering as an answer, a level of trust and a few plain sentences, for a reader
/// who has not heard of a silhouette.
/// </summary>
/// <param name="Clusters">The model's k.</param>
/// <param name="Searched">Whether k was chosen from a range, and not fixed by the user.</param>
/// <param name="Structure">The test of whether the columns depend on each other at all.</param>
/// <param name="Doubts">The notices that speak against these clusters being the table's real groups.</param>
/// <param name="Stability">
/// How well the chosen k and the clusters are reproduced when subsets of the rows are clustered again (the reruns).
/// </param>
internal sealed record Verdict(
    int Clusters,
    bool Searched,
    StructureTest Structure,
    KSccNotice[] Doubts,
    Stability Stability
)
{
    /// <summary>A finding is quoted only if the verdict then has no more words than this.</summary>
    public const int MaxWords = 45;

    private const double MinStableJaccard = 0.75;
    private const double MinFirmWinShare = 0.7;

    /// <summary>
    /// For a firm verdict, the clusterings of two random halves of the rows must have at least this adjusted Rand
    /// index.
    /// </summary>
    private const double MinFirmAgreement = 0.8;

    /// <summary>
    /// Whether the model has at least as many clusters as were asked for. A latent class fit can end with fewer,
    /// because it drops empty clusters.
    /// </summary>
    public bool IsAsAsked { get; init; }

    /// <inheritdoc cref="KSccDiagnostics.SuggestsAuto"/>
    public bool SuggestsAuto { get; init; }

    /// <inheritdoc cref="Gaps.NaturalGroups"/>
    public int NaturalGroups { get; init; }

    /// <summary>Whether the options let the search find any groups that there are.</summary>
    public bool WereSought { get; init; }

    /// <summary>The dimensions that replicate.</summary>
    public Dimension[] Dimensions { get; init; } = [];

    /// <summary>A clause that says that the rows are too few for the columns, if they are.</summary>
    public string? TooFewRows { get; init; }

    /// <summary>What fitting again without some columns showed, if anything.</summary>
    public KSccNotice? Reliance { get; init; }

    public IEnumerable<KSccNotice> Findings
    {
        get
        {
            if (!Structure.Found)
                yield return new(NoticeKind.NoStructure, NoStructure) { Ceiling = Trust.None };
            foreach (var doubt in AllDoubts)
                yield return doubt;
            if (Clusters > 1 && Steadiness != Trust.Firm)
                yield return new(NoticeKind.Unstable, $"{char.ToUpperInvariant(Reruns[0])}{Reruns[1..]}.")
                {
                    Ceiling = Steadiness,
                };
        }
    }

    public Trust Trust =>
        Findings.Select(finding => finding.Ceiling).Append(Clusters == 1 ? Trust.Rough : Trust.Firm).Min();

    /// <summary>
    /// Whether the clusters are found again in reruns, and do not seem to miss the groups. The gaps between clusters
    /// that rest on one column are only those between its answers.
    /// </summary>
    public bool ComeBack =>
        Clusters > 1
        && Steadiness >= Trust.Fair
        && Trust >= (SuggestsAuto ? Trust.Fair : Trust.Rough)
        && !Doubts.Any(doubt => doubt.Kind == NoticeKind.OneColumn);

    /// <summary>Whether the table may have groups that the user's options kept the search from finding.</summary>
    public bool MayMissGroups =>
        Structure.Found && Answer != KSccAnswer.Groups && !WereSought && (Clusters == 1 || NaturalGroups > 1);

    public KSccAnswer Answer =>
        ComeBack && NaturalGroups > 1 ? KSccAnswer.Groups
        : Dimensions is [] ? KSccAnswer.Nothing
        : KSccAnswer.Dimensions;

    public string Text => Join(Sentences, Quoted?.Message, Advice);

    private KSccNotice[] AllDoubts => Reliance is null ? Doubts : [Reliance, .. Doubts];

    private string NoStructure =>
        Structure.HasOneColumn
            ? "No structure found: apart from constants and copies, the table has only one column."
            : "No structure found: the columns depend on each other no more than shuffled ones do.";

    private string? Advice =>
        SuggestsAuto
            ? $"Run kscc fit with {FlagName.Auto} (in the library, KSccAuto) to look for better groups."
            : null;

    /// <summary>The answer, with its one figure.</summary>
    private string Sentences =>
        Answer switch
        {
            KSccAnswer.Groups => OnGroups,
            KSccAnswer.Dimensions => Join(WhyNoGroups, OnDimensions),
            _ when !Structure.Found => Join(NoStructure, TooFewRows ?? OnCutsOfNothing),
            _ => Join(WhyNoGroups, "No dimension replicates in other halves of the rows.", TooFewRows),
        };

    private string OnCutsOfNothing =>
        Clusters == 1
            ? "The rows are best seen as one group."
            : $"The {Clusters} groups here are only a way to cut the rows up.";

    private string OnGroups
    {
        get
        {
            string start = Searched
                ? $"The rows fall into {Clusters} groups."
                : $"The rows were split into {Clusters} groups{(IsAsAsked ? " as asked" : "")}.";
            string trust = Trust switch
            {
                Trust.Firm => "That is a firm result",
                Trust.Fair => "Take that with some care",
                _ => "That is only a rough guide",
            };
            return Steadiness == Trust.Firm && Trust != Trust.Firm
                ? $"{start} {trust}, though {Figure}."
                : $"{start} {trust}: {Reruns}.";
        }
    }

    /// <summary>
    /// That there are no natural groups is said only if they were sought. It cannot be concluded from one k, or from a
    /// method that has missed what another may find.
    /// </summary>
    private string WhyNoGroups =>
        Clusters > 1 && SuggestsAuto ? $"This method's {Clusters} groups miss the table's structure."
        : Trust == Trust.Artefact && !AreMerelyCuts ? "No sound groups were found: the best ones are an artefact."
        : WereSought ? "No natural groups were found."
        : Clusters == 1 ? "The rows have structure, but were left as one group."
        : NaturalGroups == 1 ? $"The {Clusters} groups are cuts with no gap between them."
        : Searched ? "No groups were found with these options."
        : $"The {Clusters} groups do not hold up, but another number might.";

    /// <summary>
    /// Whether the clusters are an artefact only because the search had to cut a table of dimensions somewhere. That
    /// is no fault of the table, so the text does not dwell on it.
    /// </summary>
    public bool AreMerelyCuts =>
        WereSought
        && !SuggestsAuto
        && Answer == KSccAnswer.Dimensions
        && Reliance is null
        && Doubts.All(doubt => doubt.Ceiling > Trust.Artefact || doubt.Kind == NoticeKind.OneColumn);

    private string OnDimensions
    {
        get
        {
            string how = MayMissGroups || SuggestsAuto ? "" : " by degree";
            string count = Dimensions.Length == 1 ? "one dimension" : $"{Dimensions.Length} dimensions";
            double agreement = Dimensions.Average(one => one.Replicability);
            return Invariant(
                $"The rows differ{how} along {count}, on which two halves of them agree at {agreement:0.00} out of 1."
            );
        }
    }

    /// <summary>
    /// The doubt that the text quotes, if it has room for it. That is the most serious one. Where the answer is not
    /// groups, doubts about how good the groups are no longer matter, but what went wrong still does.
    /// </summary>
    private KSccNotice? Quoted =>
        Structure.Found
        && AllDoubts.MinBy(doubt => doubt.Ceiling) is { } doubt
        && (Answer == KSccAnswer.Groups || (doubt.Ceiling == Trust.Artefact && !AreMerelyCuts) || Clusters == 1)
        && Join(Sentences, doubt.Message, Advice).Split(' ').Length <= MaxWords
            ? doubt
            : null;

    /// <summary>The clusters that are unstable: their mean Jaccard overlap with their best match is too low.</summary>
    private int[] Shaky => [.. Enumerable.Range(0, Clusters).Where(l => Stability.Jaccard[l] < MinStableJaccard)];

    private double Wins => Searched ? Stability.WinShares.GetValueOrDefault(Clusters) : 1;

    /// <summary>
    /// The level of trust that stability alone would give, ignoring other doubts. It depends on the number of unstable
    /// clusters, and on the agreement between random halves of the rows. If that agreement was not measured, the share
    /// of reruns that chose the same k is used instead.
    /// </summary>
    private Trust Steadiness =>
        Stability.Agreement switch
        {
            >= MinFirmAgreement when Shaky is [] => Trust.Firm,
            null when Wins >= MinFirmWinShare && Shaky is [] => Trust.Firm,
            >= ChoiceOfK.MinFairAgreement when 2 * Shaky.Length <= Clusters => Trust.Fair,
            null when Wins >= MinFirmWinShare / 2 && 2 * Shaky.Length <= Clusters => Trust.Fair,
            _ => Trust.Rough,
        };

    /// <summary>The one figure for how well the clusters replicate.</summary>
    private string Figure =>
        Stability.Agreement is { } agreement
            ? Invariant($"two halves of the rows agree on them at {agreement:0.00} out of 1")
        : Searched ? $"{Clusters} won in {Wording.Percent(Wins)} of reruns"
        : Invariant($"in reruns they match at {Stability.Jaccard.Average():0.00} out of 1");

    private string Reruns =>
        Shaky switch
        {
            [] => Figure,
            [var only] => $"{Figure}, and group {only + 1} is unstable",
            _ when Shaky.Length == Clusters => $"{Figure}, and no group is stable",
            _ => $"{Figure}, and groups {Wording.List(Shaky.Select(l => $"{l + 1}"))} are unstable",
        };

    /// <summary>What stands in the verdict's place if the checks were skipped.</summary>
    public static string Unchecked(KSccModel model) =>
        model.State.Fitted.Grid is { } grid
            ? new SplitVerdict(grid, []).Text
            : $"The rows were split into {model.NumberOfClusters} group{(model.NumberOfClusters == 1 ? "" : "s")}. "
                + "Whether they are real was not checked.";

    /// <summary>Whether <see cref="Text"/> has a finding's message in it.</summary>
    public bool Quotes(KSccNotice finding) =>
        Structure.Found ? finding == Quoted : finding.Kind == NoticeKind.NoStructure;

    private static string Join(params string?[] sentences) => string.Join(' ', sentences.OfType<string>());
}
