namespace MLNet.KScc.Engine.Counts;

/// <summary>
/// Those categories of a column that run from low to high. The column may also have categories that are off the scale,
/// such as "Don't know".
/// </summary>
/// <param name="Points">The categories on the scale, from low to high.</param>
/// <param name="IsRating">
/// True for a rating, on which groups are assumed to differ only by leaning higher or lower. False for the ranges that
/// a number was cut into, and for small numbers that could be mere codes: there a group may favour any point.
/// </param>
internal sealed record Scale(int[] Points, bool IsRating)
{
    public const int MostPoints = 20;

    public static Scale None { get; } = new([], false);

    /// <summary>Whether the column is known to be a rating, so that this need not be tested against the data.</summary>
    public bool IsCertain { get; init; }

    /// <summary>
    /// Renumbers the points. The input identifies a category by a number called its key, and the engine by another
    /// called its code; <c>keys[code]</c> gives the key of each code. Points that have no code are dropped, and if
    /// fewer than three remain, the result is <see cref="None"/>.
    /// </summary>
    public Scale ByCodes(int[] keys) =>
        Points.Select(key => Array.IndexOf(keys, key)).Where(code => code >= 0).ToArray() is { Length: > 2 } codes
            ? this with
            {
                Points = codes,
            }
            : None;
}
