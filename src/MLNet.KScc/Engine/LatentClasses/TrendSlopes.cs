namespace MLNet.KScc.Engine.LatentClasses;

/// <summary>
/// The maximisation step of the EM algorithm for a model without groups, in which one normally distributed trait
/// influences every column. The trait is approximated by a few evenly spaced values, called steps, which EM treats as
/// classes. A category's log probability is a linear function of the trait, with a height and a slope. Each run of EM
/// needs its own instance.
/// </summary>
/// <remarks>
/// A rating column has one slope, which is multiplied by each point's place on the scale. Any other column has a slope
/// for each category.
/// </remarks>
internal sealed class TrendSlopes(Domain domain)
{
    public const int Steps = 11;

    /// <summary>The distance between two steps, in standard deviations of the trait.</summary>
    private const double StepSpacing = 0.55;

    private const double MaxSlope = 24;

    private static readonly double[] Traits =
    [
        .. Enumerable.Range(0, Steps).Select(l => (l - (Steps / 2)) * StepSpacing),
    ];

    /// <summary>The share of the rows at each step, which follows the normal distribution.</summary>
    private static readonly double[] StepShares = Arrays.Shares(
        Array.ConvertAll(Traits, trait => Math.Exp(-trait * trait / 2))
    );

    private readonly Domain _domain = domain;

    /// <summary>
    /// For each category, a number in proportion to its probability at the middle step, and the slope of its log
    /// probability over the trait.
    /// </summary>
    private readonly double[] _heights = new double[domain.Entries];
    private readonly double[] _slopes = new double[domain.Entries];

    /// <summary>Sets the first slopes, and returns a run of EM that starts from them.</summary>
    /// <param name="two">
    /// A fit of two classes. The first slopes are set so that the trait runs from one class to the other.
    /// </param>
    public EmRun Start(ClusterTable two)
    {
        for (int j = 0; j < _domain.Columns.Length; j++)
        {
            var column = _domain.Columns[j];
            int first = _domain.Offsets[j];
            column.Shares.CopyTo(_heights, first);
            for (int entry = first; entry < first + column.Categories; entry++)
                _slopes[entry] = Math.Clamp(Math.Log(two[entry, 1] / two[entry, 0]) / 2, -1, 1);
            if (column.Scale is not { IsRating: true, Points: var points })
                continue;
            double rise = (_slopes[first + points[^1]] - _slopes[first + points[0]]) / (points.Length - 1);
            for (int c = 0; c < points.Length; c++)
                _slopes[first + points[c]] = rise * (c - ((points.Length - 1) / 2.0));
        }

        var start = new ClusterTable(_domain, Steps);
        for (int j = 0; j < _domain.Columns.Length; j++)
            Write(j, start);
        StepShares.CopyTo(start.Sizes);
        return new EmRun(start, Estimate);
    }

    [MethodImpl(Hot.Loop)]
    private void Estimate(ClusterTable counts, ClusterTable probabilities)
    {
        Span<double> totals = stackalloc double[Steps];
        for (int j = 0; j < _domain.Columns.Length; j++)
        {
            var column = _domain.Columns[j];
            int first = _domain.Offsets[j];
            totals.Clear();
            for (int entry = first; entry < first + column.Categories; entry++)
            {
                for (int l = 0; l < Steps; l++)
                    totals[l] += counts[entry, l];
            }

            Write(j, probabilities);
            if (column.Weight == 0)
                continue;
            int[] points = column.Scale.IsRating ? column.Scale.Points : [];
            if (points.Length > 0)
                TurnRating(first, points, counts, probabilities, totals);
            for (int v = 0; v < column.Categories; v++)
            {
                if (Array.IndexOf(points, v) < 0)
                    Turn(first + v, 1 - (1.0 / column.Categories), counts, probabilities, totals);
            }

            // With the new slopes, rescale the heights so that each category's predicted count matches its observed
            // count.
            Write(j, probabilities);
            for (int v = 0; v < column.Categories; v++)
                _heights[first + v] *=
                    (Lanes.Sum(counts.Entry(first + v)) + column.Shares[v])
                    / (Lanes.Dot(probabilities.Entry(first + v), totals) + probabilities[first + v, Steps / 2]);
            Write(j, probabilities);
        }

        StepShares.CopyTo(probabilities.Sizes);
    }

