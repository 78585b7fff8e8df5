using System.Runtime.InteropServices;
using Microsoft.ML;
using MLNet.KScc.Data;

namespace MLNet.KScc.Analysis;

/// <summary>The mean and the median of weighted numbers, in bounded memory.</summary>
internal sealed class Amounts
{
    /// <summary>Beyond this many different values, new ones are rounded for the median, to about four digits.</summary>
    private const int MostExact = 100_000;
    private const long LeadingBits = ~((1L << 39) - 1);

    private readonly Dictionary<double, double> _weights = [];

    /// <inheritdoc cref="KSccDescription.Moments"/>
    public (double Weight, double Squares)[] Moments { get; } = new (double, double)[3];

    public double? Mean => Total > 0 ? Moments[1].Weight / Total : null;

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

    private double Total => Moments[0].Weight;

    /// <summary>Reads a column's cells as numbers, with NaN for one that is none.</summary>
    public static Func<double> Reader(CellSource source, DataViewRow row) =>
        source.Visit(row, new NumberReader(ColumnHint.Of(source.Column)?.Style));

    public void Add(double value, double weight)
    {
        double term = weight;
        foreach (ref var moment in Moments.AsSpan())
        {
            moment = (moment.Weight + term, moment.Squares + (weight * term));
            term *= value;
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
