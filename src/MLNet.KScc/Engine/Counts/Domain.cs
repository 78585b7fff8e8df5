namespace MLNet.KScc.Engine.Counts;

/// <summary>
/// The columns of a table, and the numbering of their entries. An entry is one code of one column. Entries are numbered
/// through all columns in turn, and each is a line of a <see cref="ClusterTable"/>.
/// </summary>
internal sealed class Domain
{
    public Domain(Column[] columns)
    {
        Columns = columns;
        Offsets = Starts(columns.Select(column => column.Codes));
    }

    public Column[] Columns { get; }

    /// <summary>The entry of each column's code 0, followed by <see cref="EveryRow"/>.</summary>
    public int[] Offsets { get; }

    /// <summary>
    /// One more entry after those of the columns, which every row is taken to have. In a table of counts it holds each
    /// cluster's size, and in a table of distances what is added to every row's distance from the cluster.
    /// </summary>
    public int EveryRow => Offsets[^1];

    /// <summary>
    /// The columns with a weight above 0, in an order that does not depend on their order in the table.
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
