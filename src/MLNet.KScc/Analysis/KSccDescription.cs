
namespace MLNet.KScc;

/// <summary>
/// A table of one column's categories by cluster. The column need not be one of those that were clustered.
/// </summary>
public sealed class KSccDescription
{
    internal KSccDescription() { }

    /// <summary>The column's name, or <c>column [option]</c> for one option of a column that lists answers.</summary>
    public string Name { get; internal init; } = "";

    /// <summary>
    /// The name of the input column. It equals <see cref="Name"/> without any <c>[option]</c> at its end.
    /// </summary>
    public string Column { get; internal init; } = "";

    /// <summary>The wording of the column's question and of its answers, for display.</summary>
    public KSccQuestion Question { get; internal init; } = null!;

    /// <summary>Whether it is one of the model's own columns, on which the clusters are bound to differ.</summary>
    public bool IsClustered { get; internal init; }

    /// <inheritdoc cref="KSccColumn.Separation"/>
    public double Separation { get; internal init; }

    /// <summary>
    /// Its categories, with a rating scale in its order. Missing cells are the last, <c>(missing)</c>, unless the model
    /// ignores them.
    /// </summary>
    public IReadOnlyList<string> Categories { get; internal init; } = [];

    /// <summary>The <see cref="Categories"/> in words for display, such as a codebook's label for each code.</summary>
    public IReadOnlyList<string> Answers { get; internal init; } = [];

    /// <summary>How many of the <see cref="Categories"/>, from the first, are the points of a rating scale.</summary>
    public int ScalePoints { get; internal init; }

    /// <summary>For each cluster in order, the share of its rows in each of the <see cref="Categories"/>.</summary>
    public IReadOnlyList<IReadOnlyList<double>> Shares { get; internal set; } = [];

    /// <summary>The share of all rows in each of the <see cref="Categories"/>.</summary>
    public IReadOnlyList<double> OverallShares { get; internal init; } = [];

    /// <summary>For each cluster, how many rows its shares rest on. Survey weights do not count here.</summary>
    public IReadOnlyList<double> Bases { get; internal init; } = [];

    /// <summary>
    /// For a number that was cut into grades, each cluster's mean, or null if it has no value. Otherwise empty.
    /// </summary>
    public IReadOnlyList<double?> Means { get; internal set; } = [];

    /// <summary>Each cluster's median, where there are <see cref="Means"/>.</summary>
    public IReadOnlyList<double?> Medians { get; internal init; } = [];

    /// <summary>The mean of all rows, where there are <see cref="Means"/>.</summary>
    public double? OverallMean { get; internal init; }

    /// <summary>The median of all rows, where there are <see cref="Means"/>.</summary>
    public double? OverallMedian { get; internal init; }

    /// <summary>
    /// The sums that a significance test needs, by cluster and category: the sum of the rows' weights, and the sum of
    /// their squared weights. The two are equal unless there are survey weights.
    /// </summary>
    public IReadOnlyList<IReadOnlyList<(double Weight, double Squares)>> Cells { get; internal init; } = [];

    /// <summary>
    /// The sums that a test of the <see cref="Means"/> needs. For each cluster and each power p of 0, 1 and 2, they are
    /// the sums over its rows of w × d^p and w² × d^p, where w is the row's weight and d is its value minus the
    /// <see cref="OverallMean"/>. Empty if there are no means.
    /// </summary>
    [System.ComponentModel.EditorBrowsable(System.ComponentModel.EditorBrowsableState.Never)]
    public IReadOnlyList<IReadOnlyList<(double Weight, double Squares)>> Moments { get; internal init; } = [];

    /// <summary>
    /// For a latent class model, entry [c][k] is the total probability of class k among the rows that were assigned to
    /// cluster c and have a value in this column. It measures how often rows are misclassified.
    /// </summary>
    [System.ComponentModel.EditorBrowsable(System.ComponentModel.EditorBrowsableState.Never)]
    public IReadOnlyList<IReadOnlyList<double>> Posteriors { get; internal init; } = [];

    /// <summary>
    /// The standard errors and tests, if <see cref="Shares"/> and <see cref="Means"/> were corrected for rows that are
    /// assigned to the wrong class. Otherwise null.
    /// </summary>
    public KSccCorrection? Correction { get; private set; }

    /// <summary>What kind of column it is.</summary>
    internal AnswerFormat Format { get; init; } = AnswerFormat.Categories;

    /// <inheritdoc/>
    public override string ToString() => FormattableString.Invariant($"{Name}: {Separation:0.00}");

    /// <summary>Returns a copy that has the corrected shares and means.</summary>
    internal KSccDescription With(KSccCorrection correction)
    {
        var copy = (KSccDescription)MemberwiseClone();
        copy.Correction = correction;
        copy.Shares = [.. correction.Shares.Select(shares => shares.Select(share => share.Value).ToArray())];
        copy.Means = Means.Count == 0 ? [] : [.. correction.Means.Select(mean => (double?)mean.Value)];
        return copy;
    }
}
