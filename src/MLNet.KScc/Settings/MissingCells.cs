namespace MLNet.KScc;

/// <summary>What a cell without a value means.</summary>
public enum MissingCells
{
    /// <summary>A blank is one more category of its column, so two blanks match each other.</summary>
    AsCategory = 0,

    /// <summary>
    /// A blank is an unknown value: it affects no cluster's centre, and does not pull its row towards any cluster. In
    /// the silhouette it is treated as a random draw from the column's overall distribution.
    /// </summary>
    Ignore = 1,
}
