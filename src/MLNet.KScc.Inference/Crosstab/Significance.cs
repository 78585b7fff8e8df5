using MathNet.Numerics;
using MathNet.Numerics.LinearAlgebra;
using Cell = (double Weight, double Squares);

namespace MLNet.KScc;

/// <summary>
/// Tests whether the clusters differ on a column that was not used to make them. The input is the cross table of
/// clusters by categories, in which each cell has the sum of its rows' weights and the sum of their squares. See
/// docs/report.md.
/// </summary>
internal static class Significance
{
    /// <summary>
    /// The significance level for a whole question: the chance that any of its cells is marked as significant although
    /// the clusters do not differ on it.
    /// </summary>
    public const double SignificanceLevel = 0.05;

    /// <summary>
    /// If the numbers of clusters and categories add up to more than this, one overall design effect is used for all
    /// cells, which avoids inverting a large matrix.
    /// </summary>
    private const int MaxMargins = 300;

    /// <summary>
    /// The p-value of Pearson's test, and under survey weights that of Rao and Scott's second-order F test. Null if
    /// fewer than two clusters or two categories have rows.
    /// </summary>
    public static double? PValue(KSccDescription column)
    {
        Cell[][] cells =
        [
            .. column.Cells.Where(cluster => cluster.Any(cell => cell.Weight > 0)).Select(row => row.ToArray()),
        ];
        if (cells.Length < 2 || cells[0].Length < 2)
            return null;
        var (groups, answers, all) = Margins(cells);
        double rows = column.Bases.Sum(),
            freedom = (groups.Length - 1.0) * (answers.Length - 1),
            pearson = 0;
        for (int l = 0; l < groups.Length; l++)
        {
            for (int v = 0; v < answers.Length; v++)
            {
                double expected = groups[l].Weight * answers[v].Weight / all.Weight;
                pearson += Math.Pow(cells[l][v].Weight - expected, 2) / expected;
            }
        }

        if (cells.All(cluster => cluster.All(cell => cell.Weight == cell.Squares)))
            return SpecialFunctions.GammaUpperRegularized(freedom / 2, pearson / 2);
        var (sum, squares) =
            groups.Length + answers.Length > MaxMargins
                ? (freedom * Effect(all), freedom * Effect(all) * Effect(all))
                : DesignEffects(cells, answers, all.Weight);
        double f = pearson / sum * (rows - 1) / rows,
            above = sum * sum / squares,
            below = above * (rows - 1);
        return SpecialFunctions.BetaRegularized(below / 2, above / 2, below / (below + (above * f)));
    }

    /// <summary>
    /// The number of distinct tests among the cells of a column's cross table. With only two clusters, testing the
    /// second cluster repeats the test of the first, so the two count as one. Two categories likewise count as one.
    /// </summary>
    public static int Tests(KSccDescription column) =>
        (column.Cells.Count == 2 ? 1 : column.Cells.Count)
        * (column.Categories.Count == 2 ? 1 : column.Categories.Count);

    /// <summary>
    /// For each cluster and category: 1 if the category is significantly more common in the cluster than in the other
    /// rows, -1 if it is significantly less common, and otherwise 0.
    /// </summary>
    /// <param name="column">The column.</param>
    /// <param name="tests">
    /// The number of <see cref="Tests"/> in the column's whole question. The significance level is divided by it (the
    /// Bonferroni correction).
    /// </param>
    public static int[][] Marks(KSccDescription column, int tests)
    {
        var (groups, answers, all) = Margins(column.Cells);
        return
        [
            .. groups.Select(
                (group, l) =>
                    answers.Select((answer, v) => Mark(column.Cells[l][v].Weight, group, answer, all, tests)).ToArray()
            ),
        ];
    }

    /// <summary>Adds up the weights and the squared weights of some cells.</summary>
    public static Cell Total(IEnumerable<Cell> cells) =>
        (cells.Sum(cell => cell.Weight), cells.Sum(cell => cell.Squares));

    /// <summary>A cell's design effect: the factor by which the row weights inflate its count's variance.</summary>
    private static double Effect(Cell cell) => cell.Squares / cell.Weight;

    private static (Cell[] Groups, Cell[] Answers, Cell All) Margins(IReadOnlyList<IReadOnlyList<Cell>> cells)
    {
        Cell[] groups = [.. cells.Select(Total)];
        return (groups, [.. cells[0].Select((_, v) => Total(cells.Select(cluster => cluster[v])))], Total(groups));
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
                    .Select((corner, i) => Effect(corner.Group) * Effect(corner.Answer) / Effect(all) / expected[i])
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

    /// <summary>
    /// The sum of the eigenvalues of Rao and Scott's matrix of design effects, and the sum of their squares. For
    /// independent rows, that matrix is the cells' own design effects minus their projection on the table's margins. So
    /// only a matrix as large as the number of clusters plus categories has to be inverted.
    /// </summary>
    private static (double Sum, double Squares) DesignEffects(Cell[][] cells, Cell[] answers, double total)
    {
        int size = cells.Length + answers.Length - 1;
        Matrix<double>[] moments = [.. Enumerable.Range(0, 3).Select(_ => Matrix<double>.Build.Dense(size, size))];
        double sum = 0,
            squares = 0;
        for (int l = 0; l < cells.Length; l++)
        {
            for (int v = 0; v < answers.Length; v++)
            {
                double effect = Effect(cells[l][v].Weight > 0 ? cells[l][v] : answers[v]),
                    share = Math.Max(cells[l][v].Weight / total, 1e-9);
                sum += effect;
                squares += effect * effect;
                int[] margins = v == 0 ? [l] : [l, cells.Length + v - 1];
                foreach (
                    var (power, a, b) in from n in Enumerable.Range(0, 3)
                                         from a in margins
                                         from b in margins
                                         select (n, a, b)
                )
                    moments[power][a, b] += share * Math.Pow(effect, power);
            }
        }

        var plain = moments[0].LU();
        var once = plain.Solve(moments[1]);
        return (sum - once.Trace(), squares - (2 * plain.Solve(moments[2]).Trace()) + (once * once).Trace());
    }
}
