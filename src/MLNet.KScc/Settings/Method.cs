
namespace MLNet.KScc;

/// <summary>How clusters are described, and how their number is chosen.</summary>
public enum Method
{
    /// <summary>Kernel centres and Lin's dissimilarity; k by silhouette.</summary>
    KScc = 0,

    /// <summary>The clustering of <see cref="KScc"/>, with the silhouette under simple matching.</summary>
    KSccPlus = 1,

    /// <summary>Modes and simple matching; k by silhouette.</summary>
    KModes = 2,

    /// <summary>The centres of <see cref="KScc"/>, with a learned weight for each column; k by silhouette.</summary>
    Modified3 = 3,

    /// <summary>
    /// A mixture of independent columns, started from k-SCC's clusters. It chooses k by the integrated
    /// classification likelihood (ICL), and may answer 1.
    /// </summary>
    LatentClass = 4,
}
