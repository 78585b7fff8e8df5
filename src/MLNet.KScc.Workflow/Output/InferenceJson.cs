using System.Text.Json.Nodes;
using MLNet.KScc.Inference;

namespace MLNet.KScc.Workflow;

/// <summary>The fields that a <see cref="LatentClassAnalysis"/> adds to the JSON of a fit.</summary>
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

    public static JsonObject WithEstimates(this JsonObject cluster, ClassEstimates? own, bool hasErrors)
    {
        if (own is null)
            return cluster;
        JsonObject? ByAnswer(Func<KSccEstimate, JsonNode?> json) =>
            hasErrors ? own.Probabilities.ByName(answers => answers.ByName(json)) : null;
        cluster["meanPosterior"] = own.MeanPosterior;
        cluster["shareError"] = own.Share.Error;
        cluster["shareInterval"] = Interval(own.Share);
        cluster["probabilityErrors"] = ByAnswer(answer => answer.Error);
        cluster["probabilityIntervals"] = ByAnswer(Interval);
        return cluster;
    }

    public static JsonObject WithCorrection(this JsonObject column, KSccCorrection? correction)
    {
        if (correction is null)
            return column;
        var means = correction.Means.Count > 0 ? correction.Means : null;
        column["corrected"] = true;
        column["shareErrors"] = correction.Shares.ToJson(shares => shares.ToJson(share => share.Error));
        column["shareIntervals"] = correction.Shares.ToJson(shares => shares.ToJson(Interval));
        column["meanErrors"] = means?.ToJson(mean => mean.Error);
        column["meanIntervals"] = means?.ToJson(Interval);
        column["waldOfShares"] = Wald(correction.WaldOfShares);
        column["waldOfMeans"] = Wald(correction.WaldOfMeans);
        column["assignedShares"] = correction.Assigned.Shares.ToJson(shares => shares.ToJson(share => share));
        column["assignedMeans"] = means is null
            ? null
            : new CrosstabItem(correction.Assigned).Means![..^1].ToJson(JsonParts.Finite);
        return column;
    }

    private static JsonObject? Wald((double, int, double)? test) =>
        test is var (statistic, freedom, p)
            ? new()
            {
                ["statistic"] = statistic,
                ["df"] = freedom,
                ["pValue"] = p,
            }
            : null;

    private static JsonNode? Odds(double logit) => JsonParts.Finite(Math.Exp(logit));

    private static JsonArray? Interval(KSccEstimate estimate) =>
        estimate.Interval is var (lower, upper) ? new JsonArray(lower, upper) : null;
}
