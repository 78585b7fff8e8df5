namespace MLNet.KScc.Engine;

/// <summary>The counts of the wide columns, which follow the labels from pass to pass.</summary>
internal sealed class WideTally(RowSet rows, int clusters)
{
    private const ushort Uncounted = ushort.MaxValue;
    private const int Batch = 1024;

    private readonly WideCounts[] _counts = Array.ConvertAll(rows.Domain.Wide, column => new WideCounts(
        column,
        clusters
    ));

    /// <summary>For each column, the labels that are counted, in its own order of the rows.</summary>
    private readonly ushort[][] _counted = Array.ConvertAll(rows.Domain.Wide, _ =>
        Enumerable.Repeat(Uncounted, rows.Count).ToArray()
    );
    private readonly ushort[] _labels = new ushort[rows.Count];
    private readonly int[] _moved = new int[Batch];

    public void Clear()
    {
        foreach (var counts in _counts)
            counts.Clear();
        foreach (ushort[] labels in _counted)
            Array.Fill(labels, Uncounted);
    }

    /// <summary>Recounts the rows whose label has changed, and gives the table a copy.</summary>
    public void Count(ushort[][] labels, ClusterTable members)
    {
        for (int b = 0; b < labels.Length; b++)
            labels[b].AsSpan(0, rows.Blocks[b].Count).CopyTo(_labels.AsSpan(b * RowBlock.Capacity));
        for (int w = 0; w < _counts.Length; w++)
        {
            for (int first = 0; first < rows.Count; first += Batch)
                Recount(_counts[w], _counted[w], first);
            members.Wide[w].CopyFrom(_counts[w]);
        }
    }

    [MethodImpl(Hot.Loop)]
    private void Recount(WideCounts counts, ushort[] counted, int first)
    {
        var (order, labels, moved, count) = (counts.Column.Order, _labels, _moved, 0);
        for (int i = first, end = Math.Min(order.Length, first + Batch); i < end; i++)
        {
            moved[count] = i;
            count += labels[order[i]] != counted[i] ? 1 : 0;
        }

        foreach (int i in moved.AsSpan(0, count))
        {
            int row = order[i],
                code = counts.Column.Codes[i];
            double weight = rows.Blocks[row / RowBlock.Capacity].Weight(row % RowBlock.Capacity);
            if (counted[i] != Uncounted)
                counts.Add(code, counted[i], -weight);
            counts.Add(code, counted[i] = labels[row], weight);
        }
    }
}
