using Sums = (double Weight, double Squares);

namespace MLNet.KScc.Inference;

/// <summary>
/// The correction of Bolck, Croon and Hagenaars (2004), as Vermunt (2010) gives it. A row counts in every class, by the
/// inverse of the matrix of who is given to which. Those weights depend only on the class that the row gets, so the
/// sums of a description are all that it needs.
/// </summary>
/// <param name="weights">That inverse: by assigned class and true class.</param>
/// <param name="uncertainty">
/// The covariance of the mean posterior probabilities, by assigned class and within it by true class, if it is known.
/// </param>
internal sealed class Outcomes(Matrix weights, Matrix? uncertainty)
{
    /// <summary>In a Wald test, categories are pooled until each class is expected to have this many of each.</summary>
    private const double LeastExpected = 5;
    private const int MostTested = 300;

    private readonly int[] _classes = [.. Enumerable.Range(0, weights.RowCount)];

    /// <summary>Null if some class has too few of the rows that answered.</summary>
    /// <param name="column">The column.</param>
    /// <param name="ofMeans">The correction for the rows with a value, if they allow one.</param>
    /// <param name="isCodes">Whether its numbers are only codes.</param>
    public KSccCorrection? Correct(KSccDescription column, Outcomes? ofMeans, bool isCodes)
    {
        Sums[][] cells = [.. column.Cells.Select(cluster => cluster.ToArray())];
        Sums[][]? moments =
            column.Moments.Count > 0 ? [.. column.Moments.Select(cluster => cluster.ToArray())]
            : !isCodes && new CrosstabItem(column) is { IsNumber: true, Values: var values } ? Moments(cells, values)
            : null;
        double[] people = People([.. cells.Select(Total)]);
        var means = moments is null ? ([], null) : ofMeans?.Means(moments, column.OverallMean ?? 0);
        if (!(people.Min() >= LeastExpected) || means is not var (estimates, test))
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

    private static Sums Total(IEnumerable<Sums> cells) =>
        (cells.Sum(cell => cell.Weight), cells.Sum(cell => cell.Squares));

    /// <summary>The moments of a number that the first categories stand for.</summary>
    private static Sums[][] Moments(Sums[][] cells, double[] values) =>
        Array.ConvertAll(cells, own =>
            Enumerable
                .Range(0, 3)
                .Select(power =>
                    Total(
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
        Array.ConvertAll(cells, own => (Sums[])[Total(own), .. Enumerable.Repeat(Total(some.Select(v => own[v])), 2)]);

    /// <summary>How many people of each class, known for sure, would be worth as much as these rows.</summary>
    private double[] People(Sums[] assigned) =>
        Array.ConvertAll(_classes, l =>
            Math.Pow(Math.Max(0, _classes.Sum(s => weights[s, l] * assigned[s].Weight)), 2)
            / _classes.Sum(s => weights[s, l] * weights[s, l] * assigned[s].Squares)
        );

    /// <summary>The means and their test, from moments about a centre. Null if some class has too few rows.</summary>
    private (KSccEstimate[] Estimates, (double, int, double)? Test)? Means(Sums[][] moments, double centre)
    {
        if (!(People([.. moments.Select(own => own[0])]).Min() >= LeastExpected))
            return null;
        var fit = Fit(moments);
        KSccEstimate Mean(int l)
        {
            var (mean, (error, reach)) = (centre + Statistics.Rounded(fit.Means[l]), Spread(fit, l));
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

    /// <summary>The sandwich covariance of one class's mean of a number and another's of a second.</summary>
    /// <param name="a">The first number.</param>
    /// <param name="l">Its class.</param>
    /// <param name="b">The second number, on the same rows.</param>
    /// <param name="m">Its class.</param>
    /// <param name="products">By assigned class, the sum of the squared weights times both numbers.</param>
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
    /// The error takes the classes as known, as other programs do. The reach of the interval also has what their own
    /// error adds.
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
            Statistics.Rounded(Statistics.Z * Math.Sqrt(variance + added))
        );
    }

    /// <summary>
    /// A corrected share can fall below 0. It then counts as 0, and the others shrink to make room. An answer that
    /// nobody gave may still be that of 3 in n.
    /// </summary>
    private KSccEstimate[] Shares(Fitted[] categories, int l, double people)
    {
        double total = categories.Sum(fit => Math.Max(0, fit.Means[l]));
        KSccEstimate Share(Fitted fit)
        {
            var (share, (error, reach)) = (Statistics.Rounded(Math.Max(0, fit.Means[l]) / total), Spread(fit, l));
            reach = Math.Min(share, 1 - share) * people < 1 ? Math.Max(reach, 3 / people) : reach;
            return Statistics.Estimate(share, error, Math.Max(0, share - reach), Math.Min(1, share + reach));
        }

        return Array.ConvertAll(categories, Share);
    }

    /// <summary>Tests the common categories. The rare ones are the rest, or join the rarest of those.</summary>
    private (double, int, double)? Wald(Sums[][] cells, IReadOnlyList<double> overall, double people)
    {
        List<int> common =
        [
            .. Enumerable
                .Range(0, overall.Count)
                .Where(v => overall[v] * people >= LeastExpected)
                .OrderByDescending(v => overall[v])
                .Take(MostTested / _classes.Length),
        ];
        if (common.Count > 0 && (1 - common.Sum(v => overall[v])) * people < LeastExpected)
            common.RemoveAt(common.Count - 1);
        return common is []
            ? null
            : Wald([.. common.Select(v => Fit(Indicator(cells, [v])))], (a, b) =>
                a.Moments.Select(own => a == b ? own[2].Squares : 0)
            );
    }

    /// <summary>
    /// Tests each class against the first. If they are equal, an error in the classes changes no mean, so the plain
    /// covariance is the right one.
    /// </summary>
    private (double, int, double)? Wald(Fitted[] numbers, Func<Fitted, Fitted, IEnumerable<double>> products)
    {
        var contrasts = (from fit in numbers from l in _classes.Skip(1) select (fit, l)).ToArray();
        var differences = Vector.Build.Dense([.. contrasts.Select(one => one.fit.Means[one.l] - one.fit.Means[0])]);
        var covariance = Matrix.Build.Dense(contrasts.Length, contrasts.Length, (i, j) =>
        {
            var ((a, l), (b, m)) = (contrasts[i], contrasts[j]);
            double Of(int first, int second) => Covariance(a, first, b, second, products(a, b));
            return Of(l, m) - Of(l, 0) - Of(0, m) + Of(0, 0);
        });
        if (Statistics.Inverse(covariance, 1e9) is not { } inverse)
            return null;
        double statistic = Statistics.Rounded(differences * inverse * differences);
        return (statistic, contrasts.Length, Statistics.Rounded(Statistics.ChiSquareTail(statistic, contrasts.Length)));
    }

    /// <summary>One number: its sums by assigned class, and its corrected weight and mean by true class.</summary>
    private sealed record Fitted(Sums[][] Moments, Vector Sizes, Vector Means);
}
