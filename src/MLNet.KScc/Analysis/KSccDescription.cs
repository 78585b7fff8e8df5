namespace MLNet.KScc;

/// <summary>
/// A table of one column's categories by cluster. The column need not be one of those that were clustered.
/// </summary>
public sealed class KSccDescription
{
    internal KSccDescription() { }

    /// <summary>
    /// The column's name. For one answer (option) of a multiple-answer column, whose cells look like <c>tea;coffee</c>,
    /// it is <c>column [option]</c>.
    /// </summary>
    public string Name { get; internal init; } = "";

    /// <summary>
    /// The name of the input column. It equals <see cref="Name"/> without any <c>[option]</c> at its end.
    /// </summary>
    public string Column { get; internal init; } = "";

    /// <summary>The wording of the column's question and of its answers, for display.</summary>
    public KSccQuestion Question { get; internal init; } = null!;

    /// <summary>Whether the model was fitted on this column. If so, the clusters were chosen to differ on it.</summary>
    public bool IsClustered { get; internal init; }

    /// <inheritdoc cref="KSccColumn.Separation"/>
    public double Separation { get; internal init; }

    /// <summary>
    /// Its categories, with a rating scale in its order. Missing cells are the last, <c>(missing)</c>, unless the model
    /// ignores them and the column has several values.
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

    /// <summary>
    /// For each cluster, the number of rows from which its shares were computed. Survey weights are not applied to this
    /// number.
    /// </summary>
    public IReadOnlyList<double> Bases { get; internal init; } = [];

    /// <summary>
    /// For a numeric column that was cut into ranges, each cluster's mean of the original values, or null for a cluster
    /// that has no values. Empty for other columns.
    /// </summary>
    public IReadOnlyList<double?> Means { get; internal set; } = [];

    /// <summary>Each cluster's median. Like <see cref="Means"/>, it is empty unless the column is numeric.</summary>
    public IReadOnlyList<double?> Medians { get; internal init; } = [];

    /// <summary>The mean of all rows, or null if <see cref="Means"/> is empty.</summary>
    public double? OverallMean { get; internal init; }

    /// <summary>The median of all rows, or null if <see cref="Means"/> is empty.</summary>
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
    /// For latent classes, the shares and means corrected for rows that are assigned to the wrong class, with their
    /// errors. Null if no correction was made.
    /// </summary>
    public KSccCorrection? Correction { get; private set; }

    /// <summary>
    /// Whether <see cref="Shares"/> and <see cref="Means"/> are the estimates of the <see cref="Correction"/>, as they
    /// are under BIC and AIC. Otherwise they count the rows.
    /// </summary>
    public bool IsCorrected { get; private set; }

    /// <summary>For each of the <see cref="Categories"/>, how many people gave it.</summary>
    internal double[] AnswerBases { get; init; } = [];

    /// <summary>The index of the category for missing cells, or -1 if there is none.</summary>
    internal int MissingCategory { get; init; } = -1;

    /// <summary>For each cluster, the base of a mean: the people who gave a number, or a point of the scale.</summary>
    internal double[] MeanBases { get; init; } = [];

    /// <summary>The least and the greatest value of a numeric column that was cut into ranges.</summary>
    internal (double Least, double Most)? Range { get; init; }

    /// <summary>The kind of the column's answers, such as a rating or yes/no.</summary>
    internal AnswerFormat Format { get; init; } = AnswerFormat.Categories;

    /// <inheritdoc/>
    public override string ToString() => FormattableString.Invariant($"{Name}: {Separation:0.00}");

    /// <summary>Returns a copy that has a correction beside its own shares and means.</summary>
    internal KSccDescription With(KSccCorrection correction)
    {
        var copy = (KSccDescription)MemberwiseClone();
        copy.Correction = correction;
        return copy;
    }

    /// <summary>Returns a copy whose shares and means are those of a correction.</summary>
    internal KSccDescription CorrectedBy(KSccCorrection correction)
    {
        var copy = With(correction);
        copy.IsCorrected = true;
        copy.Shares = [.. correction.Shares.Select(shares => shares.Select(share => share.Value).ToArray())];
        copy.Means = Means.Count == 0 ? [] : [.. correction.Means.Select(mean => (double?)mean.Value)];
        return copy;
    }
}
