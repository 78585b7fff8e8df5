namespace MLNet.KScc.Reports;

/// <summary>The one thing to do next with a result. The report and the terminal both give it.</summary>
/// <param name="Sentence">The advice.</param>
/// <param name="Remedy">The flags that follow it, if any do.</param>
internal sealed record NextStep(string Sentence, Remedy? Remedy = null)
{
    /// <summary>Chooses the step. Null if the clusters can be used as they are.</summary>
    public static NextStep? Of(KSccDiagnostics checks)
    {
        NextStep? Following(params string[] kinds) =>
            checks
                .Findings.Select(found => found.Notice)
                .FirstOrDefault(one => kinds.Contains(one.Kind) && one.Remedy is not null)
                is { } notice
                ? new(notice.Message, notice.RemedyFlags)
                : null;
        if (checks.SuggestsAuto)
            return new("Try the recommended settings.", FlagName.Auto);
        if (checks.Answer != KSccAnswer.Groups && Following(NoticeKind.Blanks) is { } onBlanks)
            return onBlanks;
        return checks.Answer switch
        {
            _ when checks.MayMissGroups && checks.Findings.Any(found => found.Kind == NoticeKind.MinSize) => new(
                "Allow smaller groups, and fit again."
            ),
            _ when checks.MayMissGroups => Following(NoticeKind.NoKHolds, NoticeKind.NoGap)
                ?? new("Search for the number of groups.", FlagName.K.With("2..10")),
            KSccAnswer.Groups => Following(NoticeKind.NoGap, NoticeKind.Level, NoticeKind.Demographics),
            KSccAnswer.Dimensions when checks.Findings.Any(found => found.Kind == NoticeKind.Constructed) => null,
            KSccAnswer.Dimensions when checks.Dimensions.Count == 1 => new(
                "If you need segments, cut the dimension into thirds.",
                FlagName.Split.With("1:3")
            ),
            KSccAnswer.Dimensions => new(
                "If you need segments, choose the two dimensions that matter most to you, and cut each in the middle. This makes four from the first two.",
                FlagName.Split.With("1,2")
            ),
            _ => Following(NoticeKind.NoKHolds, NoticeKind.OnlyLeanings)
                ?? new(
                    "Do not report segments from these columns. Report the answers one by one, or try again with more rows or other questions."
                ),
        };
    }
}
