
namespace MLNet.KScc;

/// <summary>
/// The clustering algorithm, which determines how a cluster's centre is represented and how the number of clusters, k,
/// is chosen.
/// </summary>
public enum Method
{
    /// <summary>
    /// The k-SCC algorithm. A centre is a kernel-smoothed distribution over each column's categories, and categories
    /// are compared by Lin's dissimilarity. The k with the best silhouette is chosen.
    /// </summary>
    KScc = 0,

    /// <summary>
    /// Clusters the rows as <see cref="KScc"/> does, but computes the silhouette, which chooses k, with the simple
    /// matching dissimilarity (0 for equal categories, and otherwise 1).
    /// </summary>
    KSccPlus = 1,

    /// <summary>
    /// The k-modes algorithm. A centre is the commonest category of each column, and a row's distance is the number of
    /// columns in which it differs. The k with the best silhouette is chosen.
    /// </summary>
    KModes = 2,

    /// <summary>
    /// Uses the same centres as <see cref="KScc"/>, and also learns a weight for each column. The k with the best
    /// silhouette is chosen.
    /// </summary>
    Modified3 = 3,

    /// <summary>
    /// Latent class analysis: a mixture model in which the columns are independent within each class. The fit starts
    /// from k-SCC's clusters. By default it chooses k by the integrated classification likelihood (ICL), and it may
    /// choose k = 1.
    /// </summary>
    LatentClass = 4,
}
