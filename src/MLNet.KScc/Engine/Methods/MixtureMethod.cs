namespace MLNet.KScc.Engine.Methods;

/// <summary>
/// The latent class model, fitted with the EM algorithm. Its clusters are called classes. Its centres come from
/// expected counts, in which each row is shared among the classes by its probability of being in them. A fit that
/// shrinks the classes towards the whole table passes in counts that are already smoothed, so this class serves both
/// that fit and plain maximum likelihood.
/// </summary>
internal sealed class MixtureMethod : LatentClassMethod
{
    /// <summary>The least probability. It keeps the distance finite for a category that a class never had.</summary>
    public const double MinProbability = 1e-9;

    public static MixtureMethod Instance { get; } = new();

    /// <summary>
    /// EM's maximisation step: from counts to each class's share of the rows, and its probability of each category
    /// among the cells that are not ignored blanks.
    /// </summary>
    [MethodImpl(Hot.Loop)]
    public static void Estimate(ClusterTable counts, ClusterTable probabilities)
    {
        var domain = counts.Domain;
        double[] from = counts.Values,
            to = probabilities.Values;
        int stride = counts.Stride;
        for (int j = 0; j < domain.Columns.Length; j++)
        {
            double[] overall = domain.Columns[j].Shares;
            for (int l = 0, first = domain.Offsets[j] * stride; l < counts.Clusters; l++, first++)
            {
                double total = 0;
                for (int v = 0; v < overall.Length; v++)
                    total += from[first + (v * stride)];

                // A class with only ignored blanks in this column takes the column's overall shares.
                for (int v = 0; v < overall.Length; v++)
                    to[first + (v * stride)] = Floored(
                        total > MinProbability ? from[first + (v * stride)] / total : overall[v]
                    );
            }
        }

        double rows = Lanes.Sum(counts.Sizes);
        for (int l = 0; l < counts.Clusters; l++)
            probabilities.Sizes[l] = Floored(counts.Sizes[l] / rows);
    }

    public override void Describe(ClusterTable counts, ClusterTable centres, DistanceTable distances)
    {
        Estimate(counts, centres);
        var domain = counts.Domain;
        double Fill(int first, int entries, double weight)
        {
            double greatest = 0;
            for (int entry = first; entry < first + entries; entry++)
            {
                for (int l = 0; l < counts.Clusters; l++)
                    greatest = Math.Max(greatest, distances[entry, l] = weight * Math.Log(1 / centres[entry, l]));
            }

            return greatest;
        }

        distances.Bound = Fill(domain.EveryRow, 1, 1);
        for (int j = 0; j < domain.Columns.Length; j++)
            distances.Bound += Fill(domain.Offsets[j], domain.Columns[j].Categories, domain.Columns[j].Weight);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Floored(double probability) => probability > MinProbability ? probability : MinProbability;
}
