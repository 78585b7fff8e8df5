namespace MLNet.KScc.Engine.LatentClasses;

/// <summary>Finds the shrunken classes of all rows for each k.</summary>
internal static class ShrunkenSearch
{
    /// <summary>
    /// The size of the sample that the starts compete on, if the table has over twice as many distinct rows.
    /// </summary>
    private const int SampleRows = 10_000;

    private const int MostFinalCycles = 8;

    /// <summary>The winner of a k has converged once a cycle gains less than this for each row.</summary>
    private const double Tolerance = 1e-5;

    /// <summary>A partition for each k. It has fewer classes if some were the likeliest of no row.</summary>
    /// <param name="rows">The rows.</param>
    /// <param name="ks">The range of k.</param>
    /// <param name="settings">The search.</param>
    /// <param name="workers">The threads.</param>
    /// <param name="done">Called once for each start of each k in the range.</param>
    public static Partition[] Likeliest(RowSet rows, int[] ks, SearchSettings settings, Workers workers, Action done)
    {
        var sample = Restarts.Sample(rows, ks[^1], settings, workers, SampleRows, above: 2 * SampleRows);
        var fused = Expectation.Suited(sample, workers);
        var ladder = new ClassLadder(fused, settings, settings.Restarts, stream: 7L << 32, workers);
        List<EmRun> winners = LatentClassSearch.LeastClusters(settings) < ks[0] ? [ladder[1]] : [];
        foreach (int k in ks)
        {
            winners.Add(ladder[k]);
            for (int start = 0; start < settings.Restarts; start++)
                done();
        }

        return workers.MapAndHelp(winners.Count, (i, threads) =>
        {
            var (run, classes) = (winners[^(i + 1)], winners[^(i + 1)].Probabilities.Clusters);
            var workspace = new EmWorkspace(fused, classes, threads.Alone);
            for (int cycle = 0; cycle < MostFinalCycles && run.Gain > Tolerance * fused.TotalWeight; cycle++)
                run.Cycle(workspace);

            // One step on all rows gives the rare categories their due, and the other shares most of their precision.
            if (sample != rows)
                run.Step(new EmWorkspace(rows, classes, threads), run.Probabilities, run.Probabilities);
            return Result(rows, AsCounts(run.Probabilities, rows.TotalWeight), settings, threads);
        });
    }

    /// <summary>The counts that so many rows would be expected to have.</summary>
    private static ClusterTable AsCounts(ClusterTable probabilities, double rows)
    {
        var counts = probabilities.Copy();
        for (int l = 0; l < counts.Clusters; l++)
        {
            double size = counts.Sizes[l] *= rows;
            for (int entry = 0; entry < counts.Domain.EveryRow; entry++)
                counts[entry, l] = counts[entry, l] * size is var count && count >= MixtureMethod.Floor ? count : 0;
        }

        return counts;
    }

    private static Partition Result(RowSet rows, ClusterTable basis, SearchSettings settings, Workers workers)
    {
        var (distances, members) = (
            MixtureMethod.Instance.Describe(basis).Distances,
            new ClusterTable(rows.Domain, basis.Clusters)
        );
        new Assigner(rows, basis.Clusters, settings.Kernel, workers).Assign(distances, members);
        return members.HasEmptyCluster
            ? Result(
                rows,
                basis.Select([.. Enumerable.Range(0, basis.Clusters).Where(l => members.Sizes[l] > 0)]),
                settings,
                workers
            )
            : new Partition(basis, members, distances.Cost(members));
    }
}
