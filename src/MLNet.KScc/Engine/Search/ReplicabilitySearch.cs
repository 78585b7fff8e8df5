namespace MLNet.KScc.Engine.Search;

/// <summary>
/// Measures how well each number of clusters k can be reproduced, by adding splits to a <see cref="SplitSeries"/> until
/// <see cref="ReplicableK"/> has a clear choice.
/// </summary>
internal sealed class ReplicabilitySearch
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

    private const int SplitsAtATime = 2;

    private readonly int[] _ks;
    private readonly SearchSettings _settings;
    private readonly Workers _workers;
    private readonly Halves _halves;
    private readonly SplitSeries _series;

    /// <summary>The most splits for this table.</summary>
    private readonly int _budget;

    public ReplicabilitySearch(RowSet rows, int[] ks, SearchSettings settings, Workers workers)
    {
        _ks = ks;
        _settings = settings;
        _workers = workers;
        _halves = new Halves(rows, settings.Seed, workers);
        _series = new SplitSeries(_halves, settings, firstSplit: 0, workers);
        long cellsInASplit = Math.Max(1, (long)_halves.People * rows.Domain.Columns.Length);
        _budget = (int)Math.Clamp(MaxCellsInAllSplits / cellsInASplit, MinSplits, MaxSplits);
    }

    /// <summary>
    /// How many splits to run next. To save effort on a large table, the first two run one by one, so that the second
    /// can skip the k that the first has shown to be hopeless.
    /// </summary>
    private int NextSplits =>
        _settings.SavesEffort && _budget == MinSplits && _series.Results.Count < SplitsAtATime ? 1 : SplitsAtATime;

    /// <summary>The size from which a cluster is not too small, in a table of so many rows.</summary>
    public static double LeastClusterSize(double rows) => Math.Max(MinClusterRows, MinClusterShare * rows);

    /// <summary>
    /// Runs the search on all rows, and meanwhile fits the halves of the first splits. That search fits one k after
    /// another from a few starts, so by itself it would leave threads idle.
    /// </summary>
    public Partition[] StartBeside(Func<Workers, Partition[]> search)
    {
        // The fit of a k beyond the chain depends on whether k - 1 was fitted before it. So the chain's last k must
        // wait until it is known to be a candidate.
        int[] ks = Array.FindAll(_ks, k => k < ClassLadder.MaxChainedK);
        Partition[] found = [];
        var trials = _series.Upcoming(NextSplits);
        _workers.ForAndHelp(1 + (2 * trials.Length), (job, threads) =>
        {
            if (job == 0)
                found = search(threads);
            else
                Array.ForEach(ks, k => trials[(job - 1) / 2].Fit((job - 1) % 2, k));
        });
        return found;
    }

    /// <summary>
    /// Gives each candidate its statistics and says whether it passes the tests, and marks the chosen candidate. Splits
    /// are added until the choice would stay the same with every replicability two standard errors higher or lower, or
    /// the budget is used up. A candidate that lost classes during fitting, and so has fewer than the smallest k
    /// requested, is dropped first unless there are no others.
    /// </summary>
    public Candidate[] Judge(Candidate[] found, Action<double> progress)
    {
        var inRange = Array.FindAll(found, one => one.Clusters >= LatentClassSearch.LeastClusters(_settings));
        var candidates = inRange is [] ? found : inRange;
        var ks = Array.ConvertAll(candidates, c =>
            (c.Clusters, (DistanceTable?)_settings.Algorithm.Describe(c.Partition.Basis).Distances)
        );
        int tried = candidates.Length;
        while (true)
        {
            _series.Add(NextSplits, ks[..tried]);
            var figures = Figures(candidates, _series.Results);
            var (chosen, standings) = ReplicableK.Choose(figures, _halves.People);
            int ChosenIfShifted(int errors) =>
                ReplicableK.Choose(Array.ConvertAll(figures, one => one.Shifted(errors)), _halves.People).Chosen;

            int splits = _series.Results.Count;
            progress(splits / (double)_budget);
            bool isEarly = splits < Math.Max(MinSplits, _budget / 4);
            if (
                splits + NextSplits > _budget
                || (!isEarly && ChosenIfShifted(-2) == chosen && ChosenIfShifted(2) == chosen)
            )
                return
                [
                    .. candidates.Select(
                        (c, i) => c with { Replication = figures[i], Standing = standings[i], IsChosen = i == chosen }
                    ),
                ];

            // To save time, further splits try k only up to the greatest that might still be chosen, which is the k
            // that would win if every replicability were one standard error higher, or two after a single split. While
            // there are few splits, they also try the k after the chosen one.
            int hopeful = ChosenIfShifted(splits == 1 ? 2 : 1);
            tried = Math.Min(candidates.Length, 1 + Math.Max(hopeful, isEarly ? chosen + 1 : chosen));
        }
    }

    /// <summary>The figures of each candidate, averaged over the splits that tried its k.</summary>
    private Replication[] Figures(Candidate[] candidates, List<SplitResult[]> results)
    {
        var figures = new Replication[candidates.Length];
        double gain = 0;
        for (int i = 0; i < figures.Length; i++)
        {
            // A k's gain is how much it raises the log-likelihood of held-out rows. A lucky split raises the gain of
            // every k, and the greater k are tried on fewer splits. To keep the gains comparable, each is computed as
            // the gain of the previous k plus the mean difference on the splits that tried both.
            var splits = results.FindAll(split => split.Length > i);
            gain += splits.Average(split => split[i].Gain - (i > 0 ? split[i - 1].Gain : 0));
            double agreement = splits.Average(split => split[i].Agreement);
            double squares = splits.Sum(split => Math.Pow(split[i].Agreement - agreement, 2));
            double[] matches = [.. splits[0][i].Matches.Select((_, l) => splits.Average(split => split[i].Matches[l]))];
            figures[i] = new(candidates[i].Clusters, agreement, gain, matches.Min())
            {
                Error = Math.Sqrt(squares + Math.Pow(PriorReplicabilityDeviation, 2)) / splits.Count,
                IsTooSmall = HasTooSmallCluster(candidates[i], matches),
            };
        }

        return figures;
    }

    /// <param name="candidate">The fit to all rows.</param>
    /// <param name="matches">Each cluster's mean Jaccard overlap with the most similar cluster of a half.</param>
    private bool HasTooSmallCluster(Candidate candidate, double[] matches)
    {
        // The search has already applied a least size that the user set, and that size has no exceptions.
        if (_settings.LeastSize is not null)
            return candidate.Standing == Standing.TooSmall;
        double[] sizes = candidate.Partition.Members.Sizes.ToArray();
        double minSize = LeastClusterSize(Lanes.Sum(sizes));
        return Enumerable.Range(0, sizes.Length).Any(l => sizes[l] < minSize && matches[l] < MinMatchOfSmallCluster);
    }
}
