using MLNet.KScc.Data;

namespace MLNet.KScc.Featurizing;

/// <summary>
/// Ratings that are graded against the row's mean of them. Each has two slots: the answer as given, and then its grade.
/// </summary>
/// <remarks>
/// The middle grades are a tenth of the scale wide. They are found in whole numbers, so that SQL and ONNX can give the
/// very same: a rating passes a cut if 20 x (key x answers - sum of keys) > cut x span x answers.
/// </remarks>
/// <param name="Slots">The slot of each answer as given.</param>
/// <param name="Points">The keys from 1 to this are the scale's points. Any other answer has no grade.</param>
internal sealed record RelativeBlock(int[] Slots, int Points)
{
    public const int Factor = 20;

    /// <summary>One rating alone is its own mean, and says nothing.</summary>
    public const int LeastAnswers = 2;

    public static string[] Grades =>
    [
        "far below own mean",
        "below own mean",
        "just below own mean",
        "at own mean",
        "just above own mean",
        "above own mean",
        "far above own mean",
    ];

    /// <summary>The cuts between the grades, times the span of the scale.</summary>
    public int[] Cuts { get; } = Array.ConvertAll([-5, -3, -1, 1, 3, 5], cut => cut * (Points - 1));

    /// <summary>
    /// Sorts the columns that are to be relative into blocks, and gives each its block's scale. One that is in no block
    /// keeps the role that it was learned under.
    /// </summary>
    /// <param name="columns">All columns. Those in blocks are changed.</param>
    /// <param name="asked">The columns that are to be relative.</param>
    /// <param name="known">Blocks that were found earlier. They are used if they have exactly those columns.</param>
    /// <returns>A notice of the columns that are in no block, if there are any.</returns>
    public static KSccNotice[] Learn(CategoricalColumn[] columns, List<RatedColumn> asked, RatingBlock[] known)
    {
        string[] names = [.. asked.Select(column => column.Name)];
        var blocks = known.SelectMany(block => block.Names).ToHashSet().SetEquals(names)
            ? known
            : RatingBlocks.Find([
                .. asked.Zip(QuestionStems.Split(names, _ => null), (column, parts) => column with { Stem = parts.Stem }),
            ]);
        for (int number = 0; number < blocks.Length; number++)
        {
            var block = blocks[number];
            foreach (var column in columns.IntersectBy(block.Names, column => column.Name))
            {
                // The column's own spelling of a point wins.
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
                (answers, sum) = (answers + 1, sum + keys[slot]);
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
