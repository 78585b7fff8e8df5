namespace MLNet.KScc.Engine.Counts;

/// <summary>
/// The columns of a table, and the numbering of their entries. An entry is one possible value of one column: a
/// category, or an ignored blank. Entries are numbered through all columns in turn, and a <see cref="ClusterTable"/>
/// has one line for each.
/// </summary>
internal sealed class Domain(Column[] columns)
{
    public Column[] Columns { get; } = columns;

    /// <summary>The index of each column's first entry, followed by the index <see cref="EveryRow"/>.</summary>
    public int[] Offsets { get; } = Starts(columns.Select(column => column.Codes));

    /// <summary>
    /// The index of one extra entry after those of the columns, which every row is taken to have. In a table of counts
    /// it therefore holds each cluster's size. In a table of distances it holds a constant that is added to every row's
    /// distance from the cluster.
    /// </summary>
    public int EveryRow => Offsets[^1];

    /// <summary>
    /// The indices of the columns with a weight above 0, sorted by name, so that results do not depend on the order of
    /// the table's columns.
    /// </summary>
    public int[] ByName =>
        field ??= [
            .. Enumerable
                .Range(0, Columns.Length)
                .Where(j => Columns[j].Weight > 0)
                .OrderBy(j => Columns[j].Name, StringComparer.OrdinalIgnoreCase),
        ];

    public int Entries => EveryRow + 1;

    /// <summary>
    /// Lays ranges of the given lengths end to end, and returns where each starts, followed by where the last ends.
    /// </summary>
    public static int[] Starts(IEnumerable<int> lengths)
    {
        List<int> starts = [0];
        foreach (int length in lengths)
            starts.Add(checked(starts[^1] + length));
        return [.. starts];
    }
}
