namespace MLNet.KScc.Engine.Typing;

/// <summary>The question that one step added, the scores after it, and how held-out rows fared.</summary>
/// <param name="Question">The question.</param>
/// <param name="Start">As <see cref="ScoreFit.Start"/>.</param>
/// <param name="Scores">As <see cref="ScoreFit.Scores"/>.</param>
/// <param name="Confusion">
/// The weight of the held-out rows by their own segment, and then by the one that they got.
/// </param>
internal sealed record TypingStep(int Question, double[] Start, Dictionary<int, double[]> Scores, double[][] Confusion)
{
    public double Agreement { get; } = Confusion.Select((got, l) => got[l]).Sum() / Confusion.Sum(got => got.Sum());
}

/// <summary>
/// Adds questions one at a time. Beside the search on all rows run five more, each without a fifth of them. Each
/// chooses its own questions and fits its own scores, so the fifth that it never saw shows how well new rows would be
/// placed.
/// </summary>
internal sealed class QuestionSearch
{
    public const int HoldOuts = 5;

    private readonly TypingRows _rows;
    private readonly Workers _workers;
    private readonly Queue<int> _kept;

    /// <summary>By hold-out set and row, the weight that is held out.</summary>
    private readonly double[][] _held;

    /// <summary>The search of each hold-out set, and last that of all rows.</summary>
    private readonly Chooser[] _choosers;

    /// <param name="rows">The rows, in a random order within each segment.</param>
    /// <param name="kept">The questions that must come first.</param>
    /// <param name="workers">The threads.</param>
    public QuestionSearch(TypingRows rows, int[] kept, Workers workers)
    {
        (_rows, _workers, _kept, _held) = (rows, workers, new(kept), Deal(rows));
        double effect = rows.WeightsAreCounts ? 1 : Lanes.Dot(rows.Weights, rows.Weights) / Lanes.Sum(rows.Weights);
        _choosers = workers.Map(HoldOuts + 1, holdOut =>
        {
            double[] weights = [.. rows.Weights];
            for (int row = 0; holdOut < HoldOuts && row < weights.Length; row++)
                weights[row] -= _held[holdOut][row];
            return new Chooser(new ScoreFit(rows, weights), rows.Questions.Length, effect, workers.Cancellation);
        });
    }

    /// <summary>Takes the next step, or gives null if no question is left that goes with the segments.</summary>
    public TypingStep? Next()
    {
        int? kept = _kept.TryDequeue(out int next) ? next : null;
        if (kept is null && _choosers[HoldOuts].IsDone)
            return null;
        int[] added = _workers.Map(HoldOuts + 1, holdOut => _choosers[holdOut].Add(kept));
        double[][] confusion = [.. Enumerable.Range(0, _rows.Segments).Select(_ => new double[_rows.Segments])];
        for (int holdOut = 0; holdOut < HoldOuts; holdOut++)
        {
            for (int row = 0; row < _rows.Count; row++)
            {
                if (_held[holdOut][row] > 0)
                    confusion[_rows.Labels[row]][_choosers[holdOut].Fit.Predict(row)] += _held[holdOut][row];
            }
        }

        var fit = _choosers[HoldOuts].Fit;
        return new(added[HoldOuts], [.. fit.Start], fit.CopyOfScores(), confusion);
    }

    /// <summary>Deals the people to the hold-out sets in turn. A row that stands for several is shared among them.</summary>
    private static double[][] Deal(TypingRows rows)
    {
        double[][] held = [.. Enumerable.Range(0, HoldOuts).Select(_ => new double[rows.Count])];
        int next = 0;
        for (int row = 0; row < rows.Count; row++)
        {
            double people = rows.WeightsAreCounts ? rows.Weights[row] : 1,
                rounds = Math.Floor(people / HoldOuts);
            for (int holdOut = 0; holdOut < HoldOuts; holdOut++)
                held[holdOut][row] = rounds;
            for (int rest = (int)(people % HoldOuts); rest > 0; rest--, next = (next + 1) % HoldOuts)
                held[next][row] += rows.Weights[row] / people;
        }

        return held;
    }
}
