using MLNet.KScc.Reports;

namespace MLNet.KScc.Cli;

/// <summary>Prints the result of <c>kscc fit</c> as text for the terminal.</summary>
internal static class FitText
{
    /// <summary>How many values of k fit side by side on a screen of 80 columns.</summary>
    private const int MaxCandidatesPerRow = 9;

    private const int MaxInlineNameLength = 24;

    /// <param name="result">The result.</param>
    /// <param name="isVerbose">
    /// Whether to print the groups even if they do not replicate, and the dimensions as well.
    /// </param>
    /// <param name="terminal">The terminal.</param>
    public static void Print(Segmentation result, bool isVerbose, Terminal terminal)
    {
        var model = result.Model;
        var checks = result.Diagnostics;
        string figures = $"k = {model.NumberOfClusters}, silhouette {model.Silhouette:0.0000}, {Rows(result)}";
        terminal.Headline(checks?.Verdict ?? figures);
        if (checks is not null)
        {
            Doubt(result, terminal);
            NextStep(result, terminal);
            if (checks.SecondOpinion != "")
                terminal.Paragraph(checks.SecondOpinion);
            terminal.Line();
            terminal.Line(figures);
        }

        if (result.Bases.OnWeights is { } onWeights)
            terminal.Paragraph(onWeights);
        if (model.State.Plan.IsAuto)
            terminal.Paragraph($"Auto chose: {string.Join("; ", AutoChoices.Of(model))}.");
        if (model.Choice is { } choice)
            terminal.Paragraph(choice);
        if (model.State.Chosen.Replicability is not null)
            Replications(model, terminal);
        else if (model.State.Chosen.Fit is not null)
            Likelihoods(model, checks, terminal);
        else
            Silhouettes(model, checks, terminal);
        terminal.Line();
        if (model.Dimensions.Count > 0 && (isVerbose || checks is { PresentsGroups: false }))
        {
            DimensionText.Print(model.Dimensions, DimensionText.FullDetail(model.Dimensions), terminal);
            terminal.Line();
        }

        if (isVerbose || checks?.PresentsGroups != false)
            Groups(result, terminal);
        Codes(result, terminal);
        TextParts.Columns(result.Input, terminal);
        Agreement(result, terminal);
    }

    /// <summary>The number of rows in the figures, and also that of all rows if some were left out of the fit.</summary>
    public static string Rows(Segmentation result)
    {
        var intake = result.Model.State.Intake;
        long fitted = intake.Rows - intake.Sparse;
        return (fitted < result.Input.Rows ? $"{fitted:N0} of {result.Input.Rows:N0} rows" : $"{fitted:N0} rows")
            + (result.Table.SampledFrom is { } all ? $" drawn from {all:N0}" : "");
    }

    /// <summary>Prints the finding that limits the trust in presented groups, unless another line already has it.</summary>
    public static void Doubt(Segmentation result, Terminal terminal)
    {
        if (
            result.Diagnostics?.UnquotedDoubt is { } doubt
            && doubt.Message != result.NextStep?.Sentence
            && !terminal.HasWarned(doubt)
        )
            terminal.Paragraph(doubt.Message);
    }

    public static void NextStep(Segmentation result, Terminal terminal)
    {
        if (result.NextStep is { } step)
            terminal.Paragraph($"Next: {step.After(result.Diagnostics!.Verdict)}");
        if (result.NextCommand() is { } command)
            terminal.Line($"  {command}");
    }

    public static void Agreement(Segmentation result, Terminal terminal)
    {
        if (result.Agreement is { } agreement)
            terminal.Line(
                $"Against {result.Input.Label}: adjusted Rand index {agreement.AdjustedRandIndex:0.0000}, NMI {agreement.NormalizedMutualInformation:0.0000}"
            );
    }

    /// <summary>Prints how to get words in place of codes, if the result is told in codes.</summary>
    public static void Codes(Segmentation result, Terminal terminal)
    {
        if (Reports.NextStep.OnCodes(result.Model, result.Diagnostics) is { } advice)
            terminal.Paragraph(advice);
    }

    private static void Groups(Segmentation result, Terminal terminal)
    {
        var model = result.Model;
        new GroupText(model, result.Bases, result.Diagnostics, terminal).Print();
        terminal.Line();
        if (result.Analysis is { Methods: not null } analysis)
            LatentClassText.Estimates(analysis, terminal);
        foreach (string change in model.Changes.Count > 0 ? model.Changes.Append("") : [])
            terminal.Paragraph(change);
        if (result.Descriptions.Count > 0)
            DescriptionText.Print(result.Descriptions, terminal);
        if (model.NumberOfClusters > 1)
            Ranked("Most distinctive", MostTelling(result), column => $"{column.Separation:0.00}", terminal);
        if (model.State.Plan.Search.Method == Method.Modified3)
            Ranked(
                "Column weights",
                model.Columns.OrderByDescending(c => c.Weight).Take(12),
                column => $"{column.Weight:0.000}",
                terminal
            );
    }

