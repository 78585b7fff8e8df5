namespace MLNet.KScc.Engine.LatentClasses;

/// <summary>
/// An M step that believes a difference between classes only as far as it exceeds chance. One object serves one run.
/// </summary>
/// <remarks>
/// Each column has a simple model: the same shares in every class or, on a scale, the <see cref="Tilts"/>. The counts
/// are pulled towards it by prior rows, which are the more the nearer Pearson's statistic is to its degrees of freedom.
/// So a column of noise drops out.
/// </remarks>
internal sealed class Shrinkage
{
    /// <summary>
    /// Is added to an expected count that divides, so that one stray row does not pass for a difference.
    /// </summary>
    private const double Damping = 0.05;

    /// <summary>The strength of the shrinkage in the first steps.</summary>
    private const double Gentle = 0.1;

    private readonly Domain _domain;
    private readonly int _classes;
    private readonly double _strength;
    private readonly Tilts?[] _tilts;

    /// <summary>
    /// The column at hand: its counts, indexed as in a <see cref="ClusterTable"/>, and each class's total.
    /// </summary>
    private readonly double[] _counts;
    private readonly double[] _totals;

    /// <param name="domain">The columns.</param>
    /// <param name="classes">How many classes there are.</param>
    /// <param name="strength">The share of the degrees of freedom to put down to chance.</param>
    public Shrinkage(Domain domain, int classes, double strength = 1)
    {
        (_domain, _classes, _strength, _totals) = (domain, classes, strength, new double[classes]);
        _tilts = Array.ConvertAll(domain.Columns, column =>
            column is { Weight: > 0, Scale.Points: [_, ..] points } && classes > 1 ? new Tilts(points, classes) : null
        );
        _counts = new double[
            domain.Columns.Max(column => column.Categories)
                * Lanes.RoundUp(classes, System.Numerics.Vector<double>.Count)
        ];
    }

    /// <summary>
    /// The prior rows for each class. A class of mean size keeps 1 - freedom / statistic of its difference, and at
    /// least 1%.
    /// </summary>
    public static double PriorRows(double statistic, double freedom, double meanSize) =>
        meanSize * freedom / Math.Max(statistic - freedom, 0.01 * freedom);

    /// <summary>
    /// Takes the first steps of EM from a start, with little shrinkage. Classes that are not yet distinct differ by
    /// less than chance, most of all in columns of many categories, so the full shrinkage would merge them.
    /// </summary>
    /// <returns>The expected counts of the last step. The start itself is moved.</returns>
    public static ClusterTable Sprout(RowSet rows, ClusterTable start, int steps, Workers workers)
    {
        var (expectation, gentle) = (
            new Expectation(rows, start.Clusters, workers),
            new Shrinkage(rows.Domain, start.Clusters, Gentle)
        );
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
        // One row with the whole table's shares is spread over the classes, since these rows may lack a category.
        var (counts, totals, classes) = (_counts, _totals, _classes);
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
            shares.Slice(at, classes).Fill(Math.Max(shares[at] / rows, MixtureMethod.Floor));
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
                statistic += excess * excess / (simple + Damping);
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
