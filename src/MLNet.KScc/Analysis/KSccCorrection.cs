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

    /// <summary>
    /// The 95% confidence interval. Null if there is no <see cref="Error"/>, or if a class's share or answer
    /// probability is within one error of 0 or 1.
    /// </summary>
    public (double Lower, double Upper)? Interval { get; init; }
}

/// <summary>
/// The shares and means of one column in each latent class, corrected for the bias that misclassified rows cause. The
/// package MLNet.KScc.Inference computes them. Where the correction would give an impossible figure, such as a share
/// below 0, the uncorrected one stands in its place.
/// </summary>
public sealed class KSccCorrection
{
    /// <summary>The uncorrected figures, in which each row counts wholly towards its likeliest class.</summary>
    public required KSccDescription Assigned { get; init; }

    /// <summary>The corrected share of each category in each class, indexed by class and then by category.</summary>
    public required IReadOnlyList<IReadOnlyList<KSccEstimate>> Shares { get; init; }

    /// <summary>Each class's corrected mean, if the column holds numbers. Otherwise empty.</summary>
    public required IReadOnlyList<KSccEstimate> Means { get; init; }

    /// <summary>
    /// The test that all classes have the same category shares. It is the test of the rows in their assigned classes,
    /// since the correction cannot make equal shares unequal. Null for a numeric column that was cut into ranges, or if
    /// there are too few rows.
    /// </summary>
    public (double Statistic, int DegreesOfFreedom, double PValue)? WaldOfShares { get; init; }

    /// <summary>
    /// The Wald test that all classes have the same mean, if there are <see cref="Means"/>. Its p-value is never less
    /// than that of the same test with one variance for all classes.
    /// </summary>
    public (double Statistic, int DegreesOfFreedom, double PValue)? WaldOfMeans { get; init; }

    /// <summary>
    /// A copy of <see cref="Assigned"/> in which the shares and means are replaced by the corrected ones.
    /// </summary>
    public KSccDescription ToDescription() => Assigned.CorrectedBy(this);
}
