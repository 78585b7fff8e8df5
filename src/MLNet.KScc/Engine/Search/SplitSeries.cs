namespace MLNet.KScc.Engine.Search;

/// <summary>Tries each k on one split of the rows after another, and averages the results.</summary>
/// <param name="halves">The rows.</param>
/// <param name="settings">The search.</param>
/// <param name="ks">The k to try, in rising order, each with the classes of all rows if those are known.</param>
/// <param name="firstSplit">The number of its first split. Two series with different numbers share no split.</param>
/// <param name="workers">The threads.</param>
internal sealed class SplitSeries(
    Halves halves,
    SearchSettings settings,
    (int K, DistanceTable? Classes)[] ks,
    int firstSplit,
    Workers workers
)
{
    /// <summary>The search's own splits have the numbers below this.</summary>
    public const int MostOfASearch = 48;

    /// <summary>
    /// A search stops once its splits have had this many cells, or after <see cref="LeastLimit"/> splits if that is
    /// later.
    /// </summary>
    private const int MostCells = 1_000_000;
    private const int LeastLimit = 10;

    /// <summary>By default a cluster needs this share of the rows, and <see cref="UsualRows"/>.</summary>
    private const double UsualShare = 0.01;
    private const double UsualRows = 5;

    /// <summary>A smaller cluster may stay if it has this match in the halves, and <see cref="Apart"/>.</summary>
    private const double ComesBack = 0.9;

    /// <summary>A silhouette with which a cluster stands plainly apart. One above the mean of all does too.</summary>
    private const double Apart = 0.25;

    /// <summary>
    /// A guess at the spread of the agreement, which counts as one more split. Few splits may agree by luck.
    /// </summary>
    private const double UsualSpread = 0.15;

    /// <summary>For each split, the result of each k that it tried: the first so many.</summary>
    public List<SplitResult[]> Results { get; } = [];

    /// <summary>
    /// Gives the candidates their figures, and marks the chosen one. Two splits try every k. Further ones go only as
    /// far as the k that might still be chosen, until the choice would be the same two standard errors up and down.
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
        int most =
                (int)
                    Math.Clamp(
                        MostCells / ((long)halves.People * rows.Domain.Columns.Length),
                        LeastLimit,
                        MostOfASearch
                    ),
            least = Math.Max(4, most / 4);
        Replication[] figures;
        for (int tried = candidates.Length; ;)
        {
            series.Add(splits: 2, tried);
            figures = series.Figures();
            for (int i = 0; i < figures.Length; i++)
                figures[i] = figures[i] with { IsTooSmall = IsTooSmall(candidates[i], series.Matches(i), settings) };
            int Choice(int errors) =>
                ReplicableK.Choose(Array.ConvertAll(figures, one => one.Shifted(errors)), halves.People).Chosen;
            var (choice, splits) = (Choice(0), series.Results.Count);
            progress(splits / (double)most);
            bool isSettled = Choice(-2) == choice && Choice(2) == choice;
            if (splits + 2 > most || (isSettled && splits >= least))
                break;
            tried = 1 + Math.Min(candidates.Length - 1, Math.Max(Choice(1), splits < least ? choice + 1 : choice));
        }

        var (chosen, standings) = ReplicableK.Choose(figures, halves.People);
        return
        [
            .. candidates.Select(
                (c, i) => c with { Replication = figures[i], Standing = standings[i], IsChosen = i == chosen }
            ),
        ];
    }

    /// <summary>Runs further splits, on the first so many k.</summary>
    public void Add(int splits, int tried)
    {
        var trials = workers.Map(splits, i => new SplitTrial(
            halves,
            settings,
            firstSplit + Results.Count + i,
            workers
        ));
        workers.For(2 * splits, (_, job) => Array.ForEach(ks[..tried], one => trials[job / 2].Fit(job % 2, one.K)));
        Results.AddRange(
            workers.Map(splits, i =>
                Array.ConvertAll(ks[..tried], one =>
                    one.K == 1 ? new SplitResult(1, 0, [1]) : trials[i].Compare(one.K, one.Classes)
                )
            )
        );
    }

    /// <summary>The means of each k.</summary>
    public Replication[] Figures()
    {
        var figures = new Replication[ks.Length];
        double gain = 0;
        for (int i = 0; i < figures.Length; i++)
        {
            // Splits differ in all their gains together. So each k adds what it gained over the k before on the same
            // splits.
            var splits = Results.FindAll(split => split.Length > i);
            gain += splits.Average(split => split[i].Gain - (i > 0 ? split[i - 1].Gain : 0));
            double agreement = splits.Average(split => split[i].Agreement),
                squares = splits.Sum(split => (split[i].Agreement - agreement) * (split[i].Agreement - agreement));
            figures[i] = new(ks[i].K, agreement, gain, Matches(i).Min())
            {
                Error = Math.Sqrt(squares + (UsualSpread * UsualSpread)) / splits.Count,
            };
        }

        return figures;
    }

    /// <summary>The mean match of each cluster of the k at some place.</summary>
    public double[] Matches(int place)
    {
        var splits = Results.FindAll(split => split.Length > place);
        return [.. splits[0][place].Matches.Select((_, l) => splits.Average(split => split[place].Matches[l]))];
    }

    private static bool IsTooSmall(Candidate candidate, double[] matches, SearchSettings settings)
    {
        if (settings.LeastSize is not null)
            return candidate.Standing == Standing.TooSmall;
        double[] sizes = candidate.Partition.Members.Sizes.ToArray();
        double least = Math.Max(UsualRows, UsualShare * Lanes.Sum(sizes));
        bool StandsApart(int l) =>
            matches[l] >= ComesBack && candidate.ClusterSilhouettes[l] >= Math.Min(Apart, candidate.Silhouette);
        return Enumerable.Range(0, sizes.Length).Any(l => sizes[l] < least && !StandsApart(l));
    }
}
