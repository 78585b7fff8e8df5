using System.Runtime.InteropServices;

namespace MLNet.KScc.Analysis;

/// <summary>The mean and the median of weighted numbers, in bounded memory.</summary>
/// <param name="origin">
/// Any one of the numbers. It is subtracted from each number before squaring, which avoids the loss of precision that
/// summing the squares of large numbers would cause.
/// </param>
internal sealed class Amounts(double origin)
{
    /// <summary>
    /// Once this many distinct values are stored for the median, further values are rounded to about four significant
    /// digits, to bound the memory.
    /// </summary>
    private const int MaxExactValues = 100_000;
    private const long RoundingMask = ~((1L << 39) - 1);

    private readonly Dictionary<double, double> _weights = [];
    private readonly (double Weight, double Squares)[] _moments = new (double, double)[3];
    private double _sum;

    public double? Mean => Total > 0 ? _sum / Total : null;

    /// <summary>
    /// The weighted median, or null if there are no numbers. If exactly half the weight lies on each side of a gap
    /// between two values, it is their midpoint.
    /// </summary>
    public double? Median
    {
        get
        {
            double[] values = [.. _weights.Keys.Order()];
            double passed = 0;
            for (int i = 0; i < values.Length; i++)
            {
                passed += _weights[values[i]];
                if (Math.Abs((2 * passed) - Total) <= 1e-12 * Total && i + 1 < values.Length)
                    return (values[i] + values[i + 1]) / 2;
                if (2 * passed > Total)
                    return values[i];
            }

            return null;
        }
    }

    public (double Least, double Most) Range => (_weights.Keys.Min(), _weights.Keys.Max());

    private double Total => _moments[0].Weight;

    /// <inheritdoc cref="KSccDescription.Moments"/>
    public (double Weight, double Squares)[] MomentsAbout(double centre)
    {
        double shift = origin - centre;
        double[] Moved(double[] sums) =>
            [sums[0], sums[1] + (shift * sums[0]), sums[2] + (shift * ((2 * sums[1]) + (shift * sums[0])))];
        return
        [
            .. Moved([.. _moments.Select(sums => sums.Weight)]).Zip(Moved([.. _moments.Select(sums => sums.Squares)])),
        ];
    }

    public void Add(double value, double weight)
    {
        _sum += weight * value;
        double term = weight;
        foreach (ref var moment in _moments.AsSpan())
        {
            moment = (moment.Weight + term, moment.Squares + (weight * term));
            term *= value - origin;
        }

        if (_weights.Count >= MaxExactValues && !_weights.ContainsKey(value))
            value = BitConverter.Int64BitsToDouble(BitConverter.DoubleToInt64Bits(value) & RoundingMask);
        CollectionsMarshal.GetValueRefOrAddDefault(_weights, value, out _) += weight;
    }
}
