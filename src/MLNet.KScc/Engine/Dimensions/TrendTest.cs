namespace MLNet.KScc.Engine.Dimensions;

/// <summary>
/// Tells two overlapping classes from one trend: a model without groups, in which a normally distributed trait moves
/// every column. The shape of the rows' places cannot, because a sum of a few yes/no answers is flat or has two humps
/// in either case. So both models are fitted to each half of the rows, and judged on the other half.
/// </summary>
internal static class TrendTest
{
    /// <summary>
    /// The trend's gain must be at least this multiple of the gain of two classes, since a trend can also imitate two
    /// real groups. A model's gain is how much it raises the log-likelihood of held-out rows, compared with one class.
    /// </summary>
    private const double MinGainRatio = 1.02;

    /// <summary>The trend must also gain this much more, because a ratio of two small gains is mostly chance.</summary>
    private const double MinExtraGain = 5;

    /// <summary>The most cycles of expectation-maximisation (EM) that are spent on fitting a trend.</summary>
    private const int MaxEmCycles = 8;

    /// <summary>EM stops earlier once a cycle adds no more than this to the log-likelihood per row.</summary>
    private const double MinEmGainPerRow = 2e-4;

    private const long RandomStream = 9L << 32;

    /// <summary>Whether a trend predicts the rows clearly better than two classes do.</summary>
    public static bool BeatsTwoClasses(RowSet rows, SearchSettings settings, Workers workers)
    {
        var cut = new Halves(rows, settings.Seed, workers).Cut(new SplitMix(settings.Seed, RandomStream - 1), workers);
        var trial = new SplitTrial(cut, streams: (RandomStream, RandomStream), settings, workers);
        EmRun FitTrend(int half)
        {
            var run = new TrendSlopes(rows.Domain).Start(trial.Fit(half, 2).Probabilities);
            var workspace = new EmWorkspace(trial.Halves[half], TrendSlopes.Steps, workers);
            while (run.Cycles < MaxEmCycles && run.Gain > MinEmGainPerRow * trial.Halves[half].TotalWeight)
                run.Cycle(workspace);
            return run;
        }

        double ofTwo = Math.Max(0, trial.Gain(trial.Fit(0, 2), trial.Fit(1, 2)));
        return trial.Gain(FitTrend(0), FitTrend(1)) >= Math.Max(MinGainRatio * ofTwo, ofTwo + MinExtraGain);
    }
}
