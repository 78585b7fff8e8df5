namespace MLNet.KScc.Engine;

/// <summary>The maximum-likelihood classes of each k: a race of starts, whose winner is finished on all rows.</summary>
internal sealed class MixtureSearch(RowSet rows, SearchSettings settings, Workers workers)
{
    /// <summary>Above twice this many distinct rows the starts compete on a sample of this size.</summary>
    private const int SampleRows = 10_000;

    /// <summary>A fit has converged once a cycle gains less than this for each row.</summary>
    private const double Tolerance = 1e-11;

    /// <summary>On a large table, a k is left as it is if it would not win in so many cycles at its present pace.</summary>
    private const double Patience = 30;

    private const int LeastCycles = 4;

    public Partition[] Likeliest(int[] range, Action done)
    {
        int[] ks = [.. range.Union(LatentClassSearch.LeastClusters(settings) == 1 ? [1] : []).OrderDescending()];
        var arena = ClusterSearch.Arena(rows, ks[0], settings, workers, SampleRows, above: 2 * SampleRows);
        int[][] seeds = Restarts.Pick(arena, ks[0], new KSccMethod(), settings, workers);
        var inner = workers with { Threads = Math.Max(1, workers.Threads / ks.Length) };
        var effort = arena == rows ? StartRace.Effort.Full : StartRace.Effort.OnASample;
        var winners = workers.Map(ks.Length, i =>
        {
            var (run, atBest) = new StartRace(arena, ks[i], settings, effort, inner).Run(
                seeds,
                range.Contains(ks[i]) ? done : () => { }
            );
            if (arena == rows)
                Continue(run, inner, () => true);
            return new Winner(arena == rows ? run : new EmRun(run.Probabilities), atBest);
        });

        // The classes of too great a k drift for thousands of passes, to no end. So each k goes on only while it can win.
        if (arena != rows)
        {
            foreach (var (run, _) in winners)
                Continue(run, workers, () => run.Cycles < LeastCycles);
            foreach (var (run, _) in winners.OrderBy(winner => Value(winner.Run)).ToArray())
                Continue(run, workers, () => Value(run) - (2 * Patience * run.Gain) <= winners.Min(w => Value(w.Run)));
        }

        return [.. Enumerable.Reverse(winners).Select(Result)];
    }

    private double Value(EmRun run) =>
        MixtureFit.Value(
            settings.Criterion,
            run.LogLikelihood,
            MixtureFit.Parameters(rows.Domain, run.Probabilities.Clusters),
            rows.TotalWeight
        );

    private bool HasConverged(EmRun run) => run.Gain < Tolerance * rows.TotalWeight;

    private void Continue(EmRun run, Workers threads, Func<bool> worthwhile)
    {
        EmBench? bench = null;
        while (!HasConverged(run) && run.Cycles < StartRace.MostCycles(settings) && worthwhile())
            run.Cycle(bench ??= new EmBench(rows, run.Probabilities.Clusters, threads));
    }

    private Partition Result(Winner winner)
    {
        var (run, classes) = (winner.Run, winner.Run.Probabilities.Clusters);
        var bench = new EmBench(rows, classes, workers);
        run.Step(bench, run.Probabilities, bench.First);
        var basis = bench.Expectation.Counts.Copy();
        foreach (ref double count in basis.Values.AsSpan())
            count = count < MixtureMethod.Floor ? 0 : count;

        // The figures are those of the very probabilities that the model will score by.
        var (probabilities, distances) = MixtureMethod.Instance.Describe(basis);
        double logLikelihood = run.Step(bench, probabilities, bench.First);

        // Summed over the rows, the uncertainty of their classes is the log-likelihood less that of rows with classes.
        double uncertainty = logLikelihood + distances.Cost(bench.Expectation.Counts),
            entropy = classes == 1 ? 1 : 1 - (uncertainty / (rows.TotalWeight * Math.Log(classes)));
        var members = new ClusterTable(rows.Domain, classes);
        new Assigner(rows, classes, settings.Kernel, workers).Assign(distances, members);
        return new Partition(basis, members, distances.Cost(members))
        {
            Fit = new MixtureFit(logLikelihood, Math.Clamp(entropy, 0, 1), winner.AtBest, HasConverged(run)),
        };
    }

    private sealed record Winner(EmRun Run, int AtBest);
}
