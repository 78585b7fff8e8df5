namespace MLNet.KScc.Engine.LatentClasses;

/// <summary>
/// Fits latent classes with <see cref="Shrinkage"/> for one number of classes k after another. For each k, the EM
/// algorithm is run from several starts. Most starts are the classes found for k - 1 with one of them split in two,
/// which finds good classes in few passes. The other starts are built around rows of the table, so that a poor result
/// for a small k is not carried up to every greater k.
/// </summary>
/// <param name="rows">The rows.</param>
/// <param name="settings">The seed, and the limit on passes.</param>
/// <param name="starts">How many starts compete for each k.</param>
/// <param name="stream">The first random stream to use, so that two ladders do not draw the same numbers.</param>
/// <param name="workers">The threads.</param>
internal sealed class ClassLadder(RowSet rows, SearchSettings settings, int starts, long stream, Workers workers)
{
    /// <summary>
    /// Up to this k, every smaller k is fitted first. A greater k starts from the result for k - 1 only if that has
    /// already been fitted, since fitting every smaller k would take too long.
    /// </summary>
    public const int MaxChainedK = 12;

    private const int WarmUpSteps = 3;
    private const int MaxEasyClasses = 4;
    private const int MaxCheapCells = 12_000;
    private const int MinStartsIfHard = 6;

    /// <summary>The tolerances were chosen on tables of about this many columns.</summary>
    private const double ColumnsOfANarrowTable = 20;

    private static readonly StartRace.Effort Effort = new(
        Draws: 1,
        CyclesOfADraw: 0,
        Patience: 3,
        Tolerance: 2e-4,
        CyclesInARound: 2
    );

    private readonly Dictionary<int, EmRun> _winners = [];
    private readonly Starts _starts = new(rows, new KModesMethod(), workers.Cancellation);

    /// <summary>
    /// The best run for k. Up to <see cref="MaxChainedK"/>, it does not depend on which other k were asked for.
    /// </summary>
    public EmRun this[int k]
    {
        get
        {
            if (_winners.TryGetValue(k, out var known))
                return known;
            var below = k is > 1 and <= MaxChainedK ? this[k - 1] : _winners.GetValueOrDefault(k - 1);
            return _winners[k] = Fit(k, below?.Probabilities);
        }
    }

    /// <summary>
    /// What a tolerance on the log-likelihood of a row is multiplied by. That log-likelihood is a sum over the columns,
    /// so a tolerance that suits a narrow table is needlessly strict for a wide one.
    /// </summary>
    public static double ToleranceFactor(RowSet rows, SearchSettings settings) =>
        settings.SavesEffort ? Math.Max(1, rows.Domain.Columns.Length / ColumnsOfANarrowTable) : 1;

    private EmRun Fit(int k, ClusterTable? below)
    {
        var effort = Effort with { Tolerance = Effort.Tolerance * ToleranceFactor(rows, settings) };
        var race = new StartRace(rows, k, settings, effort, workers);
        var random = new SplitMix(settings.Seed, stream + k);
        List<ClusterTable> tables = [];

        // Use more starts in two cases: for k = 2, because every greater k builds on it, and for many classes in a
        // small table, where the best fit is hard to find and each start is cheap.
        bool isHard = k > MaxEasyClasses && (long)rows.Count * rows.Domain.Columns.Length <= MaxCheapCells;
        int count = k == 1 ? 1 : k == 2 || isHard ? Math.Max(starts, MinStartsIfHard) : starts;
        for (int fresh = 0; tables.Count < count; fresh++)
        {
            if (below is not null)
                tables.AddRange(ClassSplits.Best(rows, below, random, workers).Take(2));
            if (tables.Count >= count)
                break;

            // These starts alternate between random rows and the user's start rule, which by default picks rows that
            // are far apart. Distant rows matter most in a table of many columns, where a row seldom leaves the class
            // that it starts in.
            int[] seeds = _starts.Pick(
                Math.Min(k, rows.Count),
                fresh % 2 == 0 ? settings.StartRule : StartRule.Random,
                random
            );
            tables.Add(race.Around([.. Enumerable.Range(0, k).Select(l => seeds[l % seeds.Length])]));
            Shrinkage.Sprout(rows, tables[^1], WarmUpSteps, workers);
        }

        return race.Race([
            .. tables.Take(count).Select(start => new EmRun(start, new Shrinkage(rows.Domain, k).Estimate)),
        ]);
    }
}
