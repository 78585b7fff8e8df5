using System.Globalization;
using MathNet.Numerics;

namespace MLNet.KScc.Inference;

/// <summary>Small statistical functions that the estimators share.</summary>
internal static class Statistics
{
    /// <summary>A 95% interval extends this many standard errors to each side of the estimate.</summary>
    public const double Z95 = 1.959964;

    /// <summary>
    /// Inverts an information or covariance matrix. It returns null if the matrix is not positive definite, or is
    /// nearly singular: that is, if some variance inflation factor is above <paramref name="mostInflated"/>.
    /// </summary>
    public static Matrix? Inverse(Matrix matrix, double mostInflated)
    {
        var scales = matrix.Diagonal().PointwiseSqrt();
        if (!scales.ForAll(scale => scale > 0))
            return null;
        var both = scales.OuterProduct(scales);
        try
        {
            var inverse = matrix.PointwiseDivide(both).Cholesky().Solve(Matrix.Build.DenseIdentity(matrix.RowCount));
            return inverse.Diagonal().Maximum() <= mostInflated ? inverse.PointwiseDivide(both) : null;
        }
        catch (ArgumentException)
        {
            return null;
        }
    }

    public static double ChiSquareTail(double statistic, double freedom) =>
        SpecialFunctions.GammaUpperRegularized(freedom / 2, Math.Max(0, statistic) / 2);

    /// <summary>
    /// Rounds to seven significant digits, so that results do not depend on the order in which the rows were added up.
    /// </summary>
    public static double Rounded(double value) =>
        double.Parse(value.ToString("G7", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);

    public static KSccEstimate Estimate(double value, double error, double lower, double upper) =>
        new() { Value = value, Error = Rounded(error), Interval = (Rounded(lower), Rounded(upper)) };

    /// <summary>
    /// An estimate of a probability. Its 95% interval is symmetric on the logit scale, which keeps it between 0 and 1.
    /// An estimate within one standard error of 0 or 1 gets no interval: the logit's error grows without limit there,
    /// so the interval would run from 0 to 1 however small the error is.
    /// </summary>
    public static KSccEstimate Probability(double value, double? variance)
    {
        if (variance is not > 0 || value is <= 0 or >= 1)
            return new() { Value = value };
        double error = Math.Sqrt(variance.Value);
        if (error >= Math.Min(value, 1 - value))
            return new() { Value = value, Error = Rounded(error) };
        double half = Z95 * error / (value * (1 - value));
        double logit = SpecialFunctions.Logit(value);
        return Estimate(value, error, SpecialFunctions.Logistic(logit - half), SpecialFunctions.Logistic(logit + half));
    }
}
