using MLNet.KScc.Tables.Writing;
using SpreadCheetah;

namespace MLNet.KScc.Tables;

/// <summary>
/// A workbook that places people into a model's clusters with formulas alone. It has a form for one person, a sheet for
/// pasted rows, and the scores as a plain table.
/// </summary>
public static class TypingWorkbook
{
    /// <summary>
    /// A cluster's total is one formula with a term for each slot, and a formula holds 8,192 characters.
    /// </summary>
    private const int MostSlots = 150;
    private const int MostAnswers = 5_000;
    private const int MostClusters = 30;

    /// <summary>Writes the workbook.</summary>
    /// <param name="stream">Where to write. It is left open.</param>
    /// <param name="pipeline">A featurizer and a model, fitted or loaded.</param>
    /// <returns>What the workbook leaves to its user, such as the conditions that a row must meet.</returns>
    /// <exception cref="NotSupportedException">The model is too large, has one cluster, or has further steps.</exception>
    public static IReadOnlyList<KSccNotice> Write(Stream stream, KSccPipeline pipeline)
    {
        ArgumentNullException.ThrowIfNull(stream);
        ArgumentNullException.ThrowIfNull(pipeline);
        var (card, rules) = (pipeline.GetScoreCard(), pipeline.Featurizer!.GetOptions());

        // A column without points need not be asked, unless it is one of a set that is read as a whole.
        ScoreCardColumn[] columns =
        [
            .. card.Columns.Where(column =>
                column.TickSet is not null
                || column.Block is not null
                || card.Joints.Any(joint => joint.Parts.Any(part => part.Slot == column.Slots[0]))
                || column.Slots.Any(slot => slot.Lines.Any(line => line.Points.Any(points => points != 0)))
            ),
        ];
        var slots = columns
            .SelectMany(column => column.Slots)
            .Concat(card.Joints.Select(joint => joint.Slot))
            .ToArray();
        if (card.Start.Count == 1 || slots is [])
            throw new NotSupportedException(
                "The model puts every row into one cluster, so there is nothing to work out."
            );
        if (
            slots.Length > MostSlots
            || slots.Sum(slot => slot.Lines.Count) > MostAnswers
            || card.Start.Count > MostClusters
        )
            throw new NotSupportedException(
                $"The model has {slots.Length} items with {slots.Sum(slot => slot.Lines.Count)} answers, and {card.Start.Count} clusters. A workbook "
                    + $"holds {MostSlots}, {MostAnswers} and {MostClusters}. "
                    + (
                        columns.MaxBy(column => column.Slots.Count) is { Slots.Count: > MostSlots } list
                            ? $"The list {CellText.Name(list.Column.Name)} is too long by itself: leave it out with 'kscc shorten --ignore'."
                            : "'kscc shorten' makes a model of fewer questions."
                    )
            );

        List<string> gaps = [];
        if (rules.Where.Count > 0)
            gaps.Add(
                $"The workbook places every row, but the model is only for those with {string.Join(" and ", rules.Where)}."
            );
        if (rules.Fold is { } fold)
            gaps.Add($"The workbook expects the folded table, with one row for each {CellText.Name(fold.By)}.");
        string[] names = [.. pipeline.Model.Clusters.Select(cluster => cluster.Title)];

        // On the thread pool, so that a caller's synchronisation context cannot deadlock the wait.
        Task.Run(async () =>
            {
                await using var book = await Spreadsheet.CreateNewAsync(
                    stream,
                    new() { PreserveStringWhitespace = true, DocumentProperties = null }
                );
                await new TypingSheets(book, card, columns, rules.TextFolding, names).Write(string.Join(' ', gaps));
                await book.FinishAsync();
            })
            .GetAwaiter()
            .GetResult();
        return [.. gaps.Select(gap => new KSccNotice(NoticeKind.Export, gap))];
    }
}
