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
    private const double ThinEnd = 0.08;

    /// <summary>The same for columns that are enough for a block of their own.</summary>
    private const double ThinEndOfABlock = 0.02;

    /// <summary>
    /// Up to this share of a rating's answers may be fractions such as 7.5, which are then off its scale.
    /// </summary>
    private const double StrayFractions = 0.02;

    /// <summary>A column's categories that are the points of a rating scale, from low to high, or none.</summary>
    public static (string Text, double Rows)[] PointsOf((string Text, double Rows)[] categories)
    {
        var whole = Array.FindAll(categories, one => !CellText.TryParse(one.Text, out double n) || double.IsInteger(n));
        return whole.Sum(one => one.Rows) < (1 - StrayFractions) * categories.Sum(one => one.Rows)
            ? []
            : Array.ConvertAll(RatingScale.Points(Array.ConvertAll(whole, one => one.Text)), v => whole[v]);
    }

    /// <param name="columns">
    /// Each column's points from low to high, with how often each was given. Empty for no scale.
    /// </param>
    public static RatingBlock[] Find(IReadOnlyList<(string Text, double Rows)[]> columns)
    {
        var alike = Enumerable
            .Range(0, columns.Count)
            .Where(j => columns[j].Length > 2)
            .OrderByDescending(j => columns[j].Length)
            .GroupBy(j => string.Join('\n', columns[j].Select(point => point.Text)), StringComparer.OrdinalIgnoreCase);
        List<RatingBlock> blocks = [];
        foreach (var same in alike)
        {
            string[] points = Array.ConvertAll(columns[same.First()], point => point.Text);
            double thin = same.Count() < LeastColumns ? ThinEnd : ThinEndOfABlock;
            bool IsThin(Index end) =>
                same.Average(j => columns[j][end].Rows / columns[j].Sum(point => point.Rows)) < thin;
            if (blocks.FindLast(block => Fits(points, block, IsThin)) is { } home)
                home.Columns.AddRange(same);
            else
                blocks.Add(new([.. same], points));
        }

        blocks.ForEach(block => block.Columns.Sort());
        return [.. blocks.Where(block => block.Columns.Count >= LeastColumns).OrderBy(block => block.Columns[0])];
    }

    /// <summary>
    /// Whether some points are on a block's scale. Nobody may have given a few of its points, as 1 of 1 to 10.
    /// </summary>
    private static bool Fits(string[] points, RatingBlock block, Func<Index, bool> isThin)
    {
        int[] places = Array.ConvertAll(points, block.PlaceOf);
        return places[0] >= 0
            && points.Length >= 0.7 * block.Points.Length
            && places.Zip(places.Skip(1)).All(pair => pair.First < pair.Second)
            && (places[0] == 0 || isThin(0))
            && (places[^1] == block.Points.Length - 1 || isThin(^1));
    }
}
