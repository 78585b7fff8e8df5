using MLNet.KScc.Tables.Reading;

namespace MLNet.KScc.Tables.Cells;

/// <summary>The codes of a column's first short cells by their bytes, so that most cells need not be decoded.</summary>
internal sealed class ShortCells
{
    private const int Bits = 10;

    /// <summary>A hash table of codes plus 1.</summary>
    private readonly byte[] _numbers = new byte[1 << Bits];

    /// <summary>By code plus 1, the cell's <see cref="PlainCells.Start"/>.</summary>
    private (ulong Low, ulong High)[] _starts = new (ulong, ulong)[8];

    /// <summary>Writes the codes of consecutive lines, up to the first whose cell it does not have.</summary>
    /// <returns>How many it wrote.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public int Find(PlainCells cells, int firstLine, Span<byte> codes)
    {
        var numbers = _numbers.AsSpan(0, 1 << Bits);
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

    /// <summary>Keeps a cell's code, if both are small enough.</summary>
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
        (int)((((start.Low * 0x9E3779B97F4A7C15) ^ start.High) * 0xBF58476D1CE4E5B9) >> (64 - Bits));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ref byte Slot((ulong, ulong) start)
    {
        int i = Hash(start);
        while (_numbers[i] != 0 && _starts[_numbers[i]] != start)
            i = (i + 1) & ((1 << Bits) - 1);
        return ref _numbers[i];
    }
}
