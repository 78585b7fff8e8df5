using System.Text.Json.Nodes;

namespace MLNet.KScc.Workflow;

/// <summary>The JSON of <c>kscc fit</c>. Fields may be added, but never renamed or removed.</summary>
internal static class FitJson
{
    public static JsonObject Of(FitResult result)
    {
        var model = result.Model;
        var checks = result.Diagnostics;
        var kind = model.State.Kind;
        var analysis = result.Analysis is { Methods: not null } ? result.Analysis : null;
        return new JsonObject
        {
            ["rows"] = result.Input.Rows,
            ["excludedRows"] = result.Input.Table.ExcludedRowCount is > 0 and var excluded ? excluded : null,
            ["sampledFrom"] = result.Input.Table.SampledFrom,
            ["k"] = model.NumberOfClusters,
            ["silhouette"] = model.Silhouette,
            ["verdict"] = checks?.Verdict,
            ["trust"] = checks?.Trust.ToString().ToLowerInvariant(),
            ["findings"] = checks?.Findings.ToJson(found => new JsonObject
            {
                ["kind"] = found.Kind,
                ["message"] = found.Message,
            }),
            ["method"] = model.State.Plan.Search.Algorithm.Id,
            ["criterion"] = kind.Criterion?.ToString().ToLowerInvariant(),
            ["choice"] = model.Choice,
            ["auto"] = result.IsAuto ? AutoChoices.Of(model).ToJson(choice => choice) : null,
            ["columns"] = JsonParts.Columns(result.Input, model, result.Described),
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

                    // The figure that chose k is always given, also if it is not one of those above.
                    [kind.FigureName.ToLowerInvariant()] = kind.Figure(candidate.Figures),
                }.WithoutNulls()
            ),
            ["skipped"] = model.SkippedClusterCounts.ToJson(k => k),
            ["clusters"] = model.Clusters.ToJson(cluster =>
                Cluster(cluster, checks?.ClusterStabilities[cluster.Id - 1])
                    .WithEstimates(analysis?.Classes[cluster.Id - 1], analysis?.HasErrors == true)
                    .WithoutNulls()
            ),
            ["changes"] = model.Changes.Count == 0 ? null : model.Changes.ToJson(change => change),
            ["described"] = result.Described.Count == 0 ? null : result.Described.ToJson(Description),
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
            ["secondOpinion"] = checks is null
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

    private static JsonObject Description(KSccDescription column)
    {
        var item = new CrosstabItem(column);
        double[]? means = item.IsNumber ? item.Means : null;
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
        }.WithCorrection(column.Correction).WithoutNulls();
    }

    private static JsonObject Cluster(KSccCluster cluster, double? stability) =>
        new()
        {
            ["id"] = cluster.Id,
            ["previousId"] = cluster.PreviousId,
            ["size"] = cluster.Size,
            ["estimatedShare"] = cluster.EstimatedShare,
            ["silhouette"] = cluster.Silhouette,
            ["stability"] = stability,
            ["name"] = cluster.Name,
            ["title"] = cluster.Title,
            ["summary"] = cluster.Summary,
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
                }.WithoutNulls()
            ),
            ["typicalRow"] = new JsonObject(
                cluster.TypicalRow.Select(cell => KeyValuePair.Create(cell.Key, (JsonNode?)cell.Value))
            ),
            ["probabilities"] = cluster.EstimatedShare is null
                ? null
                : cluster.Centre.ByName(answers => answers.ByName(probability => probability)),
        };
}
