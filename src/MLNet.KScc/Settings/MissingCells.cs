namespace MLNet.KScc;

/// <summary>What a cell without a value means.</summary>
public enum MissingCells
{
    /// <summary>It is one more category of its column, so two blanks match.</summary>
    AsCategory = 0,

    /// <summary>
    /// It is unknown: it shapes no centre and favours no cluster. In the silhouette it stands for the column's
    /// overall distribution.
    /// </summary>
    Ignore = 1,
}
