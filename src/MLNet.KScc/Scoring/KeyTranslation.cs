using MLNet.KScc.Data;
using MLNet.KScc.ModelData;

namespace MLNet.KScc.Scoring;

/// <summary>
/// Maps the keys of some data to the entries of a model's tables. A key is an ML.NET category number within one encoded
/// column (a slot), with 0 for a blank. An entry is a line of the model's tables, which have one for each category of
/// each slot. Categories are matched by their text, so scoring is correct even if the data numbers them differently
/// from the training data.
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
    /// One slot for each input column that has a weight above 0, for use in counting a row's cells. A multiple-answer
    /// column (with cells such as <c>tea;ale</c>) has a slot for each possible answer, and only the first is included.
    /// </summary>
    public int[] Cells { get; }

    /// <summary>Whether an entry of a slot stands for a value that training saw, and not for a blank.</summary>
    public bool IsKnown(int slot, int entry) => entry < _entries && entry != EntryOfKey[slot][0];

    /// <summary>
    /// Converts the category counts of latent classes to the layout of another set of rows, whose categories may differ
    /// or be numbered differently. A category that the model lacks is given the same share in every class: its share
    /// among those other rows.
    /// </summary>
    /// <param name="basis">The classes' counts, by the model's categories.</param>
    /// <param name="domain">The columns and categories of the other rows.</param>
    /// <param name="categoryKeys">
    /// The key of each category of the other rows, indexed by column and then by the category's index in
    /// <paramref name="domain"/>.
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
    /// Converts dimensions that were found on other rows to the model's categories. One that those rows lack gets 0.
    /// </summary>
    public DimensionSet CarryBack(DimensionSet found, Domain domain, int[][] categoryKeys)
    {
        if (found.All is [])
            return found;
        var values = new double[_entries - 1];
        for (int j = 0; j < categoryKeys.Length; j++)
        {
            for (int code = 0; code < categoryKeys[j].Length; code++)
            {
                if (EntryOfKey[j][categoryKeys[j][code]] is var entry && entry < values.Length)
                    values[entry] = found.Values[domain.Offsets[j] + code];
            }
        }

        return found with { Values = values };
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
    /// For each key of a slot, the index of the category with the same text in <paramref name="categories"/>, or -1 if
    /// there is none. A dictionary is built only if matching the two lists in order fails.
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
