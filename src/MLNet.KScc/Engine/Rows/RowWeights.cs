namespace MLNet.KScc.Engine.Rows;

/// <summary>What the weights of a table's rows mean. The values are saved in models.</summary>
internal enum WeightKind
{
    /// <summary>There are no weights, so each row is one person.</summary>
    None = 0,

    /// <summary>Whole numbers, each of which says how many people gave that row.</summary>
    Counts = 1,

    /// <summary>
    /// Each row is one person, and only the ratios of the weights matter. They are scaled to a mean of 1.
    /// </summary>
    Survey = 2,
}

/// <summary>Decides what kind some row weights are, and scales survey weights.</summary>
internal static class RowWeights
{
    /// <summary>Survey weights are rounded to multiples of this, so that their sums are exact in any order.</summary>
    public const double Step = 1.0 / (1 << 20);

    /// <summary>
    /// Updates the kind of a column of weights after one more weight is read. A single fractional weight shows that the
    /// weights are not counts.
    /// </summary>
    public static WeightKind With(this WeightKind kind, double weight) =>
        double.IsInteger(weight) ? kind : WeightKind.Survey;

    /// <param name="rows">The rows.</param>
    /// <param name="areSurveyWeights">Whether the user said that the weights are not counts, even if whole.</param>
    public static WeightKind KindOf(KeyRows rows, bool areSurveyWeights) =>
        rows.Weighted
            ? rows.Weights.Aggregate(areSurveyWeights ? WeightKind.Survey : WeightKind.Counts, With)
            : WeightKind.None;

    /// <summary>
    /// Scales the weights to a mean of 1, and rounds each to a positive multiple of <see cref="Step"/>.
    /// </summary>
    public static void Normalise(KeyRows rows)
    {
        // The mean is summed in whole numbers, since a sum of doubles depends on the order of the rows.
        const double Units = 1L << 52;
        double greatest = rows.Weights.DefaultIfEmpty().Max();
        var sum = rows.Weights.Aggregate(Int128.Zero, (total, weight) => total + (long)(weight / greatest * Units));
        double relativeMean = (double)sum / Units / rows.Count;
        foreach (var chunk in rows.Chunks)
        {
            foreach (ref double weight in chunk.Weights.AsSpan(0, chunk.Count))
                weight = Rounded(weight / greatest / relativeMean);
        }
    }

    /// <summary>The nearest positive multiple of <see cref="Step"/>.</summary>
    public static double Rounded(double weight) => Math.Max(1, Math.Round(weight / Step)) * Step;
}

/// <summary>
/// Adds up the weights of rows that are read one at a time, so that they can be scaled as training would scale them.
/// </summary>
/// <param name="kind">The kind that the weights are taken to be, unless a fraction turns up.</param>
internal sealed class WeightTotal(WeightKind kind)
{
    private double _rows;
    private double _sum;

    public WeightKind Kind { get; private set; } = kind;

    /// <summary>
    /// The factor that gives survey weights a mean of 1. Null for other weights, which are not scaled.
    /// </summary>
    public double? SurveyScale => Kind == WeightKind.Survey && _rows > 0 ? _rows / _sum : null;

    public void Add(double weight)
    {
        _rows++;
        _sum += weight;
        Kind = Kind.With(weight);
    }
}
