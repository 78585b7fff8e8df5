using System.Runtime.InteropServices;

namespace MLNet.KScc.Tables.Reading;

/// <summary>
/// The cells of one column, as UTF-8 bytes, in a batch of unquoted CSV lines from <see cref="PlainLines"/>.
/// </summary>
/// <param name="bytes">The lines, followed by at least <see cref="StartBytes"/> spare bytes.</param>
/// <param name="ends">
/// For each line, the offset of the byte before the cell, and then that of the byte after it.
/// </param>
/// <param name="step">The distance in <paramref name="ends"/> from one line's pair to the next.</param>
internal readonly ref struct PlainCells(ReadOnlySpan<byte> bytes, ReadOnlySpan<int> ends, int step)
{
    public const int StartBytes = 16;

    private readonly ReadOnlySpan<byte> _bytes = bytes;
    private readonly ReadOnlySpan<int> _ends = ends;

    private static ReadOnlySpan<byte> Filling => MemoryMarshal.AsBytes<ulong>([0, 0, ulong.MaxValue, ulong.MaxValue]);

    public ReadOnlySpan<byte> this[int line]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => _bytes[(_ends[line * step] + 1).._ends[(line * step) + 1]];
    }

    /// <summary>A cell's first <see cref="StartBytes"/> bytes, padded with 0xFF, which never occurs in UTF-8.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public (ulong Low, ulong High) Start(int line)
    {
        ref int before = ref Unsafe.AsRef(in _ends[line * step]);
        nint start = before + 1,
            filled = StartBytes + start - Unsafe.Add(ref before, 1);
        filled &= ~(filled >> 31);
        return (Word(_bytes, start) | Word(Filling, filled), Word(_bytes, start + 8) | Word(Filling, filled + 8));
    }

    /// <summary>Reads eight bytes without a bounds check, which would be half the work of reading a cell.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong Word(ReadOnlySpan<byte> from, nint at) =>
        Unsafe.ReadUnaligned<ulong>(ref Unsafe.Add(ref MemoryMarshal.GetReference(from), at));
}
