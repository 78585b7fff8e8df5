namespace MLNet.KScc.Inference;

/// <summary>One class's estimates.</summary>
public sealed class ClassEstimates
{
    internal ClassEstimates() { }

    /// <summary>Its share of the population.</summary>
    public KSccEstimate Share { get; internal init; } = null!;

    /// <summary>The mean probability of this class among the rows that get it. Null if none does.</summary>
    public double? MeanPosterior { get; internal init; }

    /// <summary>By column and category, the probability that a member gives that answer.</summary>
    public IReadOnlyDictionary<string, IReadOnlyDictionary<string, KSccEstimate>> Probabilities
    {
        get;
        internal init;
    } = null!;
}

/// <summary>How far two columns go together beyond what the classes explain.</summary>
public sealed class BivariateResidual
{
    internal BivariateResidual() { }

    /// <summary>The two columns.</summary>
    public IReadOnlyList<string> Columns { get; internal init; } = [];

    /// <summary>The two columns as they read to people.</summary>
    public IReadOnlyList<string> Labels { get; internal init; } = [];

    /// <summary>Pearson's statistic of their table against the model's, over its degrees of freedom.</summary>
    public double Value { get; internal init; }

    /// <summary>Those degrees of freedom.</summary>
    public int DegreesOfFreedom { get; internal init; }

    /// <summary>Whether it is over 3.84, and more than chance would give among so many pairs.</summary>
    public bool IsLarge { get; internal init; }

    /// <summary>The share of the rows that answered only one of the two, which a join would lose.</summary>
    internal double HalfAnswered { get; init; }
}

/// <summary>What a predictor does to the odds of one class against class 1, with the others held fixed.</summary>
public sealed class PredictorEffect
{
    internal PredictorEffect() { }

    /// <summary>The column's name for a slope, <c>column: category</c> for a category, or <c>(intercept)</c>.</summary>
    public string Name { get; internal init; } = "";

    /// <summary>The same in the words of the questions, and with the category that it is set against.</summary>
    public string Label { get; internal init; } = "";

    /// <summary>The class, from 2.</summary>
    public int Cluster { get; internal init; }

    /// <summary>The logarithm of the odds ratio. Null if the data gives no finite one.</summary>
    public KSccEstimate? Coefficient { get; internal init; }

    /// <summary>The two-sided p-value of the <see cref="Coefficient"/> against 0.</summary>
    public double? PValue { get; internal init; }
}
