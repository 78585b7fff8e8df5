using System.Text.Json.Nodes;
using MLNet.KScc.Engine.Search;

namespace MLNet.KScc.Reports;

/// <summary>The numbers and labels of each kind of chart, as charts.js takes them.</summary>
internal static class ChartData
{
    /// <summary>
    /// The lowest replicability (agreement between the clusters found in two halves of the rows) at which a number of
    /// clusters k counts as replicable.
    /// </summary>
    public const double MinReplicability = ReplicableK.MinReplicability;

    /// <summary>The look of a chart's main curve, and of a second one that is drawn for comparison.</summary>
    private static readonly LineStyle Main = new("#1f2933", 0);
    private static readonly LineStyle Faint = new("#8a949e", 1);

    /// <summary>A model's silhouette by k, under the name and in the colour of its method.</summary>
    public static JsonObject Curve(KSccModel model)
    {
        var search = model.State.Plan.Search;
        return Curve(model, search.Algorithm.Name, new(Palette.Of((int)search.Method), (int)search.Method));
    }

    public static JsonObject SilhouetteByK(Findings findings)
    {
        JsonArray curves = [Curve(findings.Model, "this data", Main)];
        if (findings.Checks?.ShuffledSilhouettes is { Count: > 0 } levels)
        {
            var search = findings.Model.State.Plan.Search;
            var near = levels.Where(pair => pair.Key >= search.MinClusters && pair.Key <= search.MaxClusters);
            var shown = (near.Any() ? near : levels).OrderBy(pair => pair.Key);
            curves.Add(Points("shuffled data", Faint, shown.Select(pair => (pair.Key, pair.Value))));
        }

        return new JsonObject { ["curves"] = curves, ["callOut"] = true };
    }

    public static JsonObject ReplicabilityByK(KSccModel model)
    {
        KSccCandidate[] split = [.. model.Candidates.Where(candidate => candidate.NumberOfClusters > 1)];
        JsonArray curves = [CriterionCurve(model, split)];
        if (model.NumberOfClusters > 1 && split.Max(candidate => candidate.HeldOutGain) is > 0 and var best)
        {
            var gains = split.Select(one => (one.NumberOfClusters, Math.Max(0, one.HeldOutGain!.Value / best)));
            curves.Add(Points("prediction, against the best", Faint, gains));
        }

        return new JsonObject
        {
            ["curves"] = curves,
            ["callOut"] = true,
            ["axis"] = model.State.Kind.FigureName,
            ["fromZero"] = true,
            ["limit"] = MinReplicability,
        };
    }

    /// <summary>A chart of the criterion that chose k, such as the ICL or the BIC.</summary>
    public static JsonObject CriterionByK(KSccModel model) =>
        new()
        {
            ["curves"] = new JsonArray(CriterionCurve(model, model.Candidates)),
            ["callOut"] = true,
            ["axis"] = model.State.Kind.FigureName,
            ["fromZero"] = false,
        };

    public static JsonObject Silhouettes(SolutionSummary level, bool small, double least) =>
        new()
        {
            ["small"] = small,
            ["least"] = least,
            ["mean"] = Math.Round(level.Model.Silhouette, 4),
            ["clusters"] = level.Model.Clusters.ToJson(cluster => new JsonObject
            {
                ["size"] = cluster.Size,
                ["colour"] = level.Colour(cluster.Id - 1),
                ["outline"] = Numbers(level.Outline(cluster.Id - 1)),
            }),
        };

    public static JsonObject Splits(Findings findings)
    {
        var levels = findings.Levels;
        double total = levels[0].Flows.Values.Sum();
        int First(int level) => levels.Take(level).Sum(before => before.Model.NumberOfClusters);
        return new JsonObject
        {
            ["ks"] = levels.ToJson(level => level.Model.NumberOfClusters),
            ["chosen"] = findings.Model.NumberOfClusters,
            ["nodes"] = levels
                .SelectMany(level => level.Model.Clusters.Select(cluster => (level, cluster)))
                .ToJson(node => new JsonObject
                {
                    ["k"] = node.level.Model.NumberOfClusters,
                    ["id"] = node.cluster.Id,
                    ["kin"] = node.level.Kin(node.cluster.Id - 1),
                    ["share"] = Math.Round(node.level.Weight(node.cluster.Id - 1) / total, 5),
                    ["colour"] = node.level.Colour(node.cluster.Id - 1),
                }),
            ["links"] = Enumerable
                .Range(1, levels.Length - 1)
                .SelectMany(i => levels[i].Flows.OrderBy(flow => flow.Key).Select(flow => (i, flow)))
                .ToJson(link => new JsonArray(
                    First(link.i - 1) + link.flow.Key.From,
                    First(link.i) + link.flow.Key.To,
                    Math.Round(link.flow.Value / total, 5)
                )),
        };
    }

    /// <summary>A single cluster has no silhouette, so k = 1 is shown only if it was chosen.</summary>
    private static JsonObject Curve(KSccModel model, string name, LineStyle line) =>
        Points(
            name,
            line,
            from candidate in model.Candidates
            where candidate.NumberOfClusters > 1 || model.NumberOfClusters == 1
            select (candidate.NumberOfClusters, candidate.Silhouette),
            model.NumberOfClusters
        );

    private static JsonObject CriterionCurve(KSccModel model, IEnumerable<KSccCandidate> candidates) =>
        Points(
            model.State.Kind.FigureName,
            Main,
            candidates.Select(candidate => (candidate.NumberOfClusters, model.State.Kind.Figure(candidate.Figures))),
            model.NumberOfClusters
        );

    /// <summary>One curve. If it has a point for the chosen k, that point gets a ring.</summary>
    private static JsonObject Points(
        string name,
        LineStyle line,
        IEnumerable<(int K, double Value)> points,
        int chosen = 0
    ) =>
        new JsonObject
        {
            ["name"] = name,
            ["k"] = points.ToJson(point => point.K),
            ["values"] = Numbers(points.Select(point => point.Value)),
            ["colour"] = line.Colour,
            ["style"] = line.Style,
            ["chosen"] = points.Any(point => point.K == chosen) ? chosen : null,
        }.WithoutNulls();

    private static JsonArray Numbers(IEnumerable<double> values) => values.ToJson(value => Math.Round(value, 4));

    private sealed record LineStyle(string Colour, int Style);
}
