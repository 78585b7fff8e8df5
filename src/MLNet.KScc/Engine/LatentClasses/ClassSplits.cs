namespace MLNet.KScc.Engine.LatentClasses;

/// <summary>
/// Finds which latent class is most worth splitting in two, and how. Every class is replaced by two copies, called
/// twins, whose probabilities are perturbed in opposite random directions. A few steps of the EM algorithm then move
/// each pair of twins towards the greatest real difference among that class's rows.
/// </summary>
internal static class ClassSplits
{
    private const int EmSteps = 5;

    /// <summary>
    /// One set of starting classes for each class that could be split. The class whose twins differ most comes first.
    /// </summary>
    public static IEnumerable<ClusterTable> Best(RowSet rows, ClusterTable known, SplitMix random, Workers workers)
    {
        int k = known.Clusters;
        var twins = Twins(known, random);
        var counts = Shrinkage.Sprout(rows, twins, EmSteps, workers);
        foreach (int parent in Enumerable.Range(0, k).OrderByDescending(l => Difference(counts, l, k + l)))
        {
            var split = known.Select([.. Enumerable.Range(0, k), parent]);
            for (int entry = 0; entry < known.Domain.Entries; entry++)
            {
                split[entry, parent] = twins[entry, parent];
                split[entry, k] = twins[entry, k + parent];
            }

            MixtureMethod.Estimate(split, split);
            yield return split;
        }
    }

    /// <summary>
    /// A table with every class twice. The two copies of a class are pushed in opposite random directions.
    /// </summary>
    [MethodImpl(Hot.Loop)]
    private static ClusterTable Twins(ClusterTable known, SplitMix random)
    {
        var domain = known.Domain;
        int k = known.Clusters;
        var twins = known.Select([.. Enumerable.Range(0, k), .. Enumerable.Range(0, k)]);
        foreach (int j in domain.ByName)
        {
            int[] points = domain.Columns[j].Scale.Points;
            for (int l = 0; l < k; l++)
            {
                double lean = 1.8 * (random.NextDouble() - 0.5);
                for (int v = 0, entry = domain.Offsets[j]; v < domain.Columns[j].Categories; v++, entry++)
                {
                    double push =
                        Array.IndexOf(points, v) is >= 0 and int place
                            ? lean * ((2.0 * place / (points.Length - 1)) - 1)
                            : random.NextDouble() - 0.5;
                    twins[entry, l] *= 1 + push;
                    twins[entry, k + l] *= 1 - push;
                }
            }
        }

        MixtureMethod.Estimate(twins, twins);
        return twins;
    }

    /// <summary>
    /// How much two classes differ: Pearson's chi-square of their counts less its degrees of freedom, summed over the
    /// columns.
    /// </summary>
    [MethodImpl(Hot.Loop)]
    private static double Difference(ClusterTable counts, int one, int other)
    {
        var domain = counts.Domain;
        double sum = 0;
        for (int j = 0; j < domain.Columns.Length; j++)
        {
            int first = domain.Offsets[j],
                end = first + domain.Columns[j].Categories;
            double left = 0,
                right = 0,
                statistic = 1;
            for (int entry = first; entry < end; entry++)
            {
                left += counts[entry, one];
                right += counts[entry, other];
            }

            for (int entry = first; entry < end && left * right > 1e-6; entry++)
            {
                double both = counts[entry, one] + counts[entry, other],
                    excess = (counts[entry, one] * right) - (counts[entry, other] * left);
                statistic += both < 0.5 ? 0 : (excess * excess / (left * right * both)) - 1;
            }

            sum += domain.Columns[j].Weight * statistic;
        }

        return sum;
    }
}
