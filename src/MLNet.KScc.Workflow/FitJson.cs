using System.Text.Json.Nodes;
using MLNet.KScc.Inference;

namespace MLNet.KScc.Workflow;

/// <summary>The JSON of <c>kscc fit</c>. Fields may be added, but never renamed or removed.</summary>
internal static class FitJson
{
    public static JsonObject Of(Segmentation result)
    {
        var model = result.Model;
        var checks = result.Diagnostics;
        var kind = model.State.Kind;
        var analysis = result.Analysis is { Methods: not null } ? result.Analysis : null;
        return new JsonObject
        {
            ["rows"] = result.Input.Rows - result.UnansweredRows,
            ["unansweredRows"] = result.UnansweredRows > 0 ? result.UnansweredRows : null,
            ["excludedRows"] = result.Table.ExcludedRowCount is > 0 and var excluded ? excluded : null,
            ["sampledFrom"] = result.Table.SampledFrom,
            ["weightedBy"] = model.State.Plan.Names.Weight,
            ["k"] = model.NumberOfClusters,
            ["silhouette"] = model.Silhouette,
            ["verdict"] = checks?.Verdict,
            ["answer"] = checks?.Answer.ToString().ToLowerInvariant(),
            ["trust"] = checks?.Trust.ToString().ToLowerInvariant(),
            ["findings"] = checks?.Findings.ToJson(found => new JsonObject
            {
                ["kind"] = found.Kind,
                ["message"] = found.Message,
            }),
            ["method"] = model.State.Plan.Search.Algorithm.Id,
            ["criterion"] = kind.Criterion?.ToString().ToLowerInvariant(),
            ["choice"] = model.Choice,
            ["auto"] = model.State.Plan.IsAuto ? AutoChoices.Of(model).ToJson(choice => choice) : null,
            ["columns"] = JsonParts.Columns(result.Input, model, result.Descriptions),
            ["candidates"] = model.Candidates.ToJson(candidate =>
                new JsonObject
                {
                    ["k"] = candidate.NumberOfClusters,
                    ["silhouette"] = candidate.Silhouette,
                    ["cost"] = candidate.Cost,
                    ["icl"] = candidate.Icl,
                    ["replicability"] = candidate.Replicability,
                    ["heldOutGain"] = candidate.HeldOutGain,
                    ["logLikelihood"] = candidate.Fit?.LogLikelihood,
                    ["parameters"] = candidate.Fit?.Parameters,
                    ["aic"] = candidate.Fit?.Aic,
                    ["bic"] = candidate.Fit?.Bic,
                    ["adjustedBic"] = candidate.Fit?.AdjustedBic,
                    ["caic"] = candidate.Fit?.Caic,
                    ["n"] = candidate.Fit?.Rows,
                    ["g2"] = candidate.Fit?.G2,
                    ["df"] = candidate.Fit?.DegreesOfFreedom,
                    ["smallestClass"] = candidate.Fit?.SmallestShare,
                    ["bootstrapP"] = candidate.Fit?.BootstrapP,
                    ["entropy"] = candidate.Fit?.Entropy,
                    ["startsAtBest"] = candidate.Fit?.StartsAtBest,
                    ["converged"] = candidate.Fit?.Converged,

                    // Always include the criterion that chose k, even if it is not one of the statistics above.
                    [kind.FigureName.ToLowerInvariant()] = kind.Figure(candidate.Figures),
                }.WithoutNulls()
            ),
            ["skipped"] = model.SkippedClusterCounts.ToJson(k => k),
            ["clusters"] = model.Clusters.ToJson(cluster => Cluster(cluster, result, analysis)),
            ["dimensions"] = checks is null && model.Dimensions.Count == 0 ? null : model.Dimensions.ToJson(Dimension),
            ["split"] = model.State.Fitted.Grid?.Sides.ToJson(side => new JsonObject
            {
                ["dimension"] = side.Dimension + 1,
                ["cuts"] = side.Cuts.ToJson(cut => cut),
            }),
            ["changes"] = model.Changes.Count == 0 ? null : model.Changes.ToJson(change => change),
            ["described"] = result.Descriptions.Count == 0 ? null : result.Descriptions.ToJson(Description),
            ["residuals"] = InferenceJson.Residuals(analysis),
            ["predictors"] = InferenceJson.Predictors(analysis),
            ["methods"] = analysis?.Methods,
            ["structure"] = checks is null
                ? null
                : new JsonObject
                {
                    ["found"] = checks.StructureFound,
                    ["gap"] = checks.StructureGap,
                    ["threshold"] = checks.StructureThreshold,
                    ["shuffled"] = ByK(checks.ShuffledSilhouettes, "silhouette"),
                },
            ["secondOpinion"] = checks is null or { SecondOpinion: "" }
                ? null
                : new JsonObject
                {
                    ["k"] = checks.SecondOpinionClusters,
                    ["method"] = MethodDescription.Of(checks.SecondOpinionMethod).Id,
                    ["summary"] = checks.SecondOpinion,
                    ["overlap"] = checks.SecondOpinionOverlap.ToJson(row => row.ToJson(share => share)),
                },
            ["stability"] = checks is null
                ? null
                : new JsonObject
                {
                    ["wins"] = ByK(checks.WinShares, "share"),
                    ["replicability"] = checks.Replicability,
                }.WithoutNulls(),
            ["label"] = JsonParts.Agreement(result.Agreement),
        }.WithoutNulls();
    }

