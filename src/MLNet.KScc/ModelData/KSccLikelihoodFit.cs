
namespace MLNet.KScc;

/// <summary>What is reported of latent classes that were fitted by maximum likelihood.</summary>
public sealed class KSccLikelihoodFit
{
    internal KSccLikelihoodFit(MixtureFit figures) => Figures = figures;

    /// <summary>The sample size n in the criteria: the total weight of the rows that have an answer.</summary>
    public double Rows => Figures.Rows;

    /// <summary>
    /// The log-likelihood: the sum of the natural logarithms of the rows' probabilities, each times its row's weight.
    /// </summary>
    public double LogLikelihood => Figures.LogLikelihood;

    /// <summary>The number of free class shares and answer probabilities.</summary>
    public int Parameters => Figures.Parameters;

    /// <summary>Minus twice the log-likelihood, plus 2 for each parameter.</summary>
    public double Aic => Figures.Value(Criterion.Aic);

    /// <summary>Minus twice the log-likelihood, plus the logarithm of the number of rows for each parameter.</summary>
    public double Bic => Figures.Value(Criterion.Bic);

    /// <summary>Sclove's BIC, with (n + 2) / 24 in place of n.</summary>
    public double AdjustedBic => (Figures with { Rows = (Rows + 2) / 24 }).Value(Criterion.Bic);

    /// <summary>Bozdogan's consistent AIC: the BIC plus 1 for each parameter.</summary>
    public double Caic => Bic + Parameters;

    /// <summary>
    /// The likelihood-ratio statistic against the table of answer patterns. Null where it has no known distribution:
    /// with survey or column weights, over 1.5 possible patterns for each row, or more parameters than patterns.
    /// </summary>
    public double? G2 => Figures.G2;

    /// <summary>The degrees of freedom of <see cref="G2"/>.</summary>
    public int? DegreesOfFreedom => G2 is null ? null : (int)Figures.DegreesOfFreedom;

    /// <summary>The estimated share of the smallest class. Null in a model of format version 2.</summary>
    public double? SmallestShare => Figures.SmallestShare;

    /// <summary>
    /// With <see cref="KSccTrainer.Options.BootstrapDraws"/>, the chance that this k would gain as much over k - 1 if
    /// there were only k - 1 classes.
    /// </summary>
    public double? BootstrapP => Figures.BootstrapP;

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
}