    /// <summary>
    /// A Newton step for one category's slope. All of the column's slopes are updated at once, so each takes only the
    /// fraction <paramref name="part"/> of its step, to avoid overshooting.
    /// </summary>
    [MethodImpl(Hot.Loop)]
    private void Turn(int entry, double part, ClusterTable counts, ClusterTable probabilities, Span<double> totals)
    {
        var line = default(Line);
        for (int l = 0; l < Steps; l++)
        {
            double p = probabilities[entry, l];
            line.Add(Traits[l], counts[entry, l] - (totals[l] * p), totals[l] * p * (1 - p));
        }

        Move(entry, part * line.Step(_slopes[entry]), line.Centre);
    }

    [MethodImpl(Hot.Loop)]
    private void TurnRating(
        int first,
        int[] points,
        ClusterTable counts,
        ClusterTable probabilities,
        Span<double> totals
    )
    {
        var line = default(Line);
        double middle = (points.Length - 1) / 2.0;
        for (int l = 0; l < Steps; l++)
        {
            double observed = 0,
                mean = 0,
                square = 0;
            for (int c = 0; c < points.Length; c++)
            {
                double p = probabilities[first + points[c], l];
                observed += (c - middle) * counts[first + points[c], l];
                mean += (c - middle) * p;
                square += (c - middle) * (c - middle) * p;
            }

            line.Add(Traits[l], observed - (totals[l] * mean), totals[l] * (square - (mean * mean)));
        }

        double step = line.Step(_slopes[first + points[^1]] / middle);
        for (int c = 0; c < points.Length; c++)
            Move(first + points[c], step * (c - middle), line.Centre);
    }

    /// <summary>
    /// Changes a category's slope, and adjusts its height so that its probability stays the same at
    /// <paramref name="centre"/>, the trait at which it is estimated best.
    /// </summary>
    private void Move(int entry, double step, double centre)
    {
        if (Math.Abs(_slopes[entry] + step) > MaxSlope)
            return;
        _slopes[entry] += step;
        _heights[entry] *= Math.Exp(-step * centre);
    }

    [MethodImpl(Hot.Loop)]
    private void Write(int column, ClusterTable probabilities)
    {
        int first = _domain.Offsets[column],
            end = first + _domain.Columns[column].Categories;
        Span<double> sums = stackalloc double[Steps];
        for (int entry = first; entry < end; entry++)
        {
            double factor = Math.Exp(_slopes[entry] * StepSpacing),
                term = _heights[entry] * Math.Exp(_slopes[entry] * Traits[0]);
            for (int l = 0; l < Steps; l++, term *= factor)
                sums[l] += probabilities[entry, l] = term;
        }

        for (int entry = first; entry < end; entry++)
        {
            for (int l = 0; l < Steps; l++)
                probabilities[entry, l] = (probabilities[entry, l] / sums[l]) + MixtureMethod.MinProbability;
        }
    }

    /// <summary>The sums of a weighted least-squares line over the trait.</summary>
    private struct Line
    {
        private double _weight, _first, _second, _excess, _moment;

        public readonly double Centre => _first / (_weight + 1e-9);

        public void Add(double trait, double excess, double weight)
        {
            _weight += weight;
            _first += weight * trait;
            _second += weight * trait * trait;
            _excess += excess;
            _moment += excess * trait;
        }

        /// <summary>
        /// The Newton step for a slope. A standard normal prior keeps the slope of a rare category from growing without
        /// limit.
        /// </summary>
        public readonly double Step(double slope) =>
            Math.Clamp((_moment - (Centre * _excess) - slope) / (_second - (Centre * _first) + 1), -0.5, 0.5);
    }
}
