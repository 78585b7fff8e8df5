using Microsoft.ML;
using MLNet.KScc.Profiles;

namespace MLNet.KScc;

/// <summary>
/// One question of a crosstab by cluster, as the terminal, the report and the workbook lay it out. It is a single
/// column, a grid or set of tick boxes, or a block of neighbouring columns that are rated on one scale.
/// </summary>
/// <param name="Stem">
/// The wording that its columns share. Null for a single column, and for a block of separate questions.
/// </param>
/// <param name="Items">Its columns.</param>
internal sealed record CrosstabQuestion(string? Stem, CrosstabItem[] Items)
{
    /// <summary>The note that says what corrected figures are, for the head of any table that has them.</summary>
    public const string OnEstimates =
        "The groups' figures are estimates, corrected for rows in the wrong group, so they differ from a count of the rows.";

    /// <summary>The note that explains the significance marks, and why some questions have none.</summary>
    public const string OnMarks =
        "▲ and ▼ mark a share that is higher or lower than among the other rows, by more than chance would give. The test "
        + "allows for the number of cells in a question and for survey weights, so a question on which the groups do not "
        + "differ gets a mark at most about once in twenty. Questions that made the groups get no marks: the groups were "
        + "chosen to differ on them, so that test would be circular.";

    /// <summary>
    /// Separate questions on one scale are shown as a block only if at least this many follow each other.
    /// </summary>
    private const int MinRatingsInBlock = 3;

    /// <summary>A block's heading names its first and last columns only if no label is longer than this.</summary>
    private const int MaxLabelInHeading = 20;

    public static string OnFigures =>
        "Each percentage is a share of the base: the group's people whom the question counts. The index sets it against "
        + $"all rows, so 100 is the same and 200 twice as common. {Bases.OnSmall} They get no index.";

    /// <summary>The heading. It is cached, since it reads every column and is asked for once per column.</summary>
    public string Heading =>
        field ??= Stem
            ?? Items switch
            {
                [var only] => only.Label,
                _ when Items.All(item => item.Label.Length <= MaxLabelInHeading) =>
                    $"{Items[0].Label} to {Items[^1].Label}, rated from {Scale![0]} to {Scale[^1]}",
                _ => $"Ratings from “{Scale![0]}” to “{Scale[^1]}”",
            };

    public bool IsClustered => Items[0].Column.IsClustered;

    public bool HasEstimates => Items.Any(item => item.Estimates is not null);

    public string Use =>
        IsClustered ? "Made the groups, so it is not tested."
        : HasEstimates ? $"Only describes the groups. {OnEstimates}"
        : "Only describes the groups.";

    /// <summary>
    /// Each column, with whether it needs a heading of its own, and the summary lines (such as the mean) under its
    /// answers.
    /// </summary>
    public IEnumerable<(CrosstabItem Item, bool HasHeading, CrosstabFigure[] Figures)> Parts =>
        Items.Select(
            (item, i) =>
                (item, !item.IsChoice && item.Label != Heading, item.Figures(Items.ElementAtOrDefault(i + 1)).ToArray())
        );

    /// <summary>
    /// If there are several columns and all are ratings on one scale, the column whose points (the answers on its
    /// scale) include those of all the others. Otherwise null.
    /// </summary>
    public CrosstabItem? Fullest { get; } = Items.Length > 1 ? WithAllPoints(Items) : null;

    private string[]? Scale => Fullest?.Points;

    /// <summary>Sorts columns into questions, in the order that they have in the given schema, if any.</summary>
    public static CrosstabQuestion[] Of(IEnumerable<KSccDescription> columns, DataViewSchema? schema = null)
    {
        var questions = columns
            .Where(column => column.Categories.Count > 0)
            .DistinctBy(column => column.Name)
            .OrderBy(column => schema?.GetColumnOrNull(column.Column)?.Index ?? int.MaxValue)
            .Runs(
                (first, next) =>
                    first.Question.Stem is { } stem
                    && next.Question.Stem == stem
                    && next.IsClustered == first.IsClustered
            )
            .Select(run => (run[0].Question.Stem, Columns: run, Tests: run.Sum(Significance.Tests)))
            .Select(run => new CrosstabQuestion(
                run.Stem,
                Array.ConvertAll(run.Columns, column => new CrosstabItem(column) { Tests = run.Tests })
            ))
            .Runs(AreOneBlock)
            .SelectMany(run =>
                run.Length < MinRatingsInBlock || WithAllPoints([.. run.Select(one => one.Items[0])]) is null
                    ? run
                    : [new(null, [.. run.Select(one => one.Items[0])])]
            )
            .ToArray();
        foreach (var question in questions)
        {
            if (question.Fullest?.WholeScale is { } scale)
                Array.ForEach(question.Items, item => item.WholeScale = scale);
        }

        return questions;
    }

    private static CrosstabItem? WithAllPoints(CrosstabItem[] items) =>
        items.MaxBy(item => item.Points.Length) is { } fullest
        && items.All(item =>
            item.Points.Length > 0 && item.Means is not null && !item.Points.Except(fullest.Points).Any()
        )
            ? fullest
            : null;

    /// <summary>
    /// Whether two single-column questions belong in one block. They must be ratings on one scale, and must not have
    /// names such as Q2_1 and Q3_1, which show that they come from different questions.
    /// </summary>
    private static bool AreOneBlock(CrosstabQuestion first, CrosstabQuestion next)
    {
        static string Code(CrosstabQuestion question) =>
            question.Items[0].Column.Name is var name
            && !name.Contains(' ')
            && name.LastIndexOf('_') is > 0 and int at
            && char.IsAsciiDigit(name[at - 1])
                ? name[..at]
                : "";
        return (first.Stem ?? next.Stem) is null
            && first.IsClustered == next.IsClustered
            && Code(first) == Code(next)
            && WithAllPoints([first.Items[0], next.Items[0]]) is not null;
    }
}

/// <summary>Groups the consecutive items of a sequence.</summary>
internal static class Neighbours
{
    /// <summary>
    /// Splits a sequence into runs, starting a new run at each item that does not belong with the current run's first.
    /// </summary>
    public static IEnumerable<T[]> Runs<T>(this IEnumerable<T> items, Func<T, T, bool> belongs)
    {
        List<List<T>> runs = [];
        foreach (var item in items)
        {
            if (runs is [.., var last] && belongs(last[0], item))
                last.Add(item);
            else
                runs.Add([item]);
        }

        return runs.Select(run => run.ToArray());
    }
}
