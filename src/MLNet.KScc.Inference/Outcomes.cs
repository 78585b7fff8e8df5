using Sums = (double Weight, double Squares);

namespace MLNet.KScc.Inference;

/// <summary>
/// Corrects the class means and shares of an outcome column for rows that were assigned to the wrong class. This is the
/// BCH method of Bolck, Croon and Hagenaars (2004), as given by Vermunt (2010). Every row counts in every class, with
/// weights from the inverse of the matrix of misclassification probabilities. Those weights depend only on the row's
/// assigned class, so sums by assigned class are all that is needed. The moments of a variable x are the sums of x to
/// the powers 0, 1 and 2, each by the rows' weights and by their squares.
/// </summary>
/// <param name="weights">
/// The inverse of the misclassification matrix, indexed by assigned class and then true class.
/// </param>
/// <param name="uncertainty">
/// The covariance of the mean posterior probabilities, indexed by assigned class and within that by true class. It is
/// null if unknown.
/// </param>
internal sealed class Outcomes(Matrix weights, Matrix? uncertainty)
{
    /// <summary>
    /// The smallest effective sample size that each class needs for a correction. The Wald test also uses it, to pool
    /// any category whose expected count in the smallest class is below this.
    /// </summary>
    private const double MinExpectedCount = 5;
    private const int MaxTestedCells = 300;

    private readonly int[] _classes = [.. Enumerable.Range(0, weights.RowCount)];

    /// <summary>Corrects one column's profile. It returns null if some class has too few rows with an answer.</summary>
    /// <param name="column">The column's uncorrected profile, by assigned class.</param>
    /// <param name="ofMeans">
    /// The correction to use for the column's mean, which counts only rows with a value. It is null if those rows do
    /// not allow one.
    /// </param>
    /// <param name="isCodes">Whether the column's numbers are only codes, so that it has no mean.</param>
    public KSccCorrection? Correct(KSccDescription column, Outcomes? ofMeans, bool isCodes)
    {
        Sums[][] cells = [.. column.Cells.Select(cluster => cluster.ToArray())];
        Sums[][]? moments =
            column.Moments.Count > 0 ? [.. column.Moments.Select(cluster => cluster.ToArray())]
            : !isCodes && new CrosstabItem(column) is { IsNumber: true, Values: var values } ? Moments(cells, values)
            : null;
        double[] people = People([.. cells.Select(Significance.Total)]);
        var means = moments is null ? ([], null) : ofMeans?.Means(moments, column.OverallMean ?? 0);
        if (!(people.Min() >= MinExpectedCount) || means is not var (estimates, test))
            return null;
        var shares = column.Categories.Select((_, v) => Fit(Indicator(cells, [v]))).ToArray();
        return new KSccCorrection
        {
            Assigned = column,
            Shares = [.. _classes.Select(l => Shares(shares, l, people[l]))],
            Means = estimates,
            WaldOfShares = column.Moments.Count > 0 ? null : Wald(cells, column.OverallShares, people.Min()),
            WaldOfMeans = test,
        };
    }

    /// <summary>
    /// The moments, by assigned class, of a column whose category v stands for the number <c>values[v]</c>.
    /// </summary>
    private static Sums[][] Moments(Sums[][] cells, double[] values) =>
        Array.ConvertAll(cells, own =>
            Enumerable
                .Range(0, 3)
                .Select(power =>
                    Significance.Total(
                        values.Select(
                            (value, v) =>
                                (own[v].Weight * Math.Pow(value, power), own[v].Squares * Math.Pow(value, power))
                        )
                    )
                )
                .ToArray()
        );

    /// <summary>The moments of a number that is 1 for some categories, and 0 for the rest.</summary>
    private static Sums[][] Indicator(Sums[][] cells, IEnumerable<int> some) =>
        Array.ConvertAll(cells, own =>
            (Sums[])[Significance.Total(own), .. Enumerable.Repeat(Significance.Total(some.Select(v => own[v])), 2)]
        );

    /// <summary>
    /// The effective sample size of each class after the correction: how many people whose class is known for certain
    /// would give the same precision.
    /// </summary>
    private double[] People(Sums[] assigned) =>
        Array.ConvertAll(_classes, l =>
            Math.Pow(Math.Max(0, _classes.Sum(s => weights[s, l] * assigned[s].Weight)), 2)
            / _classes.Sum(s => weights[s, l] * weights[s, l] * assigned[s].Squares)
        );

    /// <summary>
    /// The corrected class means and the Wald test of their equality, from the moments of the values minus
    /// <paramref name="centre"/>. It returns null if some class has too few rows.
    /// </summary>
    private (KSccEstimate[] Estimates, (double, int, double)? Test)? Means(Sums[][] moments, double centre)
    {
        if (!(People([.. moments.Select(own => own[0])]).Min() >= MinExpectedCount))
            return null;
        var fit = Fit(moments);
        KSccEstimate Mean(int l)
        {
            double mean = centre + Statistics.Rounded(fit.Means[l]);
            var (error, reach) = Spread(fit, l);
            return new() { Value = mean, Error = error, Interval = (mean - reach, mean + reach) };
        }

        return (Array.ConvertAll(_classes, Mean), Wald([fit], (_, _) => moments.Select(own => own[2].Squares)));
    }

    private Fitted Fit(Sums[][] moments)
    {
        Vector Corrected(int power) => Vector.Build.Dense([.. moments.Select(own => own[power].Weight)]) * weights;
        var sizes = Corrected(0);
        return new(moments, sizes, Corrected(1).PointwiseDivide(sizes));
    }

