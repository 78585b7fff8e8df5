using MLNet.KScc.Inference;
using MLNet.KScc.Reports;

namespace MLNet.KScc.Workflow;

// Notices are warnings and remarks from the input table, the model, the diagnostics (whose notices are called findings)
// and the latent class analysis. The verdict is the diagnostics' summary of how far to trust the clusters.
public sealed partial class Segmentation
{
    /// <summary>
    /// Every notice about the file, its columns and the model, and every finding of the diagnostics. If only a sample
    /// was fitted, writing the rows adds the notices that arise from scoring the whole file. Writing to a path adds one
    /// if the name promises other content than the file holds.
    /// </summary>
    public IReadOnlyList<KSccNotice> Notices => [.. Gather(Model.GetNotices(), Findings, Analysis), .. _noticesOnFiles];

    /// <summary>
    /// The notices to print as warnings above the verdict. Model notices that the verdict already quotes are left out,
    /// except those about weights. The only diagnostic findings added are those about columns that repeat
    /// others, which the verdict never mentions. Notices on corrected figures are left out unless those
    /// figures are printed.
    /// </summary>
    internal IReadOnlyList<KSccNotice> Warnings =>
        Gather(
            Model.GetNotices().Except(Quoted.Where(notice => notice.Kind != NoticeKind.Weights)),
            Findings.Where(found =>
                found.Kind is NoticeKind.Copy or NoticeKind.OneHot or NoticeKind.Derived
                && found.Notice.Ceiling == Trust.Firm
            ),
            Analysis is { Methods: not null } ? Analysis : null
        );

    /// <summary>After a fit on a sample, the further notices that came from scoring the whole file.</summary>
    internal KSccNotice[] NoticesOnAllRows { get; private set; } = [];

    /// <summary>The one thing to do next, or null if the clusters can be used as they are or were not checked.</summary>
    internal NextStep? NextStep =>
        Diagnostics is null ? null : field ??= Reports.NextStep.Of(Diagnostics, Table.GetNotices());

    /// <summary>The command that takes the <see cref="NextStep"/>, if one does.</summary>
    /// <param name="path">The input file as the command should name it. If null, it is named as it was given.</param>
    internal string? NextCommand(string? path = null) =>
        NextStep?.Remedy is { } remedy ? CommandLine.With(path ?? _file.Path ?? "-", remedy) : null;

    private IEnumerable<KSccFinding> Findings => Diagnostics?.Findings ?? [];

    /// <summary>The findings that the verdict quotes.</summary>
    private IEnumerable<KSccNotice> Quoted => Findings.Where(found => found.IsInVerdict).Select(found => found.Notice);

    private KSccNotice[] Gather(
        IEnumerable<KSccNotice> ofModel,
        IEnumerable<KSccFinding> findings,
        LatentClassAnalysis? analysis
    ) =>
        [
            .. Table.GetNotices(),
            .. ofModel.Union(findings.Select(found => found.Notice)),
            .. analysis?.Notices ?? [],
            .. NoticesOnAllRows,
        ];
}
