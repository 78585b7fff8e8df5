using MLNet.KScc.Engine;
using MLNet.KScc.Training;

namespace MLNet.KScc.Analysis;

/// <summary>
/// Repeats the search on parts of the rows: how often each k wins, and how well each cluster comes back (Hennig, 2007).
/// </summary>
internal sealed record Stability(Dictionary<int, double> WinShares, double[] Jaccard)
{
    private const int Resamples = 20;
    private const double Share = 0.8;

    public static Stability Run(RowSample sample, ModelState model, SearchSettings settings, Workers workers)
    {
        int k = model.Fitted.Clusters;
        int[] labels = sample.Labels(model.Fitted, model.Columns);
        var results = workers.Map(Resamples, i =>
        {
            var search = sample
                .Part(Share, new SplitMix(settings.Seed, RowSample.Streams.Resamples + i))
                .Search(settings, workers.Alone);
            return (Winner: search.BestClusters, Jaccard: BestMatches(search.Overlap(sample, labels, k, k)));
        });
        return new Stability(
            results
                .GroupBy(result => result.Winner)
                .OrderBy(wins => wins.Key)
                .ToDictionary(wins => wins.Key, wins => wins.Count() / (double)Resamples),
            [.. Enumerable.Range(0, k).Select(l => results.Average(result => result.Jaccard[l]))]
        );
    }

    private static double[] BestMatches(double[][] overlap)
    {
        double[] otherSizes = [.. overlap[0].Select((_, other) => overlap.Sum(shared => shared[other]))];
        return Array.ConvertAll(overlap, shared =>
        {
            double size = shared.Sum();
            return shared.Select((both, other) => both > 0 ? both / (size + otherSizes[other] - both) : 0).Max();
        });
    }
}
