namespace MLNet.KScc.Engine.Runs;

/// <summary>
/// Keeps the best partition so far for each number of clusters, which is the one with the lowest loss. The loss is the
/// rows' total distance from their centres or, for latent classes, minus the integrated classification likelihood. A
/// tie goes to the lower job number, so the order in which threads offer their results does not matter.
/// </summary>
internal sealed class Winners
{
    private readonly SortedDictionary<int, (Partition Partition, double Loss, int Job)> _byClusters = [];

    public void Offer(Partition partition, double loss, int job)
    {
        lock (_byClusters)
        {
            if (
                !_byClusters.TryGetValue(partition.Clusters, out var best)
                || (loss, job).CompareTo((best.Loss, best.Job)) < 0
            )
                _byClusters[partition.Clusters] = (partition, loss, job);
        }
    }

    public double LeastLoss(int clusters)
    {
        lock (_byClusters)
            return _byClusters.TryGetValue(clusters, out var best) ? best.Loss : double.PositiveInfinity;
    }

    public Partition[] InOrder() => [.. _byClusters.Values.Select(best => best.Partition)];
}
