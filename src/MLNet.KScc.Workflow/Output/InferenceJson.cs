using System.Text.Json.Nodes;
using MLNet.KScc.Inference;

namespace MLNet.KScc.Workflow;

/// <summary>The results of a <see cref="LatentClassAnalysis"/> as parts of the JSON of a fit.</summary>
internal static class InferenceJson
{
    public static JsonArray? Residuals(LatentClassAnalysis? analysis) =>
        analysis?.Residuals.ToJson(residual => new JsonObject
        {
            ["columns"] = residual.Columns.ToJson(name => name),
            ["value"] = residual.Value,
            ["df"] = residual.DegreesOfFreedom,
            ["large"] = residual.IsLarge,
        });

    public static JsonArray? Predictors(LatentClassAnalysis? analysis) =>
        analysis is not { Predictors.Count: > 0 }
            ? null
            : analysis.Predictors.ToJson(effect => new JsonObject
            {
                ["name"] = effect.Name,
                ["label"] = effect.Label,
                ["cluster"] = effect.Cluster,
                ["coefficient"] = effect.Coefficient?.Value,
                ["error"] = effect.Coefficient?.Error,
                ["oddsRatio"] = effect.Coefficient is { } logit ? Odds(logit.Value) : null,
                ["oddsRatioInterval"] = effect.Coefficient?.Interval is var (lower, upper)
                    ? new JsonArray(Odds(lower), Odds(upper))
                    : null,
                ["pValue"] = effect.PValue,
            });

    public static JsonObject? Wald((double, int, double)? test) =>
        test is var (statistic, freedom, p)
            ? new()
            {
                ["statistic"] = statistic,
                ["df"] = freedom,
                ["pValue"] = p,
            }
            : null;

    public static JsonArray? Interval(KSccEstimate? estimate) =>
        estimate?.Interval is var (lower, upper) ? new JsonArray(lower, upper) : null;

    private static JsonNode? Odds(double logit) => JsonParts.Finite(Math.Exp(logit));
}
