namespace MLNet.KScc.Engine;

/// <summary>The figures of a maximum-likelihood fit.</summary>
/// <param name="LogLikelihood">Of all rows, by weight.</param>
/// <param name="Entropy">One less the rows' mean uncertainty of their class, as a share of the most it could be.</param>
/// <param name="StartsAtBest">How many starts reached this log-likelihood.</param>
/// <param name="Converged">Whether EM ended because nothing changed any more.</param>
internal sealed record MixtureFit(double LogLikelihood, double Entropy, int StartsAtBest, bool Converged)
{
    /// <summary>The free class shares and answer probabilities.</summary>
    public static int Parameters(Domain domain, int classes) =>
        (classes * (1 + Used(domain).Sum(column => column.Categories - 1))) - 1;

    /// <summary>The most parameters that the possible answer patterns, and the rows, could pin down.</summary>
    public static double Identifiable(Domain domain, double rows) =>
        Math.Min(rows, Used(domain).Aggregate(1.0, (patterns, column) => patterns * column.Categories) - 1);

    /// <summary>Minus twice the log-likelihood, plus a price for each parameter. The lowest is best.</summary>
    public static double Value(Criterion criterion, double logLikelihood, int parameters, double rows) =>
        (-2 * logLikelihood) + (parameters * (criterion == Criterion.Aic ? 2 : Math.Log(rows)));

    private static IEnumerable<Column> Used(Domain domain) =>
        domain.Columns.Where(column => column is { Weight: > 0, Categories: > 0 });
}
