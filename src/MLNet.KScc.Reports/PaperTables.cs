using MLNet.KScc.Inference;
using static System.FormattableString;

namespace MLNet.KScc.Reports;

/// <summary>
/// Writes the report's tables for a latent class analysis, in the form in which such analyses are published. Their
/// cells hold only plain text, so that they can be pasted into a paper.
/// </summary>
internal sealed class PaperTables(Page page, Findings findings)
{
    private const int MaxAnswers = 300;
    private const int MaxClasses = 20;

    private readonly KSccModel _model = findings.Model;

    private string[] Classes => [.. _model.Clusters.Take(MaxClasses).Select(cluster => $"Group {cluster.Id}")];

    public void Fits()
    {
        page.Add(
            $"""
            <p>The lowest {_model.State.Kind.FigureName} is best. Entropy is 1 if every row's group is certain.
            Starts counts those that reached the log-likelihood; if only one did, there may be a higher one.
            {(_model.State.Plan.BootstrapDraws > 0 ? "A small bootstrap p says that one group less is too few." : "")}
            {(
                _model.Candidates.All(candidate => candidate.Fit!.Converged) ? "" : "A figure after > was still rising."
            )}</p>
            """
        );
        var columns = FitColumn.Of(_model);
        Table("fits", "Groups", [.. columns.Select(column => column.Heading)], () =>
        {
            foreach (var one in _model.Candidates)
                Line(
                    $"{one.NumberOfClusters}",
                    columns.Select(column => column.Cell(one)),
                    one.NumberOfClusters == _model.NumberOfClusters ? "chosen" : "other"
                );
        });
    }

    public void Add()
    {
        if (findings.Analysis is not { } analysis)
            return;
        if (analysis.Methods is not null)
            page.Section("Estimated shares and answer probabilities", () => Probabilities(analysis));
        if (analysis.Residuals.Count > 0)
            page.Section("What the groups leave unexplained", () => Residuals(analysis));
        if (analysis.Outcomes.Any(outcome => outcome.IsCorrected))
            page.Section("The described columns, with their errors", Outcomes);
        if (analysis.Predictors.Count > 0)
            page.Section("What predicts the group", () => Predictors(analysis));
        if (analysis.Methods is { } methods)
            page.Section("Methods, for a paper", () => page.Add($"<p class=\"methods\">{methods}</p>"));
    }

    private static string Figure(double value) => Invariant(Math.Abs(value) switch
    {
        0 or (>= 0.001 and < 10) => (FormattableString)$"{value:0.000}",
        >= 10 and < 1e9 => $"{value:0.00}",
        _ => $"{value:0.00e0}",
    });

    private static string WithError(KSccEstimate estimate, Func<double, string> shown) =>
        shown(estimate.Value)
        + (estimate.Error is { } error ? $" ({shown(error)})" : "")
        + (estimate.Interval is var (lower, upper) ? $" [{shown(lower)}, {shown(upper)}]" : "");

    private static string Share(KSccEstimate estimate) => WithError(estimate, value => Invariant($"{value:0.000}"));

    private void Probabilities(LatentClassAnalysis analysis)
    {
        ClassEstimates[] classes = [.. analysis.Classes.Take(MaxClasses)];
        page.Add(
            $"""
            <p>The model's estimates of each group's share, and of the probability that a member gives each answer.
            Every row counts in part for each group that it may belong to, so these differ from the counts of rows.
            {(
                analysis.HasErrors
                    ? "The standard error is in round brackets, and the 95% interval in square ones. "
                        + "An estimate at 0 or 1 has neither, and one within an error of those has no interval."
                    : "There are no standard errors; the notes at the end say why."
            )}</p>
            """
        );
        Table("estimates probabilities", "Estimated probability", Classes, () =>
        {
            Line("Estimated share", classes.Select(own => Share(own.Share)));
            Line("Mean posterior probability", classes.Select(own => Invariant($"{own.MeanPosterior:0.000}")));
            Items(item => classes[0].Probabilities.ContainsKey(item.Column.Name), item =>
            {
                foreach (var (category, words) in item.Column.Categories.Zip(item.Column.Answers))
                {
                    if (classes[0].Probabilities[item.Column.Name].ContainsKey(category))
                        Line(words, classes.Select(own => Share(own.Probabilities[item.Column.Name][category])));
                }
            });
        });
    }

    private void Residuals(LatentClassAnalysis analysis)
    {
        page.Add(
            $"""
            <p>The model takes answers to be independent within a group. A bivariate residual is how far two columns go
            together beyond that. Above 3.84 it is large, though among many pairs a few are so by chance.</p>
            """
        );
        Table("residuals", "Columns", ["Residual", "df"], () =>
        {
            foreach (var residual in analysis.Residuals)
                Line(
                    string.Join(" with ", residual.Labels),
                    [Invariant($"{residual.Value:0.00}"), $"{residual.DegreesOfFreedom}"],
                    residual.IsLarge ? "chosen" : "other"
                );
        });
    }

