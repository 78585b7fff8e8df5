namespace MLNet.KScc.Engine.Typing;

/// <summary>
/// The result of adding one question to a questionnaire that predicts each row's segment (cluster). Each answer gives
/// points to each segment, and the segment with the highest total is predicted. This holds the points after the
/// question was added, and how well they predict held-out rows.
/// </summary>
/// <param name="Question">The index of the question that was added.</param>
/// <param name="Start">Each segment's points before any answer is counted.</param>
/// <param name="Scores">
/// The points of each answer for each segment, laid out as in <see cref="ScoreFit.Scores"/>.
/// </param>
/// <param name="Confusion">
/// The confusion matrix of the held-out rows: their total weight by true segment, and then by predicted segment.
/// </param>
internal sealed record TypingStep(int Question, double[] Start, Dictionary<int, double[]> Scores, double[][] Confusion)
{
    public double Agreement { get; } = Confusion.Select((got, l) => got[l]).Sum() / Confusion.Sum(got => got.Sum());
}

/// <summary>
/// Builds a short questionnaire that predicts each row's segment (its known cluster), by adding one question at a time.
/// Five more searches run beside the main one for cross-validation, each without a different fifth of the rows, called
/// its hold-out set. Each chooses its own questions and fits its own points, so its hold-out set shows how well new
/// rows would be predicted.
/// </summary>
/// <param name="rows">The rows, in a random order within each segment.</param>
/// <param name="kept">The questions that the user requires, which are added first.</param>
/// <param name="workers">The threads.</param>
internal sealed class QuestionSearch(TypingRows rows, int[] kept, Workers workers)
{
    public const int HoldOuts = 5;

    private readonly TypingRows _rows = rows;
    private readonly Workers _workers = workers;
    private readonly Queue<int> _kept = new(kept);

    /// <summary>For each hold-out set and each row, how much of the row's weight is in that set.</summary>
    private readonly double[][] _held = Deal(rows);

    /// <summary>One search for each hold-out set, followed by the main search on all rows.</summary>
    private Chooser[]? _choosers;

    /// <summary>
    /// Adds the next question, or returns null if no remaining question is associated with the segments.
    /// </summary>
    public TypingStep? Next()
    {
        _choosers ??= _workers.Map(HoldOuts + 1, NewChooser);
        int? kept = _kept.TryDequeue(out int next) ? next : null;
        if (kept is null && _choosers[HoldOuts].IsDone)
            return null;
        int[] added = _workers.Map(HoldOuts + 1, holdOut => _choosers[holdOut].Add(kept));
        double[][] confusion = Arrays.Matrix<double>(_rows.Segments, _rows.Segments);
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

    /// <summary>
    /// Deals the people out to the hold-out sets in turn, like cards. A row that stands for several people is split
    /// among the sets.
    /// </summary>
    private static double[][] Deal(TypingRows rows)
    {
        double[][] held = Arrays.Matrix<double>(HoldOuts, rows.Count);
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

    /// <summary>
    /// Makes the search that leaves out the given hold-out set. The index <see cref="HoldOuts"/> gives the main search,
    /// which uses all rows.
    /// </summary>
    private Chooser NewChooser(int holdOut)
    {
        double[] weights = [.. _rows.Weights];
        double effect = _rows.WeightsAreCounts ? 1 : Lanes.Dot(weights, weights) / Lanes.Sum(weights);
        for (int row = 0; holdOut < HoldOuts && row < weights.Length; row++)
            weights[row] -= _held[holdOut][row];
        return new Chooser(new ScoreFit(_rows, weights), _rows.Questions.Length, effect, _workers.Cancellation);
    }
}
