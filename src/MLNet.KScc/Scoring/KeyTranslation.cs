using MLNet.KScc.Data;
using MLNet.KScc.ModelData;

namespace MLNet.KScc.Scoring;

/// <summary>
/// Maps the keys of some data to the entries of a model's tables, which have one entry for each category of each
/// column. Keys are matched by their text, so a model scores correctly behind a featurizer that numbers the same
/// categories differently.
/// </summary>
internal sealed class KeyTranslation
{
    private readonly int _entries;

    public KeyTranslation(KeySlot[] slots, NamedColumn[] columns, Domain domain)
    {
        if (slots.Length != columns.Length)
            throw new ArgumentException(
                $"The features have {slots.Length} columns, but the model was trained on {columns.Length}."
            );

        _entries = domain.Entries;
        Cells = [.. NamedColumn.Answers(columns, domain).DistinctBy(j => slots[j].Source)];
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
            EntryOfKey[j] = Array.ConvertAll(Codes(slot, columns[j].Categories), code =>
                code < 0 ? unseen : first + code
            );
            if (domain.Columns[j].IgnoresBlanks)
                EntryOfKey[j][0] = first + domain.Columns[j].Categories;
        }
    }

    /// <summary>For each column and each of its keys from 0, the entry of the model's tables.</summary>
    public int[][] EntryOfKey { get; }

    /// <summary>
    /// The first slot of each input column that has a weight above 0. A column that lists answers has a slot for each
    /// option, but counts as one cell of a row.
    /// </summary>
    public int[] Cells { get; }

    /// <summary>Whether an entry of a slot stands for a value that training saw, and not for a blank.</summary>
    public bool IsKnown(int slot, int entry) => entry < _entries && entry != EntryOfKey[slot][0];

    /// <summary>
    /// Carries soft classes' counts over to other rows, whose categories may differ or be numbered differently. A
    /// category that the classes lack gets its overall share in every class.
    /// </summary>
    /// <param name="basis">The classes' counts, by the model's categories.</param>
    /// <param name="domain">The columns and categories of the other rows.</param>
    /// <param name="categoryKeys">
    /// For each column of the other rows, the key that each category's code stands for.
    /// </param>
    public ClusterTable Carry(ClusterTable basis, Domain domain, int[][] categoryKeys)
    {
        var carried = new ClusterTable(domain, basis.Clusters);
        basis.Sizes.CopyTo(carried.Sizes);
        for (int j = 0; j < categoryKeys.Length; j++)
        {
            for (int code = 0; code < categoryKeys[j].Length; code++)
            {
                int entry = EntryOfKey[j][categoryKeys[j][code]];
                for (int l = 0; l < basis.Clusters; l++)
                    carried[domain.Offsets[j] + code, l] =
                        entry < _entries
                            ? basis[entry, l]
                            : Math.Max(MixtureMethod.MinProbability, basis.Sizes[l] * domain.Columns[j].Shares[code]);
            }
        }

        return carried;
    }

    /// <summary>
    /// Writes the entry for each of a row's keys. As in training, a key beyond its column's range counts as missing.
    /// </summary>
    [MethodImpl(Hot.Loop)]
    public void Translate(ReadOnlySpan<uint> keys, Span<int> entries)
    {
        for (int j = 0; j < entries.Length; j++)
        {
            int[] ofColumn = EntryOfKey[j];
            entries[j] = ofColumn[keys[j] < ofColumn.Length ? keys[j] : 0];
        }
    }

    /// <summary>Loads a row's keys into a scorer, and returns the row's cluster, counted from 0.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Assign(ReadOnlySpan<uint> keys, RowScorer scorer)
    {
        Translate(keys, scorer.Entries);
        scorer.Assign();
        return scorer.Cluster;
    }

    /// <summary>
    /// The model's code for each key, or -1 if it has none. A dictionary is built only if the two orders differ.
    /// </summary>
    [MethodImpl(Hot.Loop)]
    private static int[] Codes(KeySlot slot, string[] categories)
    {
        var codes = new int[slot.KeyNames.Length + 1];
        int next = 0;
        foreach (int key in (int[])[.. slot.KeysInOrder, 0])
            codes[key] = next < categories.Length && categories[next] == slot.NameOfKey(key) ? next++ : -1;
        if (next == categories.Length)
            return codes;
        var known = categories.Select((text, code) => (text, code)).ToDictionary();
        return [.. slot.KeyNames.Prepend(KeySlot.Missing).Select(text => known.GetValueOrDefault(text, -1))];
    }
}
