namespace MLNet.KScc.Engine.Rows;

/// <summary>
/// Turns keys into codes. A key is a category's number as it arrives, and a code is its number in the engine: from 0,
/// in the column's own order, with the missing key last. A key that no row has gets no code, so it cannot affect a
/// result.
/// </summary>
internal sealed class KeyCodes
{
    private readonly KeyColumn[] _columns;
    private readonly bool _ignoresBlanks;

    public KeyCodes(KeyRows rows, MissingCells missing, int fusedCodes, Workers workers)
    {
        _columns = rows.Columns;
        _ignoresBlanks = missing == MissingCells.Ignore;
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
        }

        EntryOffsets = Domain.Starts(CategoryKeys.Select(keys => keys.Length + (_ignoresBlanks ? 1 : 0)));
        Layout = new RowLayout(used, EntryOffsets, Bundle.Find(rows, CodeOfKey, used, fusedCodes, workers), fusedCodes);
    }

    /// <summary>For each column, the key of each of its categories.</summary>
    public int[][] CategoryKeys { get; }

    /// <summary>The code of each key, at <see cref="KeyRows.Cell.FirstKey"/> of its column plus the key.</summary>
    public int[] CodeOfKey { get; }

    /// <summary>
    /// Where each column's categories begin, when those of all columns are numbered in one sequence. It becomes
    /// <see cref="Domain.Offsets"/>.
    /// </summary>
    public int[] EntryOffsets { get; }

    public RowLayout Layout { get; }

    /// <summary>Describes the columns, given the summed weight of the rows that have each category.</summary>
    public Domain ToDomain(double[] entryTotals) =>
        new([
            .. _columns.Select(
                (column, j) =>
                    column.Coded(
                        CategoryKeys[j],
                        entryTotals.AsSpan(EntryOffsets[j], CategoryKeys[j].Length).ToArray(),
                        _ignoresBlanks
                    )
            ),
        ]);
}
