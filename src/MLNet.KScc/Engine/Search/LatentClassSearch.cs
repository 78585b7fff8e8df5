namespace MLNet.KScc.Engine;

/// <summary>Likelihood passes from every k-SCC run, then merges and splits of the best result, judged by ICL.</summary>
internal sealed class LatentClassSearch(RowSet rows, SearchSettings settings, Workers workers, int most)
{
    private const int MostRounds = 20;
    private const int MostMovesOfAKind = 12;
    private const int MostMergesDown = 4;

    private readonly Winners _winners = new();

    /// <summary>One cluster is always a rival, unless the range starts above 2 or is a single k.</summary>
    public static int LeastClusters(SearchSettings settings) =>
        settings.MinClusters == 2 && settings.MaxClusters > 2 ? 1 : settings.MinClusters;

    /// <summary>The partition of highest ICL for each k that some run ended with.</summary>
    public static Partition[] Likeliest(RowSet rows, int[] ks, SearchSettings settings, Workers workers, Action done) =>
        new LatentClassSearch(rows, settings, workers, ks[^1]).Search(ks, done);

    private Partition[] Search(int[] ks, Action done)
    {
        if (LeastClusters(settings) == 1)
            Polish(rows.Singletons([0]), -1, workers);
        Restarts.RunAll(
            WideColumn.SetApart(rows, settings, workers),
            ks,
            new KSccMethod(),
            settings,
            workers,
            _ => double.PositiveInfinity,
            (partition, job, inner) =>
            {
                if (partition is not null)
                    Polish(WideColumn.Rejoin(partition, rows.Domain).Members, job, inner);
                done();
            }
        );

        Partition? improved = null;
        for (int round = 0; round < MostRounds && Best() is { } best && !ReferenceEquals(best, improved); round++)
        {
            improved = best;
            Func<ClusterTable>[] moves = [.. Merges(best.Members), .. Splits(best.Members)];
            int firstJob = (ks.Length * settings.Restarts) + (round * 2 * MostMovesOfAKind);
            workers.For(moves.Length, (_, move) => Polish(moves[move](), firstJob + move, workers.Alone));
        }

        if (settings.PrefersUsableK)
            MergeDown((ks.Length * settings.Restarts) + (MostRounds * 2 * MostMovesOfAKind));
        return InRange();
    }

    /// <summary>
    /// The rule for a usable k compares all k, and a small one may be stuck on a split by one column. So each k also
    /// starts from the best of the next, less one cluster.
    /// </summary>
    private void MergeDown(int firstJob)
    {
        for (int k = most; k > 2; k--, firstJob += MostMergesDown)
        {
            if (Array.Find(InRange(), partition => partition.Clusters == k) is not { } above)
                continue;
            Func<ClusterTable>[] moves = [.. Merges(above.Members).Take(MostMergesDown)];
            workers.For(moves.Length, (_, move) => Polish(moves[move](), firstJob + move, workers.Alone));
        }
    }

    /// <summary>Clusters may empty. Only if every run fell below the range are those results kept.</summary>
    private Partition[] InRange()
    {
        var all = _winners.InOrder();
        var inRange = Array.FindAll(all, partition => partition.Clusters >= LeastClusters(settings));
        return inRange.Length > 0 ? inRange : all;
    }

    private Partition? Best() => InRange().MaxBy(partition => Icl.Of(partition.Members));

    private void Polish(ClusterTable start, int job, Workers threads)
    {
        // Rounding keeps the same clusters in another order from passing for an improvement.
        if (new Run(rows, start.Clusters, new LatentClassMethod(), settings, threads).Converge(start) is { } partition)
            _winners.Offer(partition, -Math.Round(Icl.Of(partition.Members), 5), job);
    }

    /// <summary>Starts without one of the smallest clusters, whose rows then join their neighbours.</summary>
    private IEnumerable<Func<ClusterTable>> Merges(ClusterTable members)
    {
        var clusters = Enumerable.Range(0, members.Clusters);
        return clusters
            .OrderBy(l => members.Sizes[l])
            .Take(members.Clusters > LeastClusters(settings) ? MostMovesOfAKind : 0)
            .Select(dropped => (Func<ClusterTable>)(() => members.Select([.. clusters.Where(l => l != dropped)])));
    }

    /// <summary>
    /// Starts in which one of the largest clusters is cut in two at its most evenly divided category.
    /// </summary>
    private IEnumerable<Func<ClusterTable>> Splits(ClusterTable members) =>
        Enumerable
            .Range(0, members.Clusters)
            .OrderByDescending(l => members.Sizes[l])
            .Take(members.Clusters < most ? MostMovesOfAKind : 0)
            .Select(l => (Func<ClusterTable>)(() => Split(members, l)));

    private static ClusterTable Split(ClusterTable members, int cluster)
    {
        var domain = members.Domain;
        double half = members.Sizes[cluster] / 2;
        var (column, cut) = Enumerable
            .Range(0, domain.Columns.Length)
            .SelectMany(j =>
                Enumerable.Range(domain.Offsets[j], domain.Columns[j].Categories).Select(entry => (j, entry))
            )
            .MinBy(category => Math.Abs(members[category.entry, cluster] - half));

        var split = members.Select([.. Enumerable.Range(0, members.Clusters), cluster]);
        for (int entry = 0; entry < domain.Entries; entry++)
        {
            bool inColumn = entry >= domain.Offsets[column] && entry < domain.Offsets[column + 1];
            double moved =
                members[entry, cluster]
                * (
                    !inColumn ? 0.5
                    : entry == cut ? 1
                    : 0
                );
            split[entry, cluster] -= moved;
            split[entry, members.Clusters] = moved;
        }

        return split;
    }
}
