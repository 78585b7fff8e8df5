using MLNet.KScc.Engine.Search;

namespace MLNet.KScc.Cli;

/// <summary>The text of <c>kscc fit</c>.</summary>
internal static class FitText
{
    /// <summary>How many values of k fit side by side on a screen of 80 columns.</summary>
    private const int MaxCandidatesPerRow = 9;

    private const int MaxInlineNameLength = 24;
    private const int MaxUnaskedColumns = 2;
    private const double MinUnaskedSeparation = 0.1;

    public static void Print(FitResult result, string? retryCommand, Timings? timings, Terminal terminal)
    {
        var model = result.Model;
        var checks = result.Diagnostics;
        string figures =
            $"k = {model.NumberOfClusters}, silhouette {model.Silhouette:0.0000}, {result.Input.Rows:N0} rows"
            + (result.Input.Table.SampledFrom is { } all ? $" drawn from {all:N0}" : "");
        terminal.Headline(checks?.Verdict ?? figures);
        if (checks is not null)
        {
            if (retryCommand is not null)
                terminal.Line($"  {retryCommand}");
            terminal.Paragraph(checks.SecondOpinion);
            terminal.Line();
            terminal.Line(figures);
        }

        if (result.IsAuto)
            terminal.Paragraph($"Auto chose: {string.Join("; ", AutoChoices.Of(model))}.");
        if (model.Choice is { } choice)
            terminal.Paragraph(choice);
        if (model.State.Kind is ShrunkenFit)
            Replications(model, terminal);
        else if (model.State.Kind is MaximumLikelihoodFit)
            LatentClassText.Fits(model, candidate => Wins(candidate, checks), terminal);
        else
            Candidates(model, checks, terminal);
        terminal.Line();
        GroupText.Print(model, checks, terminal);
        if (GroupText.AreCodes(model))
            terminal.Paragraph(
                "For words in place of these codes, fill in a codebook (kscc inspect --labels-out) and give it with --labels."
            );
        terminal.Line();
        if (result.Analysis is { Methods: not null } analysis)
            LatentClassText.Estimates(analysis, terminal);
        foreach (string change in model.Changes.Count > 0 ? model.Changes.Append("") : [])
            terminal.Paragraph(change);
        if (ToShow(result) is [_, ..] described)
            DescriptionText.Print(described, terminal);
        if (model.NumberOfClusters > 1)
            Ranked("Most telling", MostTelling(result), column => $"{column.Separation:0.00}", terminal);
        if (model.GetOptions().Method == Method.Modified3)
            Ranked(
                "Column weights",
                model.Columns.OrderByDescending(c => c.Weight).Take(12),
                column => $"{column.Weight:0.000}",
                terminal
            );
        TextParts.Columns(result.Input, terminal);
        if (result.Agreement is { } agreement)
            terminal.Line(
                $"Against {result.Input.Label}: adjusted Rand index {agreement.AdjustedRandIndex:0.0000}, NMI {agreement.NormalizedMutualInformation:0.0000}"
            );
        if (timings is not null)
            terminal.Line(timings.ToString());
    }

    /// <summary>
    /// The described columns that the user asked for, and the few most telling of those that <c>--auto</c> added. The
    /// report and the JSON have all.
    /// </summary>
    private static KSccDescription[] ToShow(FitResult result)
    {
        var added = result
            .Input.Table.GetNotices()
            .Where(notice => notice.Kind == NoticeKind.DescribedDemographics)
            .SelectMany(notice => notice.Columns);
        var unasked = result.Described.Where(column =>
            added.Any(name => column.Name == name || column.Name.StartsWith(name + " [", StringComparison.Ordinal))
        );
        var telling = unasked
            .Where(column => column.Separation >= MinUnaskedSeparation)
            .OrderByDescending(column => column.Separation)
            .Take(MaxUnaskedColumns);
        return [.. result.Described.Except(unasked.Except(telling))];
    }

