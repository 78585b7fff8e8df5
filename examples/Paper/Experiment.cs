using Microsoft.ML;
using MLNet.KScc;

namespace Paper;

/// <summary>The paper's protocol: four methods, k from 2 to 10, and the best of 100 random starts.</summary>
internal static class Experiment
{
    public static readonly MLContext Ml = new(seed: 0);

    public static readonly Method[] Methods = [Method.KModes, Method.Modified3, Method.KSccPlus, Method.KScc];

    public static KSccTrainer.Options Options(Method method) =>
        new()
        {
            Method = method,
            Restarts = 100,
            StartRule = StartRule.Random,
        };

    public static IReadOnlyList<KSccModel> Run(string name, IDataView keyed)
    {
        KSccModel[] models = [.. Methods.Select(method => Ml.Clustering.Trainers.KScc(Options(method)).Fit(keyed))];
        Console.WriteLine(
            $"{name,-20}"
                + string.Concat(
                    Methods.Zip(models, (method, model) =>
                        $"  {method} {model.NumberOfClusters,2} ({model.Silhouette:0.0000})"
                    )
                )
        );
        return models;
    }

    public static void WriteCsv(string path, IEnumerable<(string Name, IReadOnlyList<KSccModel> Models)> results) =>
        File.WriteAllLines(
            path,
            [
                "data,method,k,silhouette,cost",
                .. from result in results
                from model in result.Models
                from candidate in model.Candidates
                select $"{result.Name},{model.GetOptions().Method},{candidate.NumberOfClusters},{candidate.Silhouette:0.000000},{candidate.Cost:0.0000}",
            ]
        );
}
