namespace MLNet.KScc.Inference;

/// <summary>
/// Sums over the rows the derivatives of the log-likelihood that the standard errors need. Derivatives are taken with
/// respect to the logarithm of every probability, as if the probabilities need not add up to 1, because a row then
/// affects only the probabilities of its own answers. <see cref="Covariance"/> applies the constraints afterwards.
/// </summary>
internal sealed class Information(Mixture mixture)
{
    /// <summary>A class whose posterior probability for a row is below this is skipped in that row's sums.</summary>
    private const double MinPosterior = 1e-12;

    private readonly int _size = mixture.Probabilities.Length;

    /// <summary>
    /// The negated matrix of second derivatives, and the summed outer products of the rows' first derivatives. Both are
    /// symmetric, so only their upper triangles are filled.
    /// </summary>
    private readonly double[] _curvature = Square(mixture), _products = Square(mixture);

    /// <summary>
    /// For each assigned class and true class, the derivatives of the summed posterior probability. They show how
    /// errors in the estimates carry over to the <see cref="Classification"/> table.
    /// </summary>
    private readonly double[] _shifts = new double[mixture.Classes * mixture.Classes * mixture.Probabilities.Length];

    private readonly Term[] _terms = new Term[mixture.Classes * (mixture.Codes.Length + 1)];

    /// <summary>The first derivatives, which are the expected counts.</summary>
    public double[] Counts { get; } = new double[mixture.Probabilities.Length];

    public Matrix Curvature => Symmetric(_curvature);

    public Matrix Products => Symmetric(_products);

    /// <summary>
    /// The derivatives in <see cref="_shifts"/> as a matrix, with a row for each probability, and a column for each
    /// pair of assigned and true class.
    /// </summary>
    public Matrix Shifts => Matrix.Build.Dense(_size, mixture.Classes * mixture.Classes, _shifts);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(ReadOnlySpan<int> codes, ReadOnlySpan<double> posterior, int assigned, double weight, double square)
    {
        int count = 0, classes = mixture.Classes;
        for (int item = -1; item < codes.Length; item++)
        {
            if (item >= 0 && codes[item] < 0)
                continue;
            var (first, exponent) =
                item < 0 ? (0, 1) : (mixture.Starts[item] + (codes[item] * classes), mixture.Weights[item]);
            for (int l = 0; l < classes; l++)
            {
                if (posterior[l] > MinPosterior)
                    _terms[count++] = new(first + l, l, exponent, exponent * posterior[l]);
            }
        }

        for (int a = 0; a < count; a++)
        {
            var (place, own, _, score) = _terms[a];
            Counts[place] += weight * score;
            for (int l = 0; l < classes; l++)
                _shifts[(((assigned * classes) + l) * _size) + place] +=
                    weight * score * ((l == own ? 1 : 0) - posterior[l]);
            Span<double> curvature = _curvature.AsSpan(place * _size, _size),
                products = _products.AsSpan(place * _size, _size);
            foreach (ref readonly var other in _terms.AsSpan(a, count - a))
            {
                curvature[other.Place] += weight * score * (other.Score - (other.Class == own ? other.Exponent : 0));
                products[other.Place] += square * score * other.Score;
            }
        }
    }

    private static double[] Square(Mixture mixture) =>
        new double[mixture.Probabilities.Length * mixture.Probabilities.Length];

    private Matrix Symmetric(double[] upper) =>
        Matrix.Build.Dense(_size, _size, (a, b) => upper[(Math.Min(a, b) * _size) + Math.Max(a, b)]);

    private readonly record struct Term(int Place, int Class, double Exponent, double Score);
}
