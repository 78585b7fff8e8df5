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

/// <summary>Some people of a sample, with each one's share of their weight, and each pattern's share.</summary>
internal sealed record Subsample(int[] People, float[] Shares, double[] PatternShares);

/// <summary>
/// The standardised features of a sample of people. Sixteen candidate axes are handled at once, one in each lane of a
/// vector, so no result depends on the processor.
/// </summary>
internal sealed class FeatureTable
{
    private readonly PatternTable _patterns;
    private readonly float[] _weights;

    /// <inheritdoc cref="PatternTable.Values"/>
    private readonly float[][] _values;

    public FeatureTable(RowSet rows, (int Row, double Weight)[] people, Variable[] variables)
    {
        _patterns = new(rows, people, variables);
        _weights = Array.ConvertAll(people, person => (float)person.Weight);
        _values = _patterns.Values;
        Starts = Domain.Starts(variables.Select(variable => variable.Features.Length));
        Everyone = Among([.. Enumerable.Range(0, people.Length)]);
    }

    /// <summary>The same people with one feature for each variable.</summary>
    private FeatureTable(FeatureTable table, float[][] values)
    {
        _patterns = table._patterns;
        _weights = table._weights;
        _values = values;
        Starts = [.. Enumerable.Range(0, values.Length + 1)];
        Everyone = table.Everyone;
    }

    /// <summary>The index of each variable's first feature, followed by the number of features.</summary>
    public int[] Starts { get; }

    public int Features => Starts[^1];

    public int Variables => Starts.Length - 1;

    public Subsample Everyone { get; }

    public Subsample Among(int[] people)
    {
        double total = people.Sum(person => (double)_weights[person]);
        float[] shares = Array.ConvertAll(people, person => (float)(_weights[person] / total));
        return new(people, shares, _patterns.Shares(shares, people));
    }

    public DimensionWorkspace NewWorkspace() => new(_patterns.Count, _weights.Length);

    /// <summary>
    /// Multiplies axes by the features' covariances among some people, without those inside one variable. The matrix of
    /// covariances is never formed, so the cost is linear in the variables.
    /// </summary>
    [MethodImpl(Hot.Loop)]
    public void Multiply(Vector512<float>[] axes, Subsample among, DimensionWorkspace space, Vector512<float>[] product)
    {
        var places = Project(axes, among, space);
        for (int i = 0; i < places.Length; i++)
            places[i] *= among.Shares[i];

        // A place includes the step of the pattern's own variable, so that is taken off.
        var steps = space.Steps;
        var sums = space.Sums;
        for (int pattern = 0; pattern < sums.Length; pattern++)
            sums[pattern] = steps[pattern] * -(float)among.PatternShares[pattern];
        _patterns.SumByPattern(places, among.People, sums);
        SumByFeature(sums, product);
    }

    /// <summary>Every person's place on each axis.</summary>
    public Vector512<float>[] Places(Vector512<float>[] axes, DimensionWorkspace space) =>
        Project(axes, Everyone, space).ToArray();

    /// <summary>The covariance, among all people, of each axis of one set of places with each of another.</summary>
    public double[][] Covariances(Vector512<float>[] places, Vector512<float>[] others) =>
        Axes.Products(places, others, Everyone.Shares);

    /// <summary>For each feature, its variance among all people and its covariance with each axis of some places.</summary>
    [MethodImpl(Hot.Loop)]
    public (double[] Variances, Vector512<float>[] Covariances) Moments(
        Vector512<float>[] places,
        DimensionWorkspace space
    )
    {
        var weighted = space.Places;
        for (int i = 0; i < places.Length; i++)
            weighted[i] = places[i] * Everyone.Shares[i];
        space.Sums.Clear();
        _patterns.SumByPattern(weighted, Everyone.People, space.Sums);
        var covariances = new Vector512<float>[Features];
        SumByFeature(space.Sums, covariances);

        var variances = new double[Features];
        for (int v = 0, pattern = 0; v < Variables; v++)
        {
            for (int i = 0; i < _values[v].Length; pattern++)
            {
                for (int f = Starts[v]; f < Starts[v + 1]; f++, i++)
                    variances[f] += Everyone.PatternShares[pattern] * _values[v][i] * _values[v][i];
            }
        }

        return (variances, covariances);
    }

    /// <summary>
    /// A table with one feature for each variable: the sum of its features times their <paramref name="mix"/>. Where a
    /// variable has several, its mix is first scaled in place, so that the sum has the variable's weight as its
    /// variance among those who answered.
    /// </summary>
    public FeatureTable Combined(double[] mix, Variable[] variables)
    {
        var combined = new float[Variables][];
        for (int v = 0, pattern = 0; v < Variables; v++)
        {
            var own = mix.AsSpan(Starts[v]..Starts[v + 1]);
            float[] sums = combined[v] = new float[_values[v].Length / own.Length];
            double squares = 0;
            double answered = 0;
            for (int p = 0; p < sums.Length; p++, pattern++)
            {
                double sum = 0;
                for (int f = 0; f < own.Length; f++)
                    sum += own[f] * _values[v][(p * own.Length) + f];
                sums[p] = (float)sum;
                squares += Everyone.PatternShares[pattern] * sum * sum;
                answered += sum == 0 ? 0 : Everyone.PatternShares[pattern];
            }

            double scale = own.Length > 1 && squares > 0 ? Math.Sqrt(variables[v].Weight * answered / squares) : 1;
            foreach (ref double factor in own)
                factor *= scale;
            foreach (ref float sum in sums.AsSpan())
                sum *= (float)scale;
        }

        return new(this, combined);
    }

    /// <summary>Fills the workspace's steps, and returns the people's places, which are the sums of those.</summary>
    [MethodImpl(Hot.Loop)]
    private Span<Vector512<float>> Project(Vector512<float>[] axes, Subsample among, DimensionWorkspace space)
    {
        var steps = space.Steps;
        for (int v = 0, pattern = 0; v < Variables; v++)
        {
            for (int i = 0; i < _values[v].Length; pattern++)
            {
                Vector512<float> step = default;
                for (int f = Starts[v]; f < Starts[v + 1]; f++, i++)
                    step += axes[f] * _values[v][i];
                steps[pattern] = step;
            }
        }

        var places = space.Places[..among.People.Length];
        places.Clear();
        _patterns.SumByPerson(steps, among.People, places);
        return places;
    }

    /// <summary>For each feature, the sum of the patterns' vectors times its value in them.</summary>
    [MethodImpl(Hot.Loop)]
    private void SumByFeature(ReadOnlySpan<Vector512<float>> ofPatterns, Vector512<float>[] sums)
    {
        Array.Clear(sums);
        for (int v = 0, pattern = 0; v < Variables; v++)
        {
            for (int i = 0; i < _values[v].Length; pattern++)
            {
                for (int f = Starts[v]; f < Starts[v + 1]; f++, i++)
                    sums[f] += ofPatterns[pattern] * _values[v][i];
            }
        }
    }
}
