namespace MLNet.KScc.Engine.LatentClasses;

/// <summary>
/// For each number of classes k, finds the latent classes with the highest integrated classification likelihood (ICL).
/// The result of every k-SCC run is polished, which means that it is used as the start of a run of the latent class
/// method. The best result is then improved by moves, each of which removes or splits a cluster and polishes again.
/// </summary>
internal sealed class LatentClassSearch(RowSet rows, SearchSettings settings, Workers workers, int greatestK)
{
    private const int MaxRounds = 20;
    private const int MaxMovesPerKind = 12;
    private const int MaxMergesPerK = 4;

    private readonly Winners _winners = new();

    /// <summary>
    /// The least k to consider. A range that starts at 2 and goes further also gets k = 1, so that the answer can be
    /// that there are no clusters.
    /// </summary>
    public static int LeastClusters(SearchSettings settings) =>
        settings.MinClusters == 2 && settings.MaxClusters > 2 ? 1 : settings.MinClusters;

    /// <summary>The partition of highest ICL for each k that some run ended with.</summary>
    public Partition[] Likeliest(int[] ks, Action done)
    {
        if (LeastClusters(settings) == 1)
            Polish(rows.Singletons([0]), -1, workers);
        var (searched, kscc) = WideRows.SetApart(rows, new KSccMethod(), settings, workers);
        Restarts.RunAll(searched, ks, kscc, settings, workers, _ => double.PositiveInfinity, (partition, job, inner) =>
        {
            if (partition is not null)
                Polish(WideTable.Rejoin(partition.Members), job, inner);
            done();
        });

        Partition? improved = null;
        for (int round = 0; round < MaxRounds && Best() is { } best && !ReferenceEquals(best, improved); round++)
        {
            improved = best;
            Func<ClusterTable>[] moves = [.. Merges(best.Members), .. Splits(best.Members)];
            int firstJob = (ks.Length * settings.Restarts) + (round * 2 * MaxMovesPerKind);
            workers.For(moves.Length, (_, move) => Polish(moves[move](), firstJob + move, workers.Alone));
        }

        if (settings.PrefersUsableK)
            MergeDown((ks.Length * settings.Restarts) + (MaxRounds * 2 * MaxMovesPerKind));
        return InRange();
    }

    /// <summary>
    /// Tries to improve each k by starting from the best result for k + 1 with one cluster removed. This is needed when
    /// a small k is preferred, because that choice compares the ICL of all k, and so a small k must not be left with a
    /// poor result, such as a split along a single column.
    /// </summary>
    private void MergeDown(int firstJob)
    {
        for (int k = greatestK; k > 2; k--, firstJob += MaxMergesPerK)
        {
            if (Array.Find(InRange(), partition => partition.Clusters == k) is not { } above)
                continue;
            Func<ClusterTable>[] moves = [.. Merges(above.Members).Take(MaxMergesPerK)];
            workers.For(moves.Length, (_, move) => Polish(moves[move](), firstJob + move, workers.Alone));
        }
    }

    /// <summary>
    /// The best partition for each k in the requested range. A run can lose clusters and so end below the range. Such
    /// results are returned only if there are no others.
    /// </summary>
    private Partition[] InRange()
    {
        var all = _winners.InOrder();
        var inRange = Array.FindAll(all, partition => partition.Clusters >= LeastClusters(settings));
        return inRange.Length > 0 ? inRange : all;
    }

    private Partition? Best() => InRange().MaxBy(partition => Icl.Of(partition.Members));

    private void Polish(ClusterTable start, int job, Workers threads)
    {
        // The same clusters in another order can differ in the last bits of the ICL. Rounding keeps that from counting
        // as a gain.
        if (new Run(rows, start.Clusters, new LatentClassMethod(), settings, threads).Converge(start) is { } partition)
            _winners.Offer(partition, -Math.Round(Icl.Of(partition.Members), 5), job);
    }

    /// <summary>
    /// Starting counts that each lack one of the smallest clusters, whose rows then join other clusters.
    /// </summary>
    private IEnumerable<Func<ClusterTable>> Merges(ClusterTable members)
    {
        var clusters = Enumerable.Range(0, members.Clusters);
        return clusters
            .OrderBy(l => members.Sizes[l])
            .Take(members.Clusters > LeastClusters(settings) ? MaxMovesPerKind : 0)
            .Select(dropped => (Func<ClusterTable>)(() => members.Select([.. clusters.Where(l => l != dropped)])));
    }

    /// <summary>
    /// Starting counts in each of which one of the largest clusters is cut in two. The cut separates the rows that have
    /// one category from the rest, using the category whose count is closest to half of the cluster.
    /// </summary>
    private IEnumerable<Func<ClusterTable>> Splits(ClusterTable members) =>
        Enumerable
            .Range(0, members.Clusters)
            .OrderByDescending(l => members.Sizes[l])
            .Take(members.Clusters < greatestK ? MaxMovesPerKind : 0)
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
