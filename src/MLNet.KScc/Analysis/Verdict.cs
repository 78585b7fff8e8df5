using MLNet.KScc.Profiles;

namespace MLNet.KScc.Analysis;

/// <summary>
/// Sums up the diagnostic checks of a clustering as a one-word level of trust and a few plain sentences, for a reader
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
    private const double MinStableJaccard = 0.75;
    private const double MinFirmWinShare = 0.7;

    /// <summary>
    /// For a firm verdict, the clusterings of two random halves of the rows must have at least this adjusted Rand
    /// index.
    /// </summary>
    private const double MinFirmAgreement = 0.8;

    private string NoStructure =>
        Structure.HasOneColumn
            ? "No structure found: apart from constants and copies, the table has only one column."
            : "No structure found: the columns depend on each other no more than shuffled ones do.";

    public IEnumerable<KSccNotice> Findings
    {
        get
        {
            if (!Structure.Found)
                yield return new(NoticeKind.NoStructure, NoStructure) { Ceiling = Trust.None };
            foreach (var doubt in Doubts)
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
    /// Whether the model has at least as many clusters as were asked for. A latent class fit can end with fewer,
    /// because it drops empty clusters.
    /// </summary>
    public bool IsAsAsked { get; init; }

    /// <inheritdoc cref="KSccDiagnostics.SuggestsAuto"/>
    public bool SuggestsAuto { get; init; }

    public string Text
    {
        [MethodImpl(Cold.Once)]
        get
        {
            string[] doubts = [.. QuotedDoubts.Select(doubt => doubt.Message)];
            if (!Structure.Found)
                return $"{NoStructure} "
                    + (
                        Clusters == 1
                            ? "The rows are best seen as one group."
                            : $"The {Clusters} groups here are only a way to cut the rows up."
                    );
            if (Clusters == 1)
                return string.Join(
                    ' ',
                    [
                        Searched && !Doubts.Any(doubt => doubt.Kind is NoticeKind.MinSize or NoticeKind.OnlyLeanings)
                            ? "The rows are best seen as one group. The columns do depend on each other, but too little to tell groups apart."
                            : "The rows have structure, but were left as one group.",
                        .. doubts,
                    ]
                );

            string advice = SuggestsAuto
                ? $" Run kscc fit with {FlagName.Auto} (in the library, KSccAuto) to look for better groups."
                : "";
            if (Doubts.Any(doubt => doubt.Ceiling == Trust.Artefact))
                return $"The table has structure, but these {Clusters} groups miss it. {doubts[0]}{advice}";
            if (Doubts.Any(doubt => doubt.Ceiling == Trust.Rough))
                return $"The table has structure, but these {Clusters} groups may miss it, and are only a rough guide. {doubts[0]}{(Steadiness == Trust.Firm ? "" : $" Also, {Reruns}.")}{advice}";

            string start =
                Doubts.Any(doubt => doubt.Kind == NoticeKind.Continuum) ? $"The rows were cut into {Clusters} groups."
                : Searched ? $"The rows fall into {Clusters} groups."
                : $"The rows have structure, and were split into {Clusters} groups{(IsAsAsked ? " as asked" : "")}.";
            string trust = Trust switch
            {
                Trust.Firm => "That is a firm result",
                Trust.Fair => "Take that with some care",
                _ => "That is a rough guide",
            };
            return Steadiness == Trust.Firm && Trust != Trust.Firm
                ? $"{start} {trust}, though they come back in reruns. {string.Join(' ', doubts)}{advice}"
                : string.Join(' ', [$"{start} {trust}: {Reruns}.", .. doubts]) + advice;
        }
    }

    /// <summary>
    /// The doubts whose messages <see cref="Text"/> includes, the most serious first. Only the first is included if
    /// there are several clusters and some doubt limits the trust to <c>Trust.Rough</c> or lower.
    /// </summary>
    private IEnumerable<KSccNotice> QuotedDoubts =>
        Doubts
            .OrderBy(doubt => doubt.Ceiling)
            .Take(Clusters > 1 && Doubts.Any(doubt => doubt.Ceiling <= Trust.Rough) ? 1 : Doubts.Length);

    /// <summary>
    /// How many clusters are unstable: their mean Jaccard overlap with their best match in the reruns is too low.
    /// </summary>
    private int Shaky => Stability.Jaccard.Count(overlap => overlap < MinStableJaccard);

    private double Wins => Searched ? Stability.WinShares.GetValueOrDefault(Clusters) : 1;

    /// <summary>
    /// The level of trust that stability alone would give, ignoring other doubts. It depends on the number of unstable
    /// clusters, and on the agreement between random halves of the rows. If that agreement was not measured, the share
    /// of reruns that chose the same k is used instead.
    /// </summary>
    private Trust Steadiness =>
        Stability.Agreement switch
        {
            >= MinFirmAgreement when Shaky == 0 => Trust.Firm,
            null when Wins >= MinFirmWinShare && Shaky == 0 => Trust.Firm,
            >= ChoiceOfK.MinFairAgreement when 2 * Shaky <= Clusters => Trust.Fair,
            null when Wins >= MinFirmWinShare / 2 && 2 * Shaky <= Clusters => Trust.Fair,
            _ => Trust.Rough,
        };

    private string Reruns =>
        (
            Stability.Agreement is { } agreement
                ? FormattableString.Invariant(
                    $"new halves of the rows agree on them at {agreement:0.00} out of 1, and "
                )
            : Searched ? $"{Clusters} won in {Wording.Percent(Wins)} of reruns on part of the rows, and "
            : "in reruns on part of the rows, "
        )
        + (
            Shaky == 0 ? "every group held together"
            : Shaky == Clusters ? "no group held together well"
            : $"{Shaky} of the groups did not hold together"
        );

    /// <summary>Whether <see cref="Text"/> has a finding's message in it.</summary>
    public bool Quotes(KSccNotice finding) =>
        Structure.Found ? QuotedDoubts.Contains(finding) : finding.Kind == NoticeKind.NoStructure;
}
