namespace MLNet.KScc.Engine.Search;

/// <summary>
/// Finds the best clusters for each number of clusters k in a range (Algorithm 1 of the k-SCC paper). A
/// <see cref="FitKind"/> then chooses among these candidates.
/// </summary>
internal static class ClusterSearch
{
    /// <summary>Returns the <see cref="Candidates"/>, or throws an error that says why there are none.</summary>
    public static Candidate[] Search(
        RowSet rows,
        SearchSettings settings,
        Workers workers,
        Action<double>? progress = null
    )
    {
        if (Candidates(rows, settings, workers, progress) is { Length: > 0 } found)
            return found;

        long count = (long)Math.Round(rows.TotalWeight);
        throw new ArgumentException(
            rows switch
            {
                _ when count == 1 => "The data has only one row, so there is nothing to cluster.",
                { Count: 1 } => $"All {count} rows are the same: with one distinct row there is nothing to cluster.",
                _ when MostClusters(rows) < settings.MinClusters =>
                    $"No k from {settings.MinClusters} to {settings.MaxClusters} is possible: the data has {count} "
                        + $"rows, {rows.Count} of them distinct, and k can be at most the distinct rows and must be "
                        + "below the rows.",
                _ => $"The rows cannot be split into {settings.MinClusters} or more clusters: too few of them differ "
                    + "in cells that count.",
            }
        );
    }

    /// <summary>
    /// The best clustering for each k that the rows allow. This is all of Algorithm 1 except the final choice of k,
    /// which <see cref="FitKind.Choose"/> makes.
    /// </summary>
    public static Candidate[] Candidates(
        RowSet rows,
        SearchSettings settings,
        Workers workers,
        Action<double>? progress = null
    )
    {
        int[] ks = FeasibleRange(rows, settings);
        if (ks.Length == 0)
            return [];

        var kind = FitKind.Of(settings);
        var done = StepCounter(ks.Length * (settings.Restarts + 1), part => progress?.Invoke(part * kind.SearchShare));
        var (searched, method) = WideRows.SetApart(rows, settings.Algorithm, settings, workers);
        var sample = kind.Sample(searched, ks[^1], settings, workers);
        var comparison = kind.Comparison(rows, ks, settings, workers);
        Partition[] Winners(Workers threads) => kind.Search(sample, ks, method, settings, threads, done);
        var winners = comparison is null ? Winners(workers) : comparison.StartBeside(Winners);

        // If the best clustering for a k was found on a sample, first continue it on all rows until it converges.
        Candidate? Complete(Partition winner, Workers threads)
        {
            var run = sample == searched ? null : new Run(searched, winner.Clusters, method, settings, threads);
            var finished = run is null ? winner : run.Converge(winner.Basis);

            // The labels give each row's cluster. If the run dropped an empty cluster, its labels are not valid, so
            // pass null and let Judge assign the rows again.
            var labels = run is null
                ? Partition.Labels(searched, method.Describe(winner.Basis).Distances, settings.Kernel, threads)
                : (finished?.Clusters == run.Clusters ? run.Labels : null);
            var candidate = finished is null ? null : Judge(rows, finished, settings, threads, labels);
            done();
            return candidate;
        }

        // Each k being processed needs an array with every row's cluster. So if there are more threads than values of
        // k, all threads work on one k at a time, which saves memory.
        var candidates =
            workers.Threads > winners.Length
                ? Array.ConvertAll(winners, winner => Complete(winner, workers))
                : workers.MapAndHelp(winners.Length, (i, threads) => Complete(winners[^(i + 1)], threads));
        Candidate[] found =
        [
            .. candidates.OfType<Candidate>().GroupBy(c => c.Clusters).Select(Candidate.Best).OrderBy(c => c.Clusters),
        ];
        return comparison?.Judge(found, part => progress?.Invoke(kind.SearchShare + (part * (1 - kind.SearchShare))))
            ?? found;
    }

    /// <summary>
    /// The greatest k for which a silhouette is defined: each cluster needs a distinct row of its own, and at least one
    /// cluster must have two rows.
    /// </summary>
    public static int MostClusters(RowSet rows) => (int)Math.Min(rows.Count, Math.Round(rows.TotalWeight) - 1);

    private static int[] FeasibleRange(RowSet rows, SearchSettings settings)
    {
        int last = rows.Count == 1 ? 0 : Math.Min(MostClusters(rows), settings.MaxClusters);
        int[] ks = [.. Enumerable.Range(settings.MinClusters, Math.Max(0, last - settings.MinClusters + 1))];
        long cells = rows.Domain.Entries * ks.Sum(k => (long)k);
        return cells <= Limits.TableCells
            ? ks
            : throw new ArgumentException(
                $"The model would be too large: {rows.Domain.EveryRow} categories times the sum of every k from "
                    + $"{ks[0]} to {last} is {cells}, and the limit is {Limits.TableCells}. Leave out id columns, or "
                    + "narrow the range of k."
            );
    }

    /// <summary>
    /// Makes a candidate from a partition, by computing its silhouettes and the score that chooses k. Passing each
    /// row's cluster in <paramref name="labels"/> saves assigning the rows again.
    /// </summary>
    public static Candidate Judge(
        RowSet rows,
        Partition partition,
        SearchSettings settings,
        Workers workers,
        ushort[][]? labels = null
    )
    {
        labels ??= Partition.Labels(
            rows,
            settings.Algorithm.Describe(WideTable.Rejoin(partition.Basis)).Distances,
            settings.Kernel,
            workers
        );
        var members = WideTable.Rejoin(partition.Members);
        var kind = FitKind.Of(settings);
        var candidate = new Candidate(
            partition,
            Silhouettes.ByCluster(rows, labels, members, settings.SilhouetteDissimilarity, workers),
            kind.IclOf(members)
        );
        return candidate with
        {
            Standing = candidate.SmallestSize < settings.LeastRows(rows.TotalWeight)
                ? Standing.TooSmall
                : Standing.Holds,
            Merit = kind.Merit(candidate.Figures),
        };
    }

    /// <summary>
    /// Returns an action that any thread may call after finishing a step. The action reports the share of all steps
    /// that are done.
    /// </summary>
    public static Action StepCounter(int steps, Action<double> progress)
    {
        var gate = new object();
        int done = 0;
        return () =>
        {
            lock (gate)
                progress(Math.Min(1, ++done / (double)steps));
        };
    }
}
