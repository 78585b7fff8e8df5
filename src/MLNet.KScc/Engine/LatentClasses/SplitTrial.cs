namespace MLNet.KScc.Engine.LatentClasses;

/// <summary>Fits classes to two halves of the rows, each without knowledge of the other, and compares them.</summary>
/// <param name="cut">The two halves, and their rows together.</param>
/// <param name="streams">
/// For each half, the number of the first random-number stream to use for its starting classes.
/// </param>
/// <param name="settings">The settings of the search.</param>
/// <param name="workers">The threads.</param>
internal sealed class SplitTrial(
    (RowSet First, RowSet Second, RowSet Both) cut,
    (long First, long Second) streams,
    SearchSettings settings,
    Workers workers
)
{
    private const int StartsPerK = 3;

    private readonly RowSet _both = cut.Both;
    private readonly ClassLadder[] _ladders =
    [
        new(cut.First, settings, StartsPerK, streams.First, workers),
        new(cut.Second, settings, StartsPerK, streams.Second, workers),
    ];
    private double? _ofOneClass;

    public RowSet[] Halves { get; } = [cut.First, cut.Second];

    /// <summary>One trial of a series of splits.</summary>
    /// <param name="halves">The rows.</param>
    /// <param name="settings">The settings of the search, with its seed.</param>
    /// <param name="number">Which split. The same number and seed give the same halves.</param>
    /// <param name="workers">Only its cancellation token is used, since such a trial runs on one thread.</param>
    public static SplitTrial Numbered(Halves halves, SearchSettings settings, int number, Workers workers)
    {
        long stream = (6L << 32) + ((long)number << 16);
        var cut = halves.Cut(new SplitMix(settings.Seed, stream), workers.Alone);
        return new(cut, (stream, stream + (1 << 15)), settings, workers.Alone);
    }

    /// <summary>
    /// The k classes of one half, which are fitted at the first call. The two halves may be fitted on different threads
    /// at once.
    /// </summary>
    public EmRun Fit(int half, int k) => _ladders[half][k];

    /// <summary>
    /// By how much a model predicts unseen rows better than one class does, as a difference of log-likelihoods. The
    /// arguments are the model as it was fitted to each half, and each is tested on the other half.
    /// </summary>
    public double Gain(EmRun ofFirst, EmRun ofSecond) =>
        HeldOut(ofFirst, ofSecond) - (_ofOneClass ??= HeldOut(Fit(0, 1), Fit(1, 1)));

    /// <summary>Fits k classes to each half if that is not yet done, and compares the two fits.</summary>
    /// <param name="k">The number of classes.</param>
    /// <param name="ofAllRows">
    /// The classes of the whole table, to be matched with those of each half. If null, the first half's classes are
    /// matched with the second's.
    /// </param>
    public SplitResult Compare(int k, DistanceTable? ofAllRows)
    {
        ushort[][] first = Labels(Distances(Fit(0, k).Probabilities)),
            second = Labels(Distances(Fit(1, k).Probabilities));
        double[][] overlap = Overlap(first, k, second, k);
        double[] matches = Jaccard.BestMatches(overlap);
        if (ofAllRows is not null)
        {
            ushort[][] own = Labels(ofAllRows);
            double[] withFirst = Jaccard.BestMatches(Overlap(own, ofAllRows.Clusters, first, k));
            double[] withSecond = Jaccard.BestMatches(Overlap(own, ofAllRows.Clusters, second, k));
            matches = [.. withFirst.Select((match, l) => (match + withSecond[l]) / 2)];
        }

        // Two fits that each put all rows in one class agree, but have found no groups.
        bool isOneGroup = overlap.Count(row => row.Sum() > 0) == 1;
        return new(
            isOneGroup || RandIndex.Adjusted(overlap) is not (> 0 and var index) ? 0 : Math.Min(1, index),
            Gain(Fit(0, k), Fit(1, k)) / _both.TotalWeight,
            matches
        );
    }

    private static DistanceTable Distances(ClusterTable probabilities) =>
        MixtureMethod.Instance.Describe(probabilities).Distances;

    /// <summary>
    /// The log-likelihood of each half under the classes that were fitted to the other, summed over both.
    /// </summary>
    private double HeldOut(EmRun ofFirst, EmRun ofSecond) =>
        new Expectation(Halves[1], ofFirst.Probabilities.Clusters, workers).Pass(ofFirst.Probabilities)
        + new Expectation(Halves[0], ofSecond.Probabilities.Clusters, workers).Pass(ofSecond.Probabilities);

    private ushort[][] Labels(DistanceTable distances) => Partition.Labels(_both, distances, settings.Kernel, workers);

    [MethodImpl(Hot.Loop)]
    private double[][] Overlap(ushort[][] left, int lefts, ushort[][] right, int rights)
    {
        double[][] overlap = Arrays.Matrix<double>(lefts, rights);
        for (int b = 0; b < left.Length; b++)
        {
            for (int row = 0; row < _both.Blocks[b].Count; row++)
                overlap[left[b][row]][right[b][row]] += _both.Blocks[b].Weights[row];
        }

        return overlap;
    }
}

/// <summary>The result of fitting k classes to both halves of one split.</summary>
/// <param name="Agreement">The adjusted Rand index of the halves' classes, on the rows of both.</param>
/// <param name="Gain">
/// What k classes from one half add to the log-likelihood of a row of the other half, compared with one class.
/// </param>
/// <param name="Matches">
/// For each class of the fit to the whole table (or to the first half, if none was given), its Jaccard overlap with the
/// most similar class of a half.
/// </param>
internal sealed record SplitResult(double Agreement, double Gain, double[] Matches);
