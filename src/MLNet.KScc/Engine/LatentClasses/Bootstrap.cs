namespace MLNet.KScc.Engine.LatentClasses;

/// <summary>
/// The bootstrap likelihood-ratio test (McLachlan, 1987) of k classes against k - 1. Each draw is a table simulated
/// from the model of k - 1 classes. The p-value is the share of draws on which one more class raises the log-likelihood
/// by as much as it did on the real data.
/// </summary>
internal sealed class Bootstrap(RowSet data, AnswerPatterns patterns, SearchSettings settings)
{
    /// <summary>
    /// The most people that a draw may simulate. It simulates them one by one, and with frequency weights there may be
    /// far more people than rows.
    /// </summary>
    private const double MaxPeople = 10_000_000;

    /// <summary>
    /// A run of the EM algorithm has converged once a cycle adds less than this to the log-likelihood.
    /// </summary>
    private const double MinGainPerCycle = 1e-4;

    /// <summary>
    /// A run of EM is abandoned if it would not reach its target log-likelihood within this many cycles at its present
    /// rate of improvement.
    /// </summary>
    private const double MaxCyclesToGoal = 300;
    private const int MinCycles = 3;

    /// <summary>
    /// The fewest starting points of EM for a draw. With fewer, EM often misses the maximum, so the extra class seems
    /// to add too little on the draws, and the p-value comes out too small.
    /// </summary>
    private const int MinStarts = 10;

    /// <summary>
    /// The gain is how much one more class raises the log-likelihood. Once a draw has reached this share of the real
    /// data's gain, it gets <see cref="CloseStartsFactor"/> times as many starts. The real data gets extra starts too,
    /// so searching such a draw less would bias the p-value downwards.
    /// </summary>
    private const double CloseShareOfGain = 0.7;
    private const int CloseStartsFactor = 5;

    private readonly Domain _domain = data.Domain;

    /// <summary>
    /// How the simulated rows are stored. The real data's layout cannot be reused, because it may encode only the
    /// combinations of answers that occur there, and a draw can have others.
    /// </summary>
    private readonly RowLayout _layout = new(data.Layout.Codes, data.Domain.Offsets, []);

    /// <summary>
    /// Each set of columns that some people answered, and how many people did. A draw leaves the same cells blank as
    /// the real data.
    /// </summary>
    private readonly (int[] Columns, long People)[] _answerers =
    [
        .. from row in Enumerable.Range(0, data.Count)
        let columns = Array.FindAll(patterns.Columns, j => !patterns.IsBlank(row, j))
        where columns.Length > 0
        group (columns, row) by string.Join(' ', columns) into same
        select (same.First().columns, (long)same.Sum(one => data.Weight(one.row))),
    ];

    /// <summary>Throws if the test is not valid for this data, or would take too long on it.</summary>
    public static void Check(AnswerPatterns patterns)
    {
        if (!patterns.IsPlainSample)
            throw new ArgumentException(
                "The bootstrap test draws samples of people, so it does not hold with survey weights, or with column weights other than 0 and 1. Run it without them, or go by BIC."
            );
        if (patterns.Answered > MaxPeople)
            throw new ArgumentException(
                FormattableString.Invariant(
                    $"The bootstrap test would draw {patterns.Answered:N0} people each time, and the limit is {MaxPeople:N0}. Run it on a sample."
                )
            );
    }

    /// <param name="smaller">The fit with one class less, from which the draws are simulated.</param>
    /// <param name="larger">The fit with one more class.</param>
    /// <param name="draws">How many tables to simulate. In the p-value the real data counts as one more.</param>
    /// <param name="workers">
    /// The threads. Each draw has a random stream of its own, so their number does not change the result.
    /// </param>
    /// <param name="done">Called after each draw.</param>
    public double PValue(Partition smaller, Partition larger, int draws, Workers workers, Action done)
    {
        var truth = MixtureMethod.Instance.Describe(smaller.Basis).Centres;
        var rival = MixtureMethod.Instance.Describe(larger.Basis).Centres;
        double gain = larger.Fit!.LogLikelihood - smaller.Fit!.LogLikelihood;
        bool[] reached = workers.Map(draws, draw =>
        {
            var random = new SplitMix(settings.Seed, -((long)larger.Clusters << 40) - draw);
            bool gains = GainsAsMuch(Draw(truth, random, workers.Alone), truth, rival, gain, random, workers.Alone);
            done();
            return gains;
        });
        return (1.0 + reached.Count(gains => gains)) / (1 + draws);
    }

