using System.Runtime.Intrinsics;

namespace MLNet.KScc.Engine.Dimensions;

/// <summary>
/// The principal axes of some people of a sample, rotated by varimax for every number of dimensions. Each variable has
/// one number in them. For unordered answers that number is found first, from the axes of all features. Otherwise codes
/// with a hidden order would give one dimension, and then an echo of it for each middle category.
/// </summary>
internal sealed class DimensionFit
{
    /// <summary>The most dimensions. The remaining axes of the <see cref="Axes.Count"/> speed up convergence.</summary>
    public const int MaxDimensions = 12;

    /// <summary>An axis that another sample would show is well above the noise, and converges in so many steps.</summary>
    private const int Steps = 10;

    /// <summary>A variable's one number depends mostly on the strongest axes, which converge sooner.</summary>
    private const int StepsForMix = 4;

    private readonly Variable[] _variables;
    private readonly Axes _axes;

    /// <summary>For each feature, its factor in its variable's one number.</summary>
    private readonly double[] _mix;

    /// <summary>The covariances of the places on the principal axes, among all people.</summary>
    private readonly double[][] _covariances;

    /// <summary>For each variable, its variance and its covariance with the places on each principal axis.</summary>
    private readonly (double[] Variances, Vector512<float>[] Covariances) _moments;

    /// <param name="table">The features of the whole sample.</param>
    /// <param name="variables">The questions.</param>
    /// <param name="people">The people to fit.</param>
    /// <param name="random">The random numbers of the starts.</param>
    /// <param name="workspace">Working memory, which is used only during this call.</param>
    /// <param name="cancellation">Stops the work.</param>
    public DimensionFit(
        FeatureTable table,
        Variable[] variables,
        int[] people,
        SplitMix random,
        DimensionWorkspace workspace,
        CancellationToken cancellation
    )
    {
        _variables = variables;
        _mix = new double[table.Features];
        Array.Fill(_mix, 1);
        var among = table.Among(people);
        if (table.Features > table.Variables)
        {
            var ofFeatures = Axes.Of(table, among, workspace, StepsForMix, random, cancellation);
            for (int v = 0; v < variables.Length; v++)
                Mix(ofFeatures, table.Starts[v], table.Starts[v + 1]);
            table = table.Combined(_mix, variables);
        }

        _axes = Axes.Of(table, among, workspace, Steps, random, cancellation);
        People = people;
        Places = table.Places(_axes.Vectors, workspace);
        _covariances = table.Covariances(Places, Places);
        _moments = table.Moments(Places, workspace);
    }

    /// <summary>The people on whom it was fitted.</summary>
    public int[] People { get; }

    /// <summary>The place of every person of the sample on each principal axis.</summary>
    public Vector512<float>[] Places { get; }

    /// <summary>
    /// How many dimensions are worth trying. Each needs an axis that is stronger than any of independent variables would
    /// be (Horn's parallel analysis, by the Marchenko-Pastur law). A weaker one may replicate in a large sample, but it
    /// only splits another dimension.
    /// </summary>
    public int MostDimensions()
    {
        double variance = Lanes.Sum(_moments.Variances) / _variables.Length;
        double ratio = _variables.Length / (double)People.Length;
        double byChance = variance * (ratio + (2 * Math.Sqrt(ratio)));
        return Math.Min(MaxDimensions, _axes.Strengths.Count(strength => strength > byChance));
    }

    /// <summary>
    /// The solutions with 1 to <paramref name="most"/> dimensions. Each dimension is given as its factor for each
    /// principal axis. A rotation starts from the one before, which saves most of the work.
    /// </summary>
    public double[][][] Solutions(int most)
    {
        double[][] axes = [.. Enumerable.Range(0, most).Select(_axes.Axis)];
        double[][] turns = Rotations.Identity(most);
        var solutions = new double[most][][];
        for (int count = 1; count <= most; count++)
        {
            Rotations.Varimax(axes.AsSpan(0, count), turns.AsSpan(0, count));
            solutions[count - 1] = Array.ConvertAll(turns[..count], turn => turn[..count]);
        }

        return solutions;
    }

    /// <summary>The standard deviation of all people's places on a dimension.</summary>
    public double Deviation(double[] turn) => Math.Sqrt(Math.Max(1e-12, Covariance(turn, _covariances, turn)));

