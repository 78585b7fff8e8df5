namespace MLNet.KScc;

/// <summary>A column that may belong to a block of ratings.</summary>
/// <param name="Name">The column's name.</param>
/// <param name="Stem">The question that it shares with the other items of a grid, if it is in one.</param>
/// <param name="Format">What it is by itself.</param>
/// <param name="Answers">Its distinct answers, each with how often it was given.</param>
internal sealed record RatedColumn(string Name, string? Stem, AnswerFormat Format, (string Text, double Rows)[] Answers)
{
    /// <summary>Whether its own answers show a scale. Otherwise it can only join the block of other columns.</summary>
    public bool IsRating => Format is { IsScale: true, Points.Length: > 2 };

    /// <summary>The part of a name such as <c>item7</c> that the other items of a series share.</summary>
    public string NameWithoutNumber => Name.TrimEnd("0123456789".ToCharArray());

    /// <summary>Its points from low to high, or if it has no scale, the answers that could be points of one.</summary>
    public string[] Points { get; } =
        Format.IsScale
            ? Format.Points
            : [.. Answers.Select(answer => answer.Text).Except(Format.OffScale.Select(answer => answer.Text))];

    /// <summary>The share of its answers on the scale that are a given point.</summary>
    public double ShareOf(string point) => RowsOf(point) / Points.Sum(RowsOf);

    private double RowsOf(string point) =>
        Answers.Sum(answer => answer.Text.Equals(point, StringComparison.OrdinalIgnoreCase) ? answer.Rows : 0);
}

/// <summary>Columns that people rated on the same scale.</summary>
/// <param name="Columns">The columns.</param>
/// <param name="Points">The scale's points from low to high, as the first column that has them all spells them.</param>
internal sealed record RatingBlock(List<RatedColumn> Columns, string[] Points)
{
    public IEnumerable<string> Names => Columns.Select(column => column.Name);

    /// <summary>The place of a text on the scale, or -1.</summary>
    public int PlaceOf(string text) =>
        Array.FindIndex(Points, point => point.Equals(text, StringComparison.OrdinalIgnoreCase));
}

/// <summary>Sorts rating columns into blocks by their scale.</summary>
internal static class RatingBlocks
{
    /// <summary>With fewer ratings, a person's mean says more about those items than about the person.</summary>
    public const int MinColumns = 4;

    /// <summary>A column that shows less than this share of a block's points is taken to have its own scale.</summary>
    private const double MinShareOfPoints = 0.7;

    /// <summary>
    /// If a column's answers stop short of the end of a block's scale, its last point must have less than this share of
    /// them. Otherwise its scale probably ends there: it is 1 to 5, and not 1 to 7 with nobody giving 6 or 7.
    /// </summary>
    private const double MaxEndShare = 0.08;

    /// <summary>A stricter <see cref="MaxEndShare"/>, for columns that are enough for a block of their own.</summary>
    private const double MaxEndShareOfABlock = 0.02;

    public static RatingBlock[] Find(RatedColumn[] columns)
    {
        // Ratings with the same points are placed together, the longest scales first. Other columns are placed singly.
        var groups = columns
            .Where(column => column.Points.Length > 1)
            .OrderByDescending(column => column.IsRating ? column.Points.Length : 0)
            .GroupBy(column => column.IsRating ? string.Join('\n', column.Points).ToUpperInvariant() : column.Name);
        List<RatingBlock> blocks = [];
        foreach (var alike in groups.Select(group => group.ToList()))
        {
            if (blocks.FindLast(block => Fits(alike, block)) is { } home)
                home.Columns.AddRange(alike);
            else if (alike[0].IsRating)
                blocks.Add(new(alike, alike[0].Points));
        }

        return
        [
            .. blocks
                .Where(block => block.Columns.Count >= MinColumns)
                .OrderBy(block => Array.FindIndex(columns, block.Columns.Contains)),
        ];
    }

    /// <summary>
    /// Whether columns with the same points are on a block's longer scale, of which nobody gave them the other points.
    /// </summary>
    private static bool Fits(List<RatedColumn> alike, RatingBlock block)
    {
        string[] points = alike[0].IsRating ? alike[0].Points : [.. alike[0].Points.OrderBy(block.PlaceOf)];
        int[] places = Array.ConvertAll(points, block.PlaceOf);
        if (places[0] < 0 || places.Zip(places.Skip(1)).Any(pair => pair.First >= pair.Second))
            return false;

        bool areFew = alike.Count < MinColumns,
            isWorded = !CellText.TryParse(points[0], out double lowest),
            reachesTop = places[^1] == block.Points.Length - 1;
        bool isInItsGrid = alike.All(own => own.Stem is not null && block.Columns.Any(other => other.Stem == own.Stem));
        if (isInItsGrid && (isWorded || areFew))
            return true;

        // Words mean the same in every column. Numbers from 3 to 5 are no scale of their own, but they could be a count,
        // so such a column must be named like one of the block's.
        bool hasNoGaps = places[^1] - places[0] == places.Length - 1,
            isNamedAlike = alike.All(own => block.Columns.Any(other => other.NameWithoutNumber == own.NameWithoutNumber));
        if (areFew && hasNoGaps && (isWorded || (reachesTop && lowest > 1 && isNamedAlike)))
            return true;

        bool IsRare(string point) =>
            alike.Average(column => column.ShareOf(point)) < (areFew ? MaxEndShare : MaxEndShareOfABlock);
        return alike[0].IsRating
            && points.Length >= MinShareOfPoints * block.Points.Length
            && (places[0] == 0 || IsRare(points[0]))
            && (reachesTop || IsRare(points[^1]));
    }
}
