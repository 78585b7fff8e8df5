namespace MLNet.KScc.Inference;

/// <summary>
/// Who is given to which class: the rows' posterior probabilities, summed by the class that they get.
/// </summary>
internal sealed class Classification(int classes)
{
    private readonly double[] _sums = new double[classes * classes];

    /// <summary>The weight of the rows that get each class.</summary>
    public Vector Assigned => Table.ColumnSums();

    /// <summary>
    /// By true class and assigned class, the chance of being given to the second. A row adds up to 1.
    /// </summary>
    public Matrix Chances => Table.NormalizeRows(1);

    private Matrix Table => Matrix.Build.Dense(classes, classes, _sums);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(ReadOnlySpan<double> posterior, int assigned, double weight)
    {
        for (int l = 0; l < classes; l++)
            _sums[(assigned * classes) + l] += weight * posterior[l];
    }

    public double? MeanPosterior(int cluster) =>
        Assigned[cluster] is > 0 and var weight ? Statistics.Rounded(Table[cluster, cluster] / weight) : null;
}
