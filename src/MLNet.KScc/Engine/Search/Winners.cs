namespace MLNet.KScc.Engine;

/// <summary>
/// The best partition so far for each k. Threads may offer in any order: a tie goes to the lower job.
/// </summary>
internal sealed class Winners
{
    private readonly SortedDictionary<int, (Partition Partition, double Loss, int Job)> _byClusters = [];

    /// <returns>Whether the partition is now the best of its k.</returns>
    public bool Offer(Partition partition, double loss, int job)
    {
        lock (_byClusters)
        {
            if (
                _byClusters.TryGetValue(partition.Clusters, out var best)
                && (best.Loss, best.Job).CompareTo((loss, job)) <= 0
            )
                return false;
            _byClusters[partition.Clusters] = (partition, loss, job);
            return true;
        }
    }

    public double LeastLoss(int clusters)
    {
        lock (_byClusters)
            return _byClusters.TryGetValue(clusters, out var best) ? best.Loss : double.PositiveInfinity;
    }

    public Partition[] InOrder() => [.. _byClusters.Values.Select(best => best.Partition)];
}
