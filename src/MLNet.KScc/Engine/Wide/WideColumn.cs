namespace MLNet.KScc.Engine.Wide;

/// <summary>
/// A column with very many categories, which <see cref="WideRows"/> stores apart from the others. It holds each row's
/// code, which is the number of the row's category, and the rows sorted by code.
/// </summary>
internal sealed class WideColumn
{
    /// <summary>Where each code's rows start in <see cref="Order"/>.</summary>
    private readonly int[] _starts;
    private readonly Dictionary<int, (int[] Starts, int[] Groups)> _cells = [];

    [MethodImpl(Hot.Loop)]
    public WideColumn(RowSet rows, int index)
    {
        Index = index;
        Column = rows.Domain.Columns[index];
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
        next = [.. _starts];
        Order = new int[rows.Count];
        SortedCodes = new int[rows.Count];
        for (int row = 0; row < rows.Count; row++)
        {
            int place = next[CodeOfRow[row]]++;
            Order[place] = row;
            SortedCodes[place] = CodeOfRow[row];
        }
    }

    /// <summary>The column's index among all columns of the table.</summary>
    public int Index { get; }

    public Column Column { get; }

    public PooledLinMeasure Measure { get; }

    /// <summary>
    /// Each row's code. The array is padded with zeros to a multiple of <see cref="RowBlock.TileRows"/>.
    /// </summary>
    public int[] CodeOfRow { get; }

    /// <summary>
    /// The row numbers sorted by code, so that counting the rows in this order walks through memory sequentially.
    /// </summary>
    public int[] Order { get; }

    /// <summary>The code of each row of <see cref="Order"/>.</summary>
    public int[] SortedCodes { get; }

    /// <summary>Whether all counts are integers small enough that their squares add exactly, in any order.</summary>
    public bool SquaresAreExact { get; }

    /// <summary>
    /// The array layout of this column's sparse counts (<see cref="WideCounts"/>) for the given number of clusters:
    /// where each code's counts start, and for each count the group of equally frequent categories that its code is in.
    /// The layout is cached, because all counts with that number of clusters can share it.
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
