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
    /// <summary>The smallest effective sample size that each class needs for a correction.</summary>
    private const double MinPeople = 5;

    /// <summary>
    /// A corrected figure that is outside its range by less than this share of the range is put down to rounding.
    /// </summary>
    private const double Tolerance = 1e-4;

    private readonly int[] _classes = [.. Enumerable.Range(0, weights.RowCount)];

    /// <summary>Whether some corrected figure was impossible, so that the uncorrected one took its place.</summary>
    public bool GaveWay { get; private set; }

    /// <summary>The same estimator without a correction, which counts each row in its assigned class.</summary>
    private Outcomes Plain => field ??= new(Matrix.Build.DenseIdentity(weights.RowCount), null);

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
        Sums[] totals = Array.ConvertAll(cells, cluster => cluster.Total());
        double[] people = People(totals);
        double centre = column.OverallMean ?? 0;
        (KSccEstimate[] Estimates, (double, int, double)? Test)? means = ([], null);
        if (column.Range is { } range)
            means = ofMeans?.Means([.. column.Moments.Select(cluster => cluster.ToArray())], centre, range);
        else if (!isCodes && new CrosstabItem(column) is { IsNumber: true, Values: var values })
            means = ofMeans?.Means(Moments(cells, values), centre, (values.Min(), values.Max()));
        if (!(people.Min() >= MinPeople) || means is not var (estimates, test))
            return null;
        Sums[][][] categories = [.. column.Categories.Select((_, v) => Indicator(cells, totals, v))];
        return new KSccCorrection
        {
            Assigned = column,
            Shares = [.. _classes.Select(l => Shares(categories, l))],
            Means = estimates,
            WaldOfShares =
                column.Range is null && IndependenceTest.Of(column) is var (statistic, freedom, p)
                    ? (statistic, freedom, p)
                    : null,
            WaldOfMeans = test,
        };
    }

    /// <summary>
    /// The moments, by assigned class, of a column whose category v stands for the number <c>values[v]</c>.
    /// </summary>
    private static Sums[][] Moments(Sums[][] cells, double[] values) =>
        Array.ConvertAll(cells, own => (Sums[])[Moment(own, values, 0), Moment(own, values, 1), Moment(own, values, 2)]);

    private static Sums Moment(Sums[] cells, double[] values, int power) =>
        values
            .Select(value => Math.Pow(value, power))
            .Zip(cells, (factor, cell) => (cell.Weight * factor, cell.Squares * factor))
            .Total();

    /// <summary>The moments of a number that is 1 for one category, and 0 for the rest.</summary>
    private static Sums[][] Indicator(Sums[][] cells, Sums[] totals, int category) =>
        [.. cells.Select((own, l) => (Sums[])[totals[l], own[category], own[category]])];

    /// <summary>
    /// The statistic that the assigned classes have equal means, if all have the variance of the whole column. The Wald
    /// statistic uses each class's own variance, and is too large when a small class happens to lack the rare, extreme
    /// values of a skewed column. This one errs in the opposite case.
    /// </summary>
    private static double WithOneVariance(Sums[][] moments)
    {
        double Sum(int power) => moments.Sum(own => own[power].Weight);
        double variance = (Sum(2) / Sum(0)) - Math.Pow(Sum(1) / Sum(0), 2);
        var classes = Array.ConvertAll(moments, own =>
            (Mean: own[1].Weight / own[0].Weight, People: own[0].Weight / own[0].Effect())
        );
        double mean = classes.Sum(one => one.People * one.Mean) / classes.Sum(one => one.People);
        return classes.Sum(one => one.People * Math.Pow(one.Mean - mean, 2)) / variance;
    }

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
    private (KSccEstimate[] Estimates, (double, int, double)? Test)? Means(
        Sums[][] moments,
        double centre,
        (double Least, double Most) range
    )
    {
        if (!(People([.. moments.Select(own => own[0])]).Min() >= MinPeople))
            return null;
        var fit = Fit(moments);
        KSccEstimate Mean(int l)
        {
            bool isPossible = IsPossible((centre + fit.Means[l] - range.Least) / (range.Most - range.Least));
            return (isPossible ? this : Plain).Mean(moments, l, centre, range);
        }

        return (Array.ConvertAll(_classes, Mean), Wald(fit));
    }

    private KSccEstimate Mean(Sums[][] moments, int l, double centre, (double Least, double Most) range)
    {
        var fit = Fit(moments);
        double mean = centre + Statistics.Rounded(fit.Means[l]);
        var (error, reach) = Spread(fit, l);
        double InRange(double value) => Math.Clamp(value, range.Least, range.Most);
        return new() { Value = InRange(mean), Error = error, Interval = (InRange(mean - reach), InRange(mean + reach)) };
    }

    /// <summary>Whether a corrected figure, scaled so that its range is 0 to 1, is within that range.</summary>
    private bool IsPossible(double figure)
    {
        GaveWay |= figure is < -Tolerance or > 1 + Tolerance;
        return figure is >= 0 and <= 1;
    }

    private Fitted Fit(Sums[][] moments)
    {
        Vector Corrected(int power) => Vector.Build.Dense([.. moments.Select(own => own[power].Weight)]) * weights;
        var sizes = Corrected(0);
        return new(moments, sizes, Corrected(1).PointwiseDivide(sizes));
    }

    /// <summary>The sandwich covariance between a variable's means in two classes.</summary>
    private double Covariance(Fitted fit, int l, int m) =>
        fit.Moments.Select(
                (own, s) =>
                    weights[s, l]
                    * weights[s, m]
                    * (
                        own[2].Squares
                        - ((fit.Means[l] + fit.Means[m]) * own[1].Squares)
                        + (fit.Means[l] * fit.Means[m] * own[0].Squares)
                    )
            )
            .Sum() / (fit.Sizes[l] * fit.Sizes[m]);

    /// <summary>
    /// The standard error of a class's mean, and the half-width (<c>Reach</c>) of its 95% interval. The standard error
    /// treats the class model as known, as other programs do. The interval also includes the uncertainty of the class
    /// model itself.
    /// </summary>
    private (double Error, double Reach) Spread(Fitted fit, int l)
    {
        double variance = Math.Max(0, Covariance(fit, l, l));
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
    /// One class's corrected share of each category. A share that would be below 0 gives way to the uncorrected one,
    /// and the others are scaled so that all add up to 1.
    /// </summary>
    private KSccEstimate[] Shares(Sums[][][] categories, int l)
    {
        double[] corrected = Array.ConvertAll(categories, moments => Fit(moments).Means[l]);
        double[] plain = Array.ConvertAll(categories, moments => moments[l][1].Weight / moments[l][0].Weight);

        // A share above 1 goes with one below 0, and is brought back by the scaling.
        bool[] stays = Array.ConvertAll(corrected, share => IsPossible(Math.Min(share, 1)));
        double scale = plain.Where((_, v) => stays[v]).Sum() / corrected.Where((_, v) => stays[v]).Sum();
        return
        [
            .. categories.Select(
                (moments, v) => stays[v] ? Share(moments, l, corrected[v] * scale) : Plain.Share(moments, l, plain[v])
            ),
        ];
    }

    /// <summary>
    /// A share with its error and interval. Near 0 or 1 the interval reaches at least 3 / n (the rule of three), since
    /// an answer that nobody in the sample gave may still occur.
    /// </summary>
    private KSccEstimate Share(Sums[][] moments, int l, double share)
    {
        share = Statistics.Rounded(share);
        double people = People([.. moments.Select(own => own[0])])[l];
        var (error, reach) = Spread(Fit(moments), l);
        reach = Math.Min(share, 1 - share) * people < 1 ? Math.Max(reach, 3 / people) : reach;
        return Statistics.Estimate(share, error, Math.Max(0, share - reach), Math.Min(1, share + reach));
    }

    /// <summary>
    /// The Wald test that a variable has the same mean in every class as in the first. Under that hypothesis
    /// misclassification changes no mean, so the uncertainty of the class model need not be added to the covariance.
    /// </summary>
    private (double, int, double)? Wald(Fitted fit)
    {
        int freedom = _classes.Length - 1;
        var differences = Vector.Build.Dense(freedom, i => fit.Means[i + 1] - fit.Means[0]);
        double Of(int l, int m) => Covariance(fit, l, m);
        var covariance = Matrix.Build.Dense(freedom, freedom, (i, j) =>
            Of(i + 1, j + 1) - Of(i + 1, 0) - Of(0, j + 1) + Of(0, 0)
        );
        if (Statistics.Inverse(covariance, 1e9) is not { } inverse)
            return null;
        double statistic = Statistics.Rounded(differences * inverse * differences);
        double p = Statistics.ChiSquareTail(Math.Min(statistic, WithOneVariance(fit.Moments)), freedom);
        return (statistic, freedom, Statistics.Rounded(p));
    }

    /// <summary>
    /// One variable: its moments by assigned class, and its corrected total weight and mean by true class.
    /// </summary>
    private sealed record Fitted(Sums[][] Moments, Vector Sizes, Vector Means);
}
