namespace MLNet.KScc.Engine.Runs;

/// <summary>
/// Keeps the best partition so far for each k, which is the one of least loss (its cost, or minus its ICL). A tie goes
/// to the lower job number, so the order in which threads offer their results does not matter.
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
