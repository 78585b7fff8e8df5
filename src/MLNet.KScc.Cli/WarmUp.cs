using Microsoft.Data.Analysis;
using Microsoft.ML;

namespace MLNet.KScc.Cli;

/// <summary>
/// Vector code cannot be precompiled for an unknown processor. So while one thread parses the flags and opens the file,
/// another fits and checks a toy table, and the runtime has compiled that code by the time it is needed.
/// </summary>
internal static class WarmUp
{
    public static void Start()
    {
        if (Environment.ProcessorCount > 1)
            new Thread(Run) { IsBackground = true }.Start();
    }

    private static void Run()
    {
        var ml = new MLContext(seed: 0);
        var toy = new DataFrame(
            Enumerable
                .Range(0, 6)
                .Select(j => new StringDataFrameColumn(
                    $"{j}",
                    Enumerable.Range(0, 30).Select(row => $"{(row % 3) + (row >> j & 1)}")
                ))
        );
        var keyed = ml.Transforms.Categorical.CategoricalToKey("Features").Fit(toy).Transform(toy);
        var model = ml
            .Clustering.Trainers.KScc(
                new KSccTrainer.Options
                {
                    MaxClusters = 3,
                    Restarts = 1,
                    NumberOfThreads = 1,
                }
            )
            .Fit(keyed);
        ml.Clustering.Diagnose(model, keyed, numberOfThreads: 1);
    }
}
