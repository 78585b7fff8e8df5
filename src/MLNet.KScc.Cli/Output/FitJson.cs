using System.Text.Json.Nodes;

namespace MLNet.KScc.Cli;

/// <summary>The JSON of <c>kscc fit</c>. Fields may be added, but never renamed or removed.</summary>
internal static class FitJson
{
    public static JsonObject Of(FitResult result)
    {
        var model = result.Model;
        return new JsonObject
        {
            ["rows"] = result.Features.Table.RowCount,
            ["k"] = model.NumberOfClusters,
            ["silhouette"] = model.Silhouette,
            ["method"] = SearchFlags.Word(model.GetOptions().Method),
            ["columns"] = JsonParts.Columns(result.Features, model),
            ["candidates"] = model.Candidates.ToJson(candidate => new JsonObject
            {
                ["k"] = candidate.NumberOfClusters,
                ["silhouette"] = candidate.Silhouette,
                ["cost"] = candidate.Cost,
                ["icl"] = candidate.Icl,
            }.WithoutNulls()),
            ["skipped"] = model.SkippedClusterCounts.ToJson(k => k),
            ["clusters"] = model.Clusters.ToJson(Cluster),
            ["label"] = JsonParts.Agreement(result.Agreement),
        }.WithoutNulls();
    }

    private static JsonObject Cluster(KSccCluster cluster) => new()
    {
        ["id"] = cluster.Id,
        ["size"] = cluster.Size,
        ["silhouette"] = cluster.Silhouette,
        ["name"] = cluster.Name,
        ["bandwidth"] = cluster.Bandwidth,
        ["traits"] = cluster.Traits.ToJson(trait => new JsonObject
        {
            ["column"] = trait.Column,
            ["category"] = trait.Category,
            ["share"] = trait.Share,
            ["overallShare"] = trait.OverallShare,
        }),
        ["typicalRow"] = new JsonObject(cluster.TypicalRow.Select(cell => KeyValuePair.Create(cell.Key, (JsonNode?)cell.Value))),
    };
}
