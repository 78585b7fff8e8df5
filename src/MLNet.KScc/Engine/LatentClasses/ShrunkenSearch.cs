namespace MLNet.KScc.Engine.LatentClasses;

/// <summary>
/// Fits latent classes to the whole table for each number of classes k, with <see cref="Shrinkage"/>, which pulls the
/// classes' probabilities towards each other where they differ little more than by chance.
/// </summary>
internal static class ShrunkenSearch
{
    /// <summary>
    /// If the table has over twice this many distinct rows, the best starting point for EM is chosen on a sample of
    /// this size.
    /// </summary>
    private const int SampleRows = 10_000;

    private const int MaxFinalCycles = 8;

    /// <summary>
    /// A search that saves effort runs this many starts in place of the default restarts. A half of the rows gets as
    /// many, and a k is replicable only if so few starts find its classes reliably.
    /// </summary>
    private const int StartsIfSaving = 3;

    /// <summary>
    /// A table with fewer distinct rows gets all its restarts. In a small class each row shapes the probabilities so
    /// much that it seldom leaves, so the result depends more on the start.
    /// </summary>
    private const int MinRowsForFewerStarts = 500;

    /// <summary>
    /// The best run for a k has converged once a cycle of EM adds less than this to the log-likelihood per row.
    /// </summary>
    private const double MinGainPerRow = 1e-5;

    /// <summary>
    /// A partition for each k. A class that is the likeliest class of no row is dropped, so a partition may have fewer
    /// than k.
    /// </summary>
    /// <param name="rows">The rows.</param>
    /// <param name="ks">The range of k.</param>
    /// <param name="settings">The settings of the search.</param>
    /// <param name="workers">The threads.</param>
    /// <param name="done">Called once for each start of each k in the range.</param>
    public static Partition[] Likeliest(RowSet rows, int[] ks, SearchSettings settings, Workers workers, Action done)
    {
        var sample = Restarts.Sample(rows, ks[^1], settings, workers, SampleRows, above: 2 * SampleRows);
        var fused = Expectation.Suited(sample, workers);
        bool hasFewerStarts =
            settings is { SavesEffort: true, Restarts: SearchSettings.DefaultRestarts }
            && fused.Count >= MinRowsForFewerStarts;
        int starts = hasFewerStarts ? StartsIfSaving : settings.Restarts;
        var ladder = new ClassLadder(fused, settings, starts, stream: 7L << 32, workers);
        List<EmRun> winners = LatentClassSearch.LeastClusters(settings) < ks[0] ? [ladder[1]] : [];
        foreach (int k in ks)
        {
            winners.Add(ladder[k]);
            for (int start = 0; start < settings.Restarts; start++)
                done();
        }

        double minGain = MinGainPerRow * ClassLadder.ToleranceFactor(rows, settings) * fused.TotalWeight;
        return workers.MapAndHelp(winners.Count, (i, threads) =>
        {
            var run = winners[^(i + 1)];
            int classes = run.Probabilities.Clusters;
            var workspace = new EmWorkspace(fused, classes, threads.Alone);
            for (int cycle = 0; cycle < MaxFinalCycles && run.Gain > minGain; cycle++)
                run.Cycle(workspace);

            // After a search on a sample, one step on all rows estimates the categories that the sample lacked, and
            // makes the other estimates nearly as precise as a full fit would.
            if (sample != rows)
                run.Step(new EmWorkspace(rows, classes, threads), run.Probabilities, run.Probabilities);
            return Result(rows, AsCounts(run.Probabilities, rows.TotalWeight), settings, threads);
        });
    }

    /// <summary>Turns probabilities into the counts that are expected among the given number of rows.</summary>
    private static ClusterTable AsCounts(ClusterTable probabilities, double rows)
    {
        var counts = probabilities.Copy();
        for (int l = 0; l < counts.Clusters; l++)
        {
            double size = counts.Sizes[l] *= rows;
            for (int entry = 0; entry < counts.Domain.EveryRow; entry++)
                counts[entry, l] =
                    counts[entry, l] * size is var count && count >= MixtureMethod.MinProbability ? count : 0;
        }

        return counts;
    }

    private static Partition Result(RowSet rows, ClusterTable basis, SearchSettings settings, Workers workers)
    {
        var partition = Partition.OfSoftClasses(rows, basis, settings.Kernel, workers);
        return partition.Members.HasEmptyCluster
            ? Result(rows, basis.Select(partition.Members.NonEmptyClusters), settings, workers)
            : partition;
    }
}
