namespace MLNet.KScc.Inference;

/// <summary>
/// The table of every two columns, from which the bivariate residuals follow. A blank is shared among the answers as
/// the row's classes would give them, since the rows that answered both need not be like all rows.
/// </summary>
internal sealed class PairCounts
{
    /// <summary>The usual limit of a residual: the 95th percentile of chi-square on one degree of freedom.</summary>
    private const double Usual = 3.84;

    /// <summary>
    /// Among more pairs than this, some would pass that limit by chance, so the level is divided among them.
    /// </summary>
    private const int FewPairs = 10;

    private readonly SoftClasses _classes;
    private readonly int[] _items;
    private readonly int[][] _categoryOf;

    /// <summary>Where each column's cells start: one for each category, and last one for a blank.</summary>
    private readonly int[] _starts;

    /// <summary>The cells of the row at hand, and the weight of the rows that have any two cells.</summary>
    private readonly int[] _cells;
    private readonly double[] _counts;

    /// <summary>For the rows in which a column is blank, the summed probabilities by cell and class.</summary>
    private readonly double[]?[] _blanks;
    private double _weight, _squares;

    public PairCounts(SoftClasses classes)
    {
        var columns = classes.Columns;
        (_classes, _starts, _cells, _blanks) = (
            classes,
            new int[columns.Count + 1],
            new int[columns.Count],
            new double[columns.Count][]
        );
        _items = [.. columns.Select(column => column.Item)];
        _categoryOf = [.. columns.Select(column => column.CategoryOf.ToArray())];
        for (int j = 0; j < columns.Count; j++)
            _starts[j + 1] = _starts[j] + columns[j].Categories.Count + 1;
        _counts = new double[_starts[^1] * _starts[^1]];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(ReadOnlySpan<int> codes, ReadOnlySpan<double> posterior, double weight, double square)
    {
        (_weight, _squares) = (_weight + weight, _squares + square);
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

    /// <summary>From the largest down. Two columns that are joined have none.</summary>
    public BivariateResidual[] Residuals()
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
        double level = pairs.Length > FewPairs ? 0.05 / pairs.Length : 0.05;
        BivariateResidual Residual(int a, int b)
        {
            // One row with two rare answers can make Pearson's statistic huge, but not the likelihood ratio.
            var (pearson, ratio) = Compare(a, b, probabilities[a], probabilities[b]);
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
                    pearson / freedom > Usual && Statistics.ChiSquareTail(Math.Min(pearson, ratio), freedom) < level,
                HalfAnswered = halfAnswered / _weight,
            };
        }

        return [.. pairs.Select(pair => Residual(pair.a, pair.b)).OrderByDescending(residual => residual.Value)];
    }

    private int Blank(int column) => _starts[column + 1] - 1;

    private double Count(int cell, int laterCell) => _counts[(cell * _starts[^1]) + laterCell];

    /// <summary>By category and class.</summary>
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
    /// Pearson's statistic and the likelihood ratio of two columns' table, less the weights' design effect.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (double Pearson, double Ratio) Compare(int a, int b, double[][] first, double[][] second)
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
                expected += _weight * _classes.Shares[l] * first[v][l] * second[w][l];
                observed +=
                    (Without(a, _starts[b] + w) * first[v][l])
                    + (Without(b, _starts[a] + v) * second[w][l])
                    + (Without(a, Blank(b)) * first[v][l] * second[w][l]);
            }

            pearson += expected > 0 ? Math.Pow(observed - expected, 2) / expected : 0;
            ratio += observed > 0 ? 2 * observed * Math.Log(observed / expected) : 0;
        }

        return (pearson * _weight / _squares, ratio * _weight / _squares);
    }
}
