namespace MLNet.KScc.Workflow;

// Notices come from the table, the model, the checks and the analysis. These members gather them for each use.
public sealed partial class Segmentation
{
    /// <summary>
    /// Every notice on the file, its columns and the model, and every finding of the checks. After a fit on a sample,
    /// <see cref="WriteRows"/> adds those on the other rows.
    /// </summary>
    public IReadOnlyList<KSccNotice> Notices => Gather(Model.GetNotices(), Findings);

    /// <summary>
    /// The notices to show above the verdict. The model's notices that the verdict quotes are left out. Of the checks'
    /// findings only copies and one-hot blocks are added, since the verdict never mentions those.
    /// </summary>
    internal IReadOnlyList<KSccNotice> Warnings =>
        Gather(
            Model.GetNotices().Except(Quoted.Where(notice => notice.Kind != NoticeKind.Weights)),
            Findings.Where(found => found.Kind is NoticeKind.Copy or NoticeKind.OneHot)
        );

    /// <summary>After a fit on a sample, the further notices that came from scoring the whole file.</summary>
    internal KSccNotice[] NoticesOnAllRows { get; private set; } = [];

    /// <summary>A command that may find better clusters, if the checks suggest one.</summary>
    internal string? RetryCommand =>
        Diagnostics is { SuggestsAuto: true } ? CommandLine.WithAuto(_file.Path ?? "-")
        : Quoted.FirstOrDefault(AnotherFitMayRemove) is { } caution ? CommandLine.With(_file.Path ?? "-", caution)
        : null;

    private IEnumerable<KSccFinding> Findings => Diagnostics?.Findings ?? [];

    /// <summary>The findings that the verdict quotes.</summary>
    private IEnumerable<KSccNotice> Quoted => Findings.Where(found => found.IsInVerdict).Select(found => found.Notice);

    private static bool AnotherFitMayRemove(KSccNotice notice) =>
        notice.Remedy is not null
        && notice.Kind is NoticeKind.NoKHolds or NoticeKind.Level or NoticeKind.Demographics or NoticeKind.OnlyLeanings;

    private KSccNotice[] Gather(IEnumerable<KSccNotice> ofModel, IEnumerable<KSccFinding> findings) =>
        [
            .. Table.GetNotices(),
            .. ofModel.Union(findings.Select(found => found.Notice)),
            .. Analysis?.Notices ?? [],
            .. NoticesOnAllRows,
        ];
}
