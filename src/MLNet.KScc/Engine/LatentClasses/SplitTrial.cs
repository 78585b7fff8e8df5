namespace MLNet.KScc.Engine.LatentClasses;

/// <summary>Fits classes to two halves of the rows, each without knowledge of the other, and compares them.</summary>
internal sealed class SplitTrial
{
    private const int StartsPerK = 3;

    private readonly RowSet _first;
    private readonly RowSet _second;
    private readonly RowSet _both;
    private readonly ClassLadder[] _ladders;
    private readonly Kernel _kernel;
    private readonly Workers _workers;
    private double? _ofOneClass;

    /// <param name="halves">The rows.</param>
    /// <param name="settings">The search.</param>
    /// <param name="number">Which split. The same number and seed give the same halves.</param>
    /// <param name="workers">Only its cancellation token is used, since a trial runs on one thread.</param>
    public SplitTrial(Halves halves, SearchSettings settings, int number, Workers workers)
    {
        long stream = (6L << 32) + ((long)number << 16);
        _kernel = settings.Kernel;
        _workers = workers.Alone;
        (_first, _second, _both) = halves.Cut(new SplitMix(settings.Seed, stream), _workers);
        _ladders =
        [
            new(_first, settings, StartsPerK, stream, _workers),
            new(_second, settings, StartsPerK, stream + (1 << 15), _workers),
        ];
    }

    /// <summary>
    /// Fits k classes to one half ahead of <see cref="Compare"/>. The two halves may be fitted on different threads at
    /// once.
    /// </summary>
    public void Fit(int half, int k) => _ = _ladders[half][k];

    /// <summary>Compares the halves' k classes with each other.</summary>
    /// <param name="k">The number of classes.</param>
    /// <param name="ofAllRows">
    /// The classes of the whole table, to be matched with those of each half. If null, the first half's classes are
    /// matched with the second's.
    /// </param>
    public SplitResult Compare(int k, DistanceTable? ofAllRows)
    {
        ushort[][] first = Labels(Distances(_ladders[0][k].Probabilities)),
            second = Labels(Distances(_ladders[1][k].Probabilities));
        double[][] overlap = Overlap(first, k, second, k);
        double[] matches = Jaccard.BestMatches(overlap);
        if (ofAllRows is not null)
        {
            ushort[][] own = Labels(ofAllRows);
            matches = Jaccard.BestMatches(Overlap(own, ofAllRows.Clusters, first, k));
            double[] withSecond = Jaccard.BestMatches(Overlap(own, ofAllRows.Clusters, second, k));
            for (int l = 0; l < matches.Length; l++)
                matches[l] = (matches[l] + withSecond[l]) / 2;
        }

        // Two fits that each put all rows in one class agree, but have found no groups.
        bool isOneGroup = overlap.Count(row => row.Sum() > 0) == 1;
        return new(
            isOneGroup || RandIndex.Adjusted(overlap) is not (> 0 and var index) ? 0 : Math.Min(1, index),
            (HeldOut(k) - (_ofOneClass ??= HeldOut(1))) / _both.TotalWeight,
            matches
        );
    }

    private static DistanceTable Distances(ClusterTable probabilities) =>
        MixtureMethod.Instance.Describe(probabilities).Distances;

    /// <summary>
    /// The log-likelihood of each half under the classes that were fitted to the other, summed over both.
    /// </summary>
    private double HeldOut(int k) =>
        new Expectation(_second, k, _workers).Pass(_ladders[0][k].Probabilities)
        + new Expectation(_first, k, _workers).Pass(_ladders[1][k].Probabilities);

    private ushort[][] Labels(DistanceTable distances) => Partition.Labels(_both, distances, _kernel, _workers);

    [MethodImpl(Hot.Loop)]
    private double[][] Overlap(ushort[][] left, int lefts, ushort[][] right, int rights)
    {
        var overlap = new double[lefts][];
        for (int l = 0; l < lefts; l++)
            overlap[l] = new double[rights];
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
/// <param name="Matches">For each class of all rows, its Jaccard overlap with the most similar class of a half.</param>
internal sealed record SplitResult(double Agreement, double Gain, double[] Matches);
