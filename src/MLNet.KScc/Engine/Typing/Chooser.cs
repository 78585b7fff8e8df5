namespace MLNet.KScc.Engine.Typing;

/// <summary>
/// Greedily chooses the questions that best predict each row's segment (its known cluster), for one set of rows. It
/// drives a <see cref="ScoreFit"/>, the regression that gives each answer points for each segment. A sweep is one round
/// of Newton steps over all questions that are in the regression.
/// </summary>
/// <param name="fit">The regression, which must not contain any question yet.</param>
/// <param name="questions">How many questions there are.</param>
/// <param name="effect">
/// The design effect of the row weights: the factor by which they inflate a test statistic.
/// </param>
/// <param name="cancellation">Stops the search.</param>
internal sealed class Chooser(ScoreFit fit, int questions, double effect, CancellationToken cancellation)
{
    /// <summary>
    /// All remaining questions are ranked by a cheap score test, and then this many of the best are actually fitted.
    /// </summary>
    private const int FinalistCount = 3;

    /// <summary>
    /// Greedy selection can start badly: the best single question is often not part of the best set of four. So this
    /// many questions are first chosen greedily, and are then ranked by repeatedly removing the one whose loss hurts
    /// the fit least.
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

    private readonly List<int> _open = Candidates(fit, questions, effect);
    private readonly CancellationToken _cancellation = cancellation;
    private Stack<int>? _planned;

    public ScoreFit Fit { get; } = fit;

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

    /// <summary>
    /// The questions that predict the segments on their own. Others are not considered, because once nearly all rows
    /// are predicted correctly, a question of pure noise could seem to help. If there is none, the strongest question
    /// is used anyway, and the poor agreement of that model will show the user that it is weak.
    /// </summary>
    private static List<int> Candidates(ScoreFit fit, int questions, double effect)
    {
        double[] strengths = [.. Enumerable.Range(0, questions).Select(question => ZScore(fit, question, effect))];
        List<int> strong = [.. Enumerable.Range(0, questions).Where(question => strengths[question] >= MinZScore)];
        return strong is [] ? [Array.IndexOf(strengths, strengths.Max())] : strong;
    }

    /// <summary>A question's chi-square statistic as a z-score, by the Wilson-Hilferty transformation.</summary>
    private static double ZScore(ScoreFit fit, int question, double effect)
    {
        var (gain, freedom) = fit.Promise(question);
        double variance = 2 / (9 * freedom);
        return freedom > 0
            ? (Math.Cbrt(gain / effect / freedom) - 1 + variance) / Math.Sqrt(variance)
            : double.MinValue;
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
        var promises = open.ToDictionary(question => question, Fit.Promise);
        double[] shortfalls = Array.ConvertAll(open, question => promises[question].Chance - promises[question].Gain);
        Array.Sort(shortfalls, open);
        return open.Take(FinalistCount)
            .MaxBy(question => Fit.Try(() => Fit.Add(question, NewtonStepsPerTrial)) - (promises[question].Chance / 2));
    }
}
