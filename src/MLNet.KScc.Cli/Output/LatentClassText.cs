using MLNet.KScc.Inference;

namespace MLNet.KScc.Cli;

/// <summary>The tables of latent classes that were fitted by maximum likelihood.</summary>
internal static class LatentClassText
{
    private const int MaxResiduals = 3;

    /// <summary>
    /// Prints the figures of every k in two tables, since one would not fit 80 columns. The first always has the
    /// criterion that chose k. A figure that no k has is left out.
    /// </summary>
    public static void Fits(KSccModel model, Func<KSccCandidate, string> wins, Terminal terminal)
    {
        int starts = model.GetOptions().Restarts;
        void Table(params (string Heading, Func<KSccCandidate, KSccLikelihoodFit, string> Cell)[] columns)
        {
            var shown = columns
                .DistinctBy(column => column.Heading)
                .Where(column => model.Candidates.Any(one => column.Cell(one, one.Fit!) != ""));
            terminal.Table([
                ["k", .. shown.Select(column => column.Heading)],
                .. model.Candidates.Select(one =>
                    (string[])
                        [
                            (one.NumberOfClusters == model.NumberOfClusters ? "*" : "") + one.NumberOfClusters,
                            .. shown.Select(column => column.Cell(one, one.Fit!)),
                        ]
                ),
            ]);
        }

        Table(
            ("log-lik.", (_, fit) => $"{(fit.Converged ? "" : ">")}{fit.LogLikelihood:0.000}"),
            ("param.", (_, fit) => $"{fit.Parameters}"),
            ("AIC", (_, fit) => $"{fit.Aic:0.00}"),
            ("BIC", (_, fit) => $"{fit.Bic:0.00}"),
            (model.State.Kind.FigureName, (candidate, _) => $"{model.State.Kind.Figure(candidate.Figures):0.00}"),
            ("entropy", (_, fit) => $"{fit.Entropy:0.000}"),
            ("starts", (_, fit) => $"{fit.StartsAtBest}/{starts}"),
            ("wins", (candidate, _) => wins(candidate))
        );
        Table(
            ("adj. BIC", (_, fit) => $"{fit.AdjustedBic:0.00}"),
            ("CAIC", (_, fit) => $"{fit.Caic:0.00}"),
            ("G2", (_, fit) => $"{fit.G2:0.00}"),
            ("df", (_, fit) => $"{fit.DegreesOfFreedom}"),
            ("smallest", (_, fit) => $"{fit.SmallestShare:0.0%}"),
            ("bootstrap p", (_, fit) => $"{fit.BootstrapP:0.000}")
        );
    }

    public static void Estimates(LatentClassAnalysis analysis, Terminal terminal)
    {
        if (analysis.Classes.Count > 1)
        {
            terminal.Table([
                ["#", "share", "error", "95% interval", "mean posterior"],
                .. analysis.Classes.Select(
                    (own, l) =>
                        (string[])
                            [
                                $"{l + 1}",
                                $"{own.Share.Value:0.000}",
                                $"{own.Share.Error:0.000}",
                                Interval(own.Share, end => $"{end:0.000}"),
                                $"{own.MeanPosterior:0.000}",
                            ]
                ),
            ]);
        }

        if (analysis.HasErrors)
            terminal.Line("--report and --json have every answer's probability with its error.");
        if (analysis.Residuals.Count > 0)
            terminal.Line("Largest residuals within classes (above 3.84 may be large):");
        foreach (var residual in analysis.Residuals.Take(MaxResiduals))
            terminal.Paragraph(
                string.Join(" with ", residual.Labels.Select(ShortNames.OneLine)),
                lead: $"{residual.Value,8:0.00}  "
            );
        terminal.Line();
        foreach (var effects in analysis.Predictors.GroupBy(effect => effect.Cluster))
        {
            static string Logit(double value) =>
                value.ToString(Math.Abs(value) is >= 0.002 and < 1000 ? "0.000" : "0.0e0", null);
            static string Odds(double logit) =>
                Math.Exp(logit).ToString(Math.Abs(logit) < 6.9 ? "0.000" : "0.0e0", null);
            terminal.Line($"Class {effects.Key} against class 1:");
            terminal.Line($"{"logit",9} {"error",8} {"odds ratio",10} {"95% interval",18} {"p",6}");
            foreach (var effect in effects)
                terminal.Paragraph(
                    ShortNames.OneLine(effect.Label),
                    lead: effect.Coefficient is { } logit
                        ? $"{Logit(logit.Value),9} {Logit(logit.Error!.Value),8} {Odds(logit.Value),10} {Interval(logit, Odds),18} {(effect.PValue < 0.001 ? "<0.001" : $"{effect.PValue:0.000}"),6}  "
                        : $"{"no finite estimate",55}  "
                );
            terminal.Line();
        }
    }

    private static string Interval(KSccEstimate estimate, Func<double, string> shown) =>
        estimate.Interval is var (lower, upper) ? $"{shown(lower)} to {shown(upper)}" : "";
}
