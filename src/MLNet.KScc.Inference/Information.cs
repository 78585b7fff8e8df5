namespace MLNet.KScc.Inference;

/// <summary>
/// Sums, over the rows, what the standard errors need. It takes derivatives by the logarithm of every probability as if
/// each were free, since a row then touches only those of its own answers. <see cref="Covariance"/> adds the
/// constraints.
/// </summary>
internal sealed class Information(Mixture mixture)
{
    /// <summary>A class with a lower probability than this adds nothing to a row's sums.</summary>
    private const double Negligible = 1e-12;

    private readonly int _size = mixture.Probabilities.Length;

    /// <summary>
    /// Minus the second derivatives, and the products of the first. Only the upper triangles are filled.
    /// </summary>
    private readonly double[] _curvature = Square(mixture), _products = Square(mixture);

    /// <summary>By assigned class and true class, the derivatives of the summed posterior probability.</summary>
    private readonly double[] _shifts = new double[mixture.Classes * mixture.Classes * mixture.Probabilities.Length];

    private readonly Term[] _terms = new Term[mixture.Classes * (mixture.Codes.Length + 1)];
    private double _weight, _squares;

    /// <summary>The first derivatives, which are the expected counts.</summary>
    public double[] Counts { get; } = new double[mixture.Probabilities.Length];

    /// <summary>How many people a weight of 1 is worth.</summary>
    public double PeopleForAWeight => _weight / _squares;

    public Matrix Curvature => Symmetric(_curvature);

    public Matrix Products => Symmetric(_products);

    /// <summary>A column for each assigned class and, within it, each true class.</summary>
    public Matrix Shifts => Matrix.Build.Dense(_size, mixture.Classes * mixture.Classes, _shifts);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(ReadOnlySpan<int> codes, ReadOnlySpan<double> posterior, int assigned, double weight, double square)
    {
        (_weight, _squares) = (_weight + weight, _squares + square);
        int count = 0, classes = mixture.Classes;
        for (int item = -1; item < codes.Length; item++)
        {
            if (item >= 0 && codes[item] < 0)
                continue;
            var (first, exponent) =
                item < 0 ? (0, 1) : (mixture.Starts[item] + (codes[item] * classes), mixture.Weights[item]);
            for (int l = 0; l < classes; l++)
            {
                if (posterior[l] > Negligible)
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
