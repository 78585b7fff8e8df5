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
    /// <param name="columns">All columns. Those in blocks are replaced.</param>
    /// <param name="asked">The places of those that are to be relative.</param>
    /// <param name="counts">For such a place, how many rows have each of the column's categories.</param>
    /// <returns>A notice of those that are in no block, if there are any.</returns>
    public static KSccNotice? Learn(CategoricalColumn[] columns, int[] asked, Func<int, double[]> counts)
    {
        (string, double)[] PointsOf(int j) =>
            columns[j].Rules is { IsTickBox: true } or { Pooling: not Pooling.None } ? []
            : columns[j].IsOrdered ? [.. columns[j].Categories.Zip(counts(j))]
            : RatingBlocks.PointsOf([.. columns[j].Categories.Zip(counts(j))]);
        var blocks = RatingBlocks.Find(Array.ConvertAll(asked, PointsOf));
        for (int number = 0; number < blocks.Length; number++)
        {
            foreach (int j in blocks[number].Columns.Select(i => asked[i]))
            {
                // The column's own spelling of a point wins.
                var (block, own) = (blocks[number], columns[j]);
                var points = block.Points.Select(
                    (point, place) => own.Categories.FirstOrDefault(text => block.PlaceOf(text) == place, point)
                );
                var rules = own.Rules with { Block = new(number, block.Points.Length) };
                columns[j] = new(
                    own.Name,
                    ColumnRole.Relative,
                    own.IsOrdered,
                    [.. points.Union(own.Categories)],
                    [],
                    own.MergedSpellings,
                    own.MissingCount,
                    rules
                );
            }
        }

        string[] alone = [.. asked.Where(j => columns[j].Role != ColumnRole.Relative).Select(j => columns[j].Name)];
        string fault =
            $"{string.Join(", ", alone.Take(5).Select(CellText.Name))}{(alone.Length > 5 ? " and others" : "")} cannot be relative: "
            + $"that takes {RatingBlocks.LeastColumns} columns on one rating scale. If the scale is in words, list its points in order.";
        return alone is [] ? null
            : blocks is [] ? throw new ArgumentException(fault)
            : new(NoticeKind.Columns, fault + " Until then the answers count as given.", alone);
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