    /// <summary>
    /// The sandwich covariance between the mean of one variable in one class and the mean of a second variable in
    /// another.
    /// </summary>
    /// <param name="a">The first variable.</param>
    /// <param name="l">The class of the first mean.</param>
    /// <param name="b">The second variable, measured on the same rows.</param>
    /// <param name="m">The class of the second mean.</param>
    /// <param name="products">
    /// For each assigned class, the sum over its rows of the squared weight times both variables.
    /// </param>
    private double Covariance(Fitted a, int l, Fitted b, int m, IEnumerable<double> products) =>
        products
            .Select(
                (product, s) =>
                    weights[s, l]
                    * weights[s, m]
                    * (
                        product
                        - (a.Means[l] * b.Moments[s][1].Squares)
                        - (b.Means[m] * a.Moments[s][1].Squares)
                        + (a.Means[l] * b.Means[m] * a.Moments[s][0].Squares)
                    )
            )
            .Sum() / (a.Sizes[l] * b.Sizes[m]);

    /// <summary>
    /// The standard error of a class's mean, and the half-width (<c>Reach</c>) of its 95% interval. The standard error
    /// treats the class model as known, as other programs do. The interval also includes the uncertainty of the class
    /// model itself.
    /// </summary>
    private (double Error, double Reach) Spread(Fitted fit, int l)
    {
        double variance = Math.Max(0, Covariance(fit, l, fit, l, fit.Moments.Select(own => own[2].Squares)));
        var slopes = Vector.Build.Dense([
            .. from s in _classes
            from mean in fit.Means
            select weights[s, l] * fit.Moments[s][0].Weight / fit.Sizes[l] * mean,
        ]);
        double added = Math.Max(0, uncertainty is null ? 0 : slopes * uncertainty * slopes);
        return (
            Statistics.Rounded(Math.Sqrt(variance)),
            Statistics.Rounded(Statistics.Z95 * Math.Sqrt(variance + added))
        );
    }

    /// <summary>
    /// One class's corrected share of each category. A corrected share can fall below 0. It is then set to 0, and the
    /// others are scaled to add up to 1. Near 0 or 1 the interval reaches at least 3 / n (the rule of three), since an
    /// answer that nobody in the sample gave may still occur.
    /// </summary>
    private KSccEstimate[] Shares(Fitted[] categories, int l, double people)
    {
        double total = categories.Sum(fit => Math.Max(0, fit.Means[l]));
        KSccEstimate Share(Fitted fit)
        {
            double share = Statistics.Rounded(Math.Max(0, fit.Means[l]) / total);
            var (error, reach) = Spread(fit, l);
            reach = Math.Min(share, 1 - share) * people < 1 ? Math.Max(reach, 3 / people) : reach;
            return Statistics.Estimate(share, error, Math.Max(0, share - reach), Math.Min(1, share + reach));
        }

        return Array.ConvertAll(categories, Share);
    }

    /// <summary>
    /// The Wald test that the categories' shares are equal in all classes. Rare categories are pooled into one
    /// remainder, which is the reference. If that remainder is still too rare, the rarest of the common categories
    /// joins it.
    /// </summary>
    private (double, int, double)? Wald(Sums[][] cells, IReadOnlyList<double> overall, double people)
    {
        List<int> common =
        [
            .. Enumerable
                .Range(0, overall.Count)
                .Where(v => overall[v] * people >= MinExpectedCount)
                .OrderByDescending(v => overall[v])
                .Take(MaxTestedCells / _classes.Length),
        ];
        if (common.Count > 0 && (1 - common.Sum(v => overall[v])) * people < MinExpectedCount)
            common.RemoveAt(common.Count - 1);
        return common is []
            ? null
            : Wald([.. common.Select(v => Fit(Indicator(cells, [v])))], (a, b) =>
                a.Moments.Select(own => a == b ? own[2].Squares : 0)
            );
    }

    /// <summary>
    /// The Wald test that each variable has the same mean in every class as in the first. Under that hypothesis
    /// misclassification changes no mean, so the uncertainty of the class model need not be added to the covariance.
    /// </summary>
    private (double, int, double)? Wald(Fitted[] numbers, Func<Fitted, Fitted, IEnumerable<double>> products)
    {
        var contrasts = (from fit in numbers from l in _classes.Skip(1) select (fit, l)).ToArray();
        var differences = Vector.Build.Dense([.. contrasts.Select(one => one.fit.Means[one.l] - one.fit.Means[0])]);
        var covariance = Matrix.Build.Dense(contrasts.Length, contrasts.Length, (i, j) =>
        {
            var (a, l) = contrasts[i];
            var (b, m) = contrasts[j];
            double Of(int first, int second) => Covariance(a, first, b, second, products(a, b));
            return Of(l, m) - Of(l, 0) - Of(0, m) + Of(0, 0);
        });
        if (Statistics.Inverse(covariance, 1e9) is not { } inverse)
            return null;
        double statistic = Statistics.Rounded(differences * inverse * differences);
        return (statistic, contrasts.Length, Statistics.Rounded(Statistics.ChiSquareTail(statistic, contrasts.Length)));
    }

    /// <summary>
    /// One variable: its moments by assigned class, and its corrected total weight and mean by true class.
    /// </summary>
    private sealed record Fitted(Sums[][] Moments, Vector Sizes, Vector Means);
}
