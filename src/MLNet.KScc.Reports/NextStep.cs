using MLNet.KScc.Profiles;

namespace MLNet.KScc.Reports;

/// <summary>The one thing to do next with a result. The report and the terminal both give it.</summary>
/// <param name="Sentence">The advice.</param>
/// <param name="Remedy">The flags that follow it, if any do.</param>
internal sealed record NextStep(string Sentence, Remedy? Remedy = null)
{
    /// <summary>The advice, or only a pointer to it if the verdict has already given it.</summary>
    public string After(string verdict) =>
        verdict.Contains(Sentence, StringComparison.Ordinal) ? "Try what the verdict suggests." : Sentence;

    /// <summary>
    /// Chooses the step. Null if the clusters can be used as they are. A finding's remedy is offered only if it has
    /// been seen to help on real files.
    /// </summary>
    /// <param name="checks">The checks of the fit.</param>
    /// <param name="onInput">The notices from reading the file.</param>
    public static NextStep? Of(KSccDiagnostics checks, IEnumerable<KSccNotice> onInput)
    {
        NextStep? Following(params string[] kinds) => First(checks.Findings.Select(found => found.Notice), kinds);

        // If a row is not one person, no other step is of use.
        if (
            First(onInput, NoticeKind.Frequencies, NoticeKind.SeveralRows) is { } onRows
            && (checks.Answer == KSccAnswer.Nothing || checks.Trust <= Trust.Rough)
        )
            return onRows;
        if (checks.SuggestsAuto)
            return new("Try the recommended settings.", FlagName.Auto);
        if (checks.Answer != KSccAnswer.Groups && Following(NoticeKind.Blanks) is { } onBlanks)
            return onBlanks;
        return checks.Answer switch
        {
            _ when checks.MayMissGroups && checks.Findings.Any(found => found.Kind == NoticeKind.MinSize) => new(
                "Allow smaller groups, and fit again."
            ),
            _ when checks.MayMissGroups => Following(NoticeKind.NoKHolds, NoticeKind.NoGap) is { } step
            && step.Remedy!.Arguments[0].Flag == FlagName.K.Text
                ? step
                : new("Search for the number of groups.", FlagName.K.With("2..10")),
            KSccAnswer.Groups => Following(
                NoticeKind.OneColumn,
                NoticeKind.SuspectColumn,
                NoticeKind.NoGap,
                NoticeKind.Demographics
            ),
            KSccAnswer.Dimensions when checks.Findings.Any(found => found.Kind == NoticeKind.Constructed) => null,
            KSccAnswer.Dimensions when checks.Model.State.Dimensions.All is [_] => new(
                "If you need segments, cut the dimension into thirds.",
                FlagName.Split.With("1:3")
            ),
            KSccAnswer.Dimensions => new(
                "If you need segments, choose the two dimensions that matter most to you, and cut each in the middle. This makes four from the first two.",
                FlagName.Split.With("1,2")
            ),
            _ => new(
                "Do not report segments from these columns. Report the answers one by one, or try again with more rows or other questions."
            ),
        };
    }

    /// <summary>
    /// What to do before that step if a third or more of the questions that describe the result are codes, such as
    /// <c>Q23</c>. Otherwise null. Whoever has named the groups could read them.
    /// </summary>
    public static string? OnCodes(KSccModel model, KSccDiagnostics? checks)
    {
        string[] shown = checks is { PresentsGroups: false }
            ? [.. model.Dimensions.SelectMany(one => one.Questions).Select(question => question.Item)]
            : [.. model.Clusters.SelectMany(one => one.Traits.Take(3)).Select(trait => $"{trait.Question}")];
        return model.GivenNames is [] && shown is not [] && 3 * shown.Count(Phrases.IsCode) >= shown.Length
            ? "These columns are named by codes. To read the result in words, first write a codebook with "
                + $"kscc inspect FILE {FlagName.LabelsOut} codebook.csv, fill in the questions, and fit with {FlagName.Labels} codebook.csv."
            : null;
    }

    /// <summary>The step of the first notice that is of one of some kinds, and has a remedy.</summary>
    private static NextStep? First(IEnumerable<KSccNotice> notices, params string[] kinds) =>
        notices.FirstOrDefault(one => kinds.Contains(one.Kind) && one.RemedyFlags is not null) is { } notice
            ? new(notice.Message, notice.RemedyFlags)
            : null;
}
