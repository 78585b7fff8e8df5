namespace MLNet.KScc.Engine.LatentClasses;

/// <summary>
/// A maximisation step for EM that keeps a difference between classes only as far as it exceeds what chance would give.
/// Each run needs an object of its own.
/// </summary>
/// <remarks>
/// Each column has a simple model: the same shares in every class or, on a rating scale, the <see cref="Tilts"/>. Each
/// class's counts are pulled towards that model by adding imaginary "prior rows" that follow it. The closer Pearson's
/// chi-square is to its degrees of freedom, the more such rows are added, so a column of pure noise ends up the same in
/// every class.
/// </remarks>
/// <param name="domain">The columns.</param>
/// <param name="classes">How many classes there are.</param>
/// <param name="strength">
/// What the degrees of freedom are multiplied by. At 1 the shrinkage is full, and at 0 there is none.
/// </param>
internal sealed class Shrinkage(Domain domain, int classes, double strength = 1)
{
    /// <summary>
    /// Added to each expected count in the denominator of the chi-square, so that one stray row in a rare category does
    /// not pass for a real difference.
    /// </summary>
    private const double ExpectedCountOffset = 0.05;

    /// <summary>The strength of the shrinkage during the first steps from a start: see <see cref="Sprout"/>.</summary>
    private const double WarmUpStrength = 0.1;

    private readonly Domain _domain = domain;
    private readonly int _classes = classes;
    private readonly double _strength = strength;
    private readonly Tilts?[] _tilts = Array.ConvertAll(domain.Columns, column =>
        column is { Weight: > 0, Scale.Points: [_, ..] points } && classes > 1 ? new Tilts(points, classes) : null
    );

    /// <summary>
    /// Working memory for the column being estimated: its counts, indexed as in a <see cref="ClusterTable"/>, and each
    /// class's total.
    /// </summary>
    private readonly double[] _counts = new double[
        domain.Columns.Max(column => column.Categories) * ClusterTable.StrideFor(classes)
    ];
    private readonly double[] _totals = new double[classes];

    /// <summary>
    /// How many prior rows to add to each class. The number is chosen so that a class of mean size keeps the fraction
    /// <c>1 - freedom / statistic</c> of its difference from the simple model, but at least about 1%. Here
    /// <paramref name="statistic"/> is the chi-square, and <paramref name="freedom"/> its degrees of freedom.
    /// </summary>
    public static double PriorRows(double statistic, double freedom, double meanSize) =>
        meanSize * freedom / Math.Max(statistic - freedom, 0.01 * freedom);

    /// <summary>
    /// Takes the first steps of EM from a start, with little shrinkage. Classes that are not yet distinct differ by
    /// less than chance, most of all in columns of many categories, so the full shrinkage would merge them.
    /// </summary>
    /// <returns>
    /// The expected counts of the last step. The probabilities in <paramref name="start"/> are updated in place.
    /// </returns>
    public static ClusterTable Sprout(RowSet rows, ClusterTable start, int steps, Workers workers)
    {
        var expectation = new Expectation(rows, start.Clusters, workers);
        var gentle = new Shrinkage(rows.Domain, start.Clusters, WarmUpStrength);
        for (int step = 0; step < steps; step++)
        {
            expectation.Pass(start);
            gentle.Estimate(expectation.Counts, start);
        }

        return expectation.Counts;
    }

    /// <summary>From expected counts to each class's share of the rows, and its probability of each category.</summary>
    [MethodImpl(Hot.Loop)]
    public void Estimate(ClusterTable counts, ClusterTable probabilities)
    {
        for (int j = 0; j < _tilts.Length; j++)
            Estimate(_domain.Columns[j], _tilts[j], counts.Categories(j), probabilities.Categories(j), counts.Stride);
        double rows = Lanes.Sum(counts.Sizes);
        for (int l = 0; l < _classes; l++)
            probabilities.Sizes[l] =
                (counts.Sizes[l] + LatentClassMethod.Prior) / (rows + (_classes * LatentClassMethod.Prior));
    }

    [MethodImpl(Hot.Loop)]
    private void Estimate(Column column, Tilts? tilts, Span<double> expected, Span<double> shares, int stride)
    {
        // One imaginary row with the whole table's shares is spread over the classes. The rows being fitted may be a
        // sample that lacks some category, and that category must not get the probability 0.
        var counts = _counts;
        var totals = _totals;
        int classes = _classes;
        Array.Clear(totals);
        int freedom = -1;
        double rows = 0;
        for (int v = 0, at = 0; v < column.Categories; v++, at += stride)
        {
            double spread = column.Shares[v] / classes,
                sum = 0;
            for (int l = 0; l < classes; l++)
            {
                double count = counts[at + l] = expected[at + l] + spread;
                totals[l] += count;
                sum += count;
            }

            freedom += sum > column.Shares[v] + 1e-6 ? 1 : 0;
            rows += shares[at] = sum;
        }

        for (int at = 0; at < shares.Length; at += stride)
        {
            // Span.Fill is slower than a loop for so few classes.
            double overall = Math.Max(shares[at] / rows, MixtureMethod.MinProbability);
            foreach (ref double share in shares.Slice(at, classes))
                share = overall;
        }

        if (column.Weight == 0 || classes == 1)
            return;
        if (tilts is not null)
        {
            tilts.Fit(counts, shares, stride, smoothCounts: column.Scale.IsRating);
            freedom = column.Scale.IsRating ? column.Categories - column.Scale.Points.Length : freedom - 1;
        }

        if (freedom <= 0)
            return;
        double statistic = 0;
        for (int at = 0; at < shares.Length; at += stride)
        {
            for (int l = 0; l < classes; l++)
            {
                double simple = totals[l] * shares[at + l],
                    excess = counts[at + l] - simple;
                statistic += excess * excess / (simple + ExpectedCountOffset);
            }
        }

        double prior = PriorRows(statistic, _strength * freedom * (classes - 1), rows / classes);
        for (int l = 0; l < classes; l++)
            totals[l] = 1 / (totals[l] + prior);
        for (int at = 0; at < shares.Length; at += stride)
        {
            for (int l = 0; l < classes; l++)
                shares[at + l] = (counts[at + l] + (prior * shares[at + l])) * totals[l];
        }
    }
}
