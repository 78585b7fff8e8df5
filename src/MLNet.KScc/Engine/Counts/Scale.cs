namespace MLNet.KScc.Engine.Counts;

/// <summary>
/// The categories of a column that run from low to high. Others, such as "Don't know", may stand beside them.
/// </summary>
/// <param name="Points">Those categories, in order.</param>
/// <param name="IsRating">
/// Whether they are a rating, on which groups differ only by leaning higher or lower. Otherwise they are the
/// grades of a number, or small numbers that could be codes, and a group may favour any of them.
/// </param>
internal sealed record Scale(int[] Points, bool IsRating)
{
    public const int MostPoints = 20;

    public static Scale None { get; } = new([], false);

    /// <summary>Whether it is a rating whatever the rows look like.</summary>
    public bool IsCertain { get; init; }

    /// <summary>The same scale by codes, given the key of each code. A key without a code is dropped.</summary>
    public Scale ByCodes(int[] keys) =>
        Points.Select(key => Array.IndexOf(keys, key)).Where(code => code >= 0).ToArray() is { Length: > 2 } codes
            ? this with
            {
                Points = codes,
            }
            : None;
}
