using MLNet.KScc.Engine.Counts;

namespace MLNet.KScc.Inference;

/// <summary>
/// Counts the cross table of every pair of columns, and computes the bivariate residuals, which compare those tables
/// with what the latent class model expects. A row with a blank is not dropped, because complete rows may be atypical.
/// Instead the row is spread over the possible answers, in proportion to their probabilities in the row's likely
/// classes. In this file, a cell is one category of one column, or that column's blank.
/// </summary>
internal sealed class PairCounts(SoftClasses classes)
{
    /// <summary>
    /// A residual above this is conventionally large. It is the 95th percentile of chi-square with one degree of
    /// freedom.
    /// </summary>
    private const double MinLargeResidual = 3.84;

    /// <summary>
    /// With more pairs than this, some residuals would be large by chance, so the significance level is divided by the
    /// number of pairs (the Bonferroni correction).
    /// </summary>
    public const int MaxUncorrectedPairs = 10;

    private readonly SoftClasses _classes = classes;
    private readonly int[] _items = [.. classes.Columns.Select(column => column.Item)];
    private readonly int[][] _categoryOf = [.. classes.Columns.Select(column => column.CategoryOf.ToArray())];

    /// <summary>
    /// The index of each column's first cell. A column has one cell for each category, followed by one for a blank.
    /// </summary>
    private readonly int[] _starts = Domain.Starts(classes.Columns.Select(CellsOf));

    /// <summary>Working memory for the cell that the current row has in each column.</summary>
    private readonly int[] _cells = new int[classes.Columns.Count];

    /// <summary>A square table with the total weight of the rows that have each pair of cells.</summary>
    private readonly double[] _counts = new double[classes.Columns.Sum(CellsOf) * classes.Columns.Sum(CellsOf)];

    /// <summary>
    /// For each column, the summed posterior class probabilities of the rows that are blank in that column. The inner
    /// array is indexed by a cell that those rows have in any column, and then by class.
    /// </summary>
    private readonly double[]?[] _blanks = new double[classes.Columns.Count][];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(ReadOnlySpan<int> codes, ReadOnlySpan<double> posterior, double weight)
    {
        for (int j = 0; j < _cells.Length; j++)
            _cells[j] = codes[_items[j]] < 0 ? Blank(j) : _starts[j] + _categoryOf[j][codes[_items[j]]];
        for (int a = 0; a < _cells.Length; a++)
        {
            var line = _counts.AsSpan(_cells[a] * _starts[^1], _starts[^1]);
            foreach (int other in _cells.AsSpan(a))
                line[other] += weight;
            if (_cells[a] != Blank(a))
                continue;
            double[] sums = _blanks[a] ??= new double[_starts[^1] * posterior.Length];
            foreach (int other in _cells)
            {
                for (int l = 0; l < posterior.Length; l++)
                    sums[(other * posterior.Length) + l] += weight * posterior[l];
            }
        }
    }

    /// <summary>
    /// The residual of each pair of columns, largest first. Two columns that the model fits as one joint variable have
    /// no residual.
    /// </summary>
    /// <param name="weight">The total weight of the rows that were added.</param>
    /// <param name="squares">The sum of their squared weights.</param>
    public BivariateResidual[] Residuals(double weight, double squares)
    {
        var columns = _classes.Columns;
        double[][][] probabilities = [.. columns.Select(Probabilities)];
        var alike = columns.ToLookup(column => $"{column.Question}");
        string[] labels =
        [
            .. columns.Select(column => alike[$"{column.Question}"].Count() == 1 ? $"{column.Question}" : column.Name),
        ];
        var pairs = (
            from a in Enumerable.Range(0, columns.Count)
            from b in Enumerable.Range(a + 1, columns.Count - a - 1)
            where _items[a] != _items[b] && columns[a].Categories.Count > 1 && columns[b].Categories.Count > 1
            select (a, b)
        ).ToArray();
        double level = pairs.Length > MaxUncorrectedPairs ? 0.05 / pairs.Length : 0.05;
        BivariateResidual Residual(int a, int b)
        {
            // A single row with two rare answers can make Pearson's statistic huge, but not the likelihood ratio. So
            // the smaller of the two decides whether a residual is significant.
            var (pearson, ratio) = Compare(a, b, probabilities[a], probabilities[b], weight, squares);
            int freedom = (probabilities[a].Length - 1) * (probabilities[b].Length - 1);
            double halfAnswered =
                Count(Blank(a), Blank(a)) + Count(Blank(b), Blank(b)) - (2 * Count(Blank(a), Blank(b)));
            return new BivariateResidual
            {
                Columns = [columns[a].Name, columns[b].Name],
                Labels = [labels[a], labels[b]],
                Value = Math.Round(pearson / freedom, 5),
                DegreesOfFreedom = freedom,
                IsLarge =
                    pearson / freedom > MinLargeResidual
                    && Statistics.ChiSquareTail(Math.Min(pearson, ratio), freedom) < level,
                HalfAnswered = halfAnswered / weight,
            };
        }

        return [.. pairs.Select(pair => Residual(pair.a, pair.b)).OrderByDescending(residual => residual.Value)];
    }

    private static int CellsOf(SoftColumn column) => column.Categories.Count + 1;

    private int Blank(int column) => _starts[column + 1] - 1;

    private double Count(int cell, int laterCell) => _counts[(cell * _starts[^1]) + laterCell];

    /// <summary>
    /// The model's probability of each of a column's categories in each class, indexed in that order.
    /// </summary>
    private double[][] Probabilities(SoftColumn column) =>
        [
            .. column.Categories.Select(
                (_, v) =>
                    Array.ConvertAll(_classes.Items[column.Item].Probabilities, ofClass =>
                        ofClass.Where((_, code) => column.CategoryOf[code] == v).Sum()
                    )
            ),
        ];

    /// <summary>
    /// Pearson's statistic and the likelihood ratio for the cross table of columns <paramref name="a"/> and
    /// <paramref name="b"/> against the model, both divided by the design effect of the row weights.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (double Pearson, double Ratio) Compare(
        int a,
        int b,
        double[][] first,
        double[][] second,
        double weight,
        double squares
    )
    {
        int classes = _classes.Shares.Count;
        double pearson = 0, ratio = 0;
        for (int cell = 0; cell < first.Length * second.Length; cell++)
        {
            var (v, w) = Math.DivRem(cell, second.Length);
            double expected = 0, observed = Count(_starts[a] + v, _starts[b] + w);
            for (int l = 0; l < classes; l++)
            {
                double Without(int column, int beside) => _blanks[column]?[(beside * classes) + l] ?? 0;
                expected += weight * _classes.Shares[l] * first[v][l] * second[w][l];
                observed +=
                    (Without(a, _starts[b] + w) * first[v][l])
                    + (Without(b, _starts[a] + v) * second[w][l])
                    + (Without(a, Blank(b)) * first[v][l] * second[w][l]);
            }

            pearson += expected > 0 ? Math.Pow(observed - expected, 2) / expected : 0;
            ratio += observed > 0 ? 2 * observed * Math.Log(observed / expected) : 0;
        }

        return (pearson * weight / squares, ratio * weight / squares);
    }
}
