namespace MLNet.KScc.Inference;

/// <summary>
/// Vermunt's (2010) three-step method: a multinomial logistic regression of the true class, which is seen only through
/// the assigned class and the known chances of a wrong assignment. The errors are the sandwich's.
/// </summary>
internal sealed class ThreeStep
{
    private const int MostCoefficients = 300;
    private const int MostSteps = 200;

    /// <summary>A penalty far too small to move an estimate. It keeps one finite that would run off for ever.</summary>
    private const double Ridge = 1e-7;

    /// <summary>A logit with a greater error than this, for a category or a standard deviation, has run off.</summary>
    private const double MostError = 30;

    private readonly Design _design;
    private readonly List<Design.Term> _terms;
    private readonly double[][] _rows, _chances;
    private readonly int _others, _size;

    /// <summary>Survey weights may have any scale, so they are brought to that of people.</summary>
    private readonly double _people;

    public ThreeStep(Design design, List<Design.Term> terms, Matrix chances)
    {
        (_design, _terms, _chances, _others) = (design, terms, chances.ToColumnArrays(), chances.RowCount - 1);
        _size = _others * terms.Count;
        if (_size > MostCoefficients)
            throw new ArgumentException(
                $"The predictors need {_size} coefficients, and the limit is {MostCoefficients}. Name fewer."
            );
        _rows = Matrix.Build.DenseOfColumnVectors(terms.Select(term => term.Values)).ToRowArrays();
        _people = design.Rows.Sum(row => row.Weight) / design.Rows.Sum(row => row.Square);
    }

    public PredictorEffect[] Run(List<KSccNotice> notices, CancellationToken cancellation)
    {
        var (logits, sums) = Maximise(cancellation);

        // From the centred and scaled terms back to the data's own units.
        int count = _terms.Count;
        var units = Matrix
            .Build.DenseIdentity(_others)
            .KroneckerProduct(Matrix.Build.Dense(count, count, (a, b) => (
                        a == b ? 1
                        : a == 0 ? -_terms[b].Centre
                        : 0
                    ) / _terms[b].Scale));
        var bread = Statistics.Inverse(sums.Curvature, 1e14);
        var (coefficients, covariance) = (
            units * logits,
            bread is null ? null : units * bread * sums.Products * bread * units.Transpose()
        );
        bool IsFinite(int i) => bread?[i, i] < MostError * MostError;
        PredictorEffect Effect(int term, int other)
        {
            int i = (other * count) + term;
            double value = Statistics.Rounded(coefficients[i]),
                error = Math.Sqrt(covariance?[i, i] ?? 0);
            bool isKnown =
                IsFinite(i)
                && error > 0
                && (term > 0 || Enumerable.Range(0, count).All(b => _terms[b].Centre == 0 || IsFinite(i + b)));
            return new PredictorEffect
            {
                Name = _terms[term].Name,
                Label = _terms[term].Label,
                Cluster = other + 2,
                Coefficient = isKnown
                    ? Statistics.Estimate(value, error, value - (Statistics.Z * error), value + (Statistics.Z * error))
                    : null,
                PValue = isKnown ? Statistics.Rounded(Statistics.ChiSquareTail(Math.Pow(value / error, 2), 1)) : null,
            };
        }

        PredictorEffect[] effects =
        [
            .. from term in Enumerable.Range(0, count)
            from other in Enumerable.Range(0, _others)
            select Effect(term, other),
        ];
        var lost = _terms.Where(
            (_, term) =>
                term > 0 && effects.Skip(term * _others).Take(_others).Any(effect => effect.Coefficient is null)
        );
        if (lost.Any())
            notices.Add(
                new(
                    NoticeKind.Separation,
                    $"There is separation: some class has next to nobody on one side of {Sentences.List([.. lost.Select(term => term.Name)])}, so that odds ratio is 0 or infinite, and is not given. Merge categories, or drop the predictor.",
                    lost.Select(term => term.Source).Distinct()
                )
            );
        return effects;
    }

