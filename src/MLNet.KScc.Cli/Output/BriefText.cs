using MLNet.KScc.Tables;

namespace MLNet.KScc.Cli;

/// <summary>
/// Prints a fit with the recommended settings on one screen: the answer, the groups or the dimensions, and the next
/// step. <see cref="FitText"/> has the rest, for <c>--verbose</c>.
/// </summary>
internal sealed class BriefText(Segmentation result, Terminal terminal)
{
    /// <summary>
    /// The groups or dimensions get fewer details until they and the warnings fit into this many lines of this width.
    /// </summary>
    private const int MaxLines = 33;
    private const int LineWidth = 100;

    private const int MaxTraits = 3;
    private const int MaxNames = 3;
    private const int MaxNameWidth = 24;

    /// <summary>Notices of what was done with confidence, which need no action.</summary>
    private static readonly string[] RoutineKinds =
    [
        NoticeKind.Encoding,
        NoticeKind.Quotes,
        NoticeKind.Title,
        NoticeKind.JoinedHeader,
        NoticeKind.RepeatedNames,
        NoticeKind.EmptyRows,
        NoticeKind.MergedCells,
        NoticeKind.DeclaredWeight,
        NoticeKind.FoldedRows,
        NoticeKind.ExcludedRows,
        NoticeKind.Bookkeeping,
        NoticeKind.LeftOut,
        NoticeKind.DescribedDemographics,
        NoticeKind.Derived,
        NoticeKind.RelativeBlocks,
        NoticeKind.Recoded,
        NoticeKind.NonAnswers,
        NoticeKind.MergedSpellings,
        NoticeKind.SparseRows,
        NoticeKind.UnansweredRows,
        NoticeKind.Copy,
        NoticeKind.OneHot,
    ];

    private readonly KSccModel _model = result.Model;

    private bool PresentsGroups => result.Diagnostics?.PresentsGroups != false;

    /// <summary>Flat raters are routine too, unless they were left out.</summary>
    public static bool IsRoutine(KSccNotice notice) =>
        RoutineKinds.Contains(notice.Kind) || notice is { Kind: NoticeKind.FlatRaters, Remedy: null };

    /// <summary>
    /// The warnings to print. Those on the clusters are left out if the clusters are not presented, and so is one that
    /// the next step repeats.
    /// </summary>
    public IEnumerable<KSccNotice> Warnings =>
        result.Warnings.Where(notice =>
            !IsRoutine(notice)
            && notice.Message != result.NextStep?.Sentence
            && (
                PresentsGroups
                || result.Table.GetNotices().Contains(notice)
                || notice.Kind is NoticeKind.Weights or NoticeKind.MinSize or NoticeKind.FlatRaters
                || notice.Kind == NoticeKind.Regrouped
            )
        );

    /// <param name="options">The command's options, which say what was written.</param>
    public void Print(CommandOptions options)
    {
        terminal.Headline(result.Diagnostics?.Verdict ?? Analysis.Verdict.Unchecked(_model));
        FitText.Doubt(result, terminal);
        terminal.Line();
        if (PresentsGroups)
            WithinLines(MaxTraits, (traits, screen) =>
                new GroupText(_model, result.Bases, null, screen).PrintBriefly(traits)
            );
        else if (_model.Dimensions.Count > 0)
            WithinLines(DimensionText.FullDetail(_model.Dimensions), (detail, screen) =>
                DimensionText.Print(_model.Dimensions, detail, screen)
            );
        foreach (string change in PresentsGroups ? _model.Changes : [])
            terminal.Paragraph(change);
        if (PresentsGroups && Asked() is [_, ..] described)
            DescriptionText.Print(described, terminal);
        Reading();
        FitText.Agreement(result, terminal);
        terminal.Line();
        if (!PresentsGroups && Asked() is not [])
            terminal.Paragraph($"There are no groups for {FlagName.Describe} to describe.");
        if (!PresentsGroups && (options.RowsOutput ?? options.ModelOutput) is not null && _model.NumberOfClusters > 1)
            terminal.Paragraph(
                $"The {_model.NumberOfClusters} clusters that were saved are only a way to cut the rows up."
            );
        FitText.Codes(result, terminal);
        if (result.NextStep is not null)
            FitText.NextStep(result, terminal);
        else
            terminal.Paragraph($"Next: {UsualStep(options)}");
    }

    /// <summary>The next step for groups that can be used as they are.</summary>
    private string UsualStep(CommandOptions options) =>
        options switch
        {
            { RowsOutput: null, ReportOutput: null, ModelOutput: null } =>
                $"add {FlagName.Report} report.html for a report, and {FlagName.Out} rows.xlsx for each row's group.",
            _ when _model.GivenNames is [] =>
                $"name the groups with {FlagName.Names}, or type the names into the report.",
            { ModelOutput: null } => "add --model segments.zip, so that new rows can be put into these groups.",
            _ => "put new rows into these groups with kscc predict.",
        };

    /// <summary>Prints with the greatest level of detail, up to <paramref name="most"/>, that fits the screen.</summary>
    private void WithinLines(int most, Action<int, Terminal> print)
    {
        int Lines(int detail)
        {
            using var text = new StringWriter();
            var screen = new Terminal(() => Stream.Null, text, text, default) { Width = LineWidth };
            foreach (var warning in Warnings)
                screen.Paragraph($"warning: {warning}");
            print(detail, screen);
            return text.ToString().Count('\n');
        }

        while (most > 0 && Lines(most) > MaxLines)
            most--;
        print(most, terminal);
        terminal.Line();
    }

    /// <summary>The described columns that the user named, without those that the recommended settings added.</summary>
    private KSccDescription[] Asked()
    {
        var added = result
            .Table.GetNotices()
            .Where(notice => notice.Kind is NoticeKind.DescribedDemographics or NoticeKind.Derived);
        return [.. result.Descriptions.Where(column => !added.Any(notice => notice.Columns.Contains(column.Column)))];
    }

    /// <summary>What the routine notices say, in short: which rows and columns were used.</summary>
    private void Reading()
    {
        var columns = result.Table.Columns;
        string? Named(string verb, IEnumerable<TableColumn> some)
        {
            var names = new ShortNames(some.Select(column => column.Name), MaxNameWidth);
            return some.Any()
                ? $"{verb}: {TextParts.Some([.. some.Select(column => $"'{names[column.Name]}'")], MaxNames)}."
                : null;
        }

        int notes = result.Warnings.Count(IsRoutine);
        string?[] sentences =
        [
            $"Used {FitText.Rows(result)} and {_model.State.ClusteredInputs:N0} columns.",
            result.Bases.OnWeights,
            Named("Only described", columns.Where(column => column.IsDescribed)),
            Named("Left out", columns.Where(column => column is { Role: null, IsDescribed: false })),
            notes > 0 ? $"{FlagName.Verbose} has {notes} note{(notes == 1 ? "" : "s")} on reading the file." : null,
        ];
        terminal.Paragraph(string.Join(' ', sentences.OfType<string>()));
    }
}
