
namespace MLNet.KScc.Analysis;

/// <summary>
/// Repeats the search on parts of the rows: how often each k wins, and how well each cluster comes back (Hennig, 2007).
/// </summary>
internal sealed record Stability(Dictionary<int, double> WinShares, double[] Jaccard)
{
    public const int Resamples = 20;

    private const double Share = 0.8;

    /// <summary>Searches one part of the rows, on one thread.</summary>
    /// <param name="number">Which part.</param>
    /// <param name="sample">The rows.</param>
    /// <param name="labels">Their clusters under the model.</param>
    /// <param name="k">The model's k.</param>
    /// <param name="settings">The search.</param>
    /// <param name="workers">Its cancellation.</param>
    public static (int Winner, double[] Jaccard) Rerun(
        int number,
        RowSample sample,
        int[] labels,
        int k,
        SearchSettings settings,
        Workers workers
    )
    {
        var search = sample
            .Part(Share, new SplitMix(settings.Seed, RowSample.Streams.Resamples + number))
            .Search(settings, workers.Alone);
        return (search.BestClusters, BestMatches(search.Overlap(sample, labels, k, k)));
    }

    public static Stability Mean((int Winner, double[] Jaccard)[] reruns)
    {
        int[] winners = [.. reruns.Select(rerun => rerun.Winner).Order()];
        Dictionary<int, double> shares = [];
        foreach (int k in winners)
            shares[k] = winners.Count(winner => winner == k) / (double)reruns.Length;
        return new Stability(
            shares,
            [.. reruns[0].Jaccard.Select((_, l) => reruns.Average(rerun => rerun.Jaccard[l]))]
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
