namespace MLNet.KScc.Engine.Criteria;

/// <summary>The fit statistics of a latent class model that was fitted by maximum likelihood.</summary>
/// <param name="Domain">The columns.</param>
/// <param name="Classes">The number of classes.</param>
/// <param name="Rows">
/// The total weight of the rows that have at least one answer. Entirely blank rows count in none of the statistics.
/// </param>
/// <param name="LogLikelihood">The weighted sum of the rows' log probabilities.</param>
internal sealed record MixtureFit(Domain Domain, int Classes, double Rows, double LogLikelihood)
{
    /// <summary>
    /// How clearly the rows fall into classes, from 0 to 1: one minus the mean entropy of a row's class probabilities,
    /// as a share of the most that it could be.
    /// </summary>
    public double Entropy { get; init; }

    /// <summary>How many of the random starts of the EM algorithm reached this log-likelihood.</summary>
    public int StartsAtBest { get; init; }

    /// <summary>Whether EM ended because the log-likelihood stopped rising, and not at a limit.</summary>
    public bool Converged { get; init; }

    /// <summary>The share of the smallest class. Models before format version 3 did not save it.</summary>
    public double? SmallestShare { get; init; }

    /// <summary>
    /// The likelihood-ratio statistic: twice the gap between this log-likelihood and the highest that any model could
    /// reach.
    /// </summary>
    public double? G2 { get; init; }

    /// <summary>The p-value of the bootstrap test against a model with one class less.</summary>
    public double? BootstrapP { get; init; }

    /// <summary>
    /// The number of free parameters: the classes' shares, and their probabilities of the categories.
    /// </summary>
    public int Parameters => (Classes * (1 + Used(Domain).Sum(column => column.Categories - 1))) - 1;

    /// <summary>
    /// The degrees of freedom of <see cref="G2"/>. Below 0 the model has too many parameters to test.
    /// </summary>
    public double DegreesOfFreedom => Patterns(Domain) - 1 - Parameters;

    /// <summary>How many different rows without blanks there could be.</summary>
    public static double Patterns(Domain domain) =>
        Used(domain).Aggregate(1.0, (patterns, column) => patterns * column.Categories);

    /// <summary>The penalty that AIC or BIC adds for each parameter, given the number of rows.</summary>
    public static double Penalty(Criterion criterion, double rows) =>
        criterion switch
        {
            Criterion.Aic => 2,
            Criterion.Bic => Math.Log(rows),
            _ => throw new ArgumentOutOfRangeException(nameof(criterion), criterion, "It is no information criterion."),
        };

    /// <summary>
    /// An information criterion: minus twice the log-likelihood, plus the penalties. Lower is better.
    /// </summary>
    public double Value(Criterion criterion) => (-2 * LogLikelihood) + (Parameters * Penalty(criterion, Rows));

    private static IEnumerable<Column> Used(Domain domain) =>
        domain.Columns.Where(column => column is { Weight: > 0, Categories: > 0 });
}