    private static JsonArray ByK(IReadOnlyDictionary<int, double> values, string name) =>
        values.OrderBy(pair => pair.Key).ToJson(pair => new JsonObject { ["k"] = pair.Key, [name] = pair.Value });

    private static JsonObject Dimension(KSccDimension dimension) =>
        new()
        {
            ["id"] = dimension.Id,
            ["title"] = dimension.Title,
            ["low"] = dimension.Low,
            ["high"] = dimension.High,
            ["share"] = dimension.Share,
            ["replicability"] = dimension.Replicability,
            ["columns"] = dimension.Columns.ToJson(one => new JsonObject { ["name"] = one.Name, ["loading"] = one.Loading }),
            ["means"] = dimension.Means.ToJson(mean => mean),
        };

    private static JsonObject Description(KSccDescription column)
    {
        var item = new CrosstabItem(column);
        double[]? means = item.IsNumber ? item.Means : null;
        var correction = column.Correction;
        var correctedMeans = correction is { Means.Count: > 0 } ? correction.Means : null;
        return new JsonObject
        {
            ["name"] = column.Name,
            ["stem"] = column.Question.Stem,
            ["item"] = item.Label,
            ["separation"] = column.Separation,
            ["categories"] = column.Categories.ToJson(category => category),
            ["shares"] = column.Shares.ToJson(cluster => cluster.ToJson(share => share)),
            ["overallShares"] = column.OverallShares.ToJson(share => share),
            ["answers"] = column.Answers.ToJson(answer => answer),
            ["bases"] = column.Bases.ToJson(rows => rows),
            ["pValue"] = item.PValue is { } p ? JsonParts.Finite(p) : null,
            ["means"] = means?[..^1].ToJson(JsonParts.Finite),
            ["overallMean"] = means is null ? null : JsonParts.Finite(means[^1]),
            ["medians"] = item.Medians?[..^1].ToJson(JsonParts.Finite),
            ["overallMedian"] = column.OverallMedian,

            // The remaining fields are those of the correction for rows in the wrong class.
            ["corrected"] = correction is null ? null : column.IsCorrected,
            ["correctedShares"] = correction?.Shares.ToJson(shares => shares.ToJson(share => share.Value)),
            ["correctedMeans"] = correctedMeans?.ToJson(mean => mean.Value),
            ["shareErrors"] = correction?.Shares.ToJson(shares => shares.ToJson(share => share.Error)),
            ["shareIntervals"] = correction?.Shares.ToJson(shares => shares.ToJson(InferenceJson.Interval)),
            ["meanErrors"] = correctedMeans?.ToJson(mean => mean.Error),
            ["meanIntervals"] = correctedMeans?.ToJson(InferenceJson.Interval),
            ["waldOfShares"] = InferenceJson.Wald(correction?.WaldOfShares),
            ["waldOfMeans"] = InferenceJson.Wald(correction?.WaldOfMeans),
            ["assignedShares"] = correction?.Assigned.Shares.ToJson(shares => shares.ToJson(share => share)),
            ["assignedMeans"] = correctedMeans is null ? null : item.Counted.Means![..^1].ToJson(JsonParts.Finite),
        }.WithoutNulls();
    }

    private static JsonObject Cluster(KSccCluster cluster, Segmentation result, LatentClassAnalysis? analysis)
    {
        var estimates = analysis?.Classes[cluster.Id - 1];
        var withErrors = analysis is { HasErrors: true } ? estimates!.Probabilities : null;
        return new JsonObject
        {
            ["id"] = cluster.Id,
            ["previousId"] = cluster.PreviousId,
            ["size"] = cluster.Size,
            ["share"] = cluster.Share,
            ["base"] = result.Bases.Of(cluster),
            ["estimatedShare"] = cluster.EstimatedShare,
            ["silhouette"] = cluster.Silhouette,
            ["stability"] = result.Diagnostics?.ClusterStabilities[cluster.Id - 1],
            ["name"] = cluster.Name,
            ["title"] = cluster.Title,
            ["summary"] = cluster.Summary,
            ["parts"] = result.Model.State.PartsOf(cluster.Id - 1) is [_, ..] parts
                ? parts.ToJson(one => one.Part + 1)
                : null,
            ["bandwidth"] = cluster.Bandwidth,
            ["traits"] = cluster.Traits.ToJson(trait =>
                new JsonObject
                {
                    ["column"] = trait.Column,
                    ["category"] = trait.Category,
                    ["range"] = trait.Categories.Count > 1 ? trait.Categories.ToJson(point => point) : null,
                    ["stem"] = trait.Question.Stem,
                    ["item"] = $"{trait.Question}",
                    ["answer"] = trait.Answer,
                    ["share"] = trait.Share,
                    ["overallShare"] = trait.OverallShare,
                    ["base"] = result.Bases.Of(cluster, trait),
                }.WithoutNulls()
            ),
            ["typicalRow"] = cluster.TypicalRow.ByName(category => category),
            ["probabilities"] = cluster.EstimatedShare is null
                ? null
                : cluster.Centre.ByName(answers => answers.ByName(probability => probability)),
            ["meanPosterior"] = estimates?.MeanPosterior,
            ["shareError"] = estimates?.Share.Error,
            ["shareInterval"] = InferenceJson.Interval(estimates?.Share),
            ["probabilityErrors"] = withErrors?.ByName(answers => answers.ByName(answer => answer.Error)),
            ["probabilityIntervals"] = withErrors?.ByName(answers => answers.ByName(InferenceJson.Interval)),
        }.WithoutNulls();
    }
}
