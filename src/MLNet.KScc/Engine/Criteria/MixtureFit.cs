namespace MLNet.KScc.Engine.Criteria;

/// <summary>The figures of latent classes that were fitted by maximum likelihood.</summary>
/// <param name="Rows">The weight of the rows that have an answer. The others say nothing, and count nowhere.</param>
/// <param name="LogLikelihood">The weighted sum of the rows' log probabilities.</param>
/// <param name="Entropy">
/// How clearly the rows fall into classes, from 0 to 1: one minus the mean entropy of a row's class probabilities, as a
/// share of the most that it could be.
/// </param>
/// <param name="StartsAtBest">How many starts reached this log-likelihood.</param>
/// <param name="Converged">Whether EM ended because the log-likelihood stopped rising, and not at a limit.</param>
internal sealed record MixtureFit(double Rows, double LogLikelihood, double Entropy, int StartsAtBest, bool Converged)
{
    /// <summary>
    /// The least of the classes' shares. Like the next two, it was not saved before format version 3.
    /// </summary>
    public double? SmallestShare { get; init; }

    /// <summary>Twice what the log-likelihood falls short of the highest that any model could reach.</summary>
    public double? G2 { get; init; }

    /// <summary>The p-value of the bootstrap test against one class less.</summary>
    public double? BootstrapP { get; init; }

    /// <summary>How many different rows without blanks there could be.</summary>
    public static double Patterns(Domain domain) =>
        Used(domain).Aggregate(1.0, (patterns, column) => patterns * column.Categories);

    /// <summary>
    /// The number of free parameters: the classes' shares, and their probabilities of the categories.
    /// </summary>
    public static int Parameters(Domain domain, int classes) =>
        (classes * (1 + Used(domain).Sum(column => column.Categories - 1))) - 1;

    /// <summary>
    /// The most parameters that the data could determine: fewer than the possible different rows, and no more than the
    /// actual rows.
    /// </summary>
    public static double Identifiable(Domain domain, double rows) =>
        Math.Min(rows, Patterns(domain) - 1);

    /// <summary>
    /// The AIC or BIC: minus twice the log-likelihood, plus a price for each parameter. The lowest is best.
    /// </summary>
    public static double Value(Criterion criterion, double logLikelihood, int parameters, double rows) =>
        (-2 * logLikelihood) + (parameters * (criterion == Criterion.Aic ? 2 : Math.Log(rows)));

    private static IEnumerable<Column> Used(Domain domain) =>
        domain.Columns.Where(column => column is { Weight: > 0, Categories: > 0 });
}
