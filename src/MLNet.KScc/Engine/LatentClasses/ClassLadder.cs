namespace MLNet.KScc.Engine.LatentClasses;

/// <summary>
/// Fits shrunken classes for one k after another. Most starts for a k are the classes of k - 1 with one of them split,
/// which finds good classes in few passes. The others are new, so that a poor early choice does not last.
/// </summary>
/// <param name="rows">The rows.</param>
/// <param name="settings">The seed, and the limit on passes.</param>
/// <param name="starts">How many starts compete for each k.</param>
/// <param name="stream">Sets this ladder's random numbers apart from those of other ladders.</param>
/// <param name="workers">The threads.</param>
internal sealed class ClassLadder(RowSet rows, SearchSettings settings, int starts, long stream, Workers workers)
{
    /// <summary>A greater k does not wait for all below it, unless they are wanted too.</summary>
    private const int MostRungs = 12;

    private const int FirstSteps = 3;
    private const int FewClasses = 4;
    private const int FewCells = 12_000;
    private const int MoreStarts = 6;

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
    /// The best run for k. It does not depend on which other k were asked for, up to <see cref="MostRungs"/>.
    /// </summary>
    public EmRun this[int k]
    {
        get
        {
            if (_winners.TryGetValue(k, out var known))
                return known;
            var below = k is > 1 and <= MostRungs ? this[k - 1] : _winners.GetValueOrDefault(k - 1);
            return _winners[k] = Fit(k, below?.Probabilities);
        }
    }

    private EmRun Fit(int k, ClusterTable? below)
    {
        var race = new StartRace(rows, k, settings, Effort, workers);
        var random = new SplitMix(settings.Seed, stream + k);
        List<ClusterTable> tables = [];

        // All greater k build on two classes, so those get more starts. So do many classes in few rows, which are the
        // hardest to find and cheap to try.
        bool isHard = k > FewClasses && (long)rows.Count * rows.Domain.Columns.Length <= FewCells;
        int count = k == 1 ? 1 : k == 2 || isHard ? Math.Max(starts, MoreStarts) : starts;
        for (int fresh = 0; tables.Count < count; fresh++)
        {
            if (below is not null)
                tables.AddRange(ClassSplits.Best(rows, below, random, workers).Take(2));
            if (tables.Count >= count)
                break;

            // Rows that are far apart matter most in a wide table, where a row never leaves the class that it starts
            // in.
            int[] seeds = _starts.Pick(
                Math.Min(k, rows.Count),
                fresh % 2 == 0 ? settings.StartRule : StartRule.Random,
                random
            );
            tables.Add(race.Around([.. Enumerable.Range(0, k).Select(l => seeds[l % seeds.Length])]));
            Shrinkage.Sprout(rows, tables[^1], FirstSteps, workers);
        }

        return race.Race([
            .. tables.Take(count).Select(start => new EmRun(start, new Shrinkage(rows.Domain, k).Estimate)),
        ]);
    }
}
