namespace MLNet.KScc.Engine.Dependence;

/// <summary>
/// Measures how strongly columns depend on each other, as the largest eigenvalue of the matrix of correlations between
/// categories of different columns. It is near 0 for independent columns, and 1 for a column and its copy.
/// </summary>
internal sealed unsafe class LeadingAxis
{
    private const int MaxLanczosSteps = 24;

    /// <summary>
    /// Added to each category's count, so that two rare categories that meet once do not look strongly correlated.
    /// </summary>
    private const double PseudoCount = 2;

    private readonly int _rows;
    private readonly int[] _offsets;
    private readonly double[] _shares;
    private readonly double[] _scales;

    /// <summary>
    /// Each cell's category, stored row after row. Categories are numbered through all columns in turn, and a blank has
    /// the number after the last category.
    /// </summary>
    private readonly int[] _cells;
    private readonly double[] _values;
    private readonly double[] _sums;

    public LeadingAxis(CodedColumn[] columns)
    {
        _rows = columns[0].Codes.Length;
        _offsets = Domain.Starts(columns.Select(column => column.Counts.Length));
        _shares = [.. columns.SelectMany(column => column.Counts.Select(count => count / (double)column.Filled))];
        _scales =
        [
            .. columns.SelectMany(column =>
                column.Counts.Select(count => Math.Sqrt(column.Filled / (count + PseudoCount)))
            ),
        ];
        _cells = new int[_rows * columns.Length];
        for (int j = 0; j < columns.Length; j++)
            Replace(j, columns[j].Codes);
        _values = new double[_shares.Length + 1];
        _sums = new double[_shares.Length + 1];
    }

    /// <summary>
    /// Replaces a column's cells. The new codes must be a permutation of the old ones, because the categories' shares
    /// are not updated.
    /// </summary>
    [MethodImpl(Hot.Loop)]
    public void Replace(int column, ReadOnlySpan<int> codes)
    {
        int width = _offsets.Length - 1,
            first = _offsets[column],
            blank = _offsets[^1];
        for (int row = 0; row < _rows; row++)
            _cells[(row * width) + column] = codes[row] == CodedColumn.Blank ? blank : first + codes[row];
    }

    /// <summary>
    /// Finds the largest eigenvalue by the Lanczos method. That method needs only products of the matrix with a vector,
    /// so the matrix itself is never built.
    /// </summary>
    public double Strength(SplitMix random, CancellationToken cancellation)
    {
        int size = _shares.Length;
        double[] before = new double[size],
            current = new double[size],
            next = new double[size];
        for (int e = 0; e < size; e++)
            next[e] = random.NextDouble() - 0.5;
        List<double> diagonal = [],
            beside = [];
        for (double norm; diagonal.Count < MaxLanczosSteps && (norm = Math.Sqrt(Lanes.Dot(next, next))) > 1e-9;)
        {
            cancellation.ThrowIfCancellationRequested();
            (before, current, next) = (current, next, before);
            for (int e = 0; e < size; e++)
                current[e] /= norm;
            Multiply(current, next);
            double along = Lanes.Dot(current, next);
            for (int e = 0; e < size; e++)
                next[e] -= (along * current[e]) + (norm * before[e]);
            beside.Add(diagonal.Count == 0 ? 0 : norm);
            diagonal.Add(along);
        }

        return Largest(diagonal, beside, _offsets.Length);
    }

    /// <summary>The largest eigenvalue of a tridiagonal matrix, by bisection on the signs of its pivots.</summary>
    private static double Largest(List<double> diagonal, List<double> beside, double bound)
    {
        double low = 0,
            high = bound;
        while (high - low > 1e-9)
        {
            double middle = (low + high) / 2,
                pivot = 1;
            for (int i = 0; i < diagonal.Count && pivot > 0; i++)
                pivot = middle - diagonal[i] - (beside[i] * beside[i] / pivot);
            (low, high) = pivot > 0 ? (low, middle) : (middle, high);
        }

        return low;
    }

    /// <summary>Multiplies a vector by the matrix of correlations, in one pass over the rows.</summary>
    [MethodImpl(Hot.Loop)]
    private void Multiply(double[] vector, double[] product)
    {
        int width = _offsets.Length - 1;
        double[] values = _values,
            sums = _sums;
        Array.Clear(sums);
        for (int e = 0; e < vector.Length; e++)
            values[e] = vector[e] * _scales[e];
        for (int j = 0; j < width; j++)
        {
            var column = values.AsSpan(_offsets[j].._offsets[j + 1]);
            double mean = Lanes.Dot(column, _shares.AsSpan(_offsets[j].._offsets[j + 1]));
            foreach (ref double value in column)
                value -= mean;
        }

        SumOverRows(width);
        for (int j = 0; j < width; j++)
        {
            double total = 0;
            for (int e = _offsets[j]; e < _offsets[j + 1]; e++)
                total += sums[e];
            for (int e = _offsets[j]; e < _offsets[j + 1]; e++)
                product[e] = (sums[e] - (_shares[e] * total)) * _scales[e] / _rows;
        }
    }

    /// <summary>
    /// For each cell of the table, adds the <see cref="_values"/> of the other cells in its row to the element of
    /// <see cref="_sums"/> for the cell's category.
    /// </summary>
    [MethodImpl(Hot.Loop)]
    private void SumOverRows(nint width)
    {
        fixed (double* values = _values, sums = _sums)
        fixed (int* cells = _cells)
        {
            // The next row's total is computed in the same loop as this row's updates. Each addition to the total must
            // wait for the previous one, and the processor can do the updates while it waits.
            double total = 0;
            for (nint j = 0; j < width; j++)
                total += values[cells[j]];
            for (int* row = cells, end = cells + _cells.Length; row < end; row += width)
            {
                int* nextRow = row + width < end ? row + width : row;
                double next = 0;
                for (nint j = 0; j < width; j++)
                {
                    next += values[nextRow[j]];
                    nint entry = row[j];
                    sums[entry] += total - values[entry];
                }

                total = next;
            }
        }
    }
}
