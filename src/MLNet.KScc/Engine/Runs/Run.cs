namespace MLNet.KScc.Engine.Runs;

/// <summary>
/// Lines 6 to 9 of Algorithm 1 for one k: update the centres and assign the rows until nothing changes. Each such round
/// is a pass. One object serves many starts in turn, which saves allocating its tables again.
/// </summary>
internal sealed class Run(RowSet rows, int clusters, ClusteringMethod method, SearchSettings settings, Workers workers)
{
    private readonly Assigner _assigner = new(rows, clusters, settings.Kernel, workers);
    private readonly ClusterTable _centres = new(rows.Domain, clusters);
    private readonly DistanceTable _distances = method.NewDistances(rows.Domain, clusters);

    /// <summary>The counts that this pass makes its centres from.</summary>
    private ClusterTable _basis = rows.NewCounts(clusters);

    /// <summary>The counts of the rows that this pass assigned.</summary>
    private ClusterTable _members = rows.NewCounts(clusters);

    /// <summary>
    /// The counts behind the centres of the last pass that left no cluster empty. The run goes back to them if its
    /// final pass leaves one empty.
    /// </summary>
    private ClusterTable _lastFull = rows.NewCounts(clusters);

    public int Clusters => clusters;

    /// <summary>
    /// Each row's cluster in the last result, in an array for each block. It is not valid if the run dropped a cluster.
    /// </summary>
    public ushort[][] Labels => _assigner.Labels;

    /// <summary>Runs from the centres of the given counts.</summary>
    /// <returns>Clusters of which none is empty, or null if every pass left one empty.</returns>
    public Partition? Converge(ClusterTable start)
    {
        _basis.CopyFrom(start);
        return Converge(double.PositiveInfinity);
    }

    /// <summary>
    /// Runs from clusters of one row each. It also returns null if the result costs more than
    /// <paramref name="greatestCost"/>, which saves copying the tables of a run that has lost.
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
        // soon as the counts repeat those of any earlier pass. Convergence is the case in which they repeat the last
        // pass's.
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