    /// <summary>The covariance of two dimensions, from those of their fits' principal axes.</summary>
    public static double Covariance(double[] turn, double[][] ofAxes, double[] otherTurn)
    {
        double sum = 0;
        for (int a = 0; a < turn.Length; a++)
            sum += turn[a] * Lanes.Dot(otherTurn, ofAxes[a]);
        return sum;
    }

    /// <summary>For each dimension of a solution, how many variables weigh more in it than in any other.</summary>
    public int[] OwnVariables(double[][] solution)
    {
        var counts = new int[solution.Length];
        foreach (var lanes in _axes.Vectors)
        {
            double[] sizes = Array.ConvertAll(solution, turn => Math.Abs(Axes.Along(lanes, turn)));
            counts[Array.IndexOf(sizes, sizes.Max())]++;
        }

        return counts;
    }

    /// <summary>Expresses some dimensions in the columns and categories of the rows.</summary>
    [MethodImpl(Cold.Once)]
    public DimensionSet ToSet(Domain domain, double[][] turns, double[] replicabilities)
    {
        // A column's part is its share of its variable's mix, with the sign that makes its values rise as its one
        // feature does, or as its answers do if they are numbers. Its size is 1 unless the variable has several columns.
        var values = new double[domain.EveryRow];
        List<(int Column, int Variable, double Part)> columns = [];
        int first = 0;
        for (int v = 0; v < _variables.Length; v++)
        {
            var features = _variables[v].Features;
            double[] mix = _mix[first..(first += features.Length)];
            foreach (var own in Enumerable.Range(0, features.Length).GroupBy(f => features[f].Column))
            {
                double middle = own.Average(f => features[f].Number);
                double slope = own.Count() == 1 ? mix[own.First()] : own.Sum(f => mix[f] * (features[f].Number - middle));
                double sign = slope < 0 ? -1 : 1;
                foreach (int f in own)
                {
                    for (int code = 0; code < features[f].Values.Length; code++)
                        values[domain.Offsets[own.Key] + code] += sign * mix[f] * features[f].Values[code];
                }

                double squares = own.Sum(f => mix[f] * mix[f]);
                columns.Add((own.Key, v, sign * Math.Sqrt(squares / Math.Max(1e-30, Lanes.Dot(mix, mix)))));
            }
        }

        var (variances, covariances) = _moments;
        Dimension ToDimension(double[] turn, double replicability)
        {
            double deviation = Deviation(turn);
            double[] coefficients = new double[domain.Columns.Length],
                loadings = new double[domain.Columns.Length];
            foreach (var (j, v, part) in columns.Where(column => variances[column.Variable] > 0))
            {
                coefficients[j] = Math.Sign(part) * Axes.Along(_axes.Vectors[v], turn) / deviation;
                double correlation = Axes.Along(covariances[v], turn) / (deviation * Math.Sqrt(variances[v]));
                loadings[j] = part * Math.Clamp(correlation, -1, 1);
            }

            return new(
                coefficients,
                loadings,
                Math.Min(1, deviation * deviation / Lanes.Sum(variances)),
                replicability
            );
        }

        return new(values, [.. turns.Zip(replicabilities, ToDimension)]);
    }

    /// <summary>
    /// Finds the combination of a variable's features that goes most with the other variables, by the power method. Its
    /// greatest factor is positive, so that the variable's most distinctive answer is its high end.
    /// </summary>
    private void Mix(Axes axes, int first, int end)
    {
        var mix = _mix.AsSpan(first..end);
        if (mix.Length == 1)
            return;
        double[] weights = Array.ConvertAll(axes.Strengths, strength => strength > 0 ? strength * strength : 0);
        double[][] products = Axes.Products(axes.Vectors[first..end], axes.Vectors[first..end]);
        double[] direction = [.. weights],
            next = new double[weights.Length];
        for (int step = 0; step < 30; step++)
        {
            for (int a = 0; a < next.Length; a++)
                next[a] = weights[a] * Lanes.Dot(products[a], direction);
            double length = Math.Sqrt(Lanes.Dot(next, next)) + 1e-300;
            for (int a = 0; a < next.Length; a++)
                direction[a] = next[a] / length;
        }

        double greatest = 1e-30;
        for (int f = 0; f < mix.Length; f++)
        {
            mix[f] = Axes.Along(axes.Vectors[first + f], direction);
            greatest = Math.Abs(mix[f]) > Math.Abs(greatest) ? mix[f] : greatest;
        }

        foreach (ref double factor in mix)
            factor /= greatest;
    }
}
