
namespace MLNet.KScc.Analysis;

/// <summary>
/// Computes the silhouette that chance alone gives for each k, by clustering rows in which each column has been
/// shuffled independently. Tables and charts show these values as a baseline for the real silhouettes.
/// </summary>
internal static class ChanceSilhouettes
{
    private const int ShuffleCount = 2;
    private const int MaxClusters = 10;

    public static Dictionary<int, double> Of(RowSample sample, SearchSettings model, int chosen, Workers workers)
    {
        // A latent class fit drops empty clusters, and would end with a single cluster on shuffled rows. So for a
        // latent class model, the shuffled rows are clustered with k-SCC instead.
        var settings = model with { Method = model.Algorithm.DropsEmptyClusters ? Method.KScc : model.Method };
        Dictionary<int, double> Curve(int number, int least, int most) =>
            sample
                .Shuffled(new SplitMix(model.Seed, RowSample.Streams.Shuffles + number))
                .Search(settings with { MinClusters = least, MaxClusters = most }, workers.Alone)
                .Candidates.ToDictionary(candidate => candidate.Clusters, candidate => candidate.Silhouette);

        var curves = workers.Map(ShuffleCount, i => Curve(i + 1, 2, MaxClusters));
        var levels = curves[0]
            .Keys.Where(k => curves.All(curve => curve.ContainsKey(k)))
            .ToDictionary(k => k, k => curves.Average(curve => curve[k]));
        if (chosen > MaxClusters && Curve(1, chosen, chosen).TryGetValue(chosen, out double atChosen))
            levels[chosen] = atChosen;
        return levels;
    }
}
