namespace MLNet.KScc.Inference;

/// <summary>
/// The classification table of a latent class model, which shows how often rows are assigned to the wrong class. For
/// the rows assigned to each class, it sums their posterior probabilities of truly belonging to each class.
/// </summary>
internal sealed class Classification(int classes)
{
    private readonly double[] _sums = new double[classes * classes];

    /// <param name="sums">For each assigned class, the summed posterior probability of each true class.</param>
    public Classification(IReadOnlyList<IReadOnlyList<double>> sums)
        : this(sums.Count) => _sums = [.. sums.SelectMany(own => own)];

    /// <summary>
    /// Whether misclassification can be corrected for. That needs the inverse of <see cref="Chances"/>, which must not
    /// magnify errors by more than a factor of twenty.
    /// </summary>
    public bool CanBeUndone => Table.RowSums().Minimum() > 0 && Chances.Svd(computeVectors: false).S.Minimum() >= 0.05;

    /// <summary>The total weight of the rows that are assigned to each class.</summary>
    public Vector Assigned => Table.ColumnSums();

    /// <summary>
    /// The probability that a member of each true class (a row of the matrix) is assigned to each class (a column).
    /// Each row adds up to 1.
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
    /// Chooses the table for correcting statistics that use only a subset of the rows, such as those who were asked a
    /// follow-up question. A subset can have its own misclassification rates, so its table, <paramref name="some"/>, is
    /// returned. But if the subset has at least 95% of the total weight, this table of all rows is returned, which
    /// matches other latent class software.
    /// </summary>
    public Classification For(Classification some) => some.Assigned.Sum() < 0.95 * Assigned.Sum() ? some : this;

    public double? MeanPosterior(int cluster) =>
        Assigned[cluster] is > 0 and var weight ? Statistics.Rounded(Table[cluster, cluster] / weight) : null;
}
