namespace MLNet.KScc.Engine.Search;

/// <summary>
/// Tests whether clusters are only bands cut from one continuous scale. It fits a "trend": a model without groups, in
/// which one normally distributed trait moves every column. The clusters are bands if a row's place on that scale
/// mostly decides its cluster, the rows leave no gap along the scale, and the trend predicts unseen rows about as well
/// as classes do.
/// </summary>
internal static class TrendTest
{
    /// <summary>
    /// Knowing a row's place on the scale must remove at least this share of the errors in guessing its cluster.
    /// Otherwise the clusters differ in something other than the scale.
    /// </summary>
    private const double MinErrorReduction = 0.6;

    /// <summary>
    /// The density of the rows along the scale must nowhere fall below this share of the lower of the peaks on either
    /// side. A deeper valley is a gap between real groups.
    /// </summary>
    private const double MinValleyToPeakRatio = 0.6;

    /// <summary>
    /// The trend's gain must be at least this multiple of the gain of two classes, since a trend can also imitate two
    /// real groups. A model's gain is how much it raises the log-likelihood of held-out rows, compared with one class.
    /// </summary>
    private const double MinGainRatioToTwoClasses = 1.05;

    /// <summary>
    /// The trend's gain in log-likelihood must also exceed that of two classes by this much, because a ratio of two
    /// small gains is mostly chance.
    /// </summary>
    private const double MinGainOverTwoClasses = 5;

    /// <summary>
    /// The trend must reach this share of the gain of k classes, where k is the number of clusters under test. If the
    /// classes predict clearly better, they capture more than a single scale can.
    /// </summary>
    private const double MinGainRatioToKClasses = 0.95;

    /// <summary>To save time, the trend is compared with at most this many classes.</summary>
    private const int MaxComparedClasses = 12;

    /// <summary>The most slices into which the scale is cut for guessing a row's cluster.</summary>
    private const int MaxSlices = 20;

    /// <summary>A slice needs this many rows, or its commonest cluster would be a good guess by chance alone.</summary>
    private const int MinRowsPerSlice = 15;

    /// <summary>The most cycles of expectation-maximisation (EM) that are spent on fitting a trend.</summary>
    private const int MaxEmCycles = 8;

    /// <summary>EM stops earlier once a cycle adds no more than this to the log-likelihood per row.</summary>
    private const double MinEmGainPerRow = 2e-4;

    /// <summary>
    /// If the clusters are bands of one scale, returns how strongly each column follows that scale. Otherwise null.
    /// </summary>
    /// <param name="rows">The rows.</param>
    /// <param name="labels">Each row's cluster, from 0.</param>
    /// <param name="clusters">How many clusters there are.</param>
    /// <param name="settings">The settings of the search, with its seed.</param>
    /// <param name="workers">The threads, and the token that cancels the test.</param>
    public static double[]? Run(RowSet rows, int[] labels, int clusters, SearchSettings settings, Workers workers)
    {
        var cut = new Halves(rows, settings.Seed, workers).Cut(new SplitMix(settings.Seed, 8L << 32), workers);
        var trial = new SplitTrial(cut, streams: (9L << 32, 9L << 32), settings, workers);
        (EmRun Run, ClusterTable Counts) FitTrend(int half)
        {
            var run = new TrendSlopes(rows.Domain).Start(trial.Fit(half, 2).Probabilities);
            var workspace = new EmWorkspace(trial.Halves[half], TrendSlopes.Steps, workers);
            while (run.Cycles < MaxEmCycles && run.Gain > MinEmGainPerRow * trial.Halves[half].TotalWeight)
                run.Cycle(workspace);
            return (run, workspace.Expectation.Counts);
        }

        // For each answer, the mean trait of the rows that gave it.
        var (trend, counts) = FitTrend(0);
        double[] traits =
        [
            .. Enumerable.Range(0, rows.Domain.Entries).Select(entry => TrendSlopes.MeanTrait(counts, entry)),
        ];
        double[] places = Places(rows, traits);
        if (
            ErrorReduction(rows, places, labels, clusters) < MinErrorReduction
            || DeepestValley(rows, places) < MinValleyToPeakRatio
        )
            return null;

        double GainOfClasses(int k) => trial.Gain(trial.Fit(0, k), trial.Fit(1, k));
        double gainOfTrend = trial.Gain(trend, FitTrend(1).Run);
        double gainOfTwo = Math.Max(0, GainOfClasses(2));
        if (
            gainOfTrend < Math.Max(MinGainRatioToTwoClasses * gainOfTwo, gainOfTwo + MinGainOverTwoClasses)
            || gainOfTrend < MinGainRatioToKClasses * GainOfClasses(Math.Min(clusters, MaxComparedClasses))
        )
            return null;

        // A column's strength is the mean square of its answers' traits, weighted by how common the answers are.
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
    /// Each row's place on the scale, which is the mean of <paramref name="traits"/> over the row's answers. The
    /// trend's own estimate of a row's trait is not used: it is pulled towards a normal curve, which hides any valley.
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
    /// Goodman and Kruskal's lambda. The scale is cut into slices of equal weight, and a row's cluster is guessed to be
    /// the commonest in its slice. The result is the share of errors saved over always guessing the largest cluster.
    /// </summary>
    private static double ErrorReduction(RowSet rows, double[] places, int[] labels, int clusters)
    {
        int[] order = [.. Enumerable.Range(0, places.Length)];
        Array.Sort((double[])places.Clone(), order);
        int slices = Math.Clamp((int)rows.TotalWeight / MinRowsPerSlice, 2, MaxSlices);
        double[][] counts = Arrays.Matrix<double>(slices, clusters);
        double passed = 0;
        foreach (int row in order)
        {
            counts[(int)(passed * slices / rows.TotalWeight)][labels[row]] += rows.Weight(row);
            passed += rows.Weight(row);
        }

        double largest = Arrays.ColumnSums(counts).Max();
        return (counts.Sum(slice => slice.Max()) - largest) / (passed - largest + 1e-9);
    }

    /// <summary>
    /// How far the rows thin out anywhere along the scale: the smoothed density at a point, divided by the lower of the
    /// highest peaks to its left and right. The result is the least such ratio, or 1 if there is no valley.
    /// </summary>
    [MethodImpl(Hot.Loop)]
    private static double DeepestValley(RowSet rows, double[] places)
    {
        double mean = 0,
            square = 0;
        for (int row = 0; row < places.Length; row++)
        {
            mean += rows.Weight(row) * places[row];
            square += rows.Weight(row) * places[row] * places[row];
        }

        mean /= rows.TotalWeight;
        double spread = Math.Sqrt(Math.Max(1e-18, (square / rows.TotalWeight) - (mean * mean)));

        // The density is estimated with a triangular kernel at 41 points, a fifth of a standard deviation apart, from
        // four standard deviations below the mean to four above.
        var density = new double[41];
        for (int row = 0; row < places.Length; row++)
        {
            double at = 20 + (5 * (places[row] - mean) / spread);
            for (int i = (int)Math.Clamp(at - 3, 0, 41); i <= Math.Min(40, at + 3); i++)
                density[i] += rows.Weight(row) * Math.Max(0, 3 - Math.Abs(i - at));
        }

        // A peak must reach a tenth of the highest density, so that a few outlying rows do not make a valley.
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
