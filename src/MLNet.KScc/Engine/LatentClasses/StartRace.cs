namespace MLNet.KScc.Engine.LatentClasses;

/// <summary>
/// Runs the EM algorithm from many starting points (starts) for one number of classes, and drops the hopeless ones
/// early. The leader is the start with the highest log-likelihood so far. The starts advance in rounds of a few cycles,
/// where a cycle is one accelerated iteration of EM. A start that cannot catch up with the leader is dropped only
/// between rounds, so the threads' timing cannot change the result.
/// </summary>
internal sealed class StartRace(
    RowSet rows,
    int classes,
    SearchSettings settings,
    StartRace.Effort effort,
    Workers workers
)
{
    /// <summary>The starts run in batches (heats) of this many, which limits the memory in use at one time.</summary>
    private const int StartsPerHeat = 20;

    /// <summary>
    /// Two starts have reached the same maximum if their log-likelihoods differ by less than this for each row.
    /// </summary>
    private const double SameMaximumGapPerRow = 2e-5;

    /// <summary>
    /// The most rounds of extra starts on a table whose likelihood may be flat. They are also limited so that rounds
    /// times distinct rows stays within <see cref="MaxExtraRoundRows"/>.
    /// </summary>
    private const int MaxExtraRounds = 10;
    private const int MaxExtraRoundRows = 1500;

    private readonly EmWorkspace?[] _workspaces = new EmWorkspace[workers.Threads];

    /// <summary>
    /// How far a start's log-likelihood may be below the leader's, and still count as the same maximum.
    /// </summary>
    private double TieMargin => Math.Max(SameMaximumGapPerRow, 10 * effort.Tolerance) * rows.TotalWeight;

    public static int MostCycles(SearchSettings settings) =>
        EmRun.PassesPerIteration * settings.MaxIterations / EmRun.PassesInACycle;

    /// <param name="seeds">For each start, the rows to build its classes around.</param>
    /// <param name="done">Called once for each start.</param>
    /// <returns>The winner, and how many starts reached the same maximum.</returns>
    public (EmRun Winner, int AtBest) Run(int[][] seeds, Action done)
    {
        var ends = new double[seeds.Length];
        var best = Heats(seeds.Length, (i, workspace) => Start(i, seeds[i], workspace), ends, done);

        // Where many rows share few answer patterns, the likelihood is often flat, with many local maxima, and a pass
        // costs little. So further rounds of starts are run, each from the leader with one class replaced by a new one.
        // Only a clearly higher maximum replaces the leader.
        bool mayBeFlat = effort == Effort.Full && classes > 1 && 2 * rows.Count <= rows.TotalWeight;
        int tries = mayBeFlat ? Math.Min(MaxExtraRounds, MaxExtraRoundRows / rows.Count) : 0;
        for (int round = 1; round <= tries; round++)
        {
            var again = new double[ends.Length];
            var rival = Heats(
                ends.Length,
                (i, _) => new(Reborn(best.Probabilities, Stream((round * Limits.Restarts) + i))),
                again,
                () => { },
                best
            );
            if (rival.LogLikelihood > best.LogLikelihood + TieMargin)
            {
                best = rival;
                ends = again;
            }
        }

        return (best, ends.Count(end => end >= best.LogLikelihood - TieMargin));
    }

    /// <summary>
    /// Advances runs until each has ended or is hopeless, and returns the best of them and of an earlier leader.
    /// </summary>
    public EmRun Race(EmRun[] runs, EmRun? best = null)
    {
        for (var racing = runs; racing.Length > 0;)
        {
            workers.For(racing.Length, (worker, i) => Advance(racing[i], WorkspaceOf(worker)));
            foreach (var run in racing)
                best = best is null || run.LogLikelihood > best.LogLikelihood ? run : best;
            racing = Array.FindAll(racing, run =>
                !HasEnded(run) && run.LogLikelihood + (effort.Patience * run.Gain) >= best!.LogLikelihood - TieMargin
            );
        }

        return best!;
    }

    private EmRun Heats(int starts, Func<int, EmWorkspace, EmRun> start, double[] ends, Action done, EmRun? best = null)
    {
        foreach (int[] heat in Enumerable.Range(0, starts).Chunk(StartsPerHeat))
        {
            var runs = new EmRun[heat.Length];
            workers.For(runs.Length, (worker, i) => runs[i] = start(heat[i], WorkspaceOf(worker)));
            best = Race(runs, best);
            foreach (var (number, run) in heat.Zip(runs))
            {
                ends[number] = run.LogLikelihood;
                done();
            }
        }

        return best!;
    }

    private EmWorkspace WorkspaceOf(int worker) =>
        _workspaces[worker] ??= new EmWorkspace(rows, classes, workers.Alone);

    private bool HasEnded(EmRun run) =>
        run.Gain < effort.Tolerance * rows.TotalWeight || run.Cycles >= MostCycles(settings);

    private void Advance(EmRun run, EmWorkspace workspace)
    {
        for (int cycle = 0; cycle < effort.CyclesInARound && !HasEnded(run); cycle++)
            run.Cycle(workspace);
    }

    private SplitMix Stream(int number) => new(settings.Seed, ((long)classes << 40) + number);

    private EmRun Start(int number, int[] seeds, EmWorkspace workspace)
    {
        var random = Stream(number);
        EmRun? best = null;
        for (int draw = 0; draw < effort.Draws; draw++)
        {
            var run = new EmRun(draw == 0 ? Around(seeds) : Scattered(random));
            while (run.Cycles < effort.CyclesOfADraw)
                run.Cycle(workspace);
            best = best is null || run.LogLikelihood > best.LogLikelihood ? run : best;
        }

        return best!;
    }

    /// <summary>Starting classes, each halfway between one row and the shares of the whole table.</summary>
    public ClusterTable Around(int[] seeds) =>
        Blend(rows.Singletons(seeds.AsSpan(0, classes)), (count, share) => count + share);

    /// <summary>
    /// Starting classes that are the given classes with a little noise, plus a small new class around one random row.
    /// If there is one given class fewer than needed, the new class is added; otherwise it replaces a random class.
    /// This helps because random starts seldom find a maximum that has such a small class.
    /// </summary>
    public ClusterTable Reborn(ClusterTable given, SplitMix random)
    {
        var table = Scattered(random);
        var row = rows.Singletons([random.Next(rows.Count)]);
        int reborn = given.Clusters < classes ? given.Clusters : random.Next(classes);
        for (int entry = 0; entry < rows.Domain.Entries; entry++)
        {
            for (int l = 0; l < classes; l++)
                table[entry, l] = (l == reborn ? row[entry, 0] : given[entry, l]) + (0.1 * table[entry, l]);
        }

        table.Sizes[reborn] = 0.02;
        MixtureMethod.Estimate(table, table);
        return table;
    }

    /// <summary>Starting classes with random probabilities.</summary>
    public ClusterTable Scattered(SplitMix random) =>
        Blend(new ClusterTable(rows.Domain, classes), (_, share) => random.NextDouble() * Math.Sqrt(share));

    /// <summary>
    /// Makes starting classes of equal size. Each count in <paramref name="table"/> is replaced by <c>value(count, the
    /// category's overall share)</c>, and the results are normalised to probabilities.
    /// </summary>
    private ClusterTable Blend(ClusterTable table, Func<double, double, double> value)
    {
        var domain = rows.Domain;
        for (int j = 0; j < domain.Columns.Length; j++)
        {
            double[] shares = domain.Columns[j].Shares;
            for (int v = 0; v < shares.Length; v++)
            {
                foreach (ref double count in table.Entry(domain.Offsets[j] + v))
                    count = value(count, shares[v]);
            }
        }

        table.Sizes.Fill(1);
        var probabilities = new ClusterTable(domain, classes);
        MixtureMethod.Estimate(table, probabilities);
        return probabilities;
    }

    /// <summary>How hard a race tries.</summary>
    /// <param name="Draws">Each start is the best of this many sets of starting classes, called draws.</param>
    /// <param name="CyclesOfADraw">How many cycles the draws run before they are compared.</param>
    /// <param name="Patience">
    /// A start is dropped if it would not reach the leader within this many cycles at its present gain.
    /// </param>
    /// <param name="Tolerance">A start has ended once a cycle gains less than this for each row.</param>
    /// <param name="CyclesInARound">
    /// How many cycles the starts run between two checks for those that cannot catch up.
    /// </param>
    internal sealed record Effort(
        int Draws,
        int CyclesOfADraw,
        double Patience,
        double Tolerance,
        int CyclesInARound = 4
    )
    {
        public static Effort Full { get; } = new(Draws: 4, CyclesOfADraw: 5, Patience: 1000, Tolerance: 2e-8);

        /// <summary>
        /// Less effort, for a sample or a part of the rows, where the last digits of the maximum say nothing about the
        /// whole table.
        /// </summary>
        public static Effort Light { get; } = new(Draws: 2, CyclesOfADraw: 2, Patience: 30, Tolerance: 2e-5);
    }
}
