namespace MLNet.KScc.Engine.LatentClasses;

/// <summary>
/// Finds the latent classes of maximum likelihood for each number of classes k. A <see cref="StartRace"/> runs the EM
/// algorithm from many starting points, and the best of those runs is continued to convergence on all rows.
/// </summary>
internal sealed class MixtureSearch(RowSet rows, SearchSettings settings, Workers workers)
{
    /// <summary>
    /// The size of the sample that the starts compete on, if the table has over twice as many distinct rows.
    /// </summary>
    private const int SampleRows = 10_000;

    /// <summary>
    /// A fit has converged once a cycle adds less than this to the log-likelihood per row. A cycle is a few steps of
    /// expectation-maximisation (EM) with one extrapolation; see <see cref="EmRun"/>.
    /// </summary>
    private const double MinGainPerRow = 1e-11;

    /// <summary>
    /// When the starts were compared on a sample, EM stops for a k that would not become the best k within this many
    /// cycles at its present rate of improvement.
    /// </summary>
    private const double MaxCyclesToCatchUp = 30;

    /// <summary>
    /// When the starts were compared on a sample, every k first gets this many cycles on all rows, to measure how fast
    /// it still improves.
    /// </summary>
    private const int MinCyclesOnAllRows = 4;

    private readonly RowSet _fused = Expectation.Suited(rows, workers);
    private readonly double _answered = new AnswerPatterns(rows).Answered;

    public Partition[] Likeliest(int[] range, Action done)
    {
        int[] ks = [.. range.Union(LatentClassSearch.LeastClusters(settings) == 1 ? [1] : []).OrderDescending()];
        var sample = Restarts.Sample(_fused, ks[0], settings, workers, SampleRows, above: 2 * SampleRows);
        int[][] seeds = Restarts.Pick(sample, ks[0], new KSccMethod(), settings, workers);
        var inner = workers with { Threads = Math.Max(1, workers.Threads / ks.Length) };
        var effort = sample == _fused && !settings.IsRerun ? StartRace.Effort.Full : StartRace.Effort.Light;
        var winners = workers.Map(ks.Length, i =>
        {
            var (run, atBest) = new StartRace(sample, ks[i], settings, effort, inner).Run(
                seeds,
                range.Contains(ks[i]) ? done : () => { }
            );
            if (effort == StartRace.Effort.Full)
                Continue(run, inner, () => true);
            return (Run: sample == _fused ? run : run.OnOtherRows(), AtBest: atBest);
        });

        // With too many classes, EM improves slowly for thousands of passes, and that k is still not chosen. So after
        // the starts were compared on a sample, each k is run on all rows only for as long as it could still become the
        // best.
        if (sample != _fused)
        {
            foreach (var (run, _) in winners)
                Continue(run, workers, () => run.Cycles < MinCyclesOnAllRows);
            foreach (var (run, _) in winners.OrderBy(winner => Value(winner.Run)).ToArray())
                Continue(run, workers, () =>
                    Value(run) - (2 * MaxCyclesToCatchUp * run.Gain) <= winners.Min(winner => Value(winner.Run))
                );
        }

        return [.. Enumerable.Reverse(winners).Select(winner => Result(winner.Run, winner.AtBest))];
    }

    /// <summary>The run's information criterion, such as its BIC. Lower is better.</summary>
    private double Value(EmRun run) =>
        new MixtureFit(rows.Domain, run.Probabilities.Clusters, _answered, run.LogLikelihood).Value(settings.Criterion);

    private bool HasConverged(EmRun run) => run.Gain < MinGainPerRow * rows.TotalWeight;

    private void Continue(EmRun run, Workers threads, Func<bool> worthwhile)
    {
        EmWorkspace? workspace = null;
        while (!HasConverged(run) && run.Cycles < StartRace.MostCycles(settings) && worthwhile())
            run.Cycle(workspace ??= new EmWorkspace(_fused, run.Probabilities.Clusters, threads));
    }

    private Partition Result(EmRun run, int startsAtBest)
    {
        int classes = run.Probabilities.Clusters;
        var workspace = new EmWorkspace(_fused, classes, workers);
        run.Step(workspace, run.Probabilities, workspace.First);
        var basis = workspace.Expectation.Counts.Copy();
        foreach (ref double count in basis.Values.AsSpan())
            count = count < MixtureMethod.MinProbability ? 0 : count;

        // Measure the log-likelihood again, so that it is that of the very probabilities that the model will score by.
        var (probabilities, distances) = MixtureMethod.Instance.Describe(basis);
        double logLikelihood = run.Step(workspace, probabilities, workspace.First);

        // The summed entropy of the rows' class probabilities equals the log-likelihood minus the expected joint
        // log-likelihood of the rows and their classes. distances.Cost gives minus that joint log-likelihood. Rows
        // without any answer must not count, and each contributes the entropy of the classes' shares, so that is
        // subtracted.
        double[] shares = probabilities.Sizes.ToArray();
        double uncertainty =
                logLikelihood
                + distances.Cost(workspace.Expectation.Counts)
                + ((rows.TotalWeight - _answered) * shares.Sum(share => share * Math.Log(share))),
            entropy = classes == 1 ? 1 : 1 - (uncertainty / (_answered * Math.Log(classes)));
        return Partition.OfSoftClasses(rows, basis, settings.Kernel, workers) with
        {
            Fit = new MixtureFit(rows.Domain, classes, _answered, logLikelihood)
            {
                Entropy = Math.Clamp(entropy, 0, 1),
                StartsAtBest = startsAtBest,
                Converged = HasConverged(run),
                SmallestShare = shares.Min(),
            },
        };
    }
}
