namespace MLNet.KScc.Inference;

/// <summary>
/// The robust (sandwich) covariance matrix of a latent class model's estimates. The model's probabilities come in sets
/// that each add up to 1, and a place is the index of a probability in the <see cref="Mixture"/>. The parameters are
/// the logits of each set's probabilities against the set's largest. A probability at the boundary, which means
/// practically 0, is held fixed.
/// </summary>
internal sealed class Covariance
{
    /// <summary>
    /// A probability is treated as 0 (at the boundary) if it is below this value and its expected count is below ten
    /// times this value, that is, below 0.01 people.
    /// </summary>
    private const double MinFreeProbability = 1e-3;

    /// <summary>
    /// The largest variance inflation factor of a model that counts as identified. Beyond it, a direction in which the
    /// likelihood is flat cannot be told from the error left by EM's incomplete convergence.
    /// </summary>
    private const double MaxVarianceInflation = 1e6;

    /// <summary>
    /// <see cref="CanBeIdentified"/> assumes "yes" for a model with more possible answer patterns (combinations of
    /// answers) than this. Each pattern gives one equation, so only a model with few patterns can have too few.
    /// </summary>
    private const int MaxPatternsToCheck = 1024;

    private readonly double[] _probabilities;
    private readonly (int Place, int[] Set)[] _free;
    private readonly Dictionary<int, int> _parameterOf;
    private readonly Matrix? _matrix;

    /// <param name="mixture">The estimates.</param>
    /// <param name="sums">The derivatives of the log-likelihood at those estimates.</param>
    /// <param name="peoplePerWeight">
    /// The effective number of people that a weight of 1 stands for: the sum of the weights over the sum of their
    /// squares.
    /// </param>
    public Covariance(Mixture mixture, Information sums, double peoplePerWeight)
        : this(mixture, sums, peoplePerWeight, MinFreeProbability, MaxVarianceInflation) { }

    private Covariance(Mixture mixture, Information sums, double peoplePerWeight, double boundary, double mostInflated)
    {
        double[] p = _probabilities = mixture.Probabilities;
        bool IsInside(int place) => p[place] >= boundary || sums.Counts[place] * peoplePerWeight >= 10 * boundary;
        _free =
        [
            .. mixture.Sets.SelectMany(set =>
                set.Where(IsInside).OrderByDescending(place => p[place]).Skip(1).Select(place => (place, set))
            ),
        ];
        _parameterOf = _free.Select((parameter, i) => (parameter.Place, i)).ToDictionary();
        IsIdentified = _free is [];
        if (IsIdentified)
            return;
        var information = Constrained(Constrained(sums.Curvature).Transpose());
        foreach (var (place, set) in _free)
        {
            double count = set.Sum(other => sums.Counts[other]);
            foreach (int other in set.Where(_parameterOf.ContainsKey))
                information[_parameterOf[place], _parameterOf[other]] +=
                    count * p[place] * ((other == place ? 1 : 0) - p[other]);
        }

        var bread = Statistics.Inverse(information, mostInflated);
        _matrix = bread?.Multiply(Constrained(Constrained(sums.Products).Transpose())).Multiply(bread);
        IsIdentified = bread is not null;
    }

    /// <summary>
    /// Whether the estimates are locally unique: the likelihood falls in every direction away from them.
    /// </summary>
    public bool IsIdentified { get; }

    /// <summary>
    /// Whether any data at all could identify a model with this many classes and these variables. For example, three
    /// classes of four yes/no variables are never identified, although the model has fewer parameters than answer
    /// patterns. Holding a fitted probability fixed at 0 could hide the problem, so the information matrix is checked
    /// at random probabilities instead of the fitted ones.
    /// </summary>
    /// <param name="classes">The number of classes.</param>
    /// <param name="answers">How many answers each variable has.</param>
    public static bool CanBeIdentified(int classes, int[] answers)
    {
        if (classes == 1 || answers.Count(codes => codes > 1) < 3)
            return classes == 1;
        if (answers.Aggregate(1.0, (all, codes) => all * codes) > MaxPatternsToCheck)
            return true;
        var random = new SplitMix(0, 0);
        double[] Drawn(int count)
        {
            double[] parts = [.. Enumerable.Range(0, count).Select(_ => 0.02 + Math.Pow(random.NextDouble(), 3))];
            return Array.ConvertAll(parts, part => part / parts.Sum());
        }

        var other = new Mixture(
            Drawn(classes),
            [.. answers.Select(codes => (1.0, Enumerable.Range(0, classes).Select(_ => Drawn(codes)).ToArray()))]
        );
        var sums = new Information(other);
        var posterior = new double[classes];
        IEnumerable<int[]> patterns = [[]];
        foreach (int codes in answers)
            patterns = patterns.SelectMany(first => Enumerable.Range(0, codes).Select(code => (int[])[.. first, code]));
        foreach (int[] pattern in patterns)
        {
            double probability = Math.Exp(other.Posterior(pattern, posterior));
            sums.Add(pattern, posterior, 0, probability, probability);
        }

        return new Covariance(other, sums, peoplePerWeight: 1, boundary: 0, mostInflated: 1e11).IsIdentified;
    }

    /// <summary>
    /// The variance of the sum of some probabilities of one set. It is null if the sum is fixed at 0 or 1, or the model
    /// is not identified.
    /// </summary>
    public double? Variance(int[] set, int[] some)
    {
        double sum = some.Sum(place => _probabilities[place]);
        int inside = set.MaxBy(place => _probabilities[place]);
        bool Varies(IEnumerable<int> places) => places.Any(place => place == inside || _parameterOf.ContainsKey(place));
        if (_matrix is null || !Varies(some) || !Varies(set.Except(some)))
            return null;
        var slopes = set.Where(_parameterOf.ContainsKey)
            .Select(place =>
                (Index: _parameterOf[place], Value: _probabilities[place] * ((some.Contains(place) ? 1 : 0) - sum))
            )
            .ToArray();
        return slopes.Sum(a => slopes.Sum(b => a.Value * b.Value * _matrix[a.Index, b.Index]));
    }

    /// <summary>
    /// The covariance of some functions of the estimates, by the delta method. Each column of
    /// <paramref name="derivatives"/> holds one function's derivatives with respect to the logarithm of every
    /// probability.
    /// </summary>
    public Matrix? Of(Matrix derivatives) =>
        _matrix is not null && Constrained(derivatives) is var slopes
            ? slopes.TransposeThisAndMultiply(_matrix * slopes)
            : null;

    /// <summary>
    /// Applies the chain rule. It turns derivatives with respect to the logarithm of every probability (a row for each)
    /// into derivatives with respect to the parameters, which respect that each set adds up to 1.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Matrix Constrained(Matrix derivatives)
    {
        var result = Matrix.Build.Dense(_free.Length, derivatives.ColumnCount);
        for (int column = 0; column < result.ColumnCount; column++)
        {
            double sum = 0;
            for (int i = 0; i < _free.Length; i++)
            {
                var (place, set) = _free[i];
                if (i == 0 || set != _free[i - 1].Set)
                {
                    sum = 0;
                    foreach (int other in set)
                        sum += derivatives.At(other, column);
                }

                result.At(i, column, derivatives.At(place, column) - (_probabilities[place] * sum));
            }
        }

        return result;
    }
}
