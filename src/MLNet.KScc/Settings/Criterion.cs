
namespace MLNet.KScc;

/// <summary>How <see cref="Method.LatentClass"/> fits its classes, and chooses their number.</summary>
public enum Criterion
{
    /// <summary>Each row belongs wholly to one class. The highest integrated classification likelihood wins.</summary>
    Icl = 0,

    /// <summary>Maximum likelihood, by EM. The lowest Bayesian information criterion wins.</summary>
    Bic = 1,

    /// <summary>
    /// Maximum likelihood, by EM. The lowest Akaike information criterion wins, which tends to a greater k.
    /// </summary>
    Aic = 2,

    /// <summary>
    /// Soft classes whose shares are shrunk towards the overall ones, with rating scales taken as ordered. The greatest
    /// k wins that predicts unseen rows and comes back on other halves of the data. Other methods ignore it.
    /// </summary>
    Replicability = 3,
}
