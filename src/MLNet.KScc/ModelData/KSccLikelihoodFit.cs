
namespace MLNet.KScc;

/// <summary>What is reported of latent classes that were fitted by maximum likelihood.</summary>
public sealed class KSccLikelihoodFit
{
    private readonly double _rows;

    private KSccLikelihoodFit(MixtureFit figures, int parameters, double rows) =>
        (Figures, Parameters, _rows) = (figures, parameters, rows);

    /// <summary>The natural logarithm of the probability of the rows, by weight.</summary>
    public double LogLikelihood => Figures.LogLikelihood;

    /// <summary>The number of free class shares and answer probabilities.</summary>
    public int Parameters { get; }

    /// <summary>Minus twice the log-likelihood, plus 2 for each parameter.</summary>
    public double Aic => Value(Criterion.Aic);

    /// <summary>Minus twice the log-likelihood, plus the logarithm of the number of rows for each parameter.</summary>
    public double Bic => Value(Criterion.Bic);

    /// <summary>Relative entropy: 1 if every row's class is certain, and 0 if all classes are equally likely.</summary>
    public double Entropy => Figures.Entropy;

    /// <summary>How many starts reached this maximum. If only one did, there may be a higher one.</summary>
    public int StartsAtBest => Figures.StartsAtBest;

    /// <summary>
    /// False if EM was stopped while the log-likelihood still rose: at the limit of passes or, on a large table,
    /// because this k could not win.
    /// </summary>
    public bool Converged => Figures.Converged;

    internal MixtureFit Figures { get; }

    internal static KSccLikelihoodFit? Of(MixtureFit? figures, Domain domain, int classes, double rows) =>
        figures is null ? null : new(figures, MixtureFit.Parameters(domain, classes), rows);

    internal double Value(Criterion criterion) => MixtureFit.Value(criterion, LogLikelihood, Parameters, _rows);
}
