using System.Runtime.InteropServices;

namespace MLNet.KScc.Tables.Cells;

/// <summary>
/// A summary of a column with too many distinct values to keep. It has two samples: some of the column's cells, and
/// some of its distinct values with their row counts. A cell is sampled if the hash of its row number is under a limit,
/// and a value if the hash of its text is. Each limit is halved whenever its sample grows too large. Sampling by hash
/// makes the result independent of how the file was divided among threads.
/// </summary>
internal sealed class ColumnSketch
{
    private const int MaxValues = 8192;
    private const int MaxCells = 4096;

    private readonly Dictionary<ulong, long> _rowsByHash = [];
    private readonly List<(long Row, string Text)> _cells = [];
    private ulong _greatestHash = ulong.MaxValue;
    private ulong _greatestRow = ulong.MaxValue;

    /// <summary>How many cells are not blank.</summary>
    public long Filled { get; private set; }

    /// <summary>An estimate of the number of distinct values, good to about 2%.</summary>
    public double Distinct => _rowsByHash.Count * ((double)ulong.MaxValue / _greatestHash);

    /// <summary>The share of the distinct values that occur once.</summary>
    public double Once => _rowsByHash.Values.Count(rows => rows == 1) / (double)_rowsByHash.Count;

    /// <summary>Adds the rows that were read before the column proved to have too many values.</summary>
    public void Add(RawColumn column)
    {
        column.Codes.Cut();
        foreach (var part in column.Codes.Chunks.GroupBy(chunk => chunk.Part))
        {
            long row = PartPlace.Of(part.Key, 0);
            foreach (int code in RawColumn.CodesIn(part))
                Add(column.Texts[code], row++);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(ReadOnlySpan<char> cell, long row)
    {
        var value = cell.Trim();
        if (value.IsEmpty)
            return;
        Filled++;
        if (TextHash.Of(value, ignoreCase: true) is var hash && hash <= _greatestHash)
            Count(hash, 1);
        if (SplitMix.Mix((ulong)row) <= _greatestRow)
            Keep(row, cell.ToString());
    }

    public void Add(ColumnSketch other)
    {
        Filled += other.Filled;
        _greatestHash = Math.Min(_greatestHash, other._greatestHash);
        _greatestRow = Math.Min(_greatestRow, other._greatestRow);
        Prune();
        foreach (var (hash, rows) in other._rowsByHash.Where(pair => pair.Key <= _greatestHash))
            Count(hash, rows);
        foreach (var (row, text) in other._cells.Where(cell => SplitMix.Mix((ulong)cell.Row) <= _greatestRow))
            Keep(row, text);
    }

    /// <summary>The sampled cells as a column of their own.</summary>
    public RawColumn Sample(string name, int index)
    {
        var sample = new RawColumn(name, index) { Sketch = this };
        foreach (var (_, text) in _cells.OrderBy(cell => cell.Row))
            sample.Add(text, 0);
        sample.Codes.Cut();
        return sample;
    }

    private void Count(ulong hash, long rows)
    {
        CollectionsMarshal.GetValueRefOrAddDefault(_rowsByHash, hash, out _) += rows;
        for (; _rowsByHash.Count > MaxValues; Prune())
            _greatestHash /= 2;
    }

    private void Keep(long row, string text)
    {
        _cells.Add((row, text));
        for (; _cells.Count > MaxCells; Prune())
            _greatestRow /= 2;
    }

    private void Prune()
    {
        _cells.RemoveAll(cell => SplitMix.Mix((ulong)cell.Row) > _greatestRow);
        foreach (ulong hash in _rowsByHash.Keys.Where(hash => hash > _greatestHash))
            _rowsByHash.Remove(hash);
    }
}
