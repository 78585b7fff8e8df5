namespace MLNet.KScc.Inference;

/// <summary>
/// Who is given to which class: the rows' posterior probabilities, summed by the class that they get.
/// </summary>
internal sealed class Classification(int classes)
{
    private readonly double[] _sums = new double[classes * classes];

    /// <param name="sums">By assigned class, the summed probability of each true class.</param>
    public Classification(IReadOnlyList<IReadOnlyList<double>> sums)
        : this(sums.Count) => _sums = [.. sums.SelectMany(own => own)];

    /// <summary>Whether the chances can be inverted without multiplying an error by over twenty.</summary>
    public bool CanBeUndone => Table.RowSums().Minimum() > 0 && Chances.Svd(computeVectors: false).S.Minimum() >= 0.05;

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

    /// <summary>
    /// The table to correct some of these rows by. A question that only some are asked picks rows by their answers, and
    /// these are then misplaced in their own way. Nearly all rows take this table, as they do in other programs.
    /// </summary>
    public Classification For(Classification some) => some.Assigned.Sum() < 0.95 * Assigned.Sum() ? some : this;

    public double? MeanPosterior(int cluster) =>
        Assigned[cluster] is > 0 and var weight ? Statistics.Rounded(Table[cluster, cluster] / weight) : null;
}
