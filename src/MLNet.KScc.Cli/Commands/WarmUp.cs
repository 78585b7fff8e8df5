using Microsoft.Data.Analysis;
using Microsoft.ML;
using MLNet.KScc.Tables;

namespace MLNet.KScc.Cli;

/// <summary>
/// Reading a file takes one processor. Another meanwhile clusters a toy table, so that the runtime has compiled the
/// search by the time it is needed. A large file leaves the time to compile the rules for columns too.
/// </summary>
internal sealed class WarmUp : IDisposable
{
    private const long LargeFile = 16 << 20;

    private readonly Task _rules = Task.CompletedTask;

    public WarmUp(Method method, string path)
    {
        if (Environment.ProcessorCount == 1)
            return;
        if (File.Exists(path) && new FileInfo(path).Length > LargeFile)
            _rules = Task.Run(Prepare);
        _ = _rules.ContinueWith(_ => Cluster(method), TaskScheduler.Default);
    }

    /// <summary>Waits until the toy's temporary file is gone. If there could be none, only time is lost.</summary>
    public void Dispose() => Task.WaitAny(_rules);

    private static void Prepare()
    {
        using var file = TableFile.FromStream(new MemoryStream("a,b\nx,p\nx,q\ny,r\n"u8.ToArray()));
        var toy = file.Prepare();
        new MLContext().Transforms.Categorical.CategoricalToKey(toy.GetFeaturizerOptions()).Fit(toy);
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
