using System.Text.Json.Nodes;

namespace MLNet.KScc.Reports;

/// <summary>The numbers and labels of each kind of chart, as report.js takes them.</summary>
internal static class ChartData
{
    private const int MostCategories = 18;
    private const int MostClasses = 20;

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
        var split = model.Candidates.Where(candidate => candidate.NumberOfClusters > 1);
        var curve = Points(
            "agreement of two halves",
            split.Select(candidate => (candidate.NumberOfClusters, candidate.Replicability!.Value))
        );
        (curve["chosen"], curve["colour"], curve["style"]) = (
            model.NumberOfClusters > 1 ? model.NumberOfClusters : null,
            "#1f2933",
            0
        );
        return new JsonObject
        {
            ["curves"] = new JsonArray(curve),
            ["callOut"] = true,
            ["axis"] = "replicability",
        };
    }

    public static JsonObject Traits(KSccCluster cluster, ShortWords words) =>
        new()
        {
            ["colour"] = Palette.Of(cluster.Id - 1),
            ["labels"] = Each(cluster.Traits, trait => words.Trait(trait)),
            ["within"] = Numbers(cluster.Traits.Select(trait => trait.Share)),
            ["overall"] = Numbers(cluster.Traits.Select(trait => trait.OverallShare)),
        };

    public static JsonObject Silhouettes(Level level, bool small, double least) =>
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

    /// <summary>
    /// Every cluster's first trait, then every second one, and so on; shown together by the cluster that they mark.
    /// </summary>
    public static JsonObject Categories(KSccModel model, ShortWords words)
    {
        var traits = model
            .Clusters.SelectMany(cluster =>
                cluster.Traits.Select((trait, rank) => (Trait: trait, Rank: rank, cluster.Id))
            )
            .OrderBy(found => found.Rank)
            .DistinctBy(found => (found.Trait.Column, found.Trait.Category))
            .Take(Math.Max(MostCategories, Math.Min(model.NumberOfClusters, 40)))
            .OrderBy(found => found.Id)
            .Select(found => found.Trait);
        return HeatMap(
            model,
            [
                .. traits.Select(trait =>
                    (
                        words.Trait(trait),
                        model.Clusters.Select(cluster => cluster.Shares[trait.Column].GetValueOrDefault(trait.Category))
                    )
                ),
            ]
        );
    }

    /// <summary>A rating scale's points in their order.</summary>
    public static JsonObject Scale(KSccModel model, KSccColumn column) =>
        HeatMap(
            model,
            [
                .. column.Scale.Select(point =>
                    (point, model.Clusters.Select(cluster => cluster.Shares[column.Name].GetValueOrDefault(point)))
                ),
            ]
        );

    /// <summary>A described column's commonest categories, in its own order.</summary>
    public static JsonObject Description(KSccModel model, KSccDescription column)
    {
        int[] common =
        [
            .. Enumerable.Range(0, column.Categories.Count).OrderByDescending(v => column.OverallShares[v]),
        ];
        (string, IEnumerable<double>) Row(string label, int[] codes) =>
            (
                FormattableString.Invariant($"{label} ({codes.Sum(v => column.OverallShares[v]):0%} of all)"),
                column.Shares.Select(cluster => codes.Sum(v => cluster[v]))
            );
        var rows = common.Take(MostClasses).Order().Select(v => Row(column.Categories[v], [v])).ToList();
        if (common.Length > MostClasses)
            rows.Add(Row($"{common.Length - MostClasses} more", common[MostClasses..]));
        return HeatMap(model, rows);
    }

    public static JsonObject Classes(KSccModel model, LabelAgreement agreement)
    {
        var totals = agreement.Counts.ToLookup(cell => cell.Key.First, cell => cell.Value);
        var classes = agreement
            .Counts.GroupBy(cell => cell.Key.Second)
            .OrderByDescending(cells => cells.Sum(cell => cell.Value))
            .ThenBy(cells => cells.Key, StringComparer.Ordinal)
            .Select(cells => cells.Key)
            .ToArray();
        IEnumerable<double> Shares(string[] names) =>
            model
                .Clusters.Select(cluster => $"{cluster.Id}")
                .Select(id =>
                    names.Sum(name => agreement.Counts.GetValueOrDefault((id, name)))
                    / Math.Max(totals[id].Sum(), double.Epsilon)
                );

        List<(string, IEnumerable<double>)> rows =
        [
            .. classes.Take(MostClasses).Select(name => (name, Shares([name]))),
        ];
        if (classes.Length > MostClasses)
            rows.Add(($"({classes.Length - MostClasses} more classes)", Shares(classes[MostClasses..])));
        return HeatMap(model, rows);
    }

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

    private static JsonObject HeatMap(KSccModel model, List<(string Label, IEnumerable<double> Shares)> rows) =>
        new()
        {
            ["colours"] = Each(model.Clusters, cluster => Palette.Of(cluster.Id - 1)),
            ["labels"] = Each(rows, row => row.Label),
            ["shares"] = Each(rows, row => Numbers(row.Shares)),
        };

    private static JsonObject Points(string name, IEnumerable<(int K, double Value)> points) =>
        new()
        {
            ["name"] = name,
            ["k"] = Each(points, point => point.K),
            ["values"] = Numbers(points.Select(point => point.Value)),
        };

    private static JsonArray Numbers(IEnumerable<double> values) => Each(values, value => Math.Round(value, 4));
}
