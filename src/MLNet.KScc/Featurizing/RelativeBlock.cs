using MLNet.KScc.Data;

namespace MLNet.KScc.Featurizing;

/// <summary>
/// A block is a set of ratings on one scale. Each rating is replaced by a grade that says how far it lies above or
/// below the person's mean of the block, which removes the habit of rating everything high or low. A rating has two
/// positions (slots) in the featurizer's output: the answer as given, and then its grade.
/// </summary>
/// <remarks>
/// Each of the five middle grades is a tenth of the scale wide. Grades are computed in integers, so that SQL and ONNX
/// give exactly the same result. With n answers in the row, a rating lies above a cut if 20 × (rating × n - sum of
/// ratings) exceeds cut × n, for each of the <see cref="Cuts"/>.
/// </remarks>
/// <param name="Slots">For each rating, the slot of the original answer. Its grade goes into the next slot.</param>
/// <param name="Points">
/// The number of points on the scale. They are the categories from 1 to this number, and any other answer, such as
/// "Don't know", gets no grade.
/// </param>
internal sealed record RelativeBlock(int[] Slots, int Points)
{
    /// <summary>
    /// The cuts are multiples of a twentieth of the scale, so multiplying by this makes them integers.
    /// </summary>
    public const int Factor = 20;

    /// <summary>
    /// A row needs this many answers in the block to get grades, since a single rating always equals its own mean.
    /// </summary>
    public const int LeastAnswers = 2;

    public static string[] Grades =>
        [
            "far below own mean",
            "below own mean",
            "just below own mean",
            ResultNames.AtOwnMean,
            "just above own mean",
            "above own mean",
            "far above own mean",
        ];

    /// <summary>
    /// The boundaries between the grades, as distances from the mean in points, times <see cref="Factor"/>.
    /// </summary>
    public int[] Cuts { get; } = Array.ConvertAll([-5, -3, -1, 1, 3, 5], cut => cut * (Points - 1));

    /// <summary>
    /// Groups the columns that the user wants as relative ratings into blocks, and gives each column its block's scale.
    /// A column that fits no block stays an ordinary categorical or ordered column.
    /// </summary>
    /// <param name="columns">All columns. Those in blocks are changed.</param>
    /// <param name="asked">The columns that are to be relative.</param>
    /// <param name="known">
    /// Blocks that were found earlier. They are reused if together they contain exactly the columns in
    /// <paramref name="asked"/>.
    /// </param>
    /// <returns>A notice of the columns that are in no block, if there are any.</returns>
    public static KSccNotice[] Learn(CategoricalColumn[] columns, List<RatedColumn> asked, RatingBlock[] known)
    {
        string[] names = [.. asked.Select(column => column.Name)];
        var blocks = known.SelectMany(block => block.Names).ToHashSet().SetEquals(names)
            ? known
            : RatingBlocks.Find([
                .. QuestionStems.Split(names, _ => null).Select((split, j) => asked[j] with { Stem = split.Stem }),
            ]);
        for (int number = 0; number < blocks.Length; number++)
        {
            var block = blocks[number];
            foreach (var column in columns.IntersectBy(block.Names, column => column.Name))
            {
                // If the column spells a point differently from the block, keep its spelling so that its cells still
                // match.
                string[] points =
                [
                    .. block.Points.Select(
                        (point, place) => column.Categories.FirstOrDefault(text => block.PlaceOf(text) == place, point)
                    ),
                ];
                column.Role = ColumnRole.Relative;
                column.Categories = [.. points.Union(column.Categories)];
                column.Rules = column.Rules with { Block = new(number, points.Length) };
                column.Format = new(
                    column.IsOrdered ? AnswerKind.Ordered : AnswerKind.Rating,
                    points,
                    [.. column.Format.OffScale.ExceptBy(points, answer => answer.Text)]
                );
            }
        }

        string[] alone = [.. names.Except(blocks.SelectMany(block => block.Names))];
        if (alone is [])
            return [];
        string fault =
            $"{string.Join(", ", alone.Take(5).Select(CellText.Name))}{(alone.Length > 5 ? " and others" : "")} cannot be relative: "
            + $"that takes {RatingBlocks.MinColumns} columns on one rating scale. If the scale is in words, list its points in order.";
        return blocks is []
            ? throw new ArgumentException(fault)
            : [new(NoticeKind.Columns, fault + " Until then the answers count as given.", alone)];
    }

    /// <summary>Writes each rating's grade into the slot after it.</summary>
    [MethodImpl(Hot.Loop)]
    public void Grade(Span<uint> keys)
    {
        long answers = 0,
            sum = 0;
        foreach (int slot in Slots)
        {
            if (keys[slot] - 1 < Points)
            {
                answers++;
                sum += keys[slot];
            }
        }

        foreach (int slot in Slots)
        {
            uint grade = 1;
            foreach (int cut in Cuts)
                grade += Factor * ((keys[slot] * answers) - sum) > cut * answers ? 1u : 0;
            keys[slot + 1] = answers >= LeastAnswers && keys[slot] - 1 < Points ? grade : 0;
        }
    }
}
