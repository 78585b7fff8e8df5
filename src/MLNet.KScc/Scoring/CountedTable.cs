using MLNet.KScc.Data;
using MLNet.KScc.ModelData;

namespace MLNet.KScc.Scoring;

/// <summary>
/// The columns of a model that is made from a table's counts and not from its rows, such as a model that is fitted in
/// a database. A key is the number of a category in the data, and a code is its number in the model. As in
/// <see cref="KeyCodes"/>, only the keys that some row has get a code.
/// </summary>
internal sealed class CountedTable
{
    /// <param name="slots">
    /// The encoded columns, called slots. An input column usually has one slot, but a multiple-answer column (with
    /// cells such as <c>tea;ale</c>) has one for each possible answer.
    /// </param>
    /// <param name="counts">The weight of the rows, indexed by slot, then key, then cluster.</param>
    /// <param name="columns">For each slot, its column weight and the order of its categories.</param>
    /// <param name="missing">Whether a blank cell (key 0) is a category of its own, or is ignored.</param>
    public CountedTable(KeySlot[] slots, double[][][] counts, KeyColumn[] columns, MissingCells missing)
    {
        bool ignores = missing == MissingCells.Ignore;
        Keys =
        [
            .. columns.Select(
                (column, j) =>
                    column.KeysInOrder.Concat(ignores ? [] : [0]).Where(key => counts[j][key].Sum() > 0).ToArray()
            ),
        ];
        Domain = new Domain([
            .. columns.Select(
                (column, j) => column.Coded(Keys[j], Array.ConvertAll(Keys[j], key => counts[j][key].Sum()), ignores)
            ),
        ]);
        Columns = NamedColumn.Of(slots, Keys);
        Entries = new KeyTranslation(slots, Columns, Domain).EntryOfKey;
    }

    /// <summary>For each slot, the keys that some row has, in the order of their codes.</summary>
    public int[][] Keys { get; }

    public Domain Domain { get; }

    public NamedColumn[] Columns { get; }

    /// <summary>
    /// The model's tables have one line (entry) for each category of each slot. This gives the entry of each key,
    /// indexed by slot and then by key.
    /// </summary>
    public int[][] Entries { get; }

    /// <summary>
    /// Converts counts that are indexed by slot, key and cluster into the model's table of how many rows of each
    /// cluster have each category.
    /// </summary>
    public ClusterTable Members(double[][][] counts)
    {
        var members = new ClusterTable(Domain, counts[0][0].Length);
        Arrays.ColumnSums(counts[0]).CopyTo(members.Sizes);

        // A key that no row has may lack an entry in the table.
        var keys = counts.SelectMany((slot, j) => slot.Zip(Entries[j]));
        foreach (var (ofKey, entry) in keys.Where(key => key.First.Sum() > 0))
            ofKey.CopyTo(members.Entry(entry));
        return members;
    }
}
