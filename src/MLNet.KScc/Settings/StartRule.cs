namespace MLNet.KScc;

/// <summary>How each restart picks the rows that become its first centres.</summary>
public enum StartRule
{
    /// <summary>Greedy k-means++: rows far from those already picked.</summary>
    KMeansPlusPlus = 0,

    /// <summary>Distinct rows drawn uniformly, as in the paper.</summary>
    Random = 1,
}
