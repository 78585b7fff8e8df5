namespace MLNet.KScc;

/// <summary>How each restart picks the rows that become its first centres.</summary>
public enum StartRule
{
    /// <summary>Greedy k-means++, which prefers rows that are far from those already picked.</summary>
    KMeansPlusPlus = 0,

    /// <summary>Distinct rows are drawn uniformly at random, as in the k-SCC paper.</summary>
    Random = 1,
}
