
namespace MLNet.KScc;

/// <summary>The fit statistics of a latent class model that was fitted by maximum likelihood.</summary>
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
    /// The likelihood-ratio goodness-of-fit statistic, which compares the observed and expected counts of each answer
    /// pattern (combination of answers). It is null where its distribution is unknown: with survey or column weights,
    /// with more than 1.5 times as many possible patterns as rows, or with more parameters than patterns.
    /// </summary>
    public double? G2 => Figures.G2;

    /// <summary>The degrees of freedom of <see cref="G2"/>.</summary>
    public int? DegreesOfFreedom => G2 is null ? null : (int)Figures.DegreesOfFreedom;

    /// <summary>The estimated share of the smallest class. Null in a model of format version 2.</summary>
    public double? SmallestShare => Figures.SmallestShare;

    /// <summary>
    /// The p-value of the bootstrap likelihood-ratio test: the chance that k classes would improve this much on k - 1
    /// if there were really only k - 1. It needs <see cref="KSccTrainer.Options.BootstrapDraws"/>.
    /// </summary>
    public double? BootstrapP => Figures.BootstrapP;

    /// <summary>Relative entropy: 1 if every row's class is certain, and 0 if all classes are equally likely.</summary>
    public double Entropy => Figures.Entropy;

    /// <summary>
    /// How many of the random starts reached the best log-likelihood. If only one did, a higher maximum may have been
    /// missed.
    /// </summary>
    public int StartsAtBest => Figures.StartsAtBest;

    /// <summary>
    /// False if the EM algorithm was stopped while the log-likelihood was still rising. That happens at the iteration
    /// limit, or on a large table once it is clear that this k will not be chosen.
    /// </summary>
    public bool Converged => Figures.Converged;

    internal MixtureFit Figures { get; }
}
