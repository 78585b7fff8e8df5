using MLNet.KScc.Inference;

namespace MLNet.KScc.Cli;

/// <summary>Prints the estimates of latent classes that were fitted by maximum likelihood.</summary>
internal static class LatentClassText
{
    private const int MaxResiduals = 3;

    public static void Estimates(LatentClassAnalysis analysis, Terminal terminal)
    {
        if (analysis.Classes.Count > 1)
        {
            terminal.Table([
                ["#", "est. share", "error", "95% interval", "mean posterior"],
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
            terminal.Line("--report and --json have every answer's estimated probability with its error.");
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
            terminal.Line($"Estimates for class {effects.Key} against class 1:");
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
