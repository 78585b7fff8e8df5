namespace MLNet.KScc.Engine.Search;

/// <summary>
/// Measures how well each number of clusters k can be reproduced, over a series of splits. Each split cuts the rows
/// into two random halves, fits every k to both, and compares the two fits. Their agreement is called replicability.
/// <see cref="ReplicableK"/> chooses k from the averages over the splits.
/// </summary>
/// <param name="halves">The rows, ready to be cut into halves.</param>
/// <param name="settings">The settings of the search, with its seed.</param>
/// <param name="ks">The k to try, in rising order, each with the classes fitted to all rows if those are known.</param>
/// <param name="firstSplit">
/// The number of the first split. The seed and a split's number decide its halves, so a series that starts at
/// <see cref="MaxSplits"/> shares no split with the series that chose k.
/// </param>
/// <param name="workers">The threads.</param>
internal sealed class SplitSeries(
    Halves halves,
    SearchSettings settings,
    (int K, DistanceTable? Classes)[] ks,
    int firstSplit,
    Workers workers
)
{
    /// <summary>
    /// The most splits that are run to choose k. Splits continue until the choice is clear, which never happens if a
    /// statistic lies right at its threshold, so there must be a limit.
    /// </summary>
    public const int MaxSplits = 48;

    /// <summary>
    /// The budget for all splits together, in rows times columns times splits. It gives many splits to a small table,
    /// whose figures are noisy, and keeps a large table from taking several times as long.
    /// </summary>
    private const int MaxCellsInAllSplits = 1_000_000;

    /// <summary>
    /// At least this many splits are run, and at least a quarter of the budget. The first few splits may agree by luck,
    /// and their standard error would then end the series too early.
    /// </summary>
    private const int MinSplits = 4;

    /// <summary>
    /// A typical deviation of one split's replicability from the mean. It is added to the observed deviations when the
    /// standard error is computed. Otherwise two splits that agree by luck would give a standard error close to 0.
    /// </summary>
    private const double PriorReplicabilityDeviation = 0.15;

    /// <summary>
    /// Unless the user sets a least size, each cluster needs this share of the rows. Otherwise a handful of stray rows
    /// in a large table is reported as a group.
    /// </summary>
    private const double MinClusterShare = 0.01;

    /// <summary>Each cluster also needs this many rows, since in a small table one or two rows make 1%.</summary>
    private const double MinClusterRows = 5;

    /// <summary>
    /// A cluster below those sizes is still allowed if the fits to the halves reproduce it with at least this Jaccard
    /// overlap. A rare but distinct group appears at every greater k too, so without this exception it would rule out
    /// all those k.
    /// </summary>
    private const double MinMatchOfSmallCluster = 0.9;

    /// <summary>
    /// For each split, the results in order of k. A later split may have results for the smaller k only.
    /// </summary>
    public List<SplitResult[]> Results { get; } = [];

    /// <summary>
    /// Gives each candidate its statistics and says whether it passes the tests, and marks the chosen candidate. Splits
    /// are run two at a time, until the choice would stay the same with every replicability two standard errors higher
    /// or lower, or the budget is used up.
    /// </summary>
    public static Candidate[] Judge(
        RowSet rows,
        Candidate[] candidates,
        SearchSettings settings,
        Workers workers,
        Action<double> progress
    )
    {
        var halves = new Halves(rows, settings.Seed, workers);
        var series = new SplitSeries(
            halves,
            settings,
            Array.ConvertAll(candidates, c =>
                (c.Clusters, (DistanceTable?)settings.Algorithm.Describe(c.Partition.Basis).Distances)
            ),
            firstSplit: 0,
            workers
        );
        long cellsInASplit = (long)halves.People * rows.Domain.Columns.Length;
        int budget = (int)Math.Clamp(MaxCellsInAllSplits / cellsInASplit, MinSplits, MaxSplits);
        int tried = candidates.Length;
        while (true)
        {
            series.Add(splits: 2, tried);
            var figures = series.Figures(candidates);
            var (chosen, standings) = ReplicableK.Choose(figures, halves.People);
            int ChosenIfShifted(int errors) =>
                ReplicableK.Choose(Array.ConvertAll(figures, one => one.Shifted(errors)), halves.People).Chosen;

            int splits = series.Results.Count;
            progress(splits / (double)budget);
            bool isEarly = splits < Math.Max(MinSplits, budget / 4);
            if (splits + 2 > budget || (!isEarly && ChosenIfShifted(-2) == chosen && ChosenIfShifted(2) == chosen))
                return
                [
                    .. candidates.Select(
                        (c, i) => c with { Replication = figures[i], Standing = standings[i], IsChosen = i == chosen }
                    ),
                ];

            // To save time, further splits try k only up to the greatest that might still be chosen, which is the k
            // that would win if every replicability were one standard error higher. While there are few splits, they
            // also try the k after the chosen one.
            tried = Math.Min(candidates.Length, 1 + Math.Max(ChosenIfShifted(1), isEarly ? chosen + 1 : chosen));
        }
    }

    /// <summary>Runs further splits, and adds them to <see cref="Results"/>.</summary>
    /// <param name="splits">How many splits to run.</param>
    /// <param name="tried">How many of the k to try, counted from the smallest.</param>
    public void Add(int splits, int tried)
    {
        var trials = workers.Map(splits, i =>
            SplitTrial.Numbered(halves, settings, firstSplit + Results.Count + i, workers)
        );
        workers.For(2 * splits, (_, job) => Array.ForEach(ks[..tried], one => trials[job / 2].Fit(job % 2, one.K)));
        Results.AddRange(
            workers.Map(splits, i =>
                Array.ConvertAll(ks[..tried], one =>
                    one.K == 1 ? new SplitResult(1, 0, [1]) : trials[i].Compare(one.K, one.Classes)
                )
            )
        );
    }

    /// <summary>The figures of each candidate, averaged over the splits that tried its k.</summary>
    private Replication[] Figures(Candidate[] candidates)
    {
        var figures = new Replication[ks.Length];
        double gain = 0;
        for (int i = 0; i < figures.Length; i++)
        {
            // A k's gain is how much it raises the log-likelihood of held-out rows. A lucky split raises the gain of
            // every k, and the greater k are tried on fewer splits. To keep the gains comparable, each is computed as
            // the gain of the previous k plus the mean difference on the splits that tried both.
            var splits = Results.FindAll(split => split.Length > i);
            gain += splits.Average(split => split[i].Gain - (i > 0 ? split[i - 1].Gain : 0));
            double agreement = splits.Average(split => split[i].Agreement);
            double squares = splits.Sum(split => Math.Pow(split[i].Agreement - agreement, 2));
            double[] matches = [.. splits[0][i].Matches.Select((_, l) => splits.Average(split => split[i].Matches[l]))];
            figures[i] = new(ks[i].K, agreement, gain, matches.Min())
            {
                Error = Math.Sqrt(squares + Math.Pow(PriorReplicabilityDeviation, 2)) / splits.Count,
                IsTooSmall = HasTooSmallCluster(candidates[i], matches),
            };
        }

        return figures;
    }

    /// <summary>The size from which a cluster is not too small, in a table of so many rows.</summary>
    public static double LeastClusterSize(double rows) => Math.Max(MinClusterRows, MinClusterShare * rows);

    /// <param name="candidate">The fit to all rows.</param>
    /// <param name="matches">Each cluster's mean Jaccard overlap with the most similar cluster of a half.</param>
    private bool HasTooSmallCluster(Candidate candidate, double[] matches)
    {
        // The search has already applied a least size that the user set, and that size has no exceptions.
        if (settings.LeastSize is not null)
            return candidate.Standing == Standing.TooSmall;
        double[] sizes = candidate.Partition.Members.Sizes.ToArray();
        double minSize = LeastClusterSize(Lanes.Sum(sizes));
        return Enumerable.Range(0, sizes.Length).Any(l => sizes[l] < minSize && matches[l] < MinMatchOfSmallCluster);
    }
}
