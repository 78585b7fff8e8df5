using System.Numerics;

namespace MLNet.KScc.Engine.Rows;

/// <summary>
/// The distinct rows of a table, each with the summed weight of its copies. They are in the order of a hash of their
/// content, so the order in which they arrived does not matter.
/// </summary>
/// <remarks>
/// A cell is stored as a code, which is the index of its category from 0. The codes of a row are packed into a few
/// numbers called fields, and one field may combine several columns (see <see cref="RowLayout"/>). The rows are kept in
/// blocks, which are the unit of work for a thread.
/// </remarks>
internal class RowSet(Domain domain, RowLayout layout, RowBlock[] blocks, double totalWeight)
{
    private Lazy<RowBits[]>? _bits;

    public Domain Domain => domain;

    public RowLayout Layout => layout;

    public RowBlock[] Blocks => blocks;

    public int Count { get; } = blocks.Sum(block => block.Count);

    /// <summary>The sum of the row weights, which is n in the k-SCC paper.</summary>
    public double TotalWeight => totalWeight;

    /// <summary>
    /// The greatest weight that one person has: 1, unless the weights are survey weights. A row of greater weight
    /// stands for several people.
    /// </summary>
    public double HeaviestPerson { get; init; } = 1;

    /// <summary>
    /// Whether counting with the bit masks of <see cref="Bits"/> can be faster than counting row by row. That requires
    /// that every field fits a byte, that the rows are few enough to be stored a second time, and that most have weight
    /// 1.
    /// </summary>
    public bool SuitsBits { get; } =
        layout.IntFields == 0
        && blocks.Length <= 32
        && blocks.Sum(block => block.Weights.AsSpan().Count(1)) > 0.8 * blocks.Sum(block => block.Count);

    /// <summary>The categories that <see cref="Bits"/> has masks for, numbered through all columns.</summary>
    public int[] BitEntries => field ??= RowBits.EntriesOf(this);

    /// <summary>
    /// Each block's rows as bit masks. They are made at the first use, and shared by all runs of the clustering
    /// algorithm.
    /// </summary>
    public RowBits[] Bits =>
        LazyInitializer
            .EnsureInitialized(ref _bits, () =>
                new(() => Array.ConvertAll(blocks, block => new RowBits(this, block, BitEntries)))
            )
            .Value;

    public static RowBlock[] NewBlocks(RowLayout layout, int rows, Workers workers) =>
        workers.Map((int)((rows + RowBlock.Capacity - 1L) / RowBlock.Capacity), b =>
            new RowBlock(layout, b * RowBlock.Capacity, Math.Min(RowBlock.Capacity, rows - (b * RowBlock.Capacity)))
        );

    public double Weight(int row) => blocks[row / RowBlock.Capacity].Weights[row % RowBlock.Capacity];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Field(int row, int field) => blocks[row / RowBlock.Capacity].Field(row % RowBlock.Capacity, field);

    public int Code(int row, int column) => layout.Unfuse(Field(row, layout.FieldOf[column]), column);

    /// <summary>
    /// Writes a row as keys, which are the numbers that its categories had in the input. The key for code c of column j
    /// is <c>categoryKeys[j][c]</c>. A blank that is not treated as a category gets key 0.
    /// </summary>
    [MethodImpl(Hot.Loop)]
    public void Unpack(int row, int[][] categoryKeys, Span<uint> keys)
    {
        for (int j = 0; j < keys.Length; j++)
            keys[j] = Code(row, j) is var code && code < categoryKeys[j].Length ? (uint)categoryKeys[j][code] : 0;
    }

    /// <summary>
    /// Counts how often each category occurs in each cluster. The labels give each row's cluster, in one array for each
    /// block.
    /// </summary>
    public ClusterTable Counts(ushort[][] labels, int clusters)
    {
        var tally = new Tally(this, clusters);
        foreach (var (block, ofBlock) in blocks.Zip(labels))
            tally.AddBlock(block, ofBlock);

        var counts = new ClusterTable(domain, clusters);
        tally.AddTo(counts);
        return counts;
    }

    /// <summary>An empty table to count these rows in.</summary>
    public virtual ClusterTable NewCounts(int clusters) => new(domain, clusters);

