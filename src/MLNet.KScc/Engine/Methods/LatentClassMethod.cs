namespace MLNet.KScc.Engine.Methods;

/// <summary>
/// The latent class model, in which the columns are independent within each cluster. A row's distance from a cluster is
/// -log(P(cluster) * P(row | cluster)). Blanks that are treated as unknown, and categories that training never saw, add
/// nothing to it.
/// </summary>
internal class LatentClassMethod : ClusteringMethod
{
    /// <summary>What is added to every count, so that no probability is 0: Jeffreys' prior, Dirichlet(1/2).</summary>
    public const double Prior = 0.5;

    public override string Name => "latent class";

    public override string Id => "latent-class";

    public override int LeastClusters => 1;

    public override bool DropsEmptyClusters => true;

    public override ClusteringMethod Under(Criterion criterion) =>
        criterion == Criterion.Icl ? this : MixtureMethod.Instance;

    [MethodImpl(Hot.Loop)]
    public override void Describe(ClusterTable counts, ClusterTable centres, DistanceTable distances)
    {
        var domain = counts.Domain;
        distances.Bound = 0;
        for (int j = 0; j < domain.Columns.Length; j++)
        {
            int first = domain.Offsets[j],
                end = first + domain.Columns[j].Categories;
            double weight = domain.Columns[j].Weight,
                greatest = 0;
            for (int l = 0; l < counts.Clusters; l++)
            {
                double total = 0;
                for (int entry = first; entry < end; entry++)
                    total += counts[entry, l] + Prior;

                // All categories that the cluster lacks have the same probability, so its logarithm is taken only once.
                // That saves time in a column of many categories, where most are absent.
                double? absent = null;
                for (int entry = first; entry < end; entry++)
                {
                    double share = centres[entry, l] = (counts[entry, l] + Prior) / total;
                    distances[entry, l] =
                        weight * (counts[entry, l] == 0 ? absent ??= Math.Log(1 / share) : Math.Log(1 / share));
                    greatest = Math.Max(greatest, distances[entry, l]);
                }
            }

            distances.Bound += greatest;
        }

        double rows = 0;
        foreach (double size in counts.Sizes)
            rows += size + Prior;
        for (int l = 0; l < counts.Clusters; l++)
            distances[domain.EveryRow, l] = Math.Log(rows / (counts.Sizes[l] + Prior));
        distances.Bound += Math.Log(rows / Prior);
    }
}
