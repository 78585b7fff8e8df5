namespace MLNet.KScc.Scoring;

/// <summary>A number of rows, with the sums of their weights and of their squared weights.</summary>
internal record struct WeightSums(double Rows, double Weight, double Squares)
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(double weight) => this = new(Rows + 1, Weight + weight, Squares + (weight * weight));

    /// <summary>How many people the rows are. A weight that is a count stands for that many.</summary>
    /// <param name="surveyScale">For survey weights, the factor that gives them a mean of 1.</param>
    public readonly double People(double? surveyScale) => surveyScale is null ? Weight : Rows;

    /// <summary>The sums over those people, as a test needs them.</summary>
    /// <inheritdoc cref="People" path="/param"/>
    public readonly (double Weight, double Squares) OfPeople(double? surveyScale) =>
        surveyScale is { } scale ? (Weight * scale, Squares * scale * scale) : (Weight, Weight);
}

/// <summary>Counts scored rows by cluster.</summary>
internal sealed class ClusterSizes(int clusters, WeightKind kind)
{
    private readonly WeightTotal _total = new(kind);

    /// <summary>For each cluster, how many rows it was given, whether or not they count.</summary>
    public long[] Rows { get; } = new long[clusters];

    /// <summary>For each cluster, the rows that count.</summary>
    public WeightSums[] Counted { get; } = new WeightSums[clusters];

    /// <summary>How many rows have a cluster, but count in no figure.</summary>
    public long Uncounted => Rows.Sum() - (long)Counted.Sum(cluster => cluster.Rows);

    /// <inheritdoc cref="WeightTotal.SurveyScale"/>
    public double? SurveyScale => _total.SurveyScale;

    /// <summary>Adds a row to a cluster, which counts from 0. The weight is 0 if the row does not count.</summary>
    public void Add(int cluster, double weight)
    {
        Rows[cluster]++;
        if (weight == 0)
            return;
        _total.Add(weight);
        Counted[cluster].Add(weight);
    }
}