    private void Outcomes()
    {
        page.Add(
            $"""
            <p>Some rows are placed in the wrong group, which would shrink every difference. These shares and means
            are estimates, corrected for that by the BCH method. The standard error is in round brackets, and the 95%
            interval in square ones.</p>
            """
        );
        Table("estimates outcomes", "Estimated share or mean", Classes, () => Items(
                item => item.Estimates is not null,
                item =>
                {
                    if (item.Estimates!.Means is { Count: > 0 } means)
                        Line("Estimated mean", means.Take(MaxClasses).Select(mean => WithError(mean, Figure)));
                    foreach (
                        var line in item.Lines(QuestionTables.MostAnswers)
                            .Where(line => line.Estimates is not null && item.Medians is null)
                    )
                        Line(item.IsChoice ? "yes" : line.Label, line.Estimates!.Take(MaxClasses).Select(Share));
                    if (item is { Estimates.Means.Count: > 0, MeanBases: { } bases })
                        Line(CrosstabItem.MeanBaseLabel, bases[..^1].Take(MaxClasses).Select(Profiles.Bases.Text));
                    Line(item.BaseLabel, item.Column.Bases.Take(MaxClasses).Select(Profiles.Bases.Text));
                }
            ));
    }

    private void Predictors(LatentClassAnalysis analysis)
    {
        page.Add(
            $"""
            <p>Estimates of how each predictor multiplies the odds of a group against group 1, with the others held
            fixed. The three-step method allows for rows in the wrong group, and leaves the groups as they are. With a
            small group or heavy weights, the interval and p are more cautious than the standard error implies.</p>
            """
        );
        static string Odds(double logit) => Figure(Math.Exp(logit));
        Table("predictors", "Predictor", ["Logit", "Standard error", "Odds ratio", "95% interval", "p"], () =>
        {
            foreach (var effects in analysis.Predictors.GroupBy(effect => effect.Cluster))
            {
                Heading($"Estimates for group {effects.Key} against group 1", 5);
                foreach (var effect in effects)
                    Line(
                        effect.Label,
                        effect.Coefficient is { Error: { } error, Interval: var (lower, upper), Value: var logit }
                            ?
                            [
                                Figure(logit),
                                Figure(error),
                                Odds(logit),
                                $"[{Odds(lower)}, {Odds(upper)}]",
                                effect.PValue < 0.001 ? "< 0.001" : Invariant($"{effect.PValue:0.000}"),
                            ]
                            : ["–", "–", "0 or infinite", "–", "–"]
                    );
            }
        });
    }

    /// <summary>
    /// Writes the lines of each wanted item (one column of the survey), in the survey's order. Each item gets a
    /// heading, and items that share a question get that question as a further heading above them.
    /// </summary>
    private void Items(Func<CrosstabItem, bool> isWanted, Action<CrosstabItem> lines)
    {
        string? stem = null;
        int answers = 0,
            columns = Classes.Length;
        foreach (
            var item in findings
                .Questions.SelectMany(question => question.Items)
                .Where(isWanted)
                .TakeWhile(_ => answers < MaxAnswers)
        )
        {
            if (item.Column.Question.Stem is { } own && own != stem)
                Heading(own, columns);
            stem = item.Column.Question.Stem;
            answers += item.Column.Categories.Count;
            Heading(item.Label, columns);
            lines(item);
        }

        if (answers >= MaxAnswers || _model.NumberOfClusters > MaxClasses)
            page.Add(
                $"<tr><td class=\"aside\" colspan=\"{columns + 1}\">The table stops at {MaxAnswers} answers and {MaxClasses} groups. The JSON has all.</td></tr>"
            );
    }

    private void Heading(string text, int columns) =>
        page.Add($"<tr><th class=\"name\" colspan=\"{columns + 1}\">{text}</th></tr>");

    private void Line(string name, IEnumerable<string> cells, string cssClass = "answer-line") =>
        page.Within("tr", cssClass, () =>
        {
            page.Add($"<td class=\"name\">{name}</td>");
            foreach (string cell in cells)
                page.Add($"<td class=\"number\">{cell}</td>");
        });

    private void Table(string kind, string corner, string[] headings, Action body) =>
        page.Table($"figures {kind}", headings.Length, () =>
        {
            page.Add($"<thead><tr><th>{corner}</th>");
            foreach (string heading in headings)
                page.Add($"<th class=\"number\">{heading}</th>");
            page.Add($"</tr></thead><tbody>");
            body();
            page.Add($"</tbody>");
        });
}
