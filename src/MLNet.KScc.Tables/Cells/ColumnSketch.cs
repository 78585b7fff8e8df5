using System.Runtime.InteropServices;

namespace MLNet.KScc.Tables.Cells;

/// <summary>
/// A column in bounded memory: some of its cells, and how often each of some of its distinct values occurs. Hashes choose
/// both from the whole file, so neither the order of the rows nor the number of threads matters.
/// </summary>
internal sealed class ColumnSketch
{
    private const int Most = 8192;

    private readonly Dictionary<ulong, long> _rowsByHash = [];
    private readonly List<(long Row, string Text)> _cells = [];
    private ulong _greatestHash = ulong.MaxValue;
    private ulong _greatestRow = ulong.MaxValue;

    /// <summary>How many cells are not blank.</summary>
    public long Filled { get; private set; }

    /// <summary>How many distinct values there are, to about 2%.</summary>
    public double Distinct => _rowsByHash.Count * ((double)ulong.MaxValue / _greatestHash);

    /// <summary>The share of the distinct values that occur once.</summary>
    public double Once => _rowsByHash.Values.Count(rows => rows == 1) / (double)_rowsByHash.Count;

    /// <summary>Adds the rows that were kept in full so far.</summary>
    public void Add(RawColumn column)
    {
        column.Codes.Cut();
        var (part, row) = (-1, 0L);
        foreach (var chunk in column.Codes.Chunks)
        {
            (part, row) = (chunk.Part, chunk.Part == part ? row : 0);
            for (int i = 0; i < chunk.Length; i++)
                Add(column.Texts[chunk[i]], PartPlace.Of(part, row++));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(ReadOnlySpan<char> cell, long row)
    {
        var value = cell.Trim();
        if (value.IsEmpty)
            return;
        Filled++;
        if (Hash(value) is var hash && hash <= _greatestHash)
            Count(hash, 1);
        if (Mix((ulong)row) <= _greatestRow)
            Keep(row, cell.ToString());
    }

    public void Add(ColumnSketch other)
    {
        (Filled, _greatestHash, _greatestRow) = (
            Filled + other.Filled,
            Math.Min(_greatestHash, other._greatestHash),
            Math.Min(_greatestRow, other._greatestRow)
        );
        Prune();
        foreach (var (hash, rows) in other._rowsByHash.Where(pair => pair.Key <= _greatestHash))
            Count(hash, rows);
        foreach (var (row, text) in other._cells.Where(cell => Mix((ulong)cell.Row) <= _greatestRow))
            Keep(row, text);
    }

    /// <summary>The kept cells as a column of their own.</summary>
    public RawColumn Sample(string name, int index)
    {
        var sample = new RawColumn(name, index) { Sketch = this };
        foreach (var (_, text) in _cells.OrderBy(cell => cell.Row))
            sample.Add(text, 0);
        sample.Codes.Cut();
        return sample;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong Mix(ulong value)
    {
        ulong high = Math.BigMul(value ^ 0x2D358DCCAA6C78A5, 0x9E3779B97F4A7C15, out ulong low);
        return (high ^ low) * 0xBF58476D1CE4E5B9;
    }

    /// <summary>It is the same for texts that differ only in the case of ASCII letters.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong Hash(ReadOnlySpan<char> text)
    {
        var words = MemoryMarshal.Cast<char, ulong>(text);
        ulong hash = 0;
        foreach (ulong word in words)
            hash =
                (System.Numerics.BitOperations.RotateLeft(hash, 23) ^ (word | 0x0020002000200020)) * 0x9E3779B97F4A7C15;
        foreach (char letter in text[(4 * words.Length)..])
            hash = (System.Numerics.BitOperations.RotateLeft(hash, 23) ^ (letter | 0x20UL)) * 0x9E3779B97F4A7C15;
        return Mix(hash);
    }

    private void Count(ulong hash, long rows)
    {
        CollectionsMarshal.GetValueRefOrAddDefault(_rowsByHash, hash, out _) += rows;
        for (; _rowsByHash.Count > Most; Prune())
            _greatestHash /= 2;
    }

    private void Keep(long row, string text)
    {
        _cells.Add((row, text));
        for (; _cells.Count > Most / 2; Prune())
            _greatestRow /= 2;
    }

    private void Prune()
    {
        _cells.RemoveAll(cell => Mix((ulong)cell.Row) > _greatestRow);
        foreach (ulong hash in _rowsByHash.Keys.Where(hash => hash > _greatestHash))
            _rowsByHash.Remove(hash);
    }
}
