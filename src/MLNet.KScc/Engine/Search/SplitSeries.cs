namespace MLNet.KScc.Engine.Search;

/// <summary>
/// A series of splits. Each split cuts the rows into two random halves, fits some numbers of clusters k to both, and
/// compares the two fits. Their agreement is called replicability.
/// </summary>
/// <param name="halves">The rows, ready to be cut into halves.</param>
/// <param name="settings">The settings of the search, with its seed.</param>
/// <param name="firstSplit">
/// The number of the first split. The seed and a split's number decide its halves, so a series that starts at
/// <see cref="ReplicabilitySearch.MaxSplits"/> shares no split with the series that chose k.
/// </param>
/// <param name="workers">The threads.</param>
internal sealed class SplitSeries(Halves halves, SearchSettings settings, int firstSplit, Workers workers)
{
    private SplitTrial[]? _upcoming;

    /// <summary>
    /// For each split, the results in order of k. A later split may have results for the smaller k only.
    /// </summary>
    public List<SplitResult[]> Results { get; } = [];

    /// <summary>The splits that the next <see cref="Add"/> runs. A caller may fit their halves in advance.</summary>
    public SplitTrial[] Upcoming(int splits) =>
        _upcoming ??= workers.Map(splits, i =>
            SplitTrial.Numbered(halves, settings, firstSplit + Results.Count + i, workers)
        );

    /// <summary>Runs further splits, and adds them to <see cref="Results"/>.</summary>
    /// <param name="splits">How many splits to run.</param>
    /// <param name="ks">
    /// The k to try, in rising order, each with the classes fitted to all rows if those are known.
    /// </param>
    public void Add(int splits, (int K, DistanceTable? Classes)[] ks)
    {
        var trials = Upcoming(splits);
        _upcoming = null;
        workers.For(2 * splits, (_, job) => Array.ForEach(ks, one => trials[job / 2].Fit(job % 2, one.K)));
        Results.AddRange(
            workers.Map(splits, i =>
                Array.ConvertAll(ks, one =>
                    one.K == 1 ? new SplitResult(1, 0, [1]) : trials[i].Compare(one.K, one.Classes)
                )
            )
        );
    }
}
