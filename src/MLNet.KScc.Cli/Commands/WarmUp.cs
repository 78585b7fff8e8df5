using Microsoft.Data.Analysis;
using Microsoft.ML;

namespace MLNet.KScc.Cli;

/// <summary>
/// Reading a file takes one processor. Another meanwhile clusters a toy table, so that the runtime has compiled the
/// search by the time it is needed.
/// </summary>
internal static class WarmUp
{
    public static void Start(Method method)
    {
        if (Environment.ProcessorCount > 1)
            _ = Task.Run(() => Cluster(method));
    }

    private static void Cluster(Method method)
    {
        var ml = new MLContext(seed: 0);
        var toy = new DataFrame(
            Enumerable
                .Range(2, 3)
                .Select(j => new StringDataFrameColumn($"{j}", Enumerable.Range(0, 30).Select(row => $"{row % j}")))
        );
        var keyed = ml.Transforms.Categorical.CategoricalToKey("Features").Fit(toy).Transform(toy);
        var options = new KSccTrainer.Options
        {
            Method = method,
            MaxClusters = 3,
            Restarts = 1,
        };
        _ = ml.Clustering.Trainers.KScc(options).Fit(keyed).Clusters;
    }
}