    /// <summary>
    /// Whether one more class raises the log-likelihood of a simulated table by at least <paramref name="gain"/>. The
    /// exact gain is not needed, so starts are tried for the larger model only until it reaches that gain. Only then
    /// are further starts tried for the smaller model, in case a better fit of it closes the gap.
    /// </summary>
    private bool GainsAsMuch(
        RowSet rows,
        ClusterTable truth,
        ClusterTable rival,
        double gain,
        SplitMix random,
        Workers workers
    )
    {
        var starts = new StartRace(rows, rival.Clusters, settings, StartRace.Effort.Full, workers);
        var fewer = new EmWorkspace(rows, truth.Clusters, workers);
        var more = new EmWorkspace(rows, rival.Clusters, workers);
        int count = Math.Max(settings.Restarts, MinStarts);
        var refitted = truth.Copy();
        double floor = Climb(new EmRun(refitted), fewer, goal: double.NegativeInfinity),
            top = double.NegativeInfinity;
        bool isFloorFirm = truth.Clusters == 1;
        var leader = refitted;
        bool IsOpen(int start) =>
            top < floor + gain - MinGainPerCycle
            && start < (top < floor + (CloseShareOfGain * gain) ? count : CloseStartsFactor * count);
        for (int start = 0; IsOpen(start); start++)
        {
            var classes = start switch
            {
                0 => rival.Copy(),
                _ when start % 3 == 0 => starts.Scattered(random),
                _ => starts.Reborn(start < count ? refitted : leader, random),
            };
            if (Climb(new EmRun(classes), more, floor + gain) is var reached && reached > top)
            {
                top = reached;
                leader = classes;
            }

            if (isFloorFirm || top < floor + gain - MinGainPerCycle)
                continue;

            // The smaller model's maximum is nearly always next to the parameters that the draw was simulated from. So
            // other starts are tried for it only once the larger model seems to have reached the gain.
            var others = new StartRace(rows, truth.Clusters, settings, StartRace.Effort.Full, workers);
            for (int other = 1; other < count; other++)
                floor = Math.Max(floor, Climb(new EmRun(others.Scattered(random)), fewer, top - gain));
            isFloorFirm = true;
        }

        // One more class can never fit worse.
        return Math.Max(top, floor) >= floor + gain - MinGainPerCycle;
    }

    /// <summary>
    /// Runs EM until it has converged, or has no hope of reaching a goal, and gives its log-likelihood.
    /// </summary>
    private double Climb(EmRun run, EmWorkspace workspace, double goal)
    {
        do run.Cycle(workspace);
        while (
            run.Gain > MinGainPerCycle
            && run.Cycles < StartRace.MostCycles(settings)
            && (run.Cycles < MinCycles || run.LogLikelihood + (MaxCyclesToGoal * run.Gain) >= goal)
        );
        return run.LogLikelihood;
    }

    [MethodImpl(Hot.Loop)]
    private RowSet Draw(ClusterTable truth, SplitMix random, Workers workers)
    {
        Dictionary<int[], int> people = new(Arrays.ByContent);
        var fields = new int[_layout.Fields];
        foreach (var (columns, count) in _answerers)
        {
            var blanks = new int[fields.Length];
            foreach (int j in _domain.ByName.Except(columns))
                blanks[_layout.FieldOf[j]] += _domain.Columns[j].Categories * _layout.PlaceOf[j];
            for (long person = 0; person < count; person++)
            {
                workers.Cancellation.ThrowIfCancellationRequested();
                blanks.CopyTo(fields, 0);
                int own = Pick(truth.Values, _domain.EveryRow * truth.Stride, 1, truth.Clusters, random);
                foreach (int j in columns)
                    fields[_layout.FieldOf[j]] +=
                        _layout.PlaceOf[j]
                        * Pick(
                            truth.Values,
                            (_domain.Offsets[j] * truth.Stride) + own,
                            truth.Stride,
                            _domain.Columns[j].Categories,
                            random
                        );
                if (people.TryGetValue(fields, out int same))
                    people[fields] = same + 1;
                else
                    people[[.. fields]] = 1;
            }
        }

        var blocks = RowSet.NewBlocks(_layout, people.Count, workers);
        int row = 0;
        foreach (var (pattern, count) in people)
            blocks[row / RowBlock.Capacity].Write(row++ % RowBlock.Capacity, pattern, count);
        return new RowSet(_domain, _layout, blocks, _answerers.Sum(some => some.People));
    }

    /// <summary>
    /// Draws an index at random by its probability. The probabilities begin at <paramref name="first"/>, and lie
    /// <paramref name="step"/> places apart in the array.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Pick(double[] probabilities, int first, int step, int count, SplitMix random)
    {
        int place = 0;
        for (
            double rest = random.NextDouble();
            place < count - 1 && (rest -= probabilities[first + (place * step)]) >= 0;

        )
            place++;
        return place;
    }
}
