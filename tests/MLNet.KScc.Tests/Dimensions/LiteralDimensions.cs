using MathNet.Numerics.LinearAlgebra;

namespace MLNet.KScc.Tests;

/// <summary>
/// The method of docs/methods/dimensions.md, the slow way: whole matrices, exact eigenvectors and textbook varimax.
/// </summary>
internal static class LiteralDimensions
{
    /// <summary>Each row's place on each of a given number of dimensions, when they are fitted on some of the rows.</summary>
    /// <param name="columns">Each column's cells. Numbers are ordered, words are not, and "" is a blank.</param>
    /// <param name="weights">The rows' weights.</param>
    /// <param name="fitted">The rows to fit on.</param>
    /// <param name="count">How many dimensions.</param>
    /// <returns>The places, and each column's one number for each row.</returns>
    public static (Matrix<double> Places, Matrix<double> Numbers) Fit(
        string[][] columns,
        double[] weights,
        int[] fitted,
        int count
    )
    {
        double[][][] features = [.. columns.Select(cells => Features(cells, weights))];
        var (strengths, axes) = Eigen(features, weights, fitted);
        int first = 0;
        double[][][] numbers = Array.ConvertAll(features, own =>
        {
            var loadings = axes.SubMatrix(first, own.Length, 0, axes.ColumnCount)
                .MapIndexed((_, a, value) => value * Math.Max(0, strengths[a]));
            first += own.Length;
            var number = Matrix<double>.Build.DenseOfColumnArrays(own) * loadings.Svd().U.Column(0);
            return own.Length == 1
                ? own
                : [Standardised([.. number.Select(value => value == 0 ? double.NaN : value)], weights)];
        });
        var table = Matrix<double>.Build.DenseOfColumnArrays(numbers.Select(own => own[0]));
        return (table * Varimax(Eigen(numbers, weights, fitted).Axes.SubMatrix(0, columns.Length, 0, count)), table);
    }

    public static double Correlation(IList<double> x, IList<double> y, double[] weights) =>
        Covariance(x, y, weights) / Math.Sqrt(Covariance(x, x, weights) * Covariance(y, y, weights));

    public static double Covariance(IList<double> x, IList<double> y, double[] weights)
    {
        double Mean(Func<int, double> value) => weights.Select((weight, i) => weight * value(i)).Sum() / weights.Sum();
        return Mean(i => x[i] * y[i]) - (Mean(i => x[i]) * Mean(i => y[i]));
    }

    private static double[][] Features(string[] cells, double[] weights)
    {
        double[] Of(Func<string, double> value) =>
            Standardised([.. cells.Select(cell => cell == "" ? double.NaN : value(cell))], weights);
        double Weight(Func<string, bool> isAmong) => weights.Where((_, i) => isAmong(cells[i])).Sum();
        string[] answers = [.. cells.Where(cell => cell != "").Distinct()];
        if (char.IsDigit(answers[0][0]))
            return [Of(cell => cell[0] - '0')];
        var common = answers.Where(answer => Weight(cell => cell == answer) >= 0.05 * Weight(cell => cell != ""));
        return [.. (answers.Length == 2 ? ["yes"] : common).Select(answer => Of(cell => cell == answer ? 1 : 0))];
    }

    private static double[] Standardised(double[] values, double[] weights)
    {
        double[] answered = [.. weights.Select((weight, i) => double.IsNaN(values[i]) ? 0 : weight)];
        double[] filled = [.. values.Select(value => double.IsNaN(value) ? 0 : value)];
        double mean = filled.Zip(answered, (value, weight) => value * weight).Sum() / answered.Sum();
        double deviation = Math.Max(0.15, Math.Sqrt(Covariance(filled, filled, answered)));
        return [.. values.Select(value => double.IsNaN(value) ? 0 : (value - mean) / deviation)];
    }

    private static (double[] Strengths, Matrix<double> Axes) Eigen(double[][][] columns, double[] weights, int[] rows)
    {
        var features = columns.SelectMany((own, j) => own.Select(values => (Column: j, Values: values))).ToArray();
        var matrix = Matrix<double>.Build.Dense(features.Length, features.Length, (a, b) =>
            features[a].Column == features[b].Column
                ? 0
                : rows.Sum(i => weights[i] * (features[a].Values[i] * features[b].Values[i]))
                    / rows.Sum(i => weights[i])
        );
        var eigen = matrix.Evd(Symmetricity.Symmetric);
        int[] order = [.. Enumerable.Range(0, features.Length).Reverse().Take(16)];
        return (
            [.. order.Select(a => eigen.EigenValues[a].Real)],
            Matrix<double>.Build.DenseOfColumnVectors(order.Select(eigen.EigenVectors.Column))
        );
    }

    /// <summary>The rotation by repeated singular value decompositions, as R's varimax does it.</summary>
    private static Matrix<double> Varimax(Matrix<double> axes)
    {
        var rotated = axes;
        for (int step = 0; step < 300; step++)
        {
            var means = rotated.PointwisePower(2).ColumnSums() / axes.RowCount;
            var svd = (
                axes.Transpose() * rotated.MapIndexed((_, a, value) => (value * value * value) - (value * means[a]))
            ).Svd();
            rotated = axes * svd.U * svd.VT;
        }

        return rotated;
    }
}
