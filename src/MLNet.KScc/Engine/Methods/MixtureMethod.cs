namespace MLNet.KScc.Engine;

/// <summary>
/// The latent class model by maximum likelihood. Its basis is the expected counts, in which each row is shared among
/// the classes; its members are the rows in their likeliest class, of which a class may have none.
/// </summary>
internal sealed class MixtureMethod : LatentClassMethod
{
    /// <summary>No probability is less, so that an answer which a class never gave has a finite score.</summary>
    public const double Floor = 1e-9;

    public static MixtureMethod Instance { get; } = new();

    public override bool SharesRows => true;

    /// <summary>The M step: each class's share, and its probability of each answer among those that it gave.</summary>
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

                // A class in which nobody answered the question has no probabilities of its own.
                for (int v = 0; v < overall.Length; v++)
                    to[first + (v * stride)] = Floored(total > Floor ? from[first + (v * stride)] / total : overall[v]);
            }
        }

        double rows = 0;
        foreach (double size in counts.Sizes)
            rows += size;
        for (int l = 0; l < counts.Clusters; l++)
            probabilities.Sizes[l] = Floored(counts.Sizes[l] / rows);
    }

    public override Partition[] Search(RowSet rows, int[] ks, SearchSettings settings, Workers workers, Action done) =>
        new MixtureSearch(rows, settings, workers).Likeliest(ks, done);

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
    private static double Floored(double probability) => probability > Floor ? probability : Floor;
}
