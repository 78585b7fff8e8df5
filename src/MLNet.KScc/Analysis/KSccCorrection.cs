namespace MLNet.KScc;

/// <summary>An estimate with its standard error and its 95% interval.</summary>
public sealed class KSccEstimate
{
    /// <summary>The estimate.</summary>
    public required double Value { get; init; }

    /// <summary>
    /// The standard error. Null if the estimate is at the boundary of its range, or if errors could not be computed.
    /// </summary>
    public double? Error { get; init; }

    /// <summary>The 95% confidence interval. Null if there is no <see cref="Error"/>.</summary>
    public (double Lower, double Upper)? Interval { get; init; }
}

/// <summary>
/// A described column's figures, corrected for the rows that are given to the wrong class. The package
/// MLNet.KScc.Inference makes it.
/// </summary>
public sealed class KSccCorrection
{
    /// <summary>The figures with each row counted wholly in its likeliest class.</summary>
    public required KSccDescription Assigned { get; init; }

    /// <summary>The corrected share of each category in each class, indexed by class and then by category.</summary>
    public required IReadOnlyList<IReadOnlyList<KSccEstimate>> Shares { get; init; }

    /// <summary>Each class's corrected mean, if the column holds numbers. Otherwise empty.</summary>
    public required IReadOnlyList<KSccEstimate> Means { get; init; }

    /// <summary>
    /// The Wald test that all classes have the same shares. Null for a graded number, or if rows are too few.
    /// </summary>
    public (double Statistic, int DegreesOfFreedom, double PValue)? WaldOfShares { get; init; }

    /// <summary>The Wald test that all classes have the same mean, if there are <see cref="Means"/>.</summary>
    public (double Statistic, int DegreesOfFreedom, double PValue)? WaldOfMeans { get; init; }

    /// <summary>The description with these figures as its shares and means.</summary>
    public KSccDescription ToDescription() => Assigned.With(this);
}
