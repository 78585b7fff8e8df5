namespace MLNet.KScc.Engine;

/// <summary>
/// Numbers the keys that occur from 0, in each column's own order, with the missing key last. Keys that no row has
/// get no code, so they cannot affect a result.
/// </summary>
internal sealed class Codebook
{
    private readonly KeyColumn[] _columns;
    private readonly int[] _ordered;
    private readonly bool _ignoresBlanks;

    public Codebook(KeyRows rows, MissingCells missing, int fusedCodes, Workers workers)
    {
        _columns = rows.Columns;
        _ignoresBlanks = missing == MissingCells.Ignore;
        _ordered = new int[_columns.Length];
        CategoryKeys = new int[_columns.Length][];
        CodeOfKey = new int[rows.Seen.Length];
        var used = new int[_columns.Length];
        for (int j = 0; j < _columns.Length; j++)
        {
            var cell = rows.Cells[j];
            bool Occurs(int key) => key <= cell.GreatestKey && rows.Seen[cell.FirstKey + key];
            int[] keys = Array.FindAll([.. _columns[j].KeysInOrder, 0], Occurs);
            for (int code = 0; code < keys.Length; code++)
                CodeOfKey[cell.FirstKey + keys[code]] = code;
            used[j] = Math.Max(1, keys.Length);
            CategoryKeys[j] = _ignoresBlanks && Occurs(0) ? keys[..^1] : keys;
            _ordered[j] = _columns[j].KeysInOrder.Take(_columns[j].OrderedKeys).Count(Occurs);
        }

        EntryOffsets = Domain.Starts(CategoryKeys.Select(keys => keys.Length + (_ignoresBlanks ? 1 : 0)));
        Layout = new RowLayout(used, EntryOffsets, Bundle.Find(rows, CodeOfKey, used, fusedCodes, workers), fusedCodes);
    }

    /// <summary>The key of each category, by column.</summary>
    public int[][] CategoryKeys { get; }

    /// <summary>The code of each key, numbered across all columns.</summary>
    public int[] CodeOfKey { get; }

    public int[] EntryOffsets { get; }

    public RowLayout Layout { get; }

    public Domain ToDomain(double[] entryTotals) =>
        new([
            .. _columns.Select(
                (column, j) =>
                    new Column(
                        entryTotals.AsSpan(EntryOffsets[j], CategoryKeys[j].Length),
                        _ordered[j],
                        _ignoresBlanks,
                        column.Weight
                    )
            ),
        ]);
}
