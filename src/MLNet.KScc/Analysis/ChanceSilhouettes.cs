
namespace MLNet.KScc.Analysis;

/// <summary>The silhouettes that a search finds once each column is shuffled: the baseline of tables and charts.</summary>
internal static class ChanceSilhouettes
{
    private const int Shuffles = 2;
    private const int MostClusters = 10;

    public static Dictionary<int, double> Of(RowSample sample, SearchSettings model, int chosen, Workers workers)
    {
        // A method that drops clusters would keep none on shuffled rows.
        var settings = model with { Method = model.Algorithm.DropsEmptyClusters ? Method.KScc : model.Method };
        Dictionary<int, double> Curve(int number, int least, int most) =>
            sample
                .Shuffled(new SplitMix(model.Seed, RowSample.Streams.Shuffles + number))
                .Search(settings with { MinClusters = least, MaxClusters = most }, workers.Alone)
                .Candidates.ToDictionary(candidate => candidate.Clusters, candidate => candidate.Silhouette);

        var curves = workers.Map(Shuffles, i => Curve(i + 1, 2, MostClusters));
        var levels = curves[0]
            .Keys.Where(k => curves.All(curve => curve.ContainsKey(k)))
            .ToDictionary(k => k, k => curves.Average(curve => curve[k]));
        if (chosen > MostClusters && Curve(1, chosen, chosen).TryGetValue(chosen, out double atChosen))
            levels[chosen] = atChosen;
        return levels;
    }
}
