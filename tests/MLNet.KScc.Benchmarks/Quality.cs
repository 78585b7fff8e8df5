using System.Text.RegularExpressions;
using static MLNet.KScc.Benchmarks.Measure;

namespace MLNet.KScc.Benchmarks;

/// <summary>
/// How well each method finds known classes, with default options. Files named FAMILY-NUMBER.csv are summed up by
/// family. KMeans cannot choose k, so it gets the silhouette's choice among its results for k = 2..10.
/// </summary>
internal static partial class Quality
{
    private static readonly Method[] Methods = [Method.KScc, Method.LatentClass, Method.KModes];

    public static void Run(string folder)
    {
        Result[] results =
        [
            .. Directory.GetFiles(folder, "*.csv").Order().Select(Judge).Where(result => result is not null),
        ];
        Console.WriteLine(
            "| Data | Classes | Structure | k-SCC | Latent class | k-modes | KMeans |\n|---|--:|---|--:|--:|--:|--:|"
        );
        var families = results.GroupBy(result => Family(result.Name)).ToArray();
        foreach (var family in families)
        {
            Console.WriteLine(
                family.ToArray() is [var only]
                    ? $"| {only.Name} | {only.Classes} | {(only.Structure ? "found" : "none")} | {string.Join(" | ", only.Found.Select(f => $"{f.K} ({f.Rand:0.00})"))} |"
                    : Summary(family.Key, [.. family])
            );
        }

        if (families.Length < results.Length)
            Console.WriteLine(Summary("all", results));
    }

    public static string Family(string name) => Number().Replace(name, "");

    private static string Summary(string name, Result[] results)
    {
        var cells = results[0]
            .Found.Select(
                (_, m) =>
                    $"{results.Count(r => r.Found[m].K == r.Classes)} ({results.Average(r => r.Found[m].Rand):0.000})"
            );
        return $"| {name}, {results.Length} tables | | {results.Count(result => result.Structure)} found | {string.Join(" | ", cells)} |";
    }

    private static Result Judge(string path)
    {
        var keyed = Keyed(path);
        if (keyed.Schema.GetColumnOrNull("class") is null)
            return null;

        KSccModel[] models =
        [
            .. Methods.Select(method =>
                Ml.Clustering.Trainers.KScc(new KSccTrainer.Options { Method = method }).Fit(keyed)
            ),
        ];
        var oneHot = Ml.Data.Cache(OneHot(keyed));
        var kMeans = Enumerable
            .Range(2, 9)
            .Select(k =>
                new MLContext(seed: 0)
                    .Clustering.Trainers.KMeans("OneHot", numberOfClusters: k)
                    .Fit(oneHot)
                    .Transform(oneHot)
            )
            .MaxBy(scored => Ml.Clustering.Silhouette(scored).Silhouette);
        LabelAgreement[] agreements =
        [
            .. models
                .Select(model => model.Transform(keyed))
                .Append(kMeans)
                .Select(scored => Ml.Clustering.CompareLabels(scored, "PredictedLabel", "class")),
        ];
        return new Result(
            Path.GetFileNameWithoutExtension(path),
            agreements[0].Counts.Keys.DistinctBy(pair => pair.Second).Count(),
            Ml.Clustering.Diagnose(models[0], keyed).StructureFound,
            [.. agreements.Select(a => (a.Counts.Keys.DistinctBy(pair => pair.First).Count(), a.AdjustedRandIndex))]
        );
    }

    [GeneratedRegex("-[0-9]+$")]
    private static partial Regex Number();

    private sealed record Result(string Name, int Classes, bool Structure, (int K, double Rand)[] Found);
}
