namespace MLNet.KScc.Engine.Wide;

/// <summary>
/// Keeps the counts of the wide columns (those with very many categories) up to date as rows move between clusters from
/// pass to pass. A row's label is the number of its cluster.
/// </summary>
internal sealed unsafe class WideTally(RowSet rows, WideColumn[] columns, int clusters) : IExtraTally
{
    private const ushort Uncounted = ushort.MaxValue;
    private const int BatchRows = 1024;

    private readonly WideCounts[] _counts = Array.ConvertAll(columns, column => new WideCounts(column, clusters));

    /// <summary>
    /// For each column, the cluster that each row is now counted in, in the order of <see cref="WideColumn.Order"/>.
    /// </summary>
    private readonly ushort[][] _counted = Array.ConvertAll(columns, _ =>
        Enumerable.Repeat(Uncounted, rows.Count).ToArray()
    );
    private readonly ushort[] _labels = new ushort[rows.Count];
    private readonly int[] _moved = new int[BatchRows];

    public void Clear()
    {
        foreach (var counts in _counts)
            counts.Clear();
        foreach (ushort[] labels in _counted)
            Array.Fill(labels, Uncounted);
    }

    /// <summary>Recounts the rows whose label has changed, and copies the counts into the table.</summary>
    public void Count(ushort[][] labels, ClusterTable members)
    {
        for (int b = 0; b < labels.Length; b++)
            labels[b].AsSpan(0, rows.Blocks[b].Count).CopyTo(_labels.AsSpan(rows.Blocks[b].FirstRow));
        for (int w = 0; w < _counts.Length; w++)
        {
            for (int first = 0; first < rows.Count; first += BatchRows)
                Recount(_counts[w], _counted[w], first);
            ((WideTable)members).Wide[w].CopyFrom(_counts[w]);
        }
    }

    [MethodImpl(Hot.Loop)]
    private void Recount(WideCounts counts, ushort[] counted, int first)
    {
        var order = counts.Column.Order;
        var labels = _labels;
        int count = Moved(order, counted, first);
        foreach (int i in _moved.AsSpan(0, count))
        {
            int row = order[i],
                code = counts.Column.SortedCodes[i];
            double weight = rows.Blocks[row / RowBlock.Capacity].Weight(row % RowBlock.Capacity);
            if (counted[i] != Uncounted)
                counts.Add(code, counted[i], -weight);
            counts.Add(code, counted[i] = labels[row], weight);
        }
    }

    /// <summary>
    /// Scans one batch of <paramref name="order"/> for rows whose label has changed. It writes their positions in that
    /// order to <see cref="_moved"/>, and returns how many there are.
    /// </summary>
    [MethodImpl(Hot.Loop | MethodImplOptions.NoInlining)]
    private int Moved(int[] order, ushort[] counted, int first)
    {
        fixed (int* rowAt = order, moved = _moved)
        fixed (ushort* now = _labels, before = counted)
        {
            int* next = moved;
            for (nint i = first, end = Math.Min(order.Length, first + BatchRows); i < end; i++)
            {
                *next = (int)i;

                // This adds 1 if the labels differ, without a branch that would be hard to predict.
                next += (uint)-(now[rowAt[i]] ^ before[i]) >> 31;
            }

            return (int)(next - moved);
        }
    }
}
