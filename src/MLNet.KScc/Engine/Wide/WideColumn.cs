namespace MLNet.KScc.Engine.Wide;

/// <summary>One of the columns that <see cref="WideRows"/> keeps apart, with each row's code in it.</summary>
internal sealed class WideColumn
{
    /// <summary>Where each code's rows start in <see cref="Order"/>.</summary>
    private readonly int[] _starts;
    private readonly Dictionary<int, (int[] Starts, int[] Groups)> _cells = [];

    [MethodImpl(Hot.Loop)]
    public WideColumn(RowSet rows, int index)
    {
        (Index, Column) = (index, rows.Domain.Columns[index]);
        Measure = (PooledLinMeasure)Column.MeasureFor(Dissimilarity.Lin);
        CodeOfRow = new int[Lanes.RoundUp(rows.Count, RowBlock.TileRows)];
        var next = new int[Column.Codes];
        SquaresAreExact = rows.TotalWeight < 1 << 26;
        for (int row = 0, field = rows.Layout.FieldOf[index]; row < rows.Count; row++)
        {
            next[CodeOfRow[row] = rows.Field(row, field)]++;
            SquaresAreExact &= double.IsInteger(rows.Weight(row));
        }

        _starts = Domain.Starts(next);
        (next, Order, SortedCodes) = ([.. _starts], new int[rows.Count], new int[rows.Count]);
        for (int row = 0; row < rows.Count; row++)
        {
            int place = next[CodeOfRow[row]]++;
            (Order[place], SortedCodes[place]) = (row, CodeOfRow[row]);
        }
    }

    /// <summary>The column's place among all columns.</summary>
    public int Index { get; }

    public Column Column { get; }

    public PooledLinMeasure Measure { get; }

    /// <summary>Each row's code, padded with 0 to whole tiles.</summary>
    public int[] CodeOfRow { get; }

    /// <summary>The rows sorted by their codes, so that counting them goes through the counts in order.</summary>
    public int[] Order { get; }

    /// <summary>The code of each row of <see cref="Order"/>.</summary>
    public int[] SortedCodes { get; }

    /// <summary>Whether the squares of counts are small whole numbers, whose sum is the same in any order.</summary>
    public bool SquaresAreExact { get; }

    /// <summary>
    /// The <see cref="WideCounts.Starts"/> and <see cref="WideCounts.Groups"/> for a number of clusters, which all its
    /// tables share.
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
}
