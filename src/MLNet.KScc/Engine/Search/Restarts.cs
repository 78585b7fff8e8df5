namespace MLNet.KScc.Engine;

/// <summary>Runs every restart of every k, several at a time.</summary>
internal static class Restarts
{
    /// <summary>The cheapest partition found for each k, in order of k.</summary>
    public static Partition[] Cheapest(RowSet rows, int[] ks, SearchSettings settings, Workers workers, Action done)
    {
        var winners = new Winners();
        RunAll(rows, ks, settings.Algorithm, settings, workers, winners.LeastLoss, (partition, job, _) =>
        {
            if (partition is not null)
                winners.Offer(partition, partition.Cost, job);
            done();
        });
        return winners.InOrder();
    }

    /// <summary>For each restart, the rows that it begins from.</summary>
    public static int[][] Pick(
        RowSet rows,
        int count,
        ClusteringMethod method,
        SearchSettings settings,
        Workers workers
    )
    {
        var pickers = new Starts?[workers.Threads];
        var starts = new int[settings.Restarts][];
        workers.For(starts.Length, (worker, restart) =>
        {
            pickers[worker] ??= new Starts(rows, method, workers.Cancellation);
            starts[restart] = pickers[worker]!.Pick(count, settings.StartRule, new SplitMix(settings.Seed, restart));
        });
        return starts;
    }

    /// <summary>
    /// Calls <paramref name="finished"/> with each run's result, its number and the threads that it may use. The
    /// result is null if it costs more than <paramref name="greatestCost"/> says for its k.
    /// </summary>
    public static void RunAll(
        RowSet rows,
        int[] ks,
        ClusteringMethod method,
        SearchSettings settings,
        Workers workers,
        Func<int, double> greatestCost,
        Action<Partition?, int, Workers> finished
    )
    {
        int[][] starts = Pick(rows, ks[^1], method, settings, workers);

        // Threads that the runs cannot use go to the blocks within a run. The longest runs come first.
        int jobs = ks.Length * starts.Length;
        var inner = workers with { Threads = Math.Max(1, workers.Threads / jobs) };
        var runs = new Run?[workers.Threads];
        workers.For(jobs, (worker, job) =>
        {
            int k = ks[^(1 + (job / starts.Length))];
            if (runs[worker]?.Clusters != k)
                runs[worker] = new Run(rows, k, method, settings, inner);
            finished(runs[worker]!.Converge(starts[job % starts.Length].AsSpan(0, k), greatestCost(k)), job, inner);
        });
    }
}
