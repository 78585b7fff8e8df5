using MLNet.KScc.Data;
using MLNet.KScc.ModelData;
using MLNet.KScc.Scoring;
using MLNet.KScc.Training;

namespace MLNet.KScc.Sql;

/// <summary>
/// The engine's columns and codes for a table that is known only by its counts, as <see cref="KeyCodes"/> would have
/// them.
/// </summary>
internal sealed class WholeTable
{
    private readonly Domain _domain;
    private readonly int[][] _keys;

    /// <param name="slots">
    /// The slots of the key vector: one for each clustered column, or for each option of a list.
    /// </param>
    /// <param name="counts">The number of rows, indexed by slot, then key, then cluster.</param>
    /// <param name="columns">The slots' weights and orders.</param>
    /// <param name="missing">What key 0 means.</param>
    public WholeTable(KeySlot[] slots, long[][][] counts, KeyColumn[] columns, MissingCells missing)
    {
        bool ignores = missing == MissingCells.Ignore;
        int[][] keys = _keys =
        [
            .. columns.Select(
                (column, j) =>
                    column.KeysInOrder.Concat(ignores ? [] : [0]).Where(key => counts[j][key].Sum() > 0).ToArray()
            ),
        ];
        _domain = new Domain([
            .. columns.Select(
                (column, j) =>
                    new Column(
                        Array.ConvertAll(keys[j], key => (double)counts[j][key].Sum()),
                        column.KeysInOrder.Take(column.OrderedKeys).Intersect(keys[j]).Count(),
                        ignores,
                        column.Weight
                    )
            ),
        ]);
        Columns = NamedColumn.Of(slots, keys);
        Entries = new KeyTranslation(slots, Columns, _domain).EntryOfKey;
    }

    public NamedColumn[] Columns { get; }

    /// <summary>The entry in the model's tables for each key, indexed by slot and then by key.</summary>
    public int[][] Entries { get; }

    /// <inheritdoc cref="KeyTranslation.Carry"/>
    public ClusterTable Carry(KeyTranslation ofSample, ClusterTable basis) => ofSample.Carry(basis, _domain, _keys);

    public ClusterTable Members(long[][][] counts)
    {
        var members = new ClusterTable(_domain, counts[0][0].Length);
        for (int l = 0; l < members.Clusters; l++)
        {
            members.Sizes[l] = counts[0].Sum(ofKey => ofKey[l]);
            foreach (
                var (ofKey, entry) in counts
                    .SelectMany((slot, j) => slot.Zip(Entries[j]))
                    .Where(key => key.First[l] > 0)
            )
                members[entry, l] = ofKey[l];
        }

        return members;
    }
}
