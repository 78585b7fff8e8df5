namespace MLNet.KScc.Engine.Typing;

/// <summary>Chooses questions one after another for one set of rows.</summary>
internal sealed class Chooser
{
    /// <summary>The most promising questions by the score test, which are then tried in earnest.</summary>
    private const int Finalists = 3;

    /// <summary>
    /// The best single question is often no part of the best four. So this many are chosen ahead, and ranked by taking
    /// out the one that is missed least, again and again.
    /// </summary>
    private const int Ahead = 7;

    private const int Sweeps = 10;
    private const int SweepsAhead = 4;
    private const int SweepsOfATrial = 2;
    private const int StepsOfATrial = 4;

    /// <summary>
    /// A question must go with the segments by this many standard deviations, which noise does once in 4,000.
    /// </summary>
    private const double Telling = 3.5;

    private readonly List<int> _open = [];
    private readonly CancellationToken _cancellation;
    private Stack<int>? _planned;

    /// <param name="fit">The scores, of no question yet.</param>
    /// <param name="questions">How many questions there are.</param>
    /// <param name="effect">By how much the weights inflate a test's statistic.</param>
    /// <param name="cancellation">Stops the search.</param>
    public Chooser(ScoreFit fit, int questions, double effect, CancellationToken cancellation)
    {
        // Once few rows are left to get right, noise could seem to help. So a question must tell by itself. If none
        // does, the best one still makes a model, whose agreement shows that.
        (Fit, _cancellation) = (fit, cancellation);
        var strengths = new double[questions];
        for (int question = 0; question < questions; question++)
        {
            // Wilson and Hilferty's normal form of a chi-square.
            var (gain, freedom) = fit.Promise(question);
            double variance = 2 / (9 * freedom);
            strengths[question] =
                freedom > 0
                    ? (Math.Cbrt(gain / effect / freedom) - 1 + variance) / Math.Sqrt(variance)
                    : double.MinValue;
            if (strengths[question] >= Telling)
                _open.Add(question);
        }

        if (_open is [])
            _open.Add(Array.IndexOf(strengths, strengths.Max()));
    }

    public ScoreFit Fit { get; }

    public bool IsDone => _open is [];

    /// <summary>Adds the given question or else the best, and returns it. It is -1 if none was left.</summary>
    public int Add(int? given)
    {
        if (given is null && IsDone)
            return -1;
        int question = given ?? ((_planned ??= Plan()).TryPop(out int planned) ? planned : Best());
        Take(question, Sweeps);
        return question;
    }

    private void Take(int question, int sweeps)
    {
        _cancellation.ThrowIfCancellationRequested();
        _open.Remove(question);
        Fit.Add(question, steps: 1);
        Fit.Refit(sweeps);
    }

    /// <summary>The next few questions, with the most needed on top. The fit is left as it was.</summary>
    private Stack<int> Plan()
    {
        List<int> chosen = [];
        Stack<int> plan = [];
        Fit.Try(() =>
        {
            while (chosen.Count < Ahead && !IsDone)
            {
                chosen.Add(Best());
                Take(chosen[^1], SweepsAhead);
            }

            while (chosen.Count > 0)
            {
                _cancellation.ThrowIfCancellationRequested();
                plan.Push(chosen.MaxBy(question => Fit.Try(() => Fit.Remove(question, SweepsOfATrial))));
                Fit.Remove(plan.Peek(), SweepsAhead);
                chosen.Remove(plan.Peek());
            }
        });
        _open.AddRange(plan);
        return plan;
    }

    private int Best()
    {
        int[] open = [.. _open];
        var (shortfalls, chances) = (new double[open.Length], new Dictionary<int, double>());
        for (int i = 0; i < open.Length; i++)
        {
            var (gain, chance) = Fit.Promise(open[i]);
            (shortfalls[i], chances[open[i]]) = (chance - gain, chance);
        }

        Array.Sort(shortfalls, open);
        return open.Take(Finalists)
            .MaxBy(question => Fit.Try(() => Fit.Add(question, StepsOfATrial)) - (chances[question] / 2));
    }
}
