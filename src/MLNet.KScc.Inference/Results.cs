namespace MLNet.KScc.Inference;

/// <summary>The estimated size and answer probabilities of one latent class.</summary>
public sealed class ClassEstimates
{
    internal ClassEstimates() { }

    /// <summary>The class's share of the population.</summary>
    public KSccEstimate Share { get; internal init; } = null!;

    /// <summary>
    /// The mean posterior probability of this class among the rows assigned to it. It is null if no row is.
    /// </summary>
    public double? MeanPosterior { get; internal init; }

    /// <summary>For each column and category, the probability that a member of the class gives that answer.</summary>
    public IReadOnlyDictionary<string, IReadOnlyDictionary<string, KSccEstimate>> Probabilities
    {
        get;
        internal init;
    } = null!;
}

/// <summary>How strongly two columns are associated beyond what the latent classes explain.</summary>
public sealed class BivariateResidual
{
    internal BivariateResidual() { }

    /// <summary>The two columns.</summary>
    public IReadOnlyList<string> Columns { get; internal init; } = [];

    /// <summary>The two columns' labels for display, such as the text of their questions.</summary>
    public IReadOnlyList<string> Labels { get; internal init; } = [];

    /// <summary>
    /// Pearson's statistic for the columns' cross table against the table that the model expects, divided by its
    /// degrees of freedom.
    /// </summary>
    public double Value { get; internal init; }

    /// <summary>The degrees of freedom of that cross table.</summary>
    public int DegreesOfFreedom { get; internal init; }

    /// <summary>
    /// Whether the <see cref="Value"/> is above 3.84, and also significant after allowing for the number of pairs.
    /// </summary>
    public bool IsLarge { get; internal init; }

    /// <summary>
    /// The share of the rows that answered only one of the two columns. Joining the columns into one variable would
    /// lose those answers.
    /// </summary>
    internal double HalfAnswered { get; init; }
}

/// <summary>
/// The effect of one predictor on the odds of one class against class 1, with the other predictors held fixed.
/// </summary>
public sealed class PredictorEffect
{
    internal PredictorEffect() { }

    /// <summary>The column's name for a slope, <c>column: category</c> for a category, or <c>(intercept)</c>.</summary>
    public string Name { get; internal init; } = "";

    /// <summary>A label for display, which uses the wording of the question and names the reference category.</summary>
    public string Label { get; internal init; } = "";

    /// <summary>The number of the class that is compared with class 1, so it is 2 or more.</summary>
    public int Cluster { get; internal init; }

    /// <summary>The logarithm of the odds ratio. Null if the data gives no finite one.</summary>
    public KSccEstimate? Coefficient { get; internal init; }

    /// <summary>
    /// The two-sided p-value of the <see cref="Coefficient"/> against 0. Like the interval, it rests on the larger of
    /// the coefficient's error and the error that the regression expects.
    /// </summary>
    public double? PValue { get; internal init; }
}
