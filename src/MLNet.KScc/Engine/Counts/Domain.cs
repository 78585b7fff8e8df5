namespace MLNet.KScc.Engine;

/// <summary>
/// The columns of a table, with their codes numbered consecutively as the entries of a <see cref="ClusterTable"/>.
/// </summary>
internal sealed class Domain
{
    public Domain(Column[] columns)
    {
        Columns = columns;
        Offsets = Starts(columns.Select(column => column.Codes));
    }

    public Column[] Columns { get; }

    /// <summary>The wide columns that are counted apart. In <see cref="Columns"/> each has a stand-in of one category.</summary>
    public WideColumn[] Wide { get; init; } = [];

    /// <summary>The entry of each column's code 0, and last <see cref="EveryRow"/>.</summary>
    public int[] Offsets { get; }

    /// <summary>
    /// The last entry, which every row has: a cluster's size among counts, a constant among distances.
    /// </summary>
    public int EveryRow => Offsets[^1];

    public int Entries => EveryRow + 1;

    /// <summary>Where each of some consecutive ranges starts, followed by where the last one ends.</summary>
    public static int[] Starts(IEnumerable<int> lengths)
    {
        List<int> starts = [0];
        foreach (int length in lengths)
            starts.Add(checked(starts[^1] + length));
        return [.. starts];
    }
}