    /// <summary>
    /// Newton's method. Where the likelihood is not concave, the products of the scores give the direction.
    /// </summary>
    private (Vector Logits, Sums Sums) Maximise(CancellationToken cancellation)
    {
        var logits = Vector.Build.Dense(_size);
        var sums = Measure(logits, withDerivatives: true, cancellation);
        for (int step = 0; step < MostSteps; step++)
        {
            var inverse = Statistics.Inverse(sums.Curvature, 1e14)
                ?? (sums.Products + Matrix.Build.DenseDiagonal(_size, 1e-3)).Inverse();
            var direction = inverse * sums.Slopes;
            if (direction * sums.Slopes < 1e-11)
                break;
            direction /= Math.Max(1, direction.InfinityNorm() / 3);
            while (
                direction.InfinityNorm() > 1e-9
                && !(Measure(logits + direction, withDerivatives: false, cancellation).Value > sums.Value)
            )
                direction /= 2;
            if (direction.InfinityNorm() <= 1e-9)
                break;
            logits += direction;
            sums = Measure(logits, withDerivatives: true, cancellation);
        }

        return (logits, sums);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Sums Measure(Vector logits, bool withDerivatives, CancellationToken cancellation)
    {
        int count = _terms.Count;
        double[] beta = logits.AsArray(), prior = new double[_others + 1], posterior = new double[_others + 1],
            slopes = new double[_size], curvature = new double[_size * _size], products = new double[_size * _size];
        double value = 0;
        for (int row = 0; row < _rows.Length; row++)
        {
            cancellation.ThrowIfCancellationRequested();
            var (x, (assigned, weight, square)) = (_rows[row], _design.Rows[row]);
            (weight, square) = (weight * _people, square * _people * _people);
            double total = 0, seen = 0;
            for (int l = 0; l <= _others; l++)
            {
                double logit = 0;
                for (int a = 0; l > 0 && a < count; a++)
                    logit += beta[((l - 1) * count) + a] * x[a];
                total += prior[l] = Math.Exp(Math.Clamp(logit, -300, 300));
                seen += posterior[l] = prior[l] * _chances[assigned][l];
            }

            value += weight * Math.Log(seen / total);
            for (int l = 0; l <= _others; l++)
                (prior[l], posterior[l]) = (prior[l] / total, posterior[l] / seen);
            for (int l = 1; withDerivatives && l <= _others; l++)
            {
                double score = posterior[l] - prior[l];
                for (int a = 0; a < count; a++)
                    slopes[((l - 1) * count) + a] += weight * score * x[a];
                for (int m = 1; m <= _others; m++)
                {
                    double bend =
                            weight * ((posterior[l] * posterior[m]) - (prior[l] * prior[m]) - (l == m ? score : 0)),
                        both = square * score * (posterior[m] - prior[m]);
                    for (int a = 0; a < count; a++)
                    {
                        for (
                            int b = 0, at = ((((l - 1) * count) + a) * _size) + ((m - 1) * count);
                            x[a] != 0 && b < count;
                            b++
                        )
                        {
                            curvature[at + b] += bend * x[a] * x[b];
                            products[at + b] += both * x[a] * x[b];
                        }
                    }
                }
            }
        }

        return new(
            value - (Ridge / 2 * (logits * logits)),
            Vector.Build.Dense(slopes) - (Ridge * logits),
            Matrix.Build.Dense(_size, _size, curvature) + Matrix.Build.DenseDiagonal(_size, Ridge),
            Matrix.Build.Dense(_size, _size, products)
        );
    }

    /// <summary>
    /// The log-likelihood, its first derivatives, minus its second, and the products of the rows' first.
    /// </summary>
    private sealed record Sums(double Value, Vector Slopes, Matrix Curvature, Matrix Products);
}