    private static void Silhouettes(KSccModel model, KSccDiagnostics? checks, Terminal terminal)
    {
        double? bestIcl = model.Candidates.Max(candidate => candidate.Icl);

        // k = 1 has no silhouette, so it is shown only if it was chosen.
        SideBySide(
            model,
            model.Candidates.Where(c => c.NumberOfClusters > 1 || model.NumberOfClusters == 1),
            [
                ("silh.", c => $"{c.Silhouette:0.0000}"),
                ("ICL", c => $"{c.Icl - bestIcl:0}"),
                ("chance", c => AtK(checks?.ShuffledSilhouettes, c, "0.0000")),
                ("wins", c => AtK(checks?.WinShares, c, "0%")),
            ],
            terminal
        );
    }

    private static void Replications(KSccModel model, Terminal terminal)
    {
        double best = model.Candidates.Max(candidate => candidate.HeldOutGain!.Value);
        string Gain(KSccCandidate c) =>
            model.NumberOfClusters > 1 && c.HeldOutGain > 0 ? $"{c.HeldOutGain / best:0%}" : "-";
        SideBySide(
            model,
            model.Candidates.Where(c => c.NumberOfClusters > 1),
            [
                ("replicability", c => $"{c.Replicability:0.00}"),
                ("held-out gain", Gain),
                ("silh.", c => $"{c.Silhouette:0.00}"),
            ],
            terminal
        );
    }

    /// <summary>
    /// Prints the likelihood statistics with a line for each k, split into two tables to fit an 80-column screen.
    /// </summary>
    private static void Likelihoods(KSccModel model, KSccDiagnostics? checks, Terminal terminal)
    {
        var wins = new FitColumn("Wins", "wins", IsMain: true, c => AtK(checks?.WinShares, c, "0%"));
        foreach (var columns in FitColumn.Of(model, wins).GroupBy(column => column.IsMain))
            terminal.Table([
                ["k", .. columns.Select(column => column.ShortHeading)],
                .. model.Candidates.Select(string[] (c) => [K(c, model), .. columns.Select(one => one.Cell(c))]),
            ]);
    }

    /// <summary>
    /// Prints a table with a column for each k and a line for each statistic, such as the silhouette. A statistic that
    /// is empty for every k is left out.
    /// </summary>
    private static void SideBySide(
        KSccModel model,
        IEnumerable<KSccCandidate> candidates,
        (string Name, Func<KSccCandidate, string> Cell)[] figures,
        Terminal terminal
    )
    {
        var shown = figures.Where(figure => candidates.Any(c => figure.Cell(c) != ""));
        foreach (var some in candidates.Chunk(MaxCandidatesPerRow))
            terminal.Table(
                [
                    ["k", .. some.Select(c => K(c, model))],
                    .. shown.Select(string[] (figure) => [figure.Name, .. some.Select(figure.Cell)]),
                ],
                0
            );
    }

    /// <summary>A candidate's number of clusters as a table heading, with a star if that k was chosen.</summary>
    private static string K(KSccCandidate candidate, KSccModel model) =>
        (candidate.NumberOfClusters == model.NumberOfClusters ? "*" : "") + candidate.NumberOfClusters;

    /// <summary>
    /// Formats the value that <paramref name="byK"/> holds for a candidate's k, or returns "" if it holds none.
    /// </summary>
    private static string AtK(IReadOnlyDictionary<int, double>? byK, KSccCandidate candidate, string format) =>
        byK is not null && byK.TryGetValue(candidate.NumberOfClusters, out double value)
            ? value.ToString(format, null)
            : "";

    /// <summary>
    /// The three columns that separate the clusters best. When blank cells are ignored, a column that is over 90% blank
    /// is ranked last: it may separate its few answered rows well, but says little about the clusters as a whole.
    /// </summary>
    private static IEnumerable<KSccColumn> MostTelling(Segmentation result)
    {
        double rows = result.Model.Clusters.Sum(cluster => cluster.Size);
        HashSet<string> rare =
        [
            .. result
                .Input.Featurizer.Columns.Where(column => !column.IsSibling)
                .Where(column => column.MissingCount > 0.9 * Math.Max(rows, result.Input.Rows))
                .SelectMany(column => column.SlotNames),
        ];
        bool ignoresBlanks = result.Input.Search.MissingCells == MissingCells.Ignore;
        return result
            .Model.Columns.Where(column => !ignoresBlanks || !rare.Contains(column.Name))
            .Union(result.Model.Columns)
            .Take(3);
    }

    /// <summary>
    /// Prints column names, each with a number. Short names go on one line. Otherwise each column gets its own line,
    /// and columns that belong to one survey question are grouped under the wording they share (the stem).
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
        TextParts.UnderStems(
            columns.Select(c => (c.Question.Stem, $" {figure(c)}", ShortNames.OneLine($"{c.Question}"))),
            terminal
        );
    }
}
