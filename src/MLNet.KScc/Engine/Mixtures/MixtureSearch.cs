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
    private const int RowsForACode = 16;
    private const int MostFusedCodes = 64;

    /// <summary>Wider fields pay only while their tables stay near the processor's first cache.</summary>
    private const int MostSlots = 2048;

    /// <summary>A pass costs a step for each field of each row, and one for each code of each field.</summary>
    private readonly RowSet _wide = rows.InWiderFields(
        Math.Clamp(rows.Count / RowsForACode, RowLayout.FusedCodes, MostFusedCodes),
        MostSlots,
        workers
    );

    public Partition[] Likeliest(int[] range, Action done)
    {
        int[] ks = [.. range.Union(LatentClassSearch.LeastClusters(settings) == 1 ? [1] : []).OrderDescending()];
        var arena = ClusterSearch.Arena(_wide, ks[0], settings, workers, SampleRows, above: 2 * SampleRows);
        int[][] seeds = Restarts.Pick(arena, ks[0], new KSccMethod(), settings, workers);
        var inner = workers with { Threads = Math.Max(1, workers.Threads / ks.Length) };
        var effort = arena == _wide && !settings.IsRerun ? StartRace.Effort.Full : StartRace.Effort.Light;
        var winners = workers.Map(ks.Length, i =>
        {
            var (run, atBest) = new StartRace(arena, ks[i], settings, effort, inner).Run(
                seeds,
                range.Contains(ks[i]) ? done : () => { }
            );
            if (effort == StartRace.Effort.Full)
                Continue(run, inner, () => true);
            return new Winner(arena == _wide ? run : new EmRun(run.Probabilities), atBest);
        });

        // The classes of too great a k drift for thousands of passes, to no end. So each k goes on only while it can win.
        if (arena != _wide)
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
            run.Cycle(bench ??= new EmBench(_wide, run.Probabilities.Clusters, threads));
    }

    private Partition Result(Winner winner)
    {
        var (run, classes) = (winner.Run, winner.Run.Probabilities.Clusters);
        var bench = new EmBench(_wide, classes, workers);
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
