namespace MLNet.KScc.Engine;

/// <summary>A column of keys as it arrives. Key 0 is a missing cell.</summary>
/// <param name="KeysInOrder">The keys 1 to n, in an order that does not depend on the order of the rows.</param>
/// <param name="OrderedKeys">How many of those, from the first, are grades of one scale.</param>
/// <param name="Weight">What the column's dissimilarity is multiplied by. At 0 its cells are not read.</param>
internal sealed record KeyColumn(int[] KeysInOrder, int OrderedKeys = 0, double Weight = 1);
