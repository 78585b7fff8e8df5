namespace MLNet.KScc.Engine.Rows;

/// <summary>
/// Turns the input rows into a <see cref="RowSet"/>. Each cell's key (its category's number in the input) is translated
/// to a code (its number in the engine), and equal rows are merged into one row with the sum of their weights.
/// </summary>
internal static class RowMerger
{
    public static (RowSet Rows, int[][] CategoryKeys) Merge(
        KeyRows rows,
        MissingCells missing,
        Workers workers,
        int fusedCodes = RowLayout.FusedCodes,
        WeightKind weights = WeightKind.None
    )
    {
        if (rows.Count == 0)
            throw new ArgumentException($"The data has no rows{(rows.Weighted ? " with a weight above 0" : "")}.");

        if (weights == WeightKind.Survey)
            RowWeights.Normalise(rows);
        else if (weights == WeightKind.Counts && rows.Weights.Sum() is > Limits.TotalWeight and var total)
            throw new ArgumentException(
                FormattableString.Invariant($"The row weights add up to {total}; the limit is {Limits.TotalWeight}.")
            );

        var keyCodes = new KeyCodes(rows, missing, fusedCodes, workers);
        var order = new RowOrder(rows, keyCodes, workers);
        var layout = keyCodes.Layout;
        var blocks = RowSet.NewBlocks(layout, order.DistinctStarts[^1], workers);

        // Several columns may be stored together in one number, called a field, which is a sum with one term for each
        // of those columns. This array holds the term for each key.
        var placed = new int[keyCodes.CodeOfKey.Length];
        for (int j = 0; j < rows.Cells.Length; j++)
        {
            var cell = rows.Cells[j];
            for (int key = cell.FirstKey; key <= cell.FirstKey + cell.GreatestKey; key++)
                placed[key] = keyCodes.CodeOfKey[key] * layout.PlaceOf[j];
        }

        ulong[][] chunks = [.. rows.Chunks.Select(chunk => chunk.Words)];
        var slotTotals = new double[]?[workers.Threads];
        workers.For(order.Parts, (worker, part) =>
            Fill(
                rows,
                chunks,
                order.Part(part),
                placed,
                blocks,
                order.DistinctStarts[part],
                slotTotals[worker] ??= new double[layout.Slots]
            )
        );

        var totals = new double[keyCodes.EntryOffsets[^1] + 1];
        foreach (double[] ofWorker in slotTotals.OfType<double[]>())
        {
            for (int slot = 0; slot < ofWorker.Length; slot++)
            {
                foreach (int entry in layout.EntriesOf(slot))
                    totals[entry] += ofWorker[slot];
            }
        }

        var merged = new RowSet(keyCodes.ToDomain(totals), layout, blocks, totals[^1])
        {
            HeaviestPerson = weights == WeightKind.Survey ? rows.Weights.Max() : 1,
        };
        return (merged, keyCodes.CategoryKeys);
    }

    /// <summary>
    /// Writes one part of the sorted rows into the blocks, from <paramref name="position"/> on. It also adds each row's
    /// weight to <paramref name="slotTotals"/>, which has a total for each possible value of each stored field.
    /// </summary>
    [MethodImpl(Hot.Loop)]
    private static void Fill(
        KeyRows rows,
        ulong[][] chunks,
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
        int words = rows.Words;
        int[] fields = new int[layout.Fields * Batch],
            ids = new int[Batch];
        var gathered = new ulong[Batch * words];
        var weights = new double[Batch];
        for (int i = 0; i < items.Length;)
        {
            // A block stores its rows in tiles (runs of 128 rows), field by field. A batch never crosses the end of a
            // tile, so that the batch's values of one field are contiguous in memory.
            int count = 0,
                room = Math.Min(Batch, RowBlock.TileRows - (position % RowBlock.TileRows));
            for (; i < items.Length && count < room; count++)
            {
                ids[count] = RowOrder.Id(items[i]);
                weights[count] = 0;
                do weights[count] += rows.Weight(RowOrder.Id(items[i++]));
                while (i < items.Length && !RowOrder.IsNewRow(items[i]));
            }

            // The rows lie all over memory. Fetching them in a tight loop lets the cache misses overlap.
            for (int word = 0; word < words; word++)
            {
                var to = gathered.AsSpan(word * Batch, count);
                for (int r = 0; r < to.Length; r++)
                    to[r] = chunks[(uint)ids[r] / KeyRows.ChunkRows][((uint)ids[r] % KeyRows.ChunkRows * words) + word];
            }

            Array.Clear(fields);
            for (int j = 0; j < cells.Length; j++)
            {
                var (word, shift, mask, _, firstKey) = cells[j];
                var from = gathered.AsSpan(word * Batch, count);
                var to = fields.AsSpan(layout.FieldOf[j] * Batch, from.Length);
                for (int r = 0; r < from.Length; r++)
                    to[r] += placed[firstKey + (int)((uint)(from[r] >> shift) & mask)];
            }

            var block = blocks[position / RowBlock.Capacity];
            int first = position % RowBlock.Capacity;
            for (int field = 0; field < layout.Fields; field++)
            {
                var codes = fields.AsSpan(field * Batch, count);
                var totals = slotTotals.AsSpan(layout.SlotOffsets[field]);
                if (field < layout.BundleCodes.Length && layout.BundleCodes[field] is var bundled)
                {
                    foreach (ref int code in codes)
                        code = bundled[code];
                }

                for (int r = 0; r < codes.Length; r++)
                    totals[codes[r]] += weights[r];
                block.WriteField(first, field, codes);
            }

            weights.AsSpan(0, count).CopyTo(block.Weights.AsSpan(first));
            if (weights.AsSpan(0, count).ContainsAnyExcept(1))
                block.IsWeighted = true;
            position += count;
        }
    }
}
