using System.Text.Json.Nodes;

namespace MLNet.KScc.Reports;

/// <summary>The numbers and labels of each kind of chart, as charts.js takes them.</summary>
internal static class ChartData
{
    /// <summary>The replicability from which a k counts as coming back.</summary>
    public const double ComesBack = 0.7;

    public static JsonArray Each<T>(IEnumerable<T> items, Func<T, JsonNode?> convert) =>
        new([.. items.Select(convert)]);

    public static JsonObject Curve(KSccModel model)
    {
        var method = model.GetOptions().Method;

        // One cluster has no silhouette, and is shown only if it won.
        var shown = model.Candidates.Where(candidate => candidate.NumberOfClusters > 1 || model.NumberOfClusters == 1);
        var curve = Points(
            MethodDescription.Of(method).Name,
            shown.Select(candidate => (candidate.NumberOfClusters, candidate.Silhouette))
        );
        (curve["chosen"], curve["colour"], curve["style"]) = (
            model.NumberOfClusters,
            Palette.Of((int)method),
            (int)method
        );
        return curve;
    }

    public static JsonObject SilhouetteByK(Findings findings)
    {
        var own = Curve(findings.Model);
        (own["name"], own["colour"], own["style"]) = ("this data", "#1f2933", 0);
        JsonArray curves = [own];
        if (findings.Checks?.ShuffledSilhouettes is { Count: > 0 } levels)
        {
            var near = levels.Where(pair =>
                pair.Key >= findings.Settings.MinClusters && pair.Key <= findings.Settings.MaxClusters
            );
            var shuffled = Points(
                "shuffled data",
                (near.Any() ? near : levels).OrderBy(pair => pair.Key).Select(pair => (pair.Key, pair.Value))
            );
            (shuffled["colour"], shuffled["style"]) = ("#8a949e", 1);
            curves.Add(shuffled);
        }

        return new JsonObject { ["curves"] = curves, ["callOut"] = true };
    }

    public static JsonObject ReplicabilityByK(KSccModel model)
    {
        KSccCandidate[] split = [.. model.Candidates.Where(candidate => candidate.NumberOfClusters > 1)];
        var chart = Figure(model, split, "replicability", candidate => candidate.Replicability!.Value);
        (chart["fromZero"], chart["limit"]) = (true, ComesBack);
        if (model.NumberOfClusters == 1 || split.Max(candidate => candidate.HeldOutGain) is not (> 0 and var best))
            return chart;
        var gains = Points(
            "prediction, against the best",
            split.Select(candidate => (candidate.NumberOfClusters, Math.Max(0, candidate.HeldOutGain!.Value / best)))
        );
        (gains["colour"], gains["style"]) = ("#8a949e", 1);
        chart["curves"]!.AsArray().Add(gains);
        return chart;
    }

    /// <summary>One figure of some candidates, with a ring around the chosen one.</summary>
    public static JsonObject Figure(
        KSccModel model,
        IEnumerable<KSccCandidate> candidates,
        string name,
        Func<KSccCandidate, double> value
    )
    {
        var curve = Points(name, candidates.Select(candidate => (candidate.NumberOfClusters, value(candidate))));
        (curve["colour"], curve["style"]) = ("#1f2933", 0);
        if (candidates.Any(candidate => candidate.NumberOfClusters == model.NumberOfClusters))
            curve["chosen"] = model.NumberOfClusters;
        return new JsonObject
        {
            ["curves"] = new JsonArray(curve),
            ["callOut"] = true,
            ["axis"] = name,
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
                    ["share"] = Math.Round(node.cluster.Size / findings.Rows, 5),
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
                    Math.Round(link.flow.Value / levels[0].Flows.Values.Sum(), 5)
                )
            ),
        };
    }

    private static JsonObject Points(string name, IEnumerable<(int K, double Value)> points) =>
        new()
        {
            ["name"] = name,
            ["k"] = Each(points, point => point.K),
            ["values"] = Numbers(points.Select(point => point.Value)),
        };

    private static JsonArray Numbers(IEnumerable<double> values) => Each(values, value => Math.Round(value, 4));
}
