using Microsoft.ML;
using MLNet.KScc.Inference;

namespace MLNet.KScc.Workflow;

/// <summary>All that a fit found out, from which its text, its JSON and its report are made.</summary>
/// <param name="Input">The rows.</param>
/// <param name="Model">The clusters.</param>
/// <param name="Diagnostics">The verdict, unless the checks were skipped.</param>
/// <param name="Agreement">The clusters against the label, if there is one.</param>
/// <param name="Described">The profiles of the columns that were only described.</param>
internal sealed record FitResult(
    KeyedTable Input,
    KSccModel Model,
    KSccDiagnostics? Diagnostics,
    LabelAgreement? Agreement,
    IReadOnlyList<KSccDescription> Described
)
{
    /// <summary>Whether the fit started from the recommended settings.</summary>
    public bool IsAuto => Model.State.Plan.IsAuto;

    public LatentClassAnalysis? Analysis { get; init; }

    /// <summary>The notices on the table, those on the model, and the findings of the checks, each once.</summary>
    public IEnumerable<KSccNotice> Notices => WithFindings(Model.GetNotices(), _ => true);

    /// <summary>
    /// The notices to show above the verdict. The model's notices that the verdict quotes are left out. Of the checks'
    /// findings only copies and one-hot blocks are added, since the verdict never mentions those.
    /// </summary>
    public IEnumerable<KSccNotice> Warnings
    {
        get
        {
            var quoted = Findings.Where(found =>
                found is { IsInVerdict: true, Kind: not NoticeKind.Weights }
            );
            return WithFindings(Model.GetNotices().Except(quoted.Select(found => found.Notice)), found =>
                found.Kind is NoticeKind.Copy or NoticeKind.OneHot
            );
        }
    }

    /// <summary>The findings in the verdict that a fit with other options might remove.</summary>
    public IEnumerable<KSccNotice> Cautions =>
        from found in Findings
        where
            found
                is
            {
                IsInVerdict: true,
                Kind: NoticeKind.NoKHolds or NoticeKind.Level or NoticeKind.Demographics or NoticeKind.OnlyLeanings
            }
        select found.Notice;

    /// <summary>
    /// The clusters' profiles by every column, clustered or only described, over the rows of the fit.
    /// </summary>
    public KSccDescription[] AllColumns() =>
        [.. new MLContext().Clustering.Tabulate(Model, Input.Keyed, Input.Search.CancellationToken), .. Described];

    private IEnumerable<KSccFinding> Findings => Diagnostics?.Findings ?? [];

    private IEnumerable<KSccNotice> WithFindings(IEnumerable<KSccNotice> ofModel, Func<KSccFinding, bool> wanted) =>
        Input
            .Table.GetNotices()
            .Concat(ofModel.Union(Findings.Where(wanted).Select(found => found.Notice)))
            .Concat(Analysis?.Notices ?? []);
}
