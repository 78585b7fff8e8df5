namespace MLNet.KScc.Engine.Runs;

/// <summary>
/// Clusters the rows repeatedly for each number of clusters k, on several threads. Each repetition, called a restart,
/// is a <see cref="Run"/> from different starting rows.
/// </summary>
internal static class Restarts
{
    /// <summary>With more distinct rows than this, the best restart is chosen on a sample of this size.</summary>
    public const int SampleRows = 100_000;

    /// <summary>
    /// The rows to run the restarts on: a sample of the given size if sampling is enabled and there are more than
    /// <paramref name="above"/> distinct rows, and otherwise all rows.
    /// </summary>
    public static RowSet Sample(RowSet rows, int k, SearchSettings settings, Workers workers, int size, int above)
    {
        if (!settings.SampleLargeData || rows.Count <= above)
            return rows;

        // A few rows of great weight can take up most of the draws, and leave too few distinct rows to start from. All
        // rows are then used instead.
        var drawn = rows.Draw(size, new SplitMix(settings.Seed, -1), workers);
        return drawn.Count >= 10 * k ? rows.Subset(drawn, workers) : rows;
    }

    /// <summary>
    /// For each k in order, the partition of least cost (total distance of the rows from their centres). It calls
    /// <paramref name="done"/> after each run.
    /// </summary>
    public static Partition[] Cheapest(
        RowSet rows,
        int[] ks,
        ClusteringMethod method,
        SearchSettings settings,
        Workers workers,
        Action done
    )
    {
        var winners = new Winners();
        RunAll(rows, ks, method, settings, workers, winners.LeastLoss, (partition, job, _) =>
        {
            if (partition is not null)
                winners.Offer(partition, partition.Cost, job);
            done();
        });
        return winners.InOrder();
    }

    /// <summary>
    /// For each restart, the <paramref name="count"/> rows that it begins from. A smaller k takes the first of them.
    /// </summary>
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
    /// Calls <paramref name="finished"/> with each run's result, the run's job number, and the threads that the
    /// callback may use. The result is null if the run failed, or costs more than <paramref name="greatestCost"/>
    /// allows for its k.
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

        // If there are more threads than runs, each run splits its rows among several threads. The greatest k takes
        // longest, so it is started first.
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
