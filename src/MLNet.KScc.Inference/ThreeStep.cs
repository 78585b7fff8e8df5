namespace MLNet.KScc.Inference;

/// <summary>
/// Vermunt's (2010) three-step method for predicting the latent class from other columns. It is a multinomial logistic
/// regression of the true class, which is observed only through the assigned class and the known probabilities of
/// misclassification. The standard errors are robust (sandwich) errors.
/// </summary>
/// <remarks>
/// The sandwich is too small if a small class happens to lack the heavy weights or extreme values that it could have
/// had. So p-values and intervals use the larger of it and its expected value under the fitted regression.
/// </remarks>
internal sealed class ThreeStep(Design design, List<Design.Term> terms, Matrix chances)
{
    private const int MaxCoefficients = 300;
    private const int MaxNewtonSteps = 200;

    /// <summary>
    /// A penalty that is far too small to affect an ordinary estimate, but keeps a coefficient finite if it would
    /// otherwise diverge.
    /// </summary>
    private const double RidgePenalty = 1e-7;

    /// <summary>
    /// A coefficient whose standard error is above this has diverged, and is not reported. The error is on the logit
    /// scale, for one category or for one standard deviation of a numeric predictor.
    /// </summary>
    private const double MaxStandardError = 30;

    private readonly Design _design = design;
    private readonly List<Design.Term> _terms = terms;
    private readonly double[][] _chances = chances.ToColumnArrays();

    /// <summary>The number of classes besides class 1, which is the reference.</summary>
    private readonly int _others = chances.RowCount - 1;

    /// <summary>The number of coefficients: one for each term in each of those classes.</summary>
    private readonly int _size = CheckedSize((chances.RowCount - 1) * terms.Count);

    private readonly double[][] _rows = Matrix
        .Build.DenseOfColumnVectors(terms.Select(term => term.Values))
        .ToRowArrays();

    /// <summary>
    /// Survey weights may have any scale. Multiplying them by this factor makes them add up to the effective number of
    /// people.
    /// </summary>
    private readonly double _people = design.Rows.Sum(row => row.Weight) / design.Rows.Sum(row => row.Square);

    public PredictorEffect[] Run(List<KSccNotice> notices, CancellationToken cancellation)
    {
        var (logits, sums) = Maximise(cancellation);

        // The terms were centred and scaled for the fit. This matrix converts the coefficients back to the data's own
        // units.
        int count = _terms.Count;
        var units = Matrix
            .Build.DenseIdentity(_others)
            .KroneckerProduct(Matrix.Build.Dense(count, count, (a, b) => (
                        a == b ? 1
                        : a == 0 ? -_terms[b].Centre
                        : 0
                    ) / _terms[b].Scale));
        var bread = Statistics.Inverse(sums.Curvature, 1e14);
        var coefficients = units * logits;
        Vector? Errors(Matrix products) =>
            bread is null ? null : (units * bread * products * bread * units.Transpose()).Diagonal().PointwiseSqrt();
        var errors = Errors(sums.Products);
        var expectedErrors = Errors(ExpectedProducts(logits, cancellation));
        bool IsFinite(int i) => bread?[i, i] < MaxStandardError * MaxStandardError;
        PredictorEffect Effect(int term, int other)
        {
            int i = (other * count) + term;
            double value = Statistics.Rounded(coefficients[i]);
            double error = errors?[i] ?? 0;
            double cautious = Math.Max(error, expectedErrors?[i] ?? 0);
            double reach = Statistics.Z95 * cautious;
            double statistic = Math.Pow(value / cautious, 2);
            bool isKnown =
                IsFinite(i)
                && error > 0
                && (term > 0 || Enumerable.Range(0, count).All(b => _terms[b].Centre == 0 || IsFinite(i + b)));
            return new PredictorEffect
            {
                Name = _terms[term].Name,
                Label = _terms[term].Label,
                Cluster = other + 2,
                Coefficient = isKnown ? Statistics.Estimate(value, error, value - reach, value + reach) : null,
                PValue = isKnown ? Statistics.Rounded(Statistics.ChiSquareTail(statistic, 1)) : null,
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
                    $"There is separation: some class has next to nobody on one side of {Sentences.List(lost.Select(term => term.Name))}, so that odds ratio is 0 or infinite, and is not given. Merge categories, or drop the predictor.",
                    lost.Select(term => term.Source).Distinct()
                )
            );
        return effects;
    }

