namespace MLNet.KScc.Engine;

/// <summary>
/// A column with so many categories that sweeping a table of categories by clusters would cost more than the rows do.
/// A search keeps only the counts that are not 0, and adds them in the dense table's order, so no result changes.
/// </summary>
internal sealed class WideColumn
{
    /// <summary>A pass costs about as much for one category of a dense table as for so many rows.</summary>
    private const int RowsForACategory = 20;

    private const int CommonRows = 3;

    /// <summary>Where each code's rows start in <see cref="Order"/>.</summary>
    private readonly int[] _starts;
    private readonly Dictionary<int, (int[] Starts, int[] Groups)> _cells = [];

    [MethodImpl(Hot.Loop)]
    private WideColumn(int index, Column column, RowSet rows, int field)
    {
        (Index, Column, Measure) = (index, column, (WideLinMeasure)column.MeasureFor(Dissimilarity.Lin));
        var next = new int[column.Codes];
        SquaresAreExact = rows.TotalWeight < 1 << 26;
        for (int row = 0; row < rows.Count; row++)
        {
            next[rows.Field(row, field)]++;
            SquaresAreExact &= double.IsInteger(rows.Weight(row));
        }

        CommonPlaces = new int[column.Categories];
        for (int v = 0; v < CommonPlaces.Length; v++)
            CommonPlaces[v] = next[v] >= CommonRows ? CommonCategories++ : -1;
        _starts = Domain.Starts(next);
        (next, Order, Codes) = ([.. _starts], new int[rows.Count], new int[rows.Count]);
        for (int row = 0; row < rows.Count; row++)
        {
            int code = rows.Field(row, field),
                place = next[code]++;
            (Order[place], Codes[place]) = (row, code);
        }
    }

    /// <summary>The rows by their codes, so that counting them goes through memory in order.</summary>
    public int[] Order { get; }

    /// <summary>The code of each row of <see cref="Order"/>.</summary>
    public int[] Codes { get; }

    /// <summary>By category, its place among those that several rows have, or -1.</summary>
    public int[] CommonPlaces { get; }

    public int CommonCategories { get; }

    /// <summary>Whether sums of squared counts are the same in any order.</summary>
    public bool SquaresAreExact { get; }

    /// <summary>Its place among all columns.</summary>
    public int Index { get; }

    public Column Column { get; }

    public WideLinMeasure Measure { get; }

    /// <summary>The same rows in the same order with their wide columns apart, or themselves if that would not pay.</summary>
    public static RowSet SetApart(RowSet rows, SearchSettings settings, Workers workers)
    {
        var (old, columns) = (rows.Layout, rows.Domain.Columns);
        if (old.IntFields == 0 || settings.Kernel == Kernel.Portable)
            return rows;
        int[] wide = [.. Enumerable.Range(0, columns.Length).Where(j => old.FieldOf[j] >= old.ByteFields)];

        // Each further column adds to a row's cost, and also leaves more rows too near a border for the screen.
        long cost = (long)Math.Min(rows.Count, ClusterSearch.SampleRows) * wide.Length * wide.Length;
        if (
            wide.Any(j => columns[j].OrderedCategories > 0)
            || RowsForACategory * wide.Sum(j => (long)old.Codes[j]) < cost
        )
            return rows;

        var domain = new Domain([
            .. columns.Select((column, j) => wide.Contains(j) ? new Column([1], 0, false, column.Weight) : column),
        ])
        {
            Wide = Array.ConvertAll(wide, j => new WideColumn(j, columns[j], rows, old.FieldOf[j])),
        };

        // A column of one code moves no other, so the byte fields stay as they are. There may be one more, all 0.
        var layout = new RowLayout(
            [.. old.Codes.Select((codes, j) => wide.Contains(j) ? 1 : codes)],
            domain.Offsets,
            old.Bundles,
            old.MostFused
        )
        {
            WideFields = wide.Length,
        };
        var blocks = RowSet.NewBlocks(layout, rows.Count, workers);
        workers.For(blocks.Length, [MethodImpl(Hot.Loop)] (_, b) =>
        {
            var (from, fields) = (rows.Blocks[b], new int[layout.Fields + wide.Length]);
            for (int row = 0; row < from.Count; row++)
            {
                for (int field = 0; field < old.ByteFields; field++)
                    fields[field] = from.Field(row, field);
                for (int w = 0; w < wide.Length; w++)
                    fields[layout.Fields + w] = from.Field(row, old.FieldOf[wide[w]]);
                blocks[b].Write(row, fields, from.Weights[row]);
            }
        });
        return new RowSet(domain, layout, blocks, rows.TotalWeight);
    }

    /// <summary>Some rows of a set whose wide columns are apart, with room to count only those.</summary>
    public static RowSet Narrowed(RowSet subset) =>
        subset.Domain.Wide is []
            ? subset
            : new(
                new Domain(subset.Domain.Columns)
                {
                    Wide =
                    [
                        .. subset.Domain.Wide.Select(
                            (wide, w) => new WideColumn(wide.Index, wide.Column, subset, subset.Layout.Fields + w)
                        ),
                    ],
                },
                subset.Layout,
                subset.Blocks,
                subset.TotalWeight
            );

    /// <summary>A partition of rows that were set apart, with dense tables of all columns.</summary>
    public static Partition Rejoin(Partition partition, Domain whole)
    {
        if (partition.Members.Domain == whole)
            return partition;
        var members = Dense(partition.Members, whole);
        return partition with
        {
            Members = members,
            Basis = partition.Basis == partition.Members ? members : Dense(partition.Basis, whole),
        };
    }

    /// <summary>
    /// Where each code's cells start, and each cell's group. A code has a cell for each cluster that its rows can be in.
    /// </summary>
    public (int[] Starts, int[] Groups) Cells(int clusters)
    {
        lock (_cells)
        {
            if (_cells.TryGetValue(clusters, out var known))
                return known;
            int[] starts = Domain.Starts(
                    Enumerable
                        .Range(0, Column.Codes)
                        .Select(code => Math.Min(_starts[code + 1] - _starts[code], clusters))
                ),
                groups = new int[starts[Column.Categories]];
            for (int v = 0; v < Column.Categories; v++)
                groups.AsSpan(starts[v]..starts[v + 1]).Fill(Measure.GroupOf[v]);
            return _cells[clusters] = (starts, groups);
        }
    }

    private static ClusterTable Dense(ClusterTable apart, Domain whole)
    {
        var dense = new ClusterTable(whole, apart.Clusters);
        int[] offsets = apart.Domain.Offsets;
        for (int j = 0, w = 0; j < whole.Columns.Length; j++)
        {
            if (w < apart.Wide.Length && apart.Domain.Wide[w].Index == j)
                apart.Wide[w++].WriteTo(dense, whole.Offsets[j]);
            else
                apart
                    .Values.AsSpan((offsets[j] * apart.Stride)..(offsets[j + 1] * apart.Stride))
                    .CopyTo(dense.Values.AsSpan(whole.Offsets[j] * dense.Stride));
        }

        apart.Sizes.CopyTo(dense.Sizes);
        return dense;
    }
}
