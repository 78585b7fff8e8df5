using MathNet.Numerics;
using MathNet.Numerics.LinearAlgebra;
using Cell = (double Weight, double Squares);

namespace MLNet.KScc;

/// <summary>Tests whether clusters differ on a column that did not make them. See docs/report.md.</summary>
internal static class Significance
{
    /// <summary>The chance that a question gets any mark although the clusters do not differ on it.</summary>
    public const double Level = 0.05;

    /// <summary>With more rows and columns than this, a table's cells are taken to have one design effect.</summary>
    private const int MostMargins = 300;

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
            groups.Length + answers.Length > MostMargins
                ? (freedom * Effect(all), freedom * Effect(all) * Effect(all))
                : DesignEffects(cells, answers, all.Weight);
        double f = pearson / sum * (rows - 1) / rows,
            above = sum * sum / squares,
            below = above * (rows - 1);
        return SpecialFunctions.BetaRegularized(below / 2, above / 2, below / (below + (above * f)));
    }

    /// <summary>
    /// How many different tests a column's cells make. With two clusters or two categories, one mirrors the other.
    /// </summary>
    public static int Tests(KSccDescription column) =>
        (column.Cells.Count == 2 ? 1 : column.Cells.Count)
        * (column.Categories.Count == 2 ? 1 : column.Categories.Count);

    /// <summary>
    /// By cluster and category: 1 if the share is higher than among the other rows, -1 if it is lower, and 0 if chance
    /// could explain the difference.
    /// </summary>
    /// <param name="column">The column.</param>
    /// <param name="tests">The <see cref="Tests"/> of its whole question, among which the level is divided.</param>
    public static int[][] Marks(KSccDescription column, int tests)
    {
        Cell[][] cells = [.. column.Cells.Select(cluster => cluster.ToArray())];
        var (groups, answers, all) = Margins(cells);
        return
        [
            .. groups.Select(
                (group, l) =>
                    answers.Select((answer, v) => Mark(cells[l][v].Weight, group, answer, all, tests)).ToArray()
            ),
        ];
    }

    /// <summary>By how much weights inflate the variance of a count.</summary>
    private static double Effect(Cell cell) => cell.Squares / cell.Weight;

    private static (Cell[] Groups, Cell[] Answers, Cell All) Margins(Cell[][] cells)
    {
        static Cell Sum(IEnumerable<Cell> some) =>
            some.Aggregate((0.0, 0.0), (Cell sum, Cell cell) => (sum.Weight + cell.Weight, sum.Squares + cell.Squares));
        var groups = Array.ConvertAll(cells, Sum);
        return (groups, [.. cells[0].Select((_, v) => Sum(cells.Select(cluster => cluster[v])))], Sum(groups));
    }

    /// <summary>
    /// Tests one cluster against the rest on one answer against the rest. Of Pearson's statistic and the likelihood
    /// ratio, each overstates a rare answer on one side, so the smaller is taken, with Yates's correction.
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
        return SpecialFunctions.Erfc(Math.Sqrt(statistic / 2)) * tests < Level ? sign : 0;
    }

    /// <summary>
    /// The sum of the eigenvalues of Rao and Scott's matrix, and that of their squares. With independent rows it is the
    /// cells' own effects, less their projection on the margins, so only a matrix of the margins' size is inverted.
    /// </summary>
    private static (double Sum, double Squares) DesignEffects(Cell[][] cells, Cell[] answers, double total)
    {
        int size = cells.Length + answers.Length - 1;
        Matrix<double>[] moments = [.. Enumerable.Range(0, 3).Select(_ => Matrix<double>.Build.Dense(size, size))];
        (double sum, double squares) = (0, 0);
        for (int l = 0; l < cells.Length; l++)
        {
            for (int v = 0; v < answers.Length; v++)
            {
                double effect = Effect(cells[l][v].Weight > 0 ? cells[l][v] : answers[v]),
                    share = Math.Max(cells[l][v].Weight / total, 1e-9);
                (sum, squares) = (sum + effect, squares + (effect * effect));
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
