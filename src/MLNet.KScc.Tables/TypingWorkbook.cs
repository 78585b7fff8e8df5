using MLNet.KScc.Tables.Writing;

namespace MLNet.KScc.Tables;

/// <summary>
/// Writes an Excel workbook that assigns people to a model's clusters using formulas alone. It has a form for one
/// person, a sheet for pasted rows, and a plain table of the points that each answer gives each cluster.
/// </summary>
public static class TypingWorkbook
{
    /// <summary>
    /// The most model inputs (slots) in a workbook. A slot is a single-choice question, or one possible answer of a
    /// multiple-answer question. A cluster's total is one formula with a term for each slot, and Excel limits a formula
    /// to 8,192 characters.
    /// </summary>
    private const int MaxSlots = 150;
    private const int MaxAnswers = 5_000;
    private const int MaxClusters = 30;

    /// <summary>Writes the workbook.</summary>
    /// <param name="stream">Where to write. It is left open.</param>
    /// <param name="pipeline">A featurizer and a model, fitted or loaded.</param>
    /// <returns>
    /// Notices about steps that the workbook leaves to its user, such as filtering out rows that the model is not meant
    /// for.
    /// </returns>
    /// <exception cref="NotSupportedException">
    /// The model is too large, has one cluster, or has further steps.
    /// </exception>
    public static IReadOnlyList<KSccNotice> Write(Stream stream, KSccPipeline pipeline)
    {
        ArgumentNullException.ThrowIfNull(stream);
        ArgumentNullException.ThrowIfNull(pipeline);
        var card = pipeline.GetScoreCard();
        var rules = pipeline.Featurizer!.GetOptions();

        // Leave out a column whose answers give no points, unless it is scored together with other columns: as one of a
        // question's tick boxes, as a rating that enters the person's mean rating, or as part of a joint variable.
        // Keep it also if its answer alone is enough for a row to get a cluster.
        ScoreCardColumn[] columns =
        [
            .. card.Columns.Where(column =>
                column.TickSet is not null
                || column.Block is not null
                || card.Joints.Any(joint => joint.Parts.Any(part => part.Slot == column.Slots[0]))
                || card.NeededItems.Any(item => item.Intersect(column.Slots).Any())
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
            slots.Length > MaxSlots
            || slots.Sum(slot => slot.Lines.Count) > MaxAnswers
            || card.Start.Count > MaxClusters
        )
            throw new NotSupportedException(
                $"The model has {slots.Length} items with {slots.Sum(slot => slot.Lines.Count)} answers, and {card.Start.Count} clusters. A workbook "
                    + $"holds {MaxSlots}, {MaxAnswers} and {MaxClusters}. "
                    + (
                        columns.MaxBy(column => column.Slots.Count) is { Slots.Count: > MaxSlots } list
                            ? $"The list {CellText.Name(list.Column.Name)} is too long by itself: leave it out with 'kscc shorten {FlagName.Ignore}'."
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
        var model = new TypingModel(
            card,
            columns,
            rules.TextFolding,
            [.. pipeline.Model.Clusters.Select(cluster => cluster.Title)]
        );
        SheetWriter.Create(stream, sheets => new TypingSheets(sheets, model).Write(string.Join(' ', gaps)));
        return [.. gaps.Select(gap => new KSccNotice(NoticeKind.Export, gap))];
    }
}
