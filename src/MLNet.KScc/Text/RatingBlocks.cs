namespace MLNet.KScc;

/// <summary>
/// A column that may belong to a block, which is a set of columns that people rated on the same scale. The points of a
/// scale are its ordered answers, such as 1 to 5.
/// </summary>
/// <param name="Name">The column's name.</param>
/// <param name="Stem">
/// If the column is one row of a grid question, the wording that all rows of the grid share. Otherwise null.
/// </param>
/// <param name="Format">Its kind and scale, as judged from this column alone.</param>
/// <param name="Answers">Its distinct answers, each with how often it was given.</param>
internal sealed record RatedColumn(string Name, string? Stem, AnswerFormat Format, (string Text, double Rows)[] Answers)
{
    /// <summary>
    /// Whether the column's own answers form a rating scale. If not, it cannot start a block, but may still be added to
    /// a block of other columns.
    /// </summary>
    public bool IsRating => Format is { IsScale: true, Points.Length: > 2 };

    /// <summary>
    /// The name without its trailing digits, so that <c>item7</c> and <c>item8</c> both give <c>item</c>.
    /// </summary>
    public string NameWithoutNumber => Name.TrimEnd("0123456789".ToCharArray());

    /// <summary>Its points from low to high, or if it has no scale, the answers that could be points of one.</summary>
    public string[] Points { get; } =
        Format.IsScale
            ? Format.Points
            : [.. Answers.Select(answer => answer.Text).Except(Format.OffScale.Select(answer => answer.Text))];

    /// <summary>The share of the rows that gave a certain point, among the rows whose answer is on the scale.</summary>
    public double ShareOf(string point) => RowsOf(point) / Points.Sum(RowsOf);

    private double RowsOf(string point) =>
        Answers.Sum(answer => answer.Text.Equals(point, StringComparison.OrdinalIgnoreCase) ? answer.Rows : 0);
}

/// <summary>Columns that people rated on the same scale.</summary>
/// <param name="Columns">The columns.</param>
/// <param name="Points">
/// The scale's points from low to high. Their spelling is taken from the first column that has all of them.
/// </param>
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
    /// <summary>
    /// The minimum number of columns in a block. A block is used to find how high each person rates in general, and a
    /// mean of fewer ratings would depend too much on the particular questions.
    /// </summary>
    public const int MinColumns = 4;

    /// <summary>A column that shows less than this share of a block's points is taken to have its own scale.</summary>
    private const double MinShareOfPoints = 0.7;

    /// <summary>
    /// A column whose answers run from 1 to 5 may be on a block's scale of 1 to 7, with nobody giving 6 or 7. Without
    /// other evidence, that is assumed only if the column's outermost point (here 5) has less than this share of its
    /// answers. Otherwise the column's scale probably ends at that point.
    /// </summary>
    private const double MaxEndShare = 0.08;

    /// <summary>
    /// Replaces <see cref="MaxEndShare"/> when at least <see cref="MinColumns"/> columns have the same shorter scale.
    /// It is stricter because those columns could form a block of their own.
    /// </summary>
    private const double MaxEndShareOfABlock = 0.02;

    public static RatingBlock[] Find(RatedColumn[] columns)
    {
        // Rating columns with identical points are assigned to a block as one group, starting with the longest scales.
        // Columns that show no scale themselves are assigned one at a time, afterwards.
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
    /// Whether a group of columns with identical points can join a block. That is so if they appear to use the block's
    /// scale, and lack some of its points only because nobody chose them.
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

        // A few columns whose answers are consecutive points of the block's scale may join it. If the points are words,
        // that is evidence enough. If they are numbers, such as 3 to 5 on a scale of 1 to 5, they could also be a count
        // of something, so the column must have a name like one in the block (item7 and item8).
        bool hasNoGaps = places[^1] - places[0] == places.Length - 1,
            isNamedAlike = alike.All(own =>
                block.Columns.Any(other => other.NameWithoutNumber == own.NameWithoutNumber)
            );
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
