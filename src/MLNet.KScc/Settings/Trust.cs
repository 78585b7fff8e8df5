namespace MLNet.KScc;

/// <summary>How far a clustering can be trusted, from the least to the most.</summary>
public enum Trust
{
    /// <summary>The table has no structure, so any groups are only a way to cut it up.</summary>
    None = 0,

    /// <summary>The table has structure, but the groups are one column, blanks or single answer patterns.</summary>
    Artefact = 1,

    /// <summary>The groups change much in reruns, or another method cuts the rows another way.</summary>
    Rough = 2,

    /// <summary>The groups mostly come back, or are right but coarser or finer than another method's.</summary>
    Fair = 3,

    /// <summary>The table has structure, the groups capture it, and they come back in reruns.</summary>
    Firm = 4,
}
