using System.Runtime.Intrinsics;

namespace MLNet.KScc.Engine.Dimensions;

/// <summary>A number for each code of a column, such as a rating's position. NaN stands for no answer.</summary>
internal sealed record Feature(int Column, double[] Values)
{
    /// <summary>
    /// The least standard deviation by which a feature is divided. Without it, a few people with two rare answers would
    /// make a dimension.
    /// </summary>
    private const double MinDeviation = 0.15;

    /// <summary>If the feature marks one answer, and that answer is a number, the number. Otherwise 0.</summary>
    public double Number { get; init; }

    /// <summary>The feature with a mean of 0 and a variance of <paramref name="weight"/>, and 0 for no answer.</summary>
    public Feature Standardised(Column column, double weight)
    {
        double answered = 0,
            sum = 0,
            squares = 0;
        for (int v = 0; v < column.Categories; v++)
        {
            if (double.IsNaN(Values[v]))
                continue;
            answered += column.Shares[v];
            sum += column.Shares[v] * Values[v];
            squares += column.Shares[v] * Values[v] * Values[v];
        }

        double mean = sum / answered;
        double deviation = Math.Sqrt(Math.Max(MinDeviation * MinDeviation, (squares / answered) - (mean * mean)));
        var values = new double[column.Codes];
        for (int v = 0; v < column.Categories; v++)
            values[v] = double.IsNaN(Values[v]) ? 0 : Math.Sqrt(weight) * (Values[v] - mean) / deviation;
        return this with { Values = values };
    }
}

/// <summary>
/// One question. It has one feature if its answers are ordered, and otherwise one for each common answer. The features
/// of a variable are correlated by construction, so those correlations are ignored.
/// </summary>
internal sealed record Variable(Feature[] Features, double Weight);

/// <summary>
/// The standardised features of a sample of people, as a dense matrix. Sixteen candidate axes are handled at once, one
/// in each lane of a vector, so no result depends on the processor.
/// </summary>
/// <param name="cells">The matrix, person after person.</param>
/// <param name="starts">The index of each variable's first feature, followed by the number of features.</param>
/// <param name="weights">Each person's weight.</param>
internal sealed class FeatureTable(float[] cells, int[] starts, float[] weights)
{
    public int[] Starts => starts;

    public int Features => starts[^1];

    public int Variables => starts.Length - 1;

    public static FeatureTable Of(RowSet rows, (int Row, double Weight)[] people, Variable[] variables)
    {
        int[] starts = Domain.Starts(variables.Select(variable => variable.Features.Length));
        Feature[] features = [.. variables.SelectMany(variable => variable.Features)];
        var cells = new float[people.Length * features.Length];
        var weights = new float[people.Length];
        for (int i = 0; i < people.Length; i++)
        {
            weights[i] = (float)people[i].Weight;
            for (int f = 0; f < features.Length; f++)
                cells[(i * features.Length) + f] = (float)
                    features[f].Values[rows.Code(people[i].Row, features[f].Column)];
        }

        return new(cells, starts, weights);
    }

    /// <summary>
    /// Multiplies axes by the features' covariances among some people, without those inside one variable. The matrix of
    /// covariances is never formed, so the cost is linear in the features. Four people are taken at a time, since a
    /// wide table's axes do not fit the processor's first-level cache, and are then read a quarter as often.
    /// </summary>
    [MethodImpl(Hot.Loop)]
    public unsafe Vector512<float>[] Multiply(Vector512<float>[] axes, int[] people)
    {
        var product = new Vector512<float>[Features];
        float share = 1 / TotalWeight(people);
        Span<float> shares = stackalloc float[4];
        Span<int> firstCells = stackalloc int[4];
        fixed (float* all = cells)
        fixed (Vector512<float>* axis = axes, sums = product)
        {
            for (int first = 0; first < people.Length; first += 4)
            {
                // The last four are filled up with people of weight 0.
                for (int i = 0; i < 4; i++)
                {
                    bool isPerson = first + i < people.Length;
                    shares[i] = isPerson ? weights[people[first + i]] * share : 0;
                    firstCells[i] = isPerson ? people[first + i] * Features : 0;
                }

                float* a = all + firstCells[0],
                    b = all + firstCells[1],
                    c = all + firstCells[2],
                    d = all + firstCells[3];
                var total = FourPlaces.Of(axis, a, b, c, d, 0, Features);
                for (int v = 0; v + 1 < starts.Length; v++)
                {
                    var own = FourPlaces.Of(axis, a, b, c, d, starts[v], starts[v + 1]);
                    Vector512<float> ofA = (total.A - own.A) * shares[0],
                        ofB = (total.B - own.B) * shares[1],
                        ofC = (total.C - own.C) * shares[2],
                        ofD = (total.D - own.D) * shares[3];
                    for (nint f = starts[v], end = starts[v + 1]; f < end; f++)
                        sums[f] += (ofA * a[f]) + (ofB * b[f]) + ((ofC * c[f]) + (ofD * d[f]));
                }
            }
        }

        return product;
    }

