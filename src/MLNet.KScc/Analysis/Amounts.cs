using System.Runtime.InteropServices;
using Microsoft.ML;
using MLNet.KScc.Data;

namespace MLNet.KScc.Analysis;

/// <summary>The mean and the median of weighted numbers, in bounded memory.</summary>
/// <param name="origin">
/// Any of the numbers. Squares of distances from it keep the digits that those of large numbers lose.
/// </param>
internal sealed class Amounts(double origin)
{
    /// <summary>Beyond this many different values, new ones are rounded for the median, to about four digits.</summary>
    private const int MostExact = 100_000;
    private const long LeadingBits = ~((1L << 39) - 1);

    private readonly Dictionary<double, double> _weights = [];
    private readonly (double Weight, double Squares)[] _moments = new (double, double)[3];
    private double _sum;

    public double? Mean => Total > 0 ? _sum / Total : null;

    /// <summary>Midway between two values if the weights part evenly between them. Null if there are none.</summary>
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

    private double Total => _moments[0].Weight;

    /// <summary>Reads a column's cells as numbers, with NaN for one that is none.</summary>
    public static Func<double> Reader(CellSource source, DataViewRow row) =>
        source.Visit(row, new NumberReader(ColumnHint.Of(source.Column)?.Style));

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

        if (_weights.Count >= MostExact && !_weights.ContainsKey(value))
            value = BitConverter.Int64BitsToDouble(BitConverter.DoubleToInt64Bits(value) & LeadingBits);
        CollectionsMarshal.GetValueRefOrAddDefault(_weights, value, out _) += weight;
    }

    private sealed class NumberReader(NumberStyle? style) : ICellVisitor<Func<double>>
    {
        public Func<double> Text(ValueGetter<ReadOnlyMemory<char>> getter) =>
            () =>
            {
                ReadOnlyMemory<char> cell = default;
                getter(ref cell);
                return Parse(cell.ToString());
            };

        public Func<double> Keys(ValueGetter<uint> getter, string[] names)
        {
            double[] numbers = [double.NaN, .. names.Select(Parse)];
            return () =>
            {
                uint key = 0;
                getter(ref key);
                return numbers[key];
            };
        }

        public Func<double> Values<T>(Func<T?> getter, Func<T, double>? toNumber)
            where T : struct, IParsable<T> =>
            () => getter() is { } value && toNumber is not null ? toNumber(value) : double.NaN;

        private double Parse(string text) =>
            style?.Parse(text)
            ?? (CellText.TryParse(text, out double number) ? number : NumberStyle.ParseUnambiguous(text) ?? double.NaN);
    }
}
