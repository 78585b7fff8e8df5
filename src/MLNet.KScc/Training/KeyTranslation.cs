using MLNet.KScc.Data;
using MLNet.KScc.Engine;

namespace MLNet.KScc.Training;

/// <summary>
/// From the keys of some data to the entries of a model's tables. Keys are matched by their text, so a model scores
/// rightly behind a featurizer that numbers the same categories differently.
/// </summary>
internal sealed class KeyTranslation
{
    public KeyTranslation(KeySlot[] slots, NamedColumn[] columns, Domain domain)
    {
        if (slots.Length != columns.Length)
            throw new ArgumentException(
                $"The features have {slots.Length} columns, but the model was trained on {columns.Length}."
            );

        EntryOfKey = new int[slots.Length][];
        for (int j = 0; j < slots.Length; j++)
        {
            var slot = slots[j];
            if (slot.Name != columns[j].Name)
            {
                throw new ArgumentException(
                    $"Feature {j + 1} is the column {CellText.Name(slot.Name)}, but in training it was {CellText.Name(columns[j].Name)}."
                );
            }

            int first = domain.Offsets[j],
                unseen = CellTable.UnseenEntry(domain, j);
            var entries = columns[j].Categories.Select((text, code) => (text, first + code)).ToDictionary();
            if (domain.Columns[j].IgnoresBlanks)
                entries[KeySlot.Missing] = first + domain.Columns[j].Categories;
            EntryOfKey[j] =
            [
                .. slot.KeyNames.Prepend(KeySlot.Missing).Select(text => entries.GetValueOrDefault(text, unseen)),
            ];
        }
    }

    /// <summary>By column, then by key from 0.</summary>
    public int[][] EntryOfKey { get; }

    /// <summary>As in training, a key beyond its column's range counts as missing.</summary>
    [MethodImpl(Hot.Loop)]
    public void Translate(ReadOnlySpan<uint> keys, Span<int> entries)
    {
        for (int j = 0; j < entries.Length; j++)
        {
            int[] ofColumn = EntryOfKey[j];
            entries[j] = ofColumn[keys[j] < ofColumn.Length ? keys[j] : 0];
        }
    }
}
