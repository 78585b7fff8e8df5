namespace MLNet.KScc.Engine;

/// <summary>
/// Turns rows of keys into a <see cref="RowSet"/>: coded, with equal rows merged into one of their summed weight.
/// </summary>
internal static class RowMerger
{
    public static (RowSet Rows, int[][] CategoryKeys) Merge(KeyRows rows, MissingCells missing, Workers workers)
    {
        if (rows.Count == 0)
            throw new ArgumentException($"The data has no rows{(rows.Weighted ? " with a weight above 0" : "")}.");

        RowWeights.Normalise(rows);
        var codebook = new Codebook(rows, missing, workers);
        var order = new RowOrder(rows, codebook, workers);
        var layout = codebook.Layout;
        var blocks = RowSet.NewBlocks(layout, order.DistinctStarts[^1], workers);
        var placed = new int[codebook.CodeOfKey.Length];
        for (int j = 0; j < rows.Cells.Length; j++)
        {
            var cell = rows.Cells[j];
            for (int key = cell.FirstKey; key <= cell.FirstKey + cell.GreatestKey; key++)
                placed[key] = codebook.CodeOfKey[key] * layout.PlaceOf[j];
        }

        var slotTotals = new double[]?[workers.Threads];
        workers.For(order.Parts, (worker, part) =>
            Fill(
                rows,
                order.Part(part),
                placed,
                blocks,
                order.DistinctStarts[part],
                slotTotals[worker] ??= new double[layout.Slots]
            )
        );

        var totals = new double[codebook.EntryOffsets[^1] + 1];
        foreach (double[] ofWorker in slotTotals.OfType<double[]>())
        {
            for (int slot = 0; slot < ofWorker.Length; slot++)
            {
                foreach (int entry in layout.EntriesOf(slot))
                    totals[entry] += ofWorker[slot];
            }
        }

        return (new RowSet(codebook.ToDomain(totals), layout, blocks, totals[^1]), codebook.CategoryKeys);
    }

    [MethodImpl(Hot.Loop)]
    private static void Fill(
        KeyRows rows,
        ReadOnlySpan<long> items,
        int[] placed,
        RowBlock[] blocks,
        int position,
        double[] slotTotals
    )
    {
        const int Batch = 64;
        var layout = blocks[0].Layout;
        var cells = rows.Cells;
        int[] fieldOf = layout.FieldOf,
            slotOffsets = layout.SlotOffsets,
            fields = new int[layout.Fields];
        var gathered = new ulong[Batch * rows.Words];
        var weights = new double[Batch];
        for (int i = 0; i < items.Length;)
        {
            // The rows lie all over memory. Fetching a batch in a tight loop lets the cache misses overlap.
            int count = 0;
            for (; i < items.Length && count < Batch; count++)
            {
                var row = rows.Row(RowOrder.Id(items[i]));
                for (int word = 0; word < row.Length; word++)
                    gathered[(count * row.Length) + word] = row[word];
                weights[count] = 0;
                do weights[count] += rows.Weight(RowOrder.Id(items[i++]));
                while (i < items.Length && !RowOrder.IsNewRow(items[i]));
            }

            for (int r = 0; r < count; r++, position++)
            {
                var row = gathered.AsSpan(r * rows.Words, rows.Words);
                fields.AsSpan().Clear();
                for (int j = 0; j < cells.Length; j++)
                    fields[fieldOf[j]] += placed[cells[j].Read(row)];
                for (int field = 0; field < layout.BundleCodes.Length; field++)
                    fields[field] = layout.BundleCodes[field][fields[field]];
                for (int field = 0; field < fields.Length; field++)
                    slotTotals[slotOffsets[field] + fields[field]] += weights[r];
                blocks[position / RowBlock.Capacity].Write(position % RowBlock.Capacity, fields, weights[r]);
            }
        }
    }
}
