namespace MLNet.KScc.Engine.Wide;

/// <summary>
/// Rows whose wide columns are stored apart from the rest. A column is wide if it has so many categories, such as
/// postcodes, that updating a full table of categories by clusters in each pass would cost more than assigning the
/// rows. The other columns stay packed into fields, which are the bytes or ints that make up a row (see
/// <see cref="RowLayout"/>).
/// </summary>
/// <remarks>
/// For a wide column only the non-zero counts are kept. They are summed in the same order as in an ordinary table, so
/// no result changes. In the <see cref="RowSet.Domain"/> the column is replaced by a stand-in with a single category,
/// which adds nothing to any distance.
/// </remarks>
internal sealed class WideRows(RowSet whole, WideColumn[] wide, Domain domain, RowLayout layout, RowBlock[] blocks)
    : RowSet(domain, layout, blocks, whole.TotalWeight), IExtraColumns
{
    /// <summary>
    /// In each pass of the clustering loop, updating one category of a full table takes about as long as assigning this
    /// many rows.
    /// </summary>
    private const int RowCostPerCategory = 20;

    private readonly RowSet _whole = whole;
    private readonly WideColumn[] _wide = wide;

    /// <summary>
    /// Returns the rows with their wide columns stored apart, together with the version of the method that can cluster
    /// such rows. If the method is not k-SCC, or this would not be faster, the given rows and method are returned
    /// unchanged.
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

        // Storing columns apart has a cost that grows with the square of their number. Each wide column makes a row's
        // exact distances slower to compute, and also makes the fast approximate pass (Screen) leave more rows that
        // need exact distances.
        int[] wide = Indices(rows.Layout);
        long cost = (long)Math.Min(rows.Count, Restarts.SampleRows) * wide.Length * wide.Length;
        bool pays =
            wide.All(j => rows.Domain.Columns[j].OrderedCategories == 0)
            && RowCostPerCategory * wide.Sum(j => (long)rows.Layout.Codes[j]) >= cost;
        return pays ? (Of(rows, workers), new WideKSccMethod()) : (rows, method);
    }

    public override ClusterTable NewCounts(int clusters) => new WideTable(Domain, _whole.Domain, _wide, clusters);

    public override ClusterTable Singletons(ReadOnlySpan<int> rows, ClusterTable? counts = null)
    {
        var table = (WideTable)base.Singletons(rows, counts);
        for (int l = 0; l < rows.Length; l++)
        {
            // The sparse counts have room for each row only once. So if a row is listed twice, only its first cluster
            // counts it in the wide columns.
            foreach (var wide in rows[..l].Contains(rows[l]) ? [] : table.Wide)
                wide.Add(wide.Column.CodeOfRow[rows[l]], l, 1);
        }

        return table;
    }

    public override RowSet Subset(List<(int Row, int Times)> rows, Workers workers) =>
        Of(_whole.Subset(rows, workers), workers);

    public IExtraDistances NewDistances(int vectors) => new WideDistances(_wide, vectors);

    public IExtraTally NewTally(int clusters) => new WideTally(this, _wide, clusters);

    /// <summary>
    /// The indices of the columns with too many categories for a byte. Either all of them are stored apart, or none.
    /// </summary>
    private static int[] Indices(RowLayout layout) =>
        [.. Enumerable.Range(0, layout.Codes.Length).Where(j => layout.FieldOf[j] >= layout.ByteFields)];

    private static WideRows Of(RowSet rows, Workers workers)
    {
        var old = rows.Layout;
        int[] wide = Indices(old);
        var domain = new Domain([
            .. rows.Domain.Columns.Select((c, j) => wide.Contains(j) ? new Column([1], 0, false, c.Weight) : c),
        ]);

        // A stand-in has only one category, so it takes no room in a field, and the byte fields keep their values. If
        // no existing field can take the stand-ins, the new layout has one more field, which is always 0.
        int[] codes = [.. old.Codes.Select((count, j) => wide.Contains(j) ? 1 : count)];
        var layout = new RowLayout(codes, domain.Offsets, old.Bundles, old.MostFused);
        var blocks = NewBlocks(layout, rows.Count, workers);
        workers.For(blocks.Length, [MethodImpl(Hot.Loop)] (_, b) =>
        {
            var from = rows.Blocks[b];
            var fields = new int[layout.Fields];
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
