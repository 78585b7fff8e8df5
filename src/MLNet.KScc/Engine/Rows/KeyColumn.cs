namespace MLNet.KScc.Engine.Rows;

/// <summary>
/// An input column. Its cells are keys: numbers from 1 to n for its categories, and 0 for a missing cell.
/// </summary>
/// <param name="KeysInOrder">The keys 1 to n, sorted in a way that does not depend on the order of the rows.</param>
/// <param name="OrderedKeys">How many of those keys, from the first, lie in order on one scale.</param>
/// <param name="Weight">
/// What the column's dissimilarity is multiplied by. At 0 its cells are not stored, so rows that differ only there
/// merge.
/// </param>
/// <param name="IsAlwaysStored">
/// Whether the cells are stored even at weight 0, so that their categories can still be counted in each cluster.
/// </param>
/// <param name="Name">
/// The column's name. Rows are hashed with their columns sorted by name, so that the order of the columns in the table
/// does not matter.
/// </param>
internal sealed record KeyColumn(
    int[] KeysInOrder,
    int OrderedKeys = 0,
    double Weight = 1,
    bool IsAlwaysStored = false,
    string Name = ""
)
{
    /// <summary>
    /// The keys of the categories that run from low to high, if the column is a rating or a number that was cut into
    /// ranges.
    /// </summary>
    public Scale Scale { get; init; } = Scale.None;

    /// <summary>The column as the engine has it, in which a category is known by its code, a number from 0.</summary>
    /// <param name="keys">The key of each code. Only the categories that some row has get a code.</param>
    /// <param name="totals">For each code, the summed weight of the rows that have it.</param>
    /// <param name="ignoresBlanks">Whether a blank cell is an unknown value, and not a category.</param>
    public Column Coded(int[] keys, double[] totals, bool ignoresBlanks) =>
        new(Arrays.Shares(totals), KeysInOrder.Take(OrderedKeys).Count(keys.Contains), ignoresBlanks, Weight)
        {
            Name = Name,
            Scale = Scale.Points is [] ? Scale.None : Scale.ByCodes(keys),
        };
}
