
namespace MLNet.KScc.Analysis;

/// <summary>
/// The silhouettes that a search finds after each column has been shuffled on its own. Tables and charts show them as
/// the level that chance gives.
/// </summary>
internal static class ChanceSilhouettes
{
    private const int ShuffleCount = 2;
    private const int MaxClusters = 10;

    public static Dictionary<int, double> Of(RowSample sample, SearchSettings model, int chosen, Workers workers)
    {
        // Latent classes drop empty clusters, and would end with only one on shuffled rows. So k-SCC stands in for
        // them.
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
