namespace MLNet.KScc;

/// <summary>How far a clustering can be trusted, from the least to the most.</summary>
public enum Trust
{
    /// <summary>
    /// The columns show no dependence on each other, so any groups are just an arbitrary division of the rows.
    /// </summary>
    None = 0,

    /// <summary>
    /// The columns do depend on each other, but the groups merely reflect the values of one column, or which cells are
    /// blank, or individual combinations of answers.
    /// </summary>
    Artefact = 1,

    /// <summary>
    /// The groups change a lot when the clustering is repeated, or another method divides the rows differently.
    /// </summary>
    Rough = 2,

    /// <summary>
    /// The groups mostly reappear when the clustering is repeated, or they are a coarser or finer version of another
    /// method's groups.
    /// </summary>
    Fair = 3,

    /// <summary>
    /// The table has structure, the groups capture it, and they reappear when the clustering is repeated.
    /// </summary>
    Firm = 4,
}
