namespace MLNet.KScc.Engine.Rows;

/// <summary>
/// An input column. Its cells are keys: numbers from 1 to n for its categories, and 0 for a missing cell.
/// </summary>
/// <param name="KeysInOrder">The keys 1 to n, in an order that does not depend on the order of the rows.</param>
/// <param name="OrderedKeys">How many of those keys, from the first, lie in order on one scale.</param>
/// <param name="Weight">
/// What the column's dissimilarity is multiplied by. At 0 its cells are not stored, so rows that differ only there
/// merge.
/// </param>
/// <param name="IsAlwaysStored">Whether its cells are stored even at weight 0, to be counted by cluster.</param>
/// <param name="Name">
/// Columns enter a row's hash in the order of their names, so that their order in the table does not matter.
/// </param>
internal sealed record KeyColumn(
    int[] KeysInOrder,
    int OrderedKeys = 0,
    double Weight = 1,
    bool IsAlwaysStored = false,
    string Name = ""
)
{
    /// <summary>The column's rating scale or grades, if it has any, with the points given as keys.</summary>
    public Scale Scale { get; init; } = Scale.None;
}
