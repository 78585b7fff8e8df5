namespace MLNet.KScc.Engine.Dimensions;

/// <summary>
/// Finds the dimensions that replicate: those that fits to two random halves of the rows both give. Of the solutions
/// with 1 to 12 dimensions it takes the first with the most of them, and keeps only those. See
/// docs/methods/dimensions.md.
/// </summary>
internal sealed class DimensionSearch
{
    /// <summary>A dimension replicates if the places that two halves give correlate at this on average.</summary>
    public const double MinReplicability = 0.9;

    private const int Splits = 4;

    /// <summary>A dimension of one variable would only be that variable again.</summary>
    private const int MinOwnVariables = 2;

    /// <summary>A very wide table gets a smaller sample, of at most this many people times features.</summary>
    private const int MaxCells = 12_000_000;
    private const int MinPeople = 10;
    private const long RandomStreams = 8L << 32;

    private readonly Domain _domain;

    /// <summary>The fit to the whole sample, followed by the two halves of each split.</summary>
    private readonly DimensionFit[] _fits = [];

    /// <summary>For each of the <see cref="_fits"/>, its match for each dimension that is kept.</summary>
    private readonly double[][][] _matches = [];

    /// <param name="rows">The rows.</param>
    /// <param name="variables">The questions, whose features need not be standardised.</param>
    /// <param name="seed">The seed of the sample, the splits and the starts.</param>
    /// <param name="workers">The threads.</param>
    [MethodImpl(Cold.Once)]
    public DimensionSearch(RowSet rows, Variable[] variables, int seed, Workers workers)
    {
        _domain = rows.Domain;
        var halves = new Halves(rows, seed, workers);
        int features = variables.Sum(variable => variable.Features.Length);
        Rows = halves.Rows;
        People = halves.Sample(MaxCells / Math.Max(1, features), new SplitMix(seed, RandomStreams));
        if (variables.Length < MinOwnVariables || People.Length < MinPeople)
            return;

        variables = Array.ConvertAll(variables, Standardised);
        var table = new FeatureTable(Rows, People, variables);
        var fits = _fits = new DimensionFit[1 + (2 * Splits)];
        var workspaces = new DimensionWorkspace?[workers.Threads];
        DimensionFit Fit(int i, DimensionWorkspace space) =>
            new(table, variables, PeopleOf(i, seed), new(seed, RandomStreams + 100 + i), space, workers.Cancellation);

        // The fits run in rounds, since a loop can borrow the threads that other checks have left only as it starts.
        for (int done = 0; done < fits.Length; done += workers.Threads)
        {
            workers.For(Math.Min(workers.Threads, fits.Length - done), (worker, i) =>
                fits[done + i] = Fit(done + i, workspaces[worker] ??= table.NewWorkspace())
            );
        }

        int most = fits[0].MostDimensions();
        var solutions = workers.Map(fits.Length, i => fits[i].Solutions(most));
        double[][][] withWhole = Array.ConvertAll(fits, fit => table.Covariances(fits[0].Places, fit.Places));
        double[][][] ofSplits =
        [
            .. fits[1..].Chunk(2).Select(pair => table.Covariances(pair[0].Places, pair[1].Places)),
        ];

        double[] replicabilities = [];
        for (int count = 1; count <= solutions[0].Length; count++)
        {
            double[][] whole = solutions[0][count - 1];
            double[][][] matches = [.. fits.Select((_, i) => Matches(whole, withWhole[i], i, solutions[i][count - 1]))];
            double Agreement(int split, int d) =>
                Correlation(
                    1 + (2 * split),
                    matches[1 + (2 * split)][d],
                    ofSplits[split],
                    2 + (2 * split),
                    matches[2 + (2 * split)][d]
                );
            double[] agreements =
            [
                .. whole.Select((_, d) => Enumerable.Range(0, Splits).Average(s => Agreement(s, d))),
            ];
            int[] own = fits[0].OwnVariables(whole);
            int[] kept =
            [
                .. from d in Enumerable.Range(0, count)
                where agreements[d] >= MinReplicability && own[d] >= MinOwnVariables
                orderby fits[0].Deviation(whole[d]) descending
                select d,
            ];
            if (kept.Length <= replicabilities.Length)
                continue;
            _matches = Array.ConvertAll(matches, turns => Array.ConvertAll(kept, d => turns[d]));
            replicabilities = Array.ConvertAll(kept, d => Math.Min(1, agreements[d]));
        }

        if (replicabilities is [])
            return;
        PointUpwards(fits[0].ToSet(_domain, _matches[0], replicabilities));
        Found = fits[0].ToSet(_domain, _matches[0], replicabilities);
    }

    public DimensionSet Found { get; } = DimensionSet.None;

    /// <summary>The rows that the <see cref="People"/> are from. They have the domain of the table.</summary>
    public RowSet Rows { get; }

    /// <summary>The sample on which the dimensions were found.</summary>
    public (int Row, double Weight)[] People { get; }

    /// <summary>
    /// The two halves of each split in turn: a half's own version of every dimension that was found, and the indexes of
    /// its people in the sample.
    /// </summary>
    public IEnumerable<(DimensionSet Dimensions, int[] People)> HalfFits =>
        from i in Enumerable.Range(1, Math.Max(0, _matches.Length - 1))
        select (_fits[i].ToSet(_domain, _matches[i], [.. Found.All.Select(one => one.Replicability)]), _fits[i].People);

    private Variable Standardised(Variable variable) =>
        variable with
        {
            Features = Array.ConvertAll(variable.Features, feature =>
                feature.Standardised(_domain.Columns[feature.Column], variable.Weight)
            ),
        };

    /// <summary>The people of one of the <see cref="_fits"/>.</summary>
    private int[] PeopleOf(int fit, int seed)
    {
        int[] all = [.. Enumerable.Range(0, People.Length)];
        if (fit == 0)
            return all;
        new SplitMix(seed, RandomStreams + ((fit + 1) / 2)).Shuffle(all.AsSpan());
        return fit % 2 == 1 ? all[..(all.Length / 2)] : all[(all.Length / 2)..];
    }

    private double Correlation(int fit, double[] turn, double[][] covariances, int otherFit, double[] otherTurn) =>
        DimensionFit.Covariance(turn, covariances, otherTurn)
        / (_fits[fit].Deviation(turn) * _fits[otherFit].Deviation(otherTurn));

    /// <summary>A fit's dimensions, matched one to one with those of the whole sample and pointing the same way.</summary>
    private double[][] Matches(double[][] whole, double[][] covariances, int fit, double[][] own)
    {
        double[][] correlations = Array.ConvertAll(whole, turn =>
            Array.ConvertAll(own, other => Correlation(0, turn, covariances, fit, other))
        );

        // Every gain is above 0, so that every dimension gets a match.
        int[] match = HungarianMethod.Match(
            Array.ConvertAll(correlations, row => Array.ConvertAll(row, correlation => 1 + Math.Abs(correlation)))
        );
        return [.. match.Select((other, d) => correlations[d][other] < 0 ? Negated(own[other]) : own[other])];
    }

    /// <summary>Reverses each dimension whose leading columns fall as it rises, so that its high end reads "yes".</summary>
    private void PointUpwards(DimensionSet found)
    {
        for (int d = 0; d < found.All.Length; d++)
        {
            if (found.All[d].Loadings.Sum(loading => loading * loading * loading) >= 0)
                continue;
            foreach (double[][] turns in _matches)
                turns[d] = Negated(turns[d]);
        }
    }

    private static double[] Negated(double[] turn) => Array.ConvertAll(turn, factor => -factor);
}