    private static void Candidates(KSccModel model, KSccDiagnostics? checks, Terminal terminal)
    {
        double? bestIcl = model.Candidates.Max(candidate => candidate.Icl);

        // k = 1 has no silhouette, so it is shown only if it was chosen.
        var shown = model.Candidates.Where(c => c.NumberOfClusters > 1 || model.NumberOfClusters == 1);
        foreach (var some in shown.Chunk(MaxCandidatesPerRow))
        {
            List<string[]> rows =
            [
                [
                    "k",
                    .. some.Select(c => (c.NumberOfClusters == model.NumberOfClusters ? "*" : "") + c.NumberOfClusters),
                ],
                ["silh.", .. some.Select(c => $"{c.Silhouette:0.0000}")],
            ];
            if (bestIcl is not null)
                rows.Add(["ICL", .. some.Select(c => $"{c.Icl - bestIcl:0}")]);
            if (checks is not null)
            {
                rows.Add([
                    "chance",
                    .. some.Select(c =>
                        checks.ShuffledSilhouettes.TryGetValue(c.NumberOfClusters, out double s) ? $"{s:0.0000}" : ""
                    ),
                ]);
                rows.Add(["wins", .. some.Select(c => Wins(c, checks))]);
            }

            terminal.Table(rows, 0);
        }
    }

    private static void Replications(KSccModel model, Terminal terminal)
    {
        double best = model.Candidates.Max(candidate => candidate.HeldOutGain!.Value);
        foreach (var some in model.Candidates.Where(c => c.NumberOfClusters > 1).Chunk(MaxCandidatesPerRow))
            terminal.Table(
                [
                    [
                        "k",
                        .. some.Select(c =>
                            (c.NumberOfClusters == model.NumberOfClusters ? "*" : "") + c.NumberOfClusters
                        ),
                    ],
                    ["comes back", .. some.Select(c => $"{c.Replicability:0.00}")],
                    [
                        "predicts",
                        .. some.Select(c =>
                            model.NumberOfClusters > 1 && c.HeldOutGain > 0 ? $"{c.HeldOutGain / best:0%}" : "-"
                        ),
                    ],
                    ["silh.", .. some.Select(c => $"{c.Silhouette:0.00}")],
                ],
                0
            );
    }

    private static string Wins(KSccCandidate candidate, KSccDiagnostics? checks) =>
        checks is not null && checks.WinShares.TryGetValue(candidate.NumberOfClusters, out double share)
            ? $"{share:0%}"
            : "";

    /// <summary>
    /// The three columns that separate the groups best. When blanks are ignored, a question that few rows answered is
    /// put last, since it may separate those few well but says little about the groups.
    /// </summary>
    private static IEnumerable<KSccColumn> MostTelling(FitResult result)
    {
        double rows = result.Model.Clusters.Sum(cluster => cluster.Size);
        HashSet<string> rare =
        [
            .. result
                .Input.Featurizer.Columns.Where(column => !column.IsSibling && column.MissingCount > 0.9 * Math.Max(rows, result.Input.Rows))
                .SelectMany(column => column.SlotNames),
        ];
        bool ignoresBlanks = result.Input.Search.MissingCells == MissingCells.Ignore;
        return result
            .Model.Columns.Where(column => !ignoresBlanks || !rare.Contains(column.Name))
            .Union(result.Model.Columns)
            .Take(3);
    }

    /// <summary>
    /// Prints columns with a figure for each. They go on one line if their names are short, and otherwise in a list
    /// under the stems of their questions.
    /// </summary>
    private static void Ranked(
        string heading,
        IEnumerable<KSccColumn> columns,
        Func<KSccColumn, string> figure,
        Terminal terminal
    )
    {
        if (columns.All(column => column.Question.Stem is null && $"{column.Question}".Length <= MaxInlineNameLength))
        {
            terminal.Paragraph(
                $"{heading}: {string.Join(", ", columns.Select(column => $"{column.Question} {figure(column)}"))}"
            );
            return;
        }

        terminal.Line($"{heading}:");
        foreach (var question in columns.GroupBy(column => column.Question.Stem))
        {
            if (question.Key is { } stem)
                terminal.Paragraph(stem, lead: "   ");
            foreach (var column in question)
                terminal.Paragraph(
                    ShortNames.OneLine($"{column.Question}"),
                    lead: $"{(question.Key is null ? "   " : "     ")}{figure(column)}  "
                );
        }
    }
}
