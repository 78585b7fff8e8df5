using MathNet.Numerics;
using MathNet.Numerics.LinearAlgebra;
using Cell = (double Weight, double Squares);

namespace MLNet.KScc;

/// <summary>
/// The one test of whether the clusters differ on a column that was not used to make them: Pearson's test, and under
/// survey weights Rao and Scott's second-order F test. It counts each row in its assigned cluster. See
/// docs/methods/profiles.md.
/// </summary>
/// <param name="Statistic">Pearson's statistic, divided by the mean design effect.</param>
/// <param name="DegreesOfFreedom">Those of the cross table, after any pooling.</param>
/// <param name="PValue">The p-value.</param>
internal sealed record IndependenceTest(double Statistic, int DegreesOfFreedom, double PValue)
{
    /// <summary>
    /// Cochran's rule: no cell may have a smaller expected count than this. Below it, a single row can make the
    /// statistic look significant. Under survey weights, expected counts are divided by the overall design effect.
    /// </summary>
    private const double MinExpectedCount = 1;

    /// <summary>
    /// Rao and Scott's test estimates a design effect in every cell. That needs an expected count of this many times
    /// the overall design effect, since widely varying weights make those estimates unstable.
    /// </summary>
    private const double MinCountForCellEffects = 5;

    /// <summary>
    /// If the numbers of clusters and categories add up to more than this, one overall design effect is used for all
    /// cells, which avoids inverting a large matrix.
    /// </summary>
    private const int MaxMargins = 300;

    /// <summary>Tests a column. Returns null if its table is too sparse, even after pooling.</summary>
    public static IndependenceTest? Of(KSccDescription column) => Of(new(column.Cells), column.Bases.Sum());

    /// <summary>Tests a table that rests on so many rows. Returns null if it is too sparse, even after pooling.</summary>
    public static IndependenceTest? Of(CrossTable whole, double rows)
    {
        if (Pooled(whole) is not { } table)
            return null;
        if (table.Cells.All(cluster => cluster.All(cell => cell.Weight == cell.Squares)))
        {
            double pearson = Pearson(table);
            return new(pearson, Freedom(table), Inference.Statistics.ChiSquareTail(pearson, Freedom(table)));
        }

        var test = RaoScott(table, rows);
        double leastExpected =
            table.Groups.Min(group => group.Weight) * table.Answers.Min(answer => answer.Weight) / table.All.Squares;
        if (leastExpected >= MinCountForCellEffects * table.All.Effect())
            return test;

        // The cells' own design effects may be far too small. Repeat the test with each cluster's design effect in all
        // of its cells, and report the more cautious result.
        var smoothed = table.Cells.Zip(table.Groups, (cells, group) =>
            cells.Select(cell => (cell.Weight, cell.Weight * group.Effect())).ToArray()
        );
        var cautious = RaoScott(new([.. smoothed]), rows);
        return cautious.PValue > test.PValue ? cautious : test;
    }

    private static int Freedom(CrossTable table) => (table.Groups.Length - 1) * (table.Answers.Length - 1);

    /// <summary>
    /// Merges the two rarest answers, or the two smallest clusters if those are rarer, until every cell has the
    /// <see cref="MinExpectedCount"/>. Returns null if not even a table of two by two has it.
    /// </summary>
    private static CrossTable? Pooled(CrossTable table)
    {
        var groups = new Margin(table.Groups);
        var answers = new Margin(table.Answers);
        if (groups.Count < 2 || answers.Count < 2)
            return null;
        while (groups.Least * answers.Least / table.All.Squares < MinExpectedCount)
        {
            if (groups.Count > 2 && (answers.Count == 2 || groups.Least < answers.Least))
                groups.MergeSmallest();
            else if (answers.Count > 2)
                answers.MergeSmallest();
            else
                return null;
        }

        int[][] pooledAnswers = answers.Sets;
        Cell Sum(int[] clusters, int[] codes) => (from l in clusters from v in codes select table.Cells[l][v]).Total();
        return new([.. groups.Sets.Select(some => Array.ConvertAll(pooledAnswers, codes => Sum(some, codes)))]);
    }

    private static double Pearson(CrossTable table)
    {
        double pearson = 0;
        for (int l = 0; l < table.Groups.Length; l++)
        {
            for (int v = 0; v < table.Answers.Length; v++)
            {
                double expected = table.Groups[l].Weight * table.Answers[v].Weight / table.All.Weight;
                pearson += Math.Pow(table.Cells[l][v].Weight - expected, 2) / expected;
            }
        }

        return pearson;
    }

    private static IndependenceTest RaoScott(CrossTable table, double rows)
    {
        int freedom = Freedom(table);
        double effect = table.All.Effect();
        var (sum, squares) =
            table.Groups.Length + table.Answers.Length > MaxMargins
                ? (freedom * effect, freedom * effect * effect)
                : DesignEffects(table);
        double f = Pearson(table) / sum * (rows - 1) / rows,
            above = sum * sum / squares,
            below = above * (rows - 1);
        double p = SpecialFunctions.BetaRegularized(below / 2, above / 2, below / (below + (above * f)));
        return new(f * freedom, freedom, p);
    }

    /// <summary>
    /// The sum of the eigenvalues of Rao and Scott's matrix of design effects, and the sum of their squares. For
    /// independent rows, that matrix is the cells' own design effects minus their projection on the table's margins. So
    /// only a matrix as large as the number of clusters plus categories has to be inverted.
    /// </summary>
    private static (double Sum, double Squares) DesignEffects(CrossTable table)
    {
        var cells = table.Cells;
        int size = cells.Count + table.Answers.Length - 1;
        Matrix<double>[] moments = [.. Enumerable.Range(0, 3).Select(_ => Matrix<double>.Build.Dense(size, size))];
        double sum = 0,
            squares = 0;
        for (int l = 0; l < cells.Count; l++)
        {
            for (int v = 0; v < table.Answers.Length; v++)
            {
                double effect = (cells[l][v].Weight > 0 ? cells[l][v] : table.Answers[v]).Effect(),
                    share = Math.Max(cells[l][v].Weight / table.All.Weight, 1e-9);
                sum += effect;
                squares += effect * effect;
                int[] margins = v == 0 ? [l] : [l, cells.Count + v - 1];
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

    /// <summary>The clusters or the answers that have rows, as sets that can be merged.</summary>
    private sealed class Margin(Cell[] totals)
    {
        /// <summary>The lightest set comes first, and of equal ones that with the lowest index.</summary>
        private readonly PriorityQueue<int[], (double Weight, int First)> _sets = new(
            from i in Enumerable.Range(0, totals.Length)
            where totals[i].Weight > 0
            select ((int[])[i], (totals[i].Weight, i))
        );

        public int Count => _sets.Count;

        public double Least => _sets.Peek().Sum(i => totals[i].Weight);

        public int[][] Sets => [.. _sets.UnorderedItems.Select(set => set.Element).OrderBy(set => set[0])];

        public void MergeSmallest()
        {
            int[] merged = [.. _sets.Dequeue(), .. _sets.Dequeue()];
            _sets.Enqueue(merged, (merged.Sum(i => totals[i].Weight), merged[0]));
        }
    }
}
