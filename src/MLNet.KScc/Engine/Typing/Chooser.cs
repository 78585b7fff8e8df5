namespace MLNet.KScc.Engine.Typing;

/// <summary>
/// Greedily chooses the questions that best predict each row's segment (its known cluster), for one set of rows. It
/// drives a <see cref="ScoreFit"/>, the regression that gives each answer points for each segment. A sweep is one round
/// of Newton steps over all questions that are in the regression.
/// </summary>
internal sealed class Chooser
{
    /// <summary>
    /// All remaining questions are ranked by a cheap score test, and then this many of the best are actually fitted.
    /// </summary>
    private const int FinalistCount = 3;

    /// <summary>
    /// The best single question is often not among the best four. So this many questions are first chosen greedily, and
    /// are then ranked by repeatedly removing the one whose loss hurts the fit least.
    /// </summary>
    private const int PlannedQuestions = 7;

    private const int SweepsAfterAdding = 10;
    private const int SweepsWhilePlanning = 4;
    private const int SweepsPerTrial = 2;
    private const int NewtonStepsPerTrial = 4;

    /// <summary>
    /// A question is a candidate only if its association with the segments is this many standard deviations above
    /// chance. Pure noise reaches that about once in 4,000 times.
    /// </summary>
    private const double MinZScore = 3.5;

    private readonly List<int> _open = [];
    private readonly CancellationToken _cancellation;
    private Stack<int>? _planned;

    /// <param name="fit">The regression, which must not contain any question yet.</param>
    /// <param name="questions">How many questions there are.</param>
    /// <param name="effect">
    /// The design effect of the row weights: the factor by which they inflate a test statistic.
    /// </param>
    /// <param name="cancellation">Stops the search.</param>
    public Chooser(ScoreFit fit, int questions, double effect, CancellationToken cancellation)
    {
        // Once nearly all rows are predicted correctly, a question of pure noise could seem to help. So only questions
        // that predict the segments on their own are candidates. If there is none, the strongest question is used
        // anyway, and the poor agreement of that model will show the user that it is weak.
        (Fit, _cancellation) = (fit, cancellation);
        var strengths = new double[questions];
        for (int question = 0; question < questions; question++)
        {
            // The Wilson-Hilferty transformation turns the chi-square statistic into a z-score.
            var (gain, freedom) = fit.Promise(question);
            double variance = 2 / (9 * freedom);
            strengths[question] =
                freedom > 0
                    ? (Math.Cbrt(gain / effect / freedom) - 1 + variance) / Math.Sqrt(variance)
                    : double.MinValue;
            if (strengths[question] >= MinZScore)
                _open.Add(question);
        }

        if (_open is [])
            _open.Add(Array.IndexOf(strengths, strengths.Max()));
    }

    public ScoreFit Fit { get; }

    public bool IsDone => _open is [];

    /// <summary>
    /// Adds the given question to the fit, or the best remaining one if none is given. Returns the added question, or
    /// -1 if none was left.
    /// </summary>
    public int Add(int? given)
    {
        if (given is null && IsDone)
            return -1;
        int question = given ?? ((_planned ??= Plan()).TryPop(out int planned) ? planned : Best());
        Take(question, SweepsAfterAdding);
        return question;
    }

    private void Take(int question, int sweeps)
    {
        _cancellation.ThrowIfCancellationRequested();
        _open.Remove(question);
        Fit.Add(question, steps: 1);
        Fit.Refit(sweeps);
    }

    /// <summary>
    /// Chooses the next few questions, and returns them with the most important on top. The fit is left unchanged.
    /// </summary>
    private Stack<int> Plan()
    {
        List<int> chosen = [];
        Stack<int> plan = [];
        Fit.Try(() =>
        {
            while (chosen.Count < PlannedQuestions && !IsDone)
            {
                chosen.Add(Best());
                Take(chosen[^1], SweepsWhilePlanning);
            }

            while (chosen.Count > 0)
            {
                _cancellation.ThrowIfCancellationRequested();
                plan.Push(chosen.MaxBy(question => Fit.Try(() => Fit.Remove(question, SweepsPerTrial))));
                Fit.Remove(plan.Peek(), SweepsWhilePlanning);
                chosen.Remove(plan.Peek());
            }
        });
        _open.AddRange(plan);
        return plan;
    }

    private int Best()
    {
        int[] open = [.. _open];
        var shortfalls = new double[open.Length];
        Dictionary<int, double> chances = [];
        for (int i = 0; i < open.Length; i++)
        {
            var (gain, chance) = Fit.Promise(open[i]);
            shortfalls[i] = chance - gain;
            chances[open[i]] = chance;
        }

        Array.Sort(shortfalls, open);
        return open.Take(FinalistCount)
            .MaxBy(question => Fit.Try(() => Fit.Add(question, NewtonStepsPerTrial)) - (chances[question] / 2));
    }
}
