namespace MLNet.KScc.Engine;

/// <summary>Lines 6 to 9 of Algorithm 1 for one k: assign and update until nothing changes. It can be reused.</summary>
internal sealed class Run(RowSet rows, int clusters, ClusteringMethod method, SearchSettings settings, Workers workers)
{
    private readonly Assigner _assigner = new(rows, clusters, settings.Kernel, workers);
    private readonly ClusterTable _centres = new(rows.Domain, clusters);
    private readonly DistanceTable _distances = new(rows.Domain, clusters);
    private ClusterTable _basis = new(rows.Domain, clusters);
    private ClusterTable _members = new(rows.Domain, clusters);
    private ClusterTable _lastFull = new(rows.Domain, clusters);

    public int Clusters => clusters;

    /// <summary>Each row's cluster in the last result, by block, provided that it kept all its clusters.</summary>
    public ushort[][] Labels => _assigner.Labels;

    /// <returns>Non-empty clusters, or null if no pass could tell that many apart.</returns>
    public Partition? Converge(ClusterTable start)
    {
        _basis.CopyFrom(start);
        return Converge(double.PositiveInfinity);
    }

    /// <summary>Starts from clusters of one row each. A result that costs more than <paramref name="greatestCost"/> is null too.</summary>
    public Partition? Converge(ReadOnlySpan<int> firstRows, double greatestCost)
    {
        rows.Singletons(firstRows, _basis);
        return Converge(greatestCost);
    }

    private Partition? Converge(double greatestCost)
    {
        _assigner.Reset();
        var result = Iterate(greatestCost);
        _assigner.Release();
        return result;
    }

    private Partition? Iterate(double greatestCost)
    {
        bool anyFull = false;

        // The update does not minimise the cost, so a run can cycle. Convergence is a cycle of length one.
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
        int[] kept = [.. Enumerable.Range(0, clusters).Where(l => _members.Sizes[l] > 0)];
        var rest = lastPass ? settings with { MaxIterations = 1 } : settings;
        return new Run(rows, kept.Length, method, rest, workers).Converge(_members.Select(kept));
    }
}
