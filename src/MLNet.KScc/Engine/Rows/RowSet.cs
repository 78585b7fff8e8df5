using System.Numerics;

namespace MLNet.KScc.Engine;

/// <summary>The distinct rows of a table with their weights, in an order that depends on their content alone.</summary>
internal sealed class RowSet(Domain domain, RowLayout layout, RowBlock[] blocks, double totalWeight)
{
    private Lazy<RowBits[]>? _bits;

    public Domain Domain => domain;

    public RowLayout Layout => layout;

    public RowBlock[] Blocks => blocks;

    public int Count { get; } = blocks.Sum(block => block.Count);

    /// <summary>The paper's n.</summary>
    public double TotalWeight => totalWeight;

    /// <summary>Whether <see cref="Bits"/> can serve: the rows are few enough to keep twice, and nearly all of weight 1.</summary>
    public bool SuitsBits { get; } =
        layout.IntFields == 0
        && blocks.Length <= 32
        && blocks.Sum(block => block.Weights.AsSpan().Count(1)) > 0.8 * blocks.Sum(block => block.Count);

    /// <summary>By block, the room that finished runs had for their near rows.</summary>
    public System.Collections.Concurrent.ConcurrentStack<NearRows?[]> SpareNearRows { get; } = [];

    /// <summary>The entries that <see cref="Bits"/> count.</summary>
    public int[] BitEntries => field ??= RowBits.EntriesOf(this);

    /// <summary>By block.</summary>
    public RowBits[] Bits =>
        LazyInitializer
            .EnsureInitialized(ref _bits, () =>
                new(() => Array.ConvertAll(blocks, block => new RowBits(this, block, BitEntries)))
            )
            .Value;

    public static RowBlock[] NewBlocks(RowLayout layout, int rows, Workers workers) =>
        workers.Map((int)((rows + RowBlock.Capacity - 1L) / RowBlock.Capacity), b => new RowBlock(
            layout,
            Math.Min(RowBlock.Capacity, rows - (b * RowBlock.Capacity))
        ));

    public double Weight(int row) => blocks[row / RowBlock.Capacity].Weights[row % RowBlock.Capacity];

    public int Code(int row, int column) => layout.Unfuse(Field(row, layout.FieldOf[column]), column);

    /// <summary>The counts of the clusters that the given labels, by block, form.</summary>
    public ClusterTable Counts(ushort[][] labels, int clusters)
    {
        var tally = new Tally(this, clusters);
        foreach (var (block, ofBlock) in blocks.Zip(labels))
        {
            for (int tile = 0; tile < block.Tiles; tile++)
                tally.AddTile(block, tile, ofBlock.AsSpan(tile * RowBlock.TileRows, RowBlock.TileRows));
        }

        var counts = new ClusterTable(domain, clusters);
        tally.AddTo(counts);
        return counts;
    }

    /// <summary>The counts of clusters that each hold one of the given rows, once.</summary>
    /// <param name="rows">The rows.</param>
    /// <param name="counts">A table to write over, if there is one.</param>
    public ClusterTable Singletons(ReadOnlySpan<int> rows, ClusterTable? counts = null)
    {
        counts?.Clear();
        counts ??= new ClusterTable(domain, rows.Length);
        for (int l = 0; l < rows.Length; l++)
        {
            for (int field = 0; field < layout.Fields; field++)
            {
                foreach (int entry in layout.EntriesOf(layout.SlotOffsets[field] + Field(rows[l], field)))
                    counts[entry, l] = 1;
            }

            // A wide column has room to count a row only once, so a repeat's cluster lacks it.
            for (int w = 0; w < layout.WideFields && !rows[..l].Contains(rows[l]); w++)
                counts.Wide[w].Add(Field(rows[l], layout.Fields + w), l, 1);
        }

        return counts;
    }

