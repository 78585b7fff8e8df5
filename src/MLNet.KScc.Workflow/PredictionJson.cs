using System.Text.Json.Nodes;
using MLNet.KScc.Inference;

namespace MLNet.KScc.Workflow;

/// <summary>The JSON of <c>kscc predict</c>. Fields may be added, but never renamed or removed.</summary>
internal static class PredictionJson
{
    public static JsonObject Of(Prediction result) =>
        new JsonObject
        {
            ["rows"] = result.Scored.RowCount,
            ["uncountedRows"] = result.Scored.Sizes.Uncounted,
            ["base"] = result.Sizes.Base,
            ["weightedBy"] = result.WeightedBy,
            ["k"] = result.Model.NumberOfClusters,
            ["clusters"] = result.Model.Clusters.ToJson(cluster => Cluster(cluster, result)),
            ["described"] = result.Described.Count == 0 ? null : result.Described.ToJson(Table),
        }.WithoutNulls();

    private static JsonObject Cluster(KSccCluster cluster, Prediction result)
    {
        var sizes = result.Scored.Sizes;
        var share = result.Sizes.Shares.ElementAtOrDefault(cluster.Id - 1);
        return new JsonObject
        {
            ["id"] = cluster.Id,
            ["title"] = cluster.Title,
            ["rows"] = sizes.Rows[cluster.Id - 1],
            ["size"] = sizes.Counted[cluster.Id - 1].OfPeople(sizes.SurveyScale).Weight,
            ["share"] = share?.Value,
            ["error"] = share?.Error,
            ["interval"] = Interval(share),
            ["trainingSize"] = cluster.Size,
            ["trainingShare"] = cluster.Share,
        }.WithoutNulls();
    }

    private static JsonObject Table(SizeTable table) =>
        new JsonObject
        {
            ["name"] = table.Column.Name,
            ["values"] = table.Values.ToJson(value => new JsonObject
            {
                ["value"] = value.Value,
                ["base"] = value.Base,
                ["shares"] = value.Shares.ToJson(share => share.Value),
                ["errors"] = value.Shares.ToJson(share => share.Error),
                ["intervals"] = value.Shares.ToJson(Interval),
            }),
            ["statistic"] = table.Test?.Statistic,
            ["df"] = table.Test?.DegreesOfFreedom,
            ["pValue"] = table.PValue,
            ["pValues"] = table.PValues.ToJson(p => p),
        }.WithoutNulls();

    private static JsonArray? Interval(KSccEstimate? share) =>
        share?.Interval is var (lower, upper) ? [lower, upper] : null;
}