    /// <summary>
    /// The category counts of clusters that each consist of just one of the given rows, taken at weight 1.
    /// </summary>
    /// <param name="rows">The rows.</param>
    /// <param name="counts">A table to write over, or null for a new one.</param>
    public virtual ClusterTable Singletons(ReadOnlySpan<int> rows, ClusterTable? counts = null)
    {
        counts?.Clear();
        counts ??= NewCounts(rows.Length);
        for (int l = 0; l < rows.Length; l++)
        {
            for (int field = 0; field < layout.Fields; field++)
            {
                foreach (int entry in layout.EntriesOf(layout.SlotOffsets[field] + Field(rows[l], field)))
                    counts[entry, l] = 1;
            }
        }

        return counts;
    }

    /// <summary>
    /// Draws rows in proportion to their weights, at even steps through the running sum of the weights. Since the rows
    /// are in the order of a hash, that is a random sample, and it cannot miss a heavy row.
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

    /// <summary>
    /// A new set of the rows that <see cref="Draw"/> returned, each weighted by how often it was drawn. It keeps the
    /// whole table's <see cref="Domain"/> (the columns and their category frequencies), so dissimilarities do not
    /// change.
    /// </summary>
    public virtual RowSet Subset(List<(int Row, int Times)> rows, Workers workers) =>
        Subset(rows.Count, i => rows[i], workers);

    /// <summary>
    /// A new set of <paramref name="count"/> of these rows, with new weights. It keeps the whole table's
    /// <see cref="Domain"/>.
    /// </summary>
    public RowSet Subset(int count, Func<int, (int Row, double Weight)> rowAt, Workers workers)
    {
        var subset = NewBlocks(layout, count, workers);
        workers.For(subset.Length, [MethodImpl(Hot.Loop)] (_, b) =>
        {
            var fields = new int[layout.Fields];
            for (int i = 0; i < subset[b].Count; i++)
            {
                var (row, weight) = rowAt(subset[b].FirstRow + i);
                for (int field = 0; field < fields.Length; field++)
                    fields[field] = Field(row, field);
                subset[b].Write(i, fields, weight);
            }
        });
        return new RowSet(domain, layout, subset, subset.Sum(block => Lanes.Sum(block.Weights)));
    }

    /// <summary>
    /// The same rows with more columns combined in each field, so that a field has up to <paramref name="fusedCodes"/>
    /// possible values. This suits the EM algorithm, whose look-up tables need not fit a SIMD shuffle instruction. It
    /// returns this set unchanged if no field would be saved, or if all fields together would have more than
    /// <paramref name="mostSlots"/> possible values.
    /// </summary>
    public RowSet InLargerFields(int fusedCodes, int mostSlots, Workers workers)
    {
        var larger = new RowLayout(layout.Codes, domain.Offsets, [], fusedCodes);
        if (larger.Fields >= layout.Fields || larger.Slots > mostSlots)
            return this;

        // A field's value is a sum with one term for each of its columns. parts[j][v] is column j's term in its new
        // field, given that its old field has the value v.
        int[][] parts = new int[domain.Columns.Length][];
        for (int j = 0; j < parts.Length; j++)
        {
            parts[j] = new int[layout.CodesOf(layout.FieldOf[j])];
            for (int code = 0; code < parts[j].Length; code++)
                parts[j][code] = layout.Unfuse(code, j) * larger.PlaceOf[j];
        }

        var copies = NewBlocks(larger, Count, workers);
        workers.For(copies.Length, [MethodImpl(Hot.Loop)] (_, b) =>
        {
            var fields = new int[larger.Fields];
            for (int row = 0; row < copies[b].Count; row++)
            {
                Array.Clear(fields);
                for (int j = 0; j < parts.Length; j++)
                    fields[larger.FieldOf[j]] += parts[j][blocks[b].Field(row, layout.FieldOf[j])];
                copies[b].Write(row, fields, blocks[b].Weights[row]);
            }
        });
        return new RowSet(domain, larger, copies, totalWeight) { HeaviestPerson = HeaviestPerson };
    }

    [MethodImpl(Hot.Loop)]
    private double BlockWeight(int block)
    {
        // Weights are whole numbers or multiples of 2^-20, which add without rounding. So the vector width cannot
        // change the sum.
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
                drawn.Add((blocks[block].FirstRow + row, times));
        }

        return drawn;
    }
}
