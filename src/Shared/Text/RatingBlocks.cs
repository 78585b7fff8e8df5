namespace MLNet.KScc;

/// <summary>Columns that people rated on the same scale.</summary>
/// <param name="Columns">Their places among the columns that were searched.</param>
/// <param name="Points">The scale's points from low to high, as the first column that has them all spells them.</param>
internal sealed record RatingBlock(List<int> Columns, string[] Points)
{
    /// <summary>The place of a text on the scale, or -1.</summary>
    public int PlaceOf(string text) =>
        Array.FindIndex(Points, point => point.Equals(text, StringComparison.OrdinalIgnoreCase));
}

/// <summary>Sorts rating columns into blocks by their scale.</summary>
internal static class RatingBlocks
{
    /// <summary>With fewer ratings, a person's mean says more about those items than about the person.</summary>
    public const int LeastColumns = 4;

    /// <summary>
    /// A scale may go on beyond a column's last point only if under this share of the answers are on that point.
    /// </summary>
    private const double ThinEnd = 0.15;

    /// <param name="columns">
    /// Each column's points from low to high, with how often each was given. Empty for no scale.
    /// </param>
    public static RatingBlock[] Find(IReadOnlyList<(string Text, double Rows)[]> columns)
    {
        List<RatingBlock> blocks = [];
        foreach (
            int j in Enumerable
                .Range(0, columns.Count)
                .Where(j => columns[j].Length > 2)
                .OrderByDescending(j => columns[j].Length)
        )
        {
            if (blocks.FindLast(block => Fits(columns[j], block)) is { } home)
                home.Columns.Add(j);
            else
                blocks.Add(new([j], Array.ConvertAll(columns[j], point => point.Text)));
        }

        blocks.ForEach(block => block.Columns.Sort());
        return [.. blocks.Where(block => block.Columns.Count >= LeastColumns).OrderBy(block => block.Columns[0])];
    }

    /// <summary>
    /// Whether a column is on a block's scale. Nobody may have given some of its points, as 1 of 1 to 10.
    /// </summary>
    private static bool Fits((string Text, double Rows)[] points, RatingBlock block)
    {
        int[] places = Array.ConvertAll(points, point => block.PlaceOf(point.Text));
        double thin = ThinEnd * points.Sum(point => point.Rows);
        return places[0] >= 0
            && places.Zip(places.Skip(1)).All(pair => pair.First < pair.Second)
            && (places[0] == 0 || points[0].Rows < thin)
            && (places[^1] == block.Points.Length - 1 || points[^1].Rows < thin);
    }
}