    /// <summary>
    /// Draws rows in proportion to their weights, at even steps through the set. The set's order is a hash's, so this
    /// is a random sample that cannot miss a heavy row.
    /// </summary>
    public List<(int Row, int Times)> Draw(int draws, SplitMix random, Workers workers)
    {
        double step = totalWeight / draws;
        double offset = random.NextDouble();
        var before = new double[blocks.Length + 1];
        double[] weights = workers.Map(blocks.Length, BlockWeight);
        for (int b = 0; b < blocks.Length; b++)
            before[b + 1] = before[b] + weights[b];

        List<(int Row, int Times)> drawn = new(Math.Min(draws, Count));
        foreach (var ofBlock in workers.Map(blocks.Length, b => DrawFromBlock(b, before[b], step, offset)))
            drawn.AddRange(ofBlock);
        return drawn;
    }

    /// <summary>Some of the rows under new weights. Dissimilarities stay those of the whole table.</summary>
    public RowSet Subset(List<(int Row, int Times)> rows, Workers workers)
    {
        var subset = NewBlocks(layout, rows.Count, workers);
        workers.For(subset.Length, [MethodImpl(Hot.Loop)] (_, b) =>
        {
            var fields = new int[layout.Fields + layout.WideFields];
            for (int i = 0; i < subset[b].Count; i++)
            {
                var (row, times) = rows[(b * RowBlock.Capacity) + i];
                for (int field = 0; field < fields.Length; field++)
                    fields[field] = Field(row, field);
                subset[b].Write(i, fields, times);
            }
        });
        return new RowSet(domain, layout, subset, subset.Sum(block => Lanes.Sum(block.Weights)));
    }

    /// <summary>The same rows in fields of up to so many codes, if that makes fewer. It is for kernels without shuffles.</summary>
    public RowSet InWiderFields(int fusedCodes, int mostSlots, Workers workers)
    {
        var wider = new RowLayout(layout.Codes, domain.Offsets, [], fusedCodes);
        if (wider.Fields >= layout.Fields || wider.Slots > mostSlots)
            return this;

        // What each code of a column's present field adds to its new one.
        int[][] parts = new int[domain.Columns.Length][];
        for (int j = 0; j < parts.Length; j++)
        {
            parts[j] = new int[layout.CodesOf(layout.FieldOf[j])];
            for (int code = 0; code < parts[j].Length; code++)
                parts[j][code] = layout.Unfuse(code, j) * wider.PlaceOf[j];
        }

        var copies = NewBlocks(wider, Count, workers);
        workers.For(copies.Length, [MethodImpl(Hot.Loop)] (_, b) =>
        {
            var fields = new int[wider.Fields];
            for (int row = 0; row < copies[b].Count; row++)
            {
                Array.Clear(fields);
                for (int j = 0; j < parts.Length; j++)
                    fields[wider.FieldOf[j]] += parts[j][blocks[b].Field(row, layout.FieldOf[j])];
                copies[b].Write(row, fields, blocks[b].Weights[row]);
            }
        });
        return new RowSet(domain, wider, copies, totalWeight);
    }

    [MethodImpl(Hot.Loop)]
    private double BlockWeight(int block)
    {
        // Weights add exactly, so the vector width cannot change the sum.
        var sum = Vector<double>.Zero;
        foreach (var weights in Lanes.Of(blocks[block].Weights.AsSpan()))
            sum += weights;
        return Vector.Sum(sum);
    }

    [MethodImpl(Hot.Loop)]
    private List<(int Row, int Times)> DrawFromBlock(int block, double passed, double step, double offset)
    {
        List<(int Row, int Times)> drawn = [];
        double next = (Math.Ceiling((passed / step) - offset) + offset) * step;
        double[] weights = blocks[block].Weights;
        for (int row = 0; row < blocks[block].Count; row++)
        {
            int times = 0;
            for (passed += weights[row]; next < passed; next += step)
                times++;
            if (times > 0)
                drawn.Add(((block * RowBlock.Capacity) + row, times));
        }

        return drawn;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Field(int row, int field) => blocks[row / RowBlock.Capacity].Field(row % RowBlock.Capacity, field);
}
