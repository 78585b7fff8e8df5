namespace MLNet.KScc.Engine.Methods;

/// <summary>
/// The Modified-3 method (Nguyen and Huynh, 2016). It uses k-SCC's distances, with those of column j multiplied by
/// w_j^8. The weight w_j is greater for a column with a smaller D_j, which is the column's part of the total distance
/// of the rows from their centres (Eq. 16 of the k-SCC paper).
/// </summary>
internal sealed class Modified3Method : ClusteringMethod
{
    private const double WeightExponent = 8;

    public override string Name => "Modified-3";

    public override string Id => "modified-3";

    public override double[] Bandwidths(ClusterTable counts) => KernelCentres.Bandwidths(counts);

    /// <summary>The weights w_j, which add up to 1.</summary>
    public override double[] ColumnWeights(ClusterTable counts) =>
        Weights(counts, new KSccMethod().Describe(counts).Distances);

    public override void Describe(ClusterTable counts, ClusterTable centres, DistanceTable distances)
    {
        new KSccMethod().Describe(counts, centres, distances);
        double[] weights = Weights(counts, distances);

        // With many columns, w^8 would be next to 0. So the weights are scaled to a mean of 1, at which they give
        // k-SCC's distances.
        int varying = counts.Domain.Columns.Count(column => column.Categories > 1);
        distances.Bound = 0;
        for (int j = 0; j < weights.Length; j++)
        {
            double factor = Math.Pow(varying * weights[j], WeightExponent);
            foreach (ref var distance in Lanes.Of(distances.Categories(j)))
                distance *= factor;
            distances.Bound += distances.Unseen[j] *= factor;
        }
    }

    private static double[] Weights(ClusterTable counts, DistanceTable unweighted)
    {
        // The method defines w_j as 1 / (sum over t of (D_j / D_t)^(1/7)), which is D_j^(-1/7) scaled to a sum of 1.
        var columns = counts.Domain.Columns;
        var weights = new double[columns.Length];
        for (int j = 0; j < weights.Length; j++)
        {
            double cost = Lanes.Dot(counts.Categories(j), unweighted.Categories(j));
            weights[j] = cost > 1e-12 * columns[j].Weight ? Math.Pow(cost, -1 / (WeightExponent - 1)) : 0;
        }

        // At the start each cluster is a single row, so every D_j is 0. All columns that vary then get equal weights.
        if (weights.Sum() == 0)
            weights = Array.ConvertAll(columns, column => column.Categories > 1 ? 1.0 : 0);

        return Arrays.Shares(weights);
    }
}
