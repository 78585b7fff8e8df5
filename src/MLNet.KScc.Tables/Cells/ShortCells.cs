using MLNet.KScc.Tables.Reading;

namespace MLNet.KScc.Tables.Cells;

/// <summary>
/// A cache from the UTF-8 bytes of a cell to its code (the index of its value among the column's distinct values), so
/// that most cells need not be decoded. Only the column's first 255 distinct values are cached, and only if they are
/// shorter than <see cref="PlainCells.StartBytes"/> bytes.
/// </summary>
internal sealed class ShortCells
{
    private const int HashBits = 10;

    /// <summary>A hash table with linear probing. A slot holds a code plus 1, or 0 if it is empty.</summary>
    private readonly byte[] _numbers = new byte[1 << HashBits];

    /// <summary>The bytes of each cached cell, at the index of its code plus 1.</summary>
    private (ulong Low, ulong High)[] _starts = new (ulong, ulong)[8];

    /// <summary>Looks up the cells of consecutive lines, and stops at the first that is not cached.</summary>
    /// <returns>How many codes were written.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public int Find(PlainCells cells, int firstLine, Span<byte> codes)
    {
        var numbers = _numbers.AsSpan(0, 1 << HashBits);
        var starts = _starts;
        for (int i = 0; i < codes.Length; i++)
        {
            var start = cells.Start(firstLine + i);
            int number = numbers[Hash(start)];
            if (starts[number] != start)
                number = Slot(start);
            if (number == 0)
                return i;
            codes[i] = (byte)(number - 1);
        }

        return codes.Length;
    }

    /// <summary>Caches a cell's code, if the cell is short and the code fits a byte.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(PlainCells cells, int line, int code)
    {
        if (code >= byte.MaxValue || cells[line].Length >= PlainCells.StartBytes)
            return;
        if (code + 1 >= _starts.Length)
            Array.Resize(ref _starts, 2 * (code + 1));
        _starts[code + 1] = cells.Start(line);
        Slot(_starts[code + 1]) = (byte)(code + 1);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Hash((ulong Low, ulong High) start) =>
        (int)((((start.Low * 0x9E3779B97F4A7C15) ^ start.High) * 0xBF58476D1CE4E5B9) >> (64 - HashBits));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ref byte Slot((ulong, ulong) start)
    {
        int i = Hash(start);
        while (_numbers[i] != 0 && _starts[_numbers[i]] != start)
            i = (i + 1) & ((1 << HashBits) - 1);
        return ref _numbers[i];
    }
}
