
namespace MLNet.KScc;

/// <summary>How <see cref="Method.LatentClass"/> fits its classes, and chooses their number.</summary>
public enum Criterion
{
    /// <summary>
    /// Each row belongs wholly to one class. The number of classes with the highest integrated classification
    /// likelihood (ICL) is chosen.
    /// </summary>
    Icl = 0,

    /// <summary>
    /// The classes are fitted by maximum likelihood, with the EM algorithm. The number of classes with the lowest
    /// Bayesian information criterion (BIC) is chosen.
    /// </summary>
    Bic = 1,

    /// <summary>
    /// The classes are fitted by maximum likelihood, with the EM algorithm. The number of classes with the lowest
    /// Akaike information criterion (AIC) is chosen, which tends to be more than with <see cref="Bic"/>.
    /// </summary>
    Aic = 2,

    /// <summary>
    /// Each row has a probability of belonging to each class. A class's answer probabilities are shrunk towards those
    /// of all rows, and rating scales are treated as ordered. The largest number of classes is chosen that both
    /// predicts held-out rows and gives similar classes when fitted to different halves of the data. Methods other than
    /// <see cref="Method.LatentClass"/> ignore this value.
    /// </summary>
    Replicability = 3,
}
