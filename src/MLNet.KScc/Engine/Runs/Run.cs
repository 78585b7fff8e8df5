namespace MLNet.KScc.Engine.Runs;

/// <summary>
/// The main loop of clustering for a fixed number of clusters (lines 6 to 9 of Algorithm 1 in the k-SCC paper): update
/// the centres and assign the rows until nothing changes. Each such round is a pass. One object is reused for many
/// starts, which saves allocating its tables again.
/// </summary>
internal sealed class Run(RowSet rows, int clusters, ClusteringMethod method, SearchSettings settings, Workers workers)
{
    private readonly Assigner _assigner = new(rows, clusters, settings.Kernel, workers);
    private readonly ClusterTable _centres = new(rows.Domain, clusters);
    private readonly DistanceTable _distances = method.NewDistances(rows.Domain, clusters);

    /// <summary>The category counts by cluster from which this pass computes its centres.</summary>
    private ClusterTable _basis = rows.NewCounts(clusters);

    /// <summary>The category counts by cluster after this pass has assigned the rows.</summary>
    private ClusterTable _members = rows.NewCounts(clusters);

    /// <summary>
    /// The counts that gave the centres of the most recent pass in which no cluster was empty. If the final pass leaves
    /// a cluster empty, the run falls back to these counts.
    /// </summary>
    private ClusterTable _lastFull = rows.NewCounts(clusters);

    public int Clusters => clusters;

    /// <summary>
    /// Each row's cluster in the last result, in one array for each block of rows. It is not valid if the run dropped a
    /// cluster.
    /// </summary>
    public ushort[][] Labels => _assigner.Labels;

    /// <summary>Runs the loop, starting from centres that are computed from the given category counts.</summary>
    /// <returns>A partition with no empty cluster, or null if every pass left a cluster empty.</returns>
    public Partition? Converge(ClusterTable start)
    {
        _basis.CopyFrom(start);
        return Converge(double.PositiveInfinity);
    }

    /// <summary>
    /// Runs the loop, starting from clusters that each consist of one of the given rows. Returns null if every pass
    /// left a cluster empty, or if the result's total distance exceeds <paramref name="greatestCost"/>. That limit
    /// saves copying the tables of a run that is worse than an earlier one.
    /// </summary>
    public Partition? Converge(ReadOnlySpan<int> firstRows, double greatestCost)
    {
        rows.Singletons(firstRows, _basis);
        return Converge(greatestCost);
    }

    private Partition? Converge(double greatestCost)
    {
        _assigner.Reset();
        bool anyFull = false;

        // Updating the centres does not always lower the cost, so a run can go round in a cycle. It therefore stops as
        // soon as the counts equal those of any earlier pass. That includes ordinary convergence, in which they equal
        // those of the previous pass.
        HashSet<ulong> visited = [_basis.Fingerprint()];
        for (int pass = 1; ; pass++)
        {
            Step(_basis);
            bool full = !_members.HasEmptyCluster;
            if (!full && method.DropsEmptyClusters)
                return WithoutEmptyClusters(lastPass: pass >= settings.MaxIterations);
            if (!full)
                _assigner.Reseed(_members);

            anyFull |= full;
            if (!visited.Add(_members.Fingerprint()) || pass >= settings.MaxIterations + (anyFull ? 0 : clusters))
            {
                if (!full && anyFull)
                    Step(_lastFull);
                return anyFull ? Result(full ? _basis : _lastFull, greatestCost) : null;
            }

            if (full)
                (_lastFull, _basis) = (_basis, _lastFull);
            (_basis, _members) = (_members, _basis);
        }
    }

    private void Step(ClusterTable basis)
    {
        method.Describe(basis, _centres, _distances);
        _assigner.Assign(_distances, _members);
    }

    private Partition? Result(ClusterTable basis, double greatestCost)
    {
        double cost = _distances.Cost(_members);
        if (cost > greatestCost)
            return null;
        var members = _members.Copy();
        return new Partition(basis.SameAs(members) ? members : basis.Copy(), members, cost);
    }

    private Partition? WithoutEmptyClusters(bool lastPass)
    {
        int[] kept = _members.NonEmptyClusters;
        var rest = lastPass ? settings with { MaxIterations = 1 } : settings;
        return new Run(rows, kept.Length, method, rest, workers).Converge(_members.Select(kept));
    }
}
