namespace MLNet.KScc.Engine.LatentClasses;

/// <summary>
/// The EM algorithm from one start. A step of EM shares the rows among the classes (the E step), and estimates the
/// classes' probabilities from the result (the M step).
/// </summary>
/// <remarks>
/// It is sped up by squared extrapolation (Varadhan and Roland, 2008). A cycle takes two steps, leaps ahead along the
/// curve through them, and keeps the leap only if the likelihood rose.
/// </remarks>
/// <param name="start">The classes to start from.</param>
/// <param name="maximise">
/// The M step, which turns expected counts into probabilities. If null, the maximum-likelihood estimate is used.
/// </param>
internal sealed class EmRun(ClusterTable start, Action<ClusterTable, ClusterTable>? maximise = null)
{
    public const int PassesInACycle = 3;

    /// <summary>
    /// EM converges slowly, so it may make this many passes over the rows for each iteration in the user's limit on
    /// iterations.
    /// </summary>
    public const int PassesPerIteration = 100;

    /// <summary>
    /// EM is slow to raise a probability from near 0, so a leap keeps at least this fraction of each probability.
    /// </summary>
    private const double MinShareKept = 0.1;

    private readonly Action<ClusterTable, ClusterTable> _maximise = maximise ?? MixtureMethod.Estimate;
    private double _longestLeap = 4;

    /// <summary>
    /// Whether products of probabilities became too small in this run, so that it now adds logarithms.
    /// </summary>
    private bool _logs;

    /// <summary>
    /// The classes' shares, and their probabilities of the categories. They are one step ahead of those that
    /// <see cref="LogLikelihood"/> was measured on.
    /// </summary>
    public ClusterTable Probabilities { get; } = start;

    public double LogLikelihood { get; private set; } = double.NegativeInfinity;

    /// <summary>What the last cycle added to the log-likelihood.</summary>
    public double Gain { get; private set; } = double.PositiveInfinity;

    public int Cycles { get; private set; }

    /// <summary>
    /// A new run that starts from these probabilities, to continue on other rows, such as the whole table after a
    /// sample.
    /// </summary>
    public EmRun OnOtherRows() => new(Probabilities, _maximise);

    public void Cycle(EmWorkspace workspace)
    {
        double before = Step(workspace, Probabilities, workspace.First),
            reached = Step(workspace, workspace.First, workspace.Second),
            length = Extrapolate(workspace.First, workspace.Second, workspace.Leap);
        MixtureMethod.Estimate(workspace.Leap, workspace.Leap);
        double leapt = Step(workspace, workspace.Leap, Probabilities);
        if (leapt >= reached)
        {
            _longestLeap *= length == _longestLeap ? 4 : 1;
        }
        else
        {
            Probabilities.CopyFrom(workspace.Second);
            _longestLeap = Math.Max(2, length / 4);
        }

        reached = Math.Max(reached, leapt);
        Gain = reached - (Cycles++ == 0 ? before : LogLikelihood);
        LogLikelihood = reached;
    }

    /// <summary>
    /// One plain step of EM. Afterwards the workspace holds the expected counts under <paramref name="from"/>.
    /// </summary>
    /// <returns>The log-likelihood of <paramref name="from"/>.</returns>
    public double Step(EmWorkspace workspace, ClusterTable from, ClusterTable to)
    {
        double logLikelihood = workspace.Expectation.Pass(from, ref _logs);
        _maximise(workspace.Expectation.Counts, to);
        return logLikelihood;
    }

    /// <returns>The length of the leap. A leap of length 1 lands on <paramref name="second"/>.</returns>
    [MethodImpl(Hot.Loop)]
    private double Extrapolate(ClusterTable first, ClusterTable second, ClusterTable leap)
    {
        double[] a = Probabilities.Values,
            b = first.Values,
            c = second.Values;
        double speed = 0,
            bend = 0;
        for (int i = 0; i < a.Length; i++)
        {
            double r = b[i] - a[i],
                v = c[i] - b[i] - r;
            speed += r * r;
            bend += v * v;
        }

        double length = bend > 0 ? Math.Clamp(Math.Sqrt(speed / bend), 1, _longestLeap) : 1;
        for (int i = 0; i < a.Length; i++)
        {
            double r = b[i] - a[i],
                landing = a[i] + (2 * length * r) + (length * length * (c[i] - b[i] - r));
            leap.Values[i] = landing > MinShareKept * c[i] ? landing : MinShareKept * c[i];
        }

        return length;
    }
}

/// <summary>The working memory for EM runs with one number of classes. Only one run at a time may use it.</summary>
internal sealed class EmWorkspace(RowSet rows, int classes, Workers workers)
{
    public Expectation Expectation { get; } = new(rows, classes, workers);

    public ClusterTable First { get; } = new(rows.Domain, classes);

    public ClusterTable Second { get; } = new(rows.Domain, classes);

    public ClusterTable Leap { get; } = new(rows.Domain, classes);
}
