namespace MLNet.KScc.Engine;

/// <summary>The search over k.</summary>
internal static class ClusterSearch
{
    /// <summary>Above this many distinct rows the restarts compete on a sample of this size.</summary>
    public const int SampleRows = 100_000;

    /// <summary>As <see cref="Candidates"/>, but if there is none, an error says why.</summary>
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
            count == 1 ? "The data has only one row, so there is nothing to cluster."
            : rows.Count == 1 ? $"All {count} rows are the same: with one distinct row there is nothing to cluster."
            : MostClusters(rows) < settings.MinClusters
                ? $"No k from {settings.MinClusters} to {settings.MaxClusters} is possible: the data has {count} rows, "
                    + $"{rows.Count} of them distinct, and k can be at most the distinct rows and must be below the rows."
            : $"The rows cannot be split into {settings.MinClusters} or more clusters: too few of them differ in cells that count."
        );
    }

    /// <summary>
    /// Algorithm 1, but for the final choice (<see cref="Choose"/>): a candidate for each k that can be had.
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

        var steps = new StepCounter(ks.Length * (settings.Restarts + 1), progress);
        var searched = settings.Algorithm.CountsWideColumnsApart ? WideColumn.SetApart(rows, settings, workers) : rows;
        var arena = settings.Algorithm.SharesRows
            ? rows
            : Arena(searched, ks[^1], settings, workers, SampleRows, above: SampleRows);
        var winners = settings.Algorithm.Search(arena, ks, settings, workers, steps.Advance);

        Candidate? Complete(Partition winner, Workers threads)
        {
            var (finished, labels) =
                arena == searched
                    ? (winner, Labels(searched, winner, settings, threads))
                    : Finish(searched, winner, settings, threads);
            var candidate = finished is null
                ? null
                : Judge(rows, finished, settings, threads, labels);
            steps.Advance();
            return candidate;
        }

        // Each k in progress holds a label for every row, so with many threads they share one k at a time.
        var candidates =
            workers.Threads > winners.Length
                ? Array.ConvertAll(winners, winner => Complete(winner, workers))
                : workers.MapAndHelp(winners.Length, (i, threads) => Complete(winners[^(i + 1)], threads));
        return
        [
            .. candidates.OfType<Candidate>().GroupBy(c => c.Clusters).Select(Candidate.Best).OrderBy(c => c.Clusters),
        ];
    }

    /// <summary>The candidate that a search answers with.</summary>
    public static Candidate Choose(Candidate[] candidates, SearchSettings settings) =>
        settings is { PrefersUsableK: true, Algorithm.HasLikelihood: true, Criterion: Criterion.Icl }
            ? UsableK.Choose(candidates, settings.MaxClusters)
            : Candidate.Best(candidates);

    /// <summary>The greatest k that has a silhouette: each cluster needs a row of its own, and one needs two.</summary>
    public static int MostClusters(RowSet rows) => (int)Math.Min(rows.Count, Math.Round(rows.TotalWeight) - 1);

    /// <summary>The rows that the restarts compete on.</summary>
    public static RowSet Arena(RowSet rows, int clusters, SearchSettings settings, Workers workers, int size, int above)
    {
        if (!settings.SampleLargeData || rows.Count <= above)
            return rows;

        // A few heavy rows can take up most draws, and leave too few others to start from.
        var drawn = rows.Draw(size, new SplitMix(settings.Seed, -1), workers);
        return drawn.Count >= 10 * clusters ? WideColumn.Narrowed(rows.Subset(drawn, workers)) : rows;
    }

    /// <summary>Each row's cluster under a partition's centres, by block.</summary>
    private static ushort[][] Labels(RowSet rows, Partition partition, SearchSettings settings, Workers workers)
    {
        var assigner = new Assigner(rows, partition.Clusters, settings.Kernel, workers);
        assigner.Assign(settings.Algorithm.Describe(partition.Basis).Distances, members: null);
        return assigner.Labels;
    }

    private static int[] FeasibleRange(RowSet rows, SearchSettings settings)
    {
        int last = rows.Count == 1 ? 0 : Math.Min(MostClusters(rows), settings.MaxClusters);
        int[] ks = [.. Enumerable.Range(settings.MinClusters, Math.Max(0, last - settings.MinClusters + 1))];
        long cells = rows.Domain.Entries * ks.Sum(k => (long)k);
        return cells <= Limits.TableCells
            ? ks
            : throw new ArgumentException(
                $"The model would be too large: {rows.Domain.EveryRow} categories times the sum of every k from {ks[0]} to "
                    + $"{last} is {cells}, and the limit is {Limits.TableCells}. Leave out id columns, or narrow the range of k."
            );
    }

    private static (Partition?, ushort[][]?) Finish(
        RowSet rows,
        Partition winner,
        SearchSettings settings,
        Workers workers
    )
    {
        var run = new Run(rows, winner.Clusters, settings.Algorithm, settings, workers);
        var finished = run.Converge(winner.Basis);
        return (finished, finished?.Clusters == run.Clusters ? run.Labels : null);
    }

    /// <summary>A partition with its silhouettes and its criterion.</summary>
    public static Candidate Judge(
        RowSet rows,
        Partition partition,
        SearchSettings settings,
        Workers workers,
        ushort[][]? labels = null
    )
    {
        labels ??= Labels(rows, WideColumn.Rejoin(partition, rows.Domain), settings, workers);
        var members = WideColumn.Rejoin(partition with { Basis = partition.Members }, rows.Domain).Members;
        return new Candidate(
            partition,
            Silhouettes.ByCluster(rows, labels, members, settings.SilhouetteDissimilarity, workers),
            settings.Algorithm.Likelihood(members)
        )
        {
            Domain = rows.Domain,
            Penalised = partition.Fit is { } fit
                ? MixtureFit.Value(
                    settings.Criterion,
                    fit.LogLikelihood,
                    MixtureFit.Parameters(rows.Domain, partition.Clusters),
                    rows.TotalWeight
                ) / -2
                : null,
        };
    }

    private sealed class StepCounter(int steps, Action<double>? progress)
    {
        private int _done;

        public void Advance()
        {
            if (progress is null)
                return;
            lock (this)
                progress(Math.Min(1, ++_done / (double)steps));
        }
    }
}