    private static int CheckedSize(int size) =>
        size <= MaxCoefficients
            ? size
            : throw new ArgumentException(
                $"The predictors need {size} coefficients, and the limit is {MaxCoefficients}. Name fewer."
            );

    /// <summary>
    /// Maximises the likelihood by Newton's method, halving any step that does not improve it. Where the likelihood is
    /// not concave, the outer products of the rows' gradients replace the matrix of second derivatives.
    /// </summary>
    private (Vector Logits, Sums Sums) Maximise(CancellationToken cancellation)
    {
        var logits = Vector.Build.Dense(_size);
        var sums = Measure(logits, withDerivatives: true, cancellation);
        for (int step = 0; step < MaxNewtonSteps; step++)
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
            double[] x = _rows[row];
            var (assigned, weight, square) = _design.Rows[row];
            weight *= _people;
            square = square * _people * _people;
            WritePrior(beta, x, prior);
            double seen = 0;
            for (int l = 0; l <= _others; l++)
                seen += posterior[l] = prior[l] * _chances[assigned][l];
            value += weight * Math.Log(seen);
            for (int l = 0; l <= _others; l++)
                posterior[l] /= seen;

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
                    AddBlock(curvature, l, m, x, bend);
                    AddBlock(products, l, m, x, both);
                }
            }
        }

        return new(
            value - (RidgePenalty / 2 * (logits * logits)),
            Vector.Build.Dense(slopes) - (RidgePenalty * logits),
            Matrix.Build.Dense(_size, _size, curvature) + Matrix.Build.DenseDiagonal(_size, RidgePenalty),
            Matrix.Build.Dense(_size, _size, products)
        );
    }

    /// <summary>
    /// The summed outer products of the rows' gradients, each averaged over the classes that the row might have been
    /// assigned to.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Matrix ExpectedProducts(Vector logits, CancellationToken cancellation)
    {
        var products = new double[_size * _size];
        var prior = new double[_others + 1];
        var seen = new double[_others + 1];
        for (int row = 0; row < _rows.Length; row++)
        {
            cancellation.ThrowIfCancellationRequested();
            WritePrior(logits.AsArray(), _rows[row], prior);
            for (int assigned = 0; assigned <= _others; assigned++)
            {
                seen[assigned] = 0;
                for (int l = 0; l <= _others; l++)
                    seen[assigned] += prior[l] * _chances[assigned][l];
            }

            double square = _design.Rows[row].Square * _people * _people;
            for (int l = 1; l <= _others; l++)
            {
                for (int m = 1; m <= _others; m++)
                {
                    double ratio = 0;
                    for (int assigned = 0; assigned <= _others; assigned++)
                        ratio += _chances[assigned][l] * _chances[assigned][m] / seen[assigned];
                    AddBlock(products, l, m, _rows[row], square * prior[l] * prior[m] * (ratio - 1));
                }
            }
        }

        return Matrix.Build.Dense(_size, _size, products);
    }

    /// <summary>Writes the probability of each class that the regression gives a row with the terms x.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void WritePrior(double[] beta, double[] x, double[] prior)
    {
        double total = 0;
        for (int l = 0; l <= _others; l++)
        {
            double logit = 0;
            for (int a = 0; l > 0 && a < x.Length; a++)
                logit += beta[((l - 1) * x.Length) + a] * x[a];
            total += prior[l] = Math.Exp(Math.Clamp(logit, -300, 300));
        }

        for (int l = 0; l <= _others; l++)
            prior[l] /= total;
    }

    /// <summary>Adds a multiple of the outer product of x to a matrix's block for the classes l and m.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddBlock(double[] matrix, int l, int m, double[] x, double factor)
    {
        for (int a = 0; a < x.Length; a++)
        {
            int start = ((((l - 1) * x.Length) + a) * _size) + ((m - 1) * x.Length);
            for (int b = 0; x[a] != 0 && b < x.Length; b++)
                matrix[start + b] += factor * x[a] * x[b];
        }
    }

    /// <summary>
    /// The penalised log-likelihood, its gradient, its negated matrix of second derivatives, and the summed outer
    /// products of the rows' gradients.
    /// </summary>
    private sealed record Sums(double Value, Vector Slopes, Matrix Curvature, Matrix Products);
}
