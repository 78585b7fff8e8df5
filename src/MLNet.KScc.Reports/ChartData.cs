using System.Text.Json.Nodes;
using MLNet.KScc.Engine.Search;

namespace MLNet.KScc.Reports;

/// <summary>The numbers and labels of each kind of chart, as charts.js takes them.</summary>
internal static class ChartData
{
    /// <summary>The replicability from which a k counts as coming back.</summary>
    public const double ComesBack = ReplicableK.MinReplicability;

    /// <summary>The look of a chart's main curve, and of a second one that is drawn for comparison.</summary>
    private static readonly LineStyle Main = new("#1f2933", 0);
    private static readonly LineStyle Faint = new("#8a949e", 1);

    public static JsonArray Each<T>(IEnumerable<T> items, Func<T, JsonNode?> convert) =>
        new([.. items.Select(convert)]);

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
            var near = levels.Where(pair =>
                pair.Key >= findings.Settings.MinClusters && pair.Key <= findings.Settings.MaxClusters
            );
            var shown = (near.Any() ? near : levels).OrderBy(pair => pair.Key);
            curves.Add(Points("shuffled data", Faint, shown.Select(pair => (pair.Key, pair.Value))));
        }

        return new JsonObject { ["curves"] = curves, ["callOut"] = true };
    }

    public static JsonObject ReplicabilityByK(KSccModel model)
    {
        KSccCandidate[] split = [.. model.Candidates.Where(candidate => candidate.NumberOfClusters > 1)];
        var chart = Figure(model, split);
        chart["fromZero"] = true;
        chart["limit"] = ComesBack;
        if (model.NumberOfClusters == 1 || split.Max(candidate => candidate.HeldOutGain) is not (> 0 and var best))
            return chart;
        var gains = Points(
            "prediction, against the best",
            Faint,
            split.Select(candidate => (candidate.NumberOfClusters, Math.Max(0, candidate.HeldOutGain!.Value / best)))
        );
        chart["curves"]!.AsArray().Add(gains);
        return chart;
    }

    /// <summary>A chart of the figure that chose k, for some of a model's candidates.</summary>
    public static JsonObject Figure(KSccModel model, IEnumerable<KSccCandidate> candidates)
    {
        var kind = model.State.Kind;
        var points = candidates.Select(candidate => (candidate.NumberOfClusters, kind.Figure(candidate.Figures)));
        return new JsonObject
        {
            ["curves"] = new JsonArray(Points(kind.FigureName, Main, points, model.NumberOfClusters)),
            ["callOut"] = true,
            ["axis"] = kind.FigureName,
            ["fromZero"] = false,
        };
    }

    public static JsonObject Silhouettes(SolutionSummary level, bool small, double least) =>
        new()
        {
            ["small"] = small,
            ["least"] = least,
            ["mean"] = Math.Round(level.Model.Silhouette, 4),
            ["clusters"] = Each(level.Model.Clusters, cluster => new JsonObject
            {
                ["size"] = cluster.Size,
                ["colour"] = Palette.Of(level.Kin(cluster.Id - 1)),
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
            ["ks"] = Each(levels, level => level.Model.NumberOfClusters),
            ["chosen"] = findings.Model.NumberOfClusters,
            ["nodes"] = Each(
                levels.SelectMany(level => level.Model.Clusters.Select(cluster => (level, cluster))),
                node => new JsonObject
                {
                    ["k"] = node.level.Model.NumberOfClusters,
                    ["id"] = node.cluster.Id,
                    ["kin"] = node.level.Kin(node.cluster.Id - 1),
                    ["share"] = Math.Round(node.level.Weight(node.cluster.Id - 1) / total, 5),
                    ["colour"] = Palette.Of(node.level.Kin(node.cluster.Id - 1)),
                }
            ),
            ["links"] = Each(
                Enumerable
                    .Range(1, levels.Length - 1)
                    .SelectMany(i => levels[i].Flows.OrderBy(flow => flow.Key).Select(flow => (i, flow))),
                link => new JsonArray(
                    First(link.i - 1) + link.flow.Key.From,
                    First(link.i) + link.flow.Key.To,
                    Math.Round(link.flow.Value / total, 5)
                )
            ),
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

    /// <summary>One curve. If it has a point for the chosen k, that point gets a ring.</summary>
    private static JsonObject Points(
        string name,
        LineStyle line,
        IEnumerable<(int K, double Value)> points,
        int chosen = 0
    )
    {
        var curve = new JsonObject
        {
            ["name"] = name,
            ["k"] = Each(points, point => point.K),
            ["values"] = Numbers(points.Select(point => point.Value)),
            ["colour"] = line.Colour,
            ["style"] = line.Style,
        };
        if (points.Any(point => point.K == chosen))
            curve["chosen"] = chosen;
        return curve;
    }

    private static JsonArray Numbers(IEnumerable<double> values) => Each(values, value => Math.Round(value, 4));

    private sealed record LineStyle(string Colour, int Style);
}
