namespace MLNet.KScc.Inference;

/// <summary>The table of every two columns, from which the bivariate residuals follow.</summary>
internal sealed class PairCounts
{
    /// <summary>The usual limit of a residual: the 95th percentile of chi-square on one degree of freedom.</summary>
    private const double Usual = 3.84;

    /// <summary>
    /// Among more pairs than this, some would pass that limit by chance, so the level is divided among them.
    /// </summary>
    private const int FewPairs = 10;

    private readonly SoftClasses _classes;
    private readonly int[] _starts, _items, _given;
    private readonly int[][] _categoryOf;
    private readonly double[] _counts;
    private double _weight, _squares;

    public PairCounts(SoftClasses classes)
    {
        var columns = classes.Columns;
        (_classes, _starts, _given) = (classes, new int[columns.Count + 1], new int[columns.Count]);
        (_items, _categoryOf) = (
            [.. columns.Select(column => column.Item)],
            [.. columns.Select(column => column.CategoryOf.ToArray())]
        );
        for (int j = 0; j < columns.Count; j++)
            _starts[j + 1] = _starts[j] + columns[j].Categories.Count;
        _counts = new double[_starts[^1] * _starts[^1]];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(ReadOnlySpan<int> codes, double weight, double square)
    {
        (_weight, _squares) = (_weight + weight, _squares + square);
        int count = 0;
        for (int j = 0; j < _items.Length; j++)
        {
            if (codes[_items[j]] >= 0)
                _given[count++] = _starts[j] + _categoryOf[j][codes[_items[j]]];
        }

        for (int a = 0; a < count; a++)
        {
            var line = _counts.AsSpan(_given[a] * _starts[^1], _starts[^1]);
            foreach (int other in _given.AsSpan(a + 1, count - a - 1))
                line[other] += weight;
        }
    }

    /// <summary>
    /// From the largest down. Two columns that are joined have none.
    /// </summary>
    public BivariateResidual[] Residuals()
    {
        var columns = _classes.Columns;
        double[][][] probabilities = [.. columns.Select(Probabilities)];
        var pairs = (
            from a in Enumerable.Range(0, columns.Count)
            from b in Enumerable.Range(a + 1, columns.Count - a - 1)
            where _items[a] != _items[b] && columns[a].Categories.Count > 1 && columns[b].Categories.Count > 1
            select (a, b)
        ).ToArray();
        double level = pairs.Length > FewPairs ? 0.05 / pairs.Length : 0.05;
        return
        [
            .. pairs
                .Select(pair => Residual(pair.a, pair.b, probabilities, level))
                .OrderByDescending(residual => residual.Value),
        ];
    }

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

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private BivariateResidual Residual(int a, int b, double[][][] probabilities, double level)
    {
        var (first, second) = (probabilities[a], probabilities[b]);
        double Observed(int v, int w) =>
            _counts[((_starts[a] + v) * _starts[^1]) + _starts[b] + w] * _weight / _squares;
        double rows = 0,
            pearson = 0,
            ratio = 0;
        for (int cell = 0; cell < first.Length * second.Length; cell++)
            rows += Observed(cell / second.Length, cell % second.Length);
        for (int cell = 0; cell < first.Length * second.Length; cell++)
        {
            var (v, w) = Math.DivRem(cell, second.Length);
            double expected = 0, observed = Observed(v, w);
            for (int l = 0; l < _classes.Shares.Count; l++)
                expected += rows * _classes.Shares[l] * first[v][l] * second[w][l];
            pearson += expected > 0 ? Math.Pow(observed - expected, 2) / expected : 0;
            ratio += observed > 0 ? 2 * observed * Math.Log(observed / expected) : 0;
        }

        // One row with two rare answers can make Pearson's statistic huge, but not the likelihood ratio.
        int freedom = (first.Length - 1) * (second.Length - 1);
        return new BivariateResidual
        {
            Columns = [_classes.Columns[a].Name, _classes.Columns[b].Name],
            Value = Math.Round(pearson / freedom, 5),
            DegreesOfFreedom = freedom,
            IsLarge = pearson / freedom > Usual && Statistics.ChiSquareTail(Math.Min(pearson, ratio), freedom) < level,
        };
    }
}
