using MLNet.KScc.Data;

namespace MLNet.KScc.Scoring;

/// <summary>Counts the cells of a row whose value occurred in training. A blank is never known.</summary>
/// <remarks>
/// The featurizer reads any answer to a multiple-choice question as "no" to the options or tick boxes that it does not
/// name. If the row has only unseen answers, those "no" keys are no evidence, so the question's cells are not known.
/// </remarks>
internal sealed class KnownCells
{
    /// <summary>
    /// The marks of a choice's keys. The highest mark in a group decides: its cells do not count if that is
    /// <see cref="Doubtful"/>. Any other key has the mark 0.
    /// </summary>
    public const int Doubtful = 1,
        Chosen = 2;

    public KnownCells(KeySlot[] slots, KeyTranslation translation)
    {
        int[] IsKnown(int j) => [.. translation.EntryOfKey[j].Select(entry => translation.IsKnown(j, entry) ? 1 : 0)];
        int[] Marks(int j) => [0, .. slots[j].KeyNames.Select(text => Mark(slots[j].Format, text))];

        // The key vector does not say which question a tick box belongs to, so all boxes form one group.
        (AnswerKind, string)? GroupOf(int j) =>
            slots[j].Format.Kind switch
            {
                AnswerKind.Option => (AnswerKind.Option, slots[j].Source),
                AnswerKind.TickBox => (AnswerKind.TickBox, ""),
                _ => null,
            };
        var choices = Enumerable.Range(0, slots.Length).Where(j => slots[j].Format.IsChoice).ToLookup(GroupOf);
        Total = translation.Cells.Length;
        Groups =
        [
            .. from j in translation.Cells
            group new KeyValues(j, IsKnown(j)) by GroupOf(j) into cells
            select new Group([.. cells], [.. choices[cells.Key].Select(j => new KeyValues(j, Marks(j)))]),
        ];
    }

    /// <summary>How many cells a row has.</summary>
    public int Total { get; }

    public Group[] Groups { get; }

    [MethodImpl(Hot.Loop)]
    public int Count(ReadOnlySpan<uint> keys)
    {
        int known = 0;
        foreach (var (cells, choices) in Groups)
        {
            int mark = 0;
            foreach (var choice in choices)
                mark = Math.Max(mark, choice.In(keys));
            if (mark == Doubtful)
                continue;
            foreach (var cell in cells)
                known += cell.In(keys);
        }

        return known;
    }

    private static int Mark(AnswerFormat format, string text)
    {
        if (text == format.Yes)
            return Chosen;

        // A row may say "not ticked" for every box, but a list cannot say "no" to every option except by naming others.
        return format.Kind == AnswerKind.Option || text == KeySlot.Other ? Doubtful : 0;
    }

    /// <summary>A number for each key of one slot.</summary>
    public readonly record struct KeyValues(int Slot, int[] Values)
    {
        public int In(ReadOnlySpan<uint> keys) => keys[Slot] < Values.Length ? Values[keys[Slot]] : 0;
    }

    /// <summary>The cells of one list, of the tick boxes, or of all other columns.</summary>
    /// <param name="Cells">For each cell, 1 for the keys that training saw.</param>
    /// <param name="Choices">The marks of the group's options or boxes, including those that are not clustered.</param>
    public sealed record Group(KeyValues[] Cells, KeyValues[] Choices);
}
