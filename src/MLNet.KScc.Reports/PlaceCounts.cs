namespace MLNet.KScc.Reports;

/// <summary>
/// Counts each cluster's rows in a grid over the two dimensions that separate the clusters most, so that the report can
/// draw a map and still hold no rows. With one dimension the grid has one line.
/// </summary>
internal sealed class PlaceCounts(KSccModel model)
{
    /// <summary>The number of cells along each axis.</summary>
    public const int Bins = 12;

    /// <summary>The grid ends this many standard deviations from the mean. Rows beyond count at its edge.</summary>
    private const double Reach = 2.4;

    /// <summary>The dimension that runs across, and then the one that runs up, as far as the model has them.</summary>
    public KSccDimension[] Axes { get; } =
    [
        .. model
            .Dimensions.OrderByDescending(dimension =>
                model.Clusters.Sum(cluster => cluster.Share * Math.Pow(dimension.Means[cluster.Id - 1], 2))
            )
            .Take(2),
    ];

    /// <summary>For each cell that has rows, each cluster's weight in it.</summary>
    public Dictionary<(int Across, int Up), double[]> Cells { get; } = [];

    /// <summary>Where a place lies along an axis, from 0 to 1.</summary>
    public static double Position(double place) => Math.Clamp((place + Reach) / (2 * Reach), 0, 1);

    /// <summary>Counts a row, given its score on every dimension of the model.</summary>
    public void Add(int cluster, double[] places, double weight)
    {
        int Bin(int axis) =>
            axis < Axes.Length ? Math.Min(Bins - 1, (int)(Bins * Position(places[Axes[axis].Id - 1]))) : 0;
        var cell = (Bin(0), Bin(1));
        if (!Cells.TryGetValue(cell, out double[]? weights))
            Cells[cell] = weights = new double[model.NumberOfClusters];
        weights[cluster] += weight;
    }
}
