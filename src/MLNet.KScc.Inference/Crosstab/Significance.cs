using MathNet.Numerics;
using Cell = (double Weight, double Squares);

namespace MLNet.KScc;

/// <summary>
/// Finds the answers that are significantly more or less common in one cluster than in the other rows. See
/// docs/methods/profiles.md.
/// </summary>
internal static class Significance
{
    /// <summary>
    /// The significance level for a whole question: the chance that any of its cells is marked as significant although
    /// the clusters do not differ on it.
    /// </summary>
    public const double SignificanceLevel = 0.05;

    /// <summary>
    /// The number of distinct tests among the cells of a column's cross table. With only two clusters, testing the
    /// second cluster repeats the test of the first, so the two count as one. Two categories likewise count as one.
    /// </summary>
    public static int Tests(KSccDescription column) => Tests(column.Cells.Count, column.Categories.Count);

    /// <inheritdoc cref="Tests(KSccDescription)"/>
    public static int Tests(int clusters, int answers) => (clusters == 2 ? 1 : clusters) * (answers == 2 ? 1 : answers);

    /// <summary>
    /// For each cluster and category: 1 if the category is significantly more common in the cluster than in the other
    /// rows, -1 if it is significantly less common, and otherwise 0.
    /// </summary>
    /// <param name="table">A column's table.</param>
    /// <param name="tests">
    /// The number of <see cref="Tests(int, int)"/> in the column's whole question. The significance level is divided by it (the
    /// Bonferroni correction).
    /// </param>
    public static int[][] Marks(CrossTable table, int tests)
    {
        int[] OfCluster(Cell group, int l) =>
            [.. table.Answers.Select((answer, v) => Mark(table.Cells[l][v].Weight, group, answer, table.All, tests))];
        return [.. table.Groups.Select(OfCluster)];
    }

    /// <summary>
    /// Tests the 2 x 2 table of one cluster against the rest and one answer against the rest, with Yates's correction.
    /// For a rare answer, Pearson's statistic overstates an excess and the likelihood ratio overstates a shortfall, so
    /// the smaller of the two is used.
    /// </summary>
    private static int Mark(double observed, Cell group, Cell answer, Cell all, int tests)
    {
        Cell Rest(Cell part) => (all.Weight - part.Weight, all.Squares - part.Squares);
        (Cell Group, Cell Answer, int Side)[] corners =
        [
            (group, answer, 1),
            (group, Rest(answer), -1),
            (Rest(group), answer, -1),
            (Rest(group), Rest(answer), 1),
        ];
        double[] expected = Array.ConvertAll(corners, corner =>
            corner.Group.Weight * corner.Answer.Weight / all.Weight
        );
        if (!(expected.Min() > 1e-9))
            return 0;
        double inverses = expected.Sum(count => 1 / count),
            effect =
                corners
                    .Select((corner, i) => corner.Group.Effect() * corner.Answer.Effect() / all.Effect() / expected[i])
                    .Sum() / inverses;
        int sign = Math.Sign(observed - expected[0]);
        double excess = sign * Math.Max(0, Math.Abs(observed - expected[0]) - (effect / 2));
        double ratio =
            2
            * corners
                .Select(
                    (corner, i) =>
                        expected[i] + (corner.Side * excess) is > 0 and var count
                            ? count * Math.Log(count / expected[i])
                            : 0
                )
                .Sum();
        double statistic = Math.Max(0, Math.Min(ratio, excess * excess * inverses)) / effect;
        return SpecialFunctions.Erfc(Math.Sqrt(statistic / 2)) * tests < SignificanceLevel ? sign : 0;
    }
}
