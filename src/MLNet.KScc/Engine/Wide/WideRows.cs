namespace MLNet.KScc.Engine.Wide;

/// <summary>
/// Rows whose wide columns are kept apart from their fields. A column is wide if it has so many categories, such as
/// postcodes, that going through a table of categories by clusters in each pass would cost more than the rows do.
/// </summary>
/// <remarks>
/// Only the counts that are not 0 are kept of such a column. They are added in the order of an ordinary table, so no
/// result changes. In the <see cref="RowSet.Domain"/> the column has a stand-in of one category, which adds nothing to
/// any distance.
/// </remarks>
internal sealed class WideRows : RowSet, IExtraColumns
{
    /// <summary>One category of an ordinary table costs a pass about as much as this many rows.</summary>
    private const int RowsForACategory = 20;

    private readonly RowSet _whole;
    private readonly WideColumn[] _wide;

    private WideRows(RowSet whole, WideColumn[] wide, Domain domain, RowLayout layout, RowBlock[] blocks)
        : base(domain, layout, blocks, whole.TotalWeight) => (_whole, _wide) = (whole, wide);

    /// <summary>
    /// The same rows with their wide columns apart, and the form of the method that can search them. It returns the
    /// given rows and method if the method is not k-SCC, or if there is nothing to gain.
    /// </summary>
    public static (RowSet Rows, ClusteringMethod Method) SetApart(
        RowSet rows,
        ClusteringMethod method,
        SearchSettings settings,
        Workers workers
    )
    {
        if (method is not KSccMethod || rows.Layout.IntFields == 0 || settings.Kernel == Kernel.Portable)
            return (rows, method);

        // Each further wide column adds to a row's cost, and also leaves more rows for the screen to be unsure of.
        int[] wide = Indices(rows.Layout);
        long cost = (long)Math.Min(rows.Count, Restarts.SampleRows) * wide.Length * wide.Length;
        bool pays =
            wide.All(j => rows.Domain.Columns[j].OrderedCategories == 0)
            && RowsForACategory * wide.Sum(j => (long)rows.Layout.Codes[j]) >= cost;
        return pays ? (Of(rows, workers), new WideKSccMethod()) : (rows, method);
    }

    public override ClusterTable NewCounts(int clusters) => new WideTable(Domain, _whole.Domain, _wide, clusters);

    public override ClusterTable Singletons(ReadOnlySpan<int> rows, ClusterTable? counts = null)
    {
        var table = (WideTable)base.Singletons(rows, counts);
        for (int l = 0; l < rows.Length; l++)
        {
            // There is room to count each row only once, so if a row is given twice, the later cluster lacks it here.
            foreach (var wide in rows[..l].Contains(rows[l]) ? [] : table.Wide)
                wide.Add(wide.Column.CodeOfRow[rows[l]], l, 1);
        }

        return table;
    }

    public override RowSet Subset(List<(int Row, int Times)> rows, Workers workers) =>
        Of(_whole.Subset(rows, workers), workers);

    public IExtraDistances NewDistances(int vectors) => new WideDistances(_wide, vectors);

    public IExtraTally NewTally(int clusters) => new WideTally(this, _wide, clusters);

    /// <summary>The columns that need an int field. Either all of them are kept apart, or none.</summary>
    private static int[] Indices(RowLayout layout) =>
        [.. Enumerable.Range(0, layout.Codes.Length).Where(j => layout.FieldOf[j] >= layout.ByteFields)];

    private static WideRows Of(RowSet rows, Workers workers)
    {
        var (old, wide) = (rows.Layout, Indices(rows.Layout));
        var domain = new Domain([
            .. rows.Domain.Columns.Select((c, j) => wide.Contains(j) ? new Column([1], 0, false, c.Weight) : c),
        ]);

        // A stand-in of one code displaces no other column, so the byte fields stay as they are. If none of them has
        // room for it, there is one more, which is all 0.
        int[] codes = [.. old.Codes.Select((count, j) => wide.Contains(j) ? 1 : count)];
        var layout = new RowLayout(codes, domain.Offsets, old.Bundles, old.MostFused);
        var blocks = NewBlocks(layout, rows.Count, workers);
        workers.For(blocks.Length, [MethodImpl(Hot.Loop)] (_, b) =>
        {
            var (from, fields) = (rows.Blocks[b], new int[layout.Fields]);
            for (int row = 0; row < from.Count; row++)
            {
                for (int field = 0; field < old.ByteFields; field++)
                    fields[field] = from.Field(row, field);
                blocks[b].Write(row, fields, from.Weights[row]);
            }
        });
        return new WideRows(rows, Array.ConvertAll(wide, j => new WideColumn(rows, j)), domain, layout, blocks);
    }
}
