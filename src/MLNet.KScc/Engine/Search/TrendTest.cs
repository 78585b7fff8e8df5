namespace MLNet.KScc.Engine.Search;

/// <summary>Tests whether some clusters are only bands of one continuous scale.</summary>
internal static class TrendTest
{
    /// <summary>
    /// Clusters are bands if a row's place on the scale removes this share of the errors in guessing its cluster.
    /// </summary>
    private const double Banded = 0.6;

    /// <summary>
    /// There is a valley if the rows somewhere thin out to this share of the lower of the peaks on its two sides.
    /// </summary>
    private const double Valley = 0.6;

    /// <summary>
    /// The trend must gain this many times as much on unseen rows as two classes do, and <see cref="LeastLead"/> more.
    /// </summary>
    private const double OverTwo = 1.05;
    private const double LeastLead = 5;

    /// <summary>It must also reach this share of what as many classes gain as there are clusters.</summary>
    private const double OfOwn = 0.95;

    private const int Bins = 20;
    private const int MostCycles = 8;
    private const int MostClasses = 12;

    /// <summary>If the clusters are such bands, how much each column goes with the scale. Otherwise null.</summary>
    /// <param name="rows">The rows.</param>
    /// <param name="labels">Each row's cluster, from 0.</param>
    /// <param name="clusters">How many clusters there are.</param>
    /// <param name="settings">The seed.</param>
    /// <param name="workers">Its cancellation.</param>
    public static double[]? Run(RowSet rows, int[] labels, int clusters, SearchSettings settings, Workers workers)
    {
        var (first, second, _) = new Halves(rows, settings.Seed, workers).Cut(
            new SplitMix(settings.Seed, 8L << 32),
            workers
        );
        RowSet[] halves = [first, second];
        var ladders = Array.ConvertAll(halves, half => new ClassLadder(half, settings, starts: 3, 9L << 32, workers));
        (EmRun Run, ClusterTable Counts) Trend(int half)
        {
            var (run, workspace) = (
                new TrendSlopes(ladders[half][2].Probabilities).Start(),
                new EmWorkspace(halves[half], TrendSlopes.Steps, workers)
            );
            while (run.Cycles < MostCycles && run.Gain > 2e-4 * halves[half].TotalWeight)
                run.Cycle(workspace);
            return (run, workspace.Expectation.Counts);
        }

        var (trend, counts) = Trend(0);
        double[] traits =
        [
            .. Enumerable.Range(0, rows.Domain.Entries).Select(entry => TrendSlopes.MeanTrait(counts, entry)),
        ];
        double[] places = Places(rows, traits);
        if (Bandedness(rows, places, labels, clusters) < Banded || DeepestValley(rows, places) < Valley)
            return null;

        EmRun[] trends = [trend, Trend(1).Run];
        double HeldOut(Func<int, EmRun> runOf) =>
            Enumerable
                .Range(0, 2)
                .Sum(half =>
                    new Expectation(halves[1 - half], runOf(half).Probabilities.Clusters, workers).Pass(
                        runOf(half).Probabilities
                    )
                );
        double one = HeldOut(half => ladders[half][1]);
        double Gain(int k) => HeldOut(half => ladders[half][k]) - one;
        var (gain, ofTwo) = (HeldOut(half => trends[half]) - one, Gain(2));
        if (
            gain < Math.Max(OverTwo * ofTwo, Math.Max(0, ofTwo) + LeastLead)
            || gain < OfOwn * Gain(Math.Min(clusters, MostClasses))
        )
            return null;
        return
        [
            .. rows.Domain.Columns.Select(
                (column, j) =>
                    column.Weight > 0
                        ? column
                            .Shares.Select((share, v) => share * Math.Pow(traits[rows.Domain.Offsets[j] + v], 2))
                            .Sum()
                        : 0
            ),
        ];
    }

    /// <summary>
    /// Each row's place on the scale: the mean over its answers of the mean trait of those who gave them. The model's
    /// own estimate would not do, since it is drawn towards a bell and so hides a valley.
    /// </summary>
    [MethodImpl(Hot.Loop)]
    private static double[] Places(RowSet rows, double[] traits)
    {
        var places = new double[rows.Count];
        var columns = rows.Domain.Columns;
        for (int row = 0; row < places.Length; row++)
        {
            double weights = 1e-9;
            for (int j = 0; j < columns.Length; j++)
            {
                if (rows.Code(row, j) is var code && code >= columns[j].Categories)
                    continue;
                places[row] += columns[j].Weight * traits[rows.Domain.Offsets[j] + code];
                weights += columns[j].Weight;
            }

            places[row] /= weights;
        }

        return places;
    }

    /// <summary>
    /// The share of the errors in guessing a row's cluster that go once its slice of the scale is known.
    /// </summary>
    private static double Bandedness(RowSet rows, double[] places, int[] labels, int clusters)
    {
        int[] order = [.. Enumerable.Range(0, places.Length)];
        Array.Sort((double[])places.Clone(), order);
        int slices = Math.Clamp((int)rows.TotalWeight / 15, 2, Bins);
        var (counts, sizes) = (new double[slices * clusters], new double[clusters]);
        double passed = 0;
        foreach (int row in order)
        {
            counts[((int)(passed * slices / rows.TotalWeight) * clusters) + labels[row]] += rows.Weight(row);
            sizes[labels[row]] += rows.Weight(row);
            passed += rows.Weight(row);
        }

        return (counts.Chunk(clusters).Sum(slice => slice.Max()) - sizes.Max()) / (passed - sizes.Max() + 1e-9);
    }

    /// <summary>
    /// The least ratio of the rows' smoothed density to the lower of the highest peaks on its two sides.
    /// </summary>
    [MethodImpl(Hot.Loop)]
    private static double DeepestValley(RowSet rows, double[] places)
    {
        double mean = 0,
            square = 0;
        for (int row = 0; row < places.Length; row++)
            (mean, square) = (
                mean + (rows.Weight(row) * places[row]),
                square + (rows.Weight(row) * places[row] * places[row])
            );
        mean /= rows.TotalWeight;
        double spread = Math.Sqrt(Math.Max(1e-18, (square / rows.TotalWeight) - (mean * mean)));

        // The density at every fifth of a standard deviation, from -4 to 4.
        var density = new double[41];
        for (int row = 0; row < places.Length; row++)
        {
            double at = 20 + (5 * (places[row] - mean) / spread);
            for (int i = (int)Math.Clamp(at - 3, 0, 41); i <= Math.Min(40, at + 3); i++)
                density[i] += rows.Weight(row) * Math.Max(0, 3 - Math.Abs(i - at));
        }

        // A bump of a few rows far out is no peak.
        double deepest = 1,
            highest = density.Max();
        for (int i = 1; i < density.Length - 1; i++)
        {
            if (Math.Min(density[..i].Max(), density[(i + 1)..].Max()) is var peak && peak > 0.1 * highest)
                deepest = Math.Min(deepest, density[i] / peak);
        }

        return deepest;
    }
}
