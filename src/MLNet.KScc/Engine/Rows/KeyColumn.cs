namespace MLNet.KScc.Engine;

/// <summary>A column of keys as it arrives. Key 0 is a missing cell.</summary>
/// <param name="KeysInOrder">The keys 1 to n, in an order that does not depend on the order of the rows.</param>
/// <param name="OrderedKeys">How many of those, from the first, are grades of one scale.</param>
/// <param name="Weight">What the column's dissimilarity is multiplied by. At 0 it does not tell rows apart.</param>
/// <param name="IsLabel">Whether it tells rows apart even at weight 0.</param>
/// <param name="Name">
/// Fixes the column's part in a row's hash, so that the order of the columns does not matter.
/// </param>
internal sealed record KeyColumn(
    int[] KeysInOrder,
    int OrderedKeys = 0,
    double Weight = 1,
    bool IsLabel = false,
    string Name = ""
);