    /// <summary>Every person's place on each axis.</summary>
    [MethodImpl(Hot.Loop)]
    public Vector512<float>[] Places(Vector512<float>[] axes)
    {
        var places = new Vector512<float>[weights.Length];
        for (int person = 0; person < places.Length; person++)
        {
            var row = Row(person);
            Vector512<float> sum = default;
            for (int f = 0; f < row.Length; f++)
                sum += axes[f] * row[f];
            places[person] = sum;
        }

        return places;
    }

    /// <summary>The covariance, among all people, of each axis of one set of places with each of another.</summary>
    public double[][] Covariances(Vector512<float>[] places, Vector512<float>[] others) =>
        Axes.Products(places, others, weights, 1 / TotalWeight([.. Enumerable.Range(0, weights.Length)]));

    /// <summary>For each feature, its variance among all people and its covariance with each axis of some places.</summary>
    [MethodImpl(Hot.Loop)]
    public (double[] Variances, Vector512<float>[] Covariances) Moments(Vector512<float>[] places)
    {
        var variances = new double[Features];
        var covariances = new Vector512<float>[Features];
        float share = 1 / TotalWeight([.. Enumerable.Range(0, weights.Length)]);
        for (int person = 0; person < places.Length; person++)
        {
            var row = Row(person);
            for (int f = 0; f < row.Length; f++)
            {
                float weighted = row[f] * weights[person] * share;
                variances[f] += weighted * row[f];
                covariances[f] += places[person] * weighted;
            }
        }

        return (variances, covariances);
    }

    /// <summary>
    /// A table with one feature for each variable: the sum of its features times their <paramref name="mix"/>. Where a
    /// variable has several, its mix is first scaled in place, so that the sum has the variable's weight as its
    /// variance among those who answered. The new table keeps its numbers in <paramref name="combined"/>.
    /// </summary>
    [MethodImpl(Hot.Loop)]
    public FeatureTable Combined(double[] mix, Variable[] variables, float[] combined)
    {
        int width = Variables;
        var squares = new double[width];
        var answered = new double[width];
        for (int person = 0; person < weights.Length; person++)
        {
            var row = Row(person);
            double weight = weights[person];
            for (int v = 0, f = 0; v < width; v++)
            {
                double sum = 0;
                for (int end = starts[v + 1]; f < end; f++)
                    sum += mix[f] * row[f];
                combined[(person * width) + v] = (float)sum;
                squares[v] += weight * sum * sum;

                // Blanks come at random, so a branch here would often be mispredicted.
                answered[v] += weight * Unsafe.BitCast<bool, byte>(sum != 0);
            }
        }

        var scales = new float[width];
        for (int v = 0; v < width; v++)
        {
            bool isScaled = starts[v + 1] - starts[v] > 1 && squares[v] > 0;
            double scale = isScaled ? Math.Sqrt(variables[v].Weight * answered[v] / squares[v]) : 1;
            for (int f = starts[v]; f < starts[v + 1]; f++)
                mix[f] *= scale;
            scales[v] = (float)scale;
        }

        for (int first = 0; first < weights.Length * width; first += width)
        {
            for (int v = 0; v < scales.Length; v++)
                combined[first + v] *= scales[v];
        }

        return new(combined, [.. Enumerable.Range(0, width + 1)], weights);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ReadOnlySpan<float> Row(int person) => cells.AsSpan(person * Features, Features);

    private float TotalWeight(int[] people)
    {
        double total = 0;
        foreach (int person in people)
            total += weights[person];
        return (float)total;
    }

    /// <summary>What a range of features adds to the places of four people on each axis.</summary>
    private struct FourPlaces
    {
        public Vector512<float> A, B, C, D;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static unsafe FourPlaces Of(
            Vector512<float>* axes,
            float* a,
            float* b,
            float* c,
            float* d,
            nint first,
            nint end
        )
        {
            FourPlaces places = default;
            for (nint f = first; f < end; f++)
            {
                places.A += axes[f] * a[f];
                places.B += axes[f] * b[f];
                places.C += axes[f] * c[f];
                places.D += axes[f] * d[f];
            }

            return places;
        }
    }
}
