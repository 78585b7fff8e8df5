using System.Numerics;
using System.Runtime.Intrinsics;
using MLNet.KScc.Tables.Formats;

namespace MLNet.KScc.Tables.Reading;

/// <summary>
/// A fast path that splits the lines of one part of a UTF-8 CSV file into cells without decoding them. It handles only
/// lines that have no quotes and the right number of cells. At the first line that does not qualify it stops, and
/// leaves the rest of the part to the full CSV parser.
/// </summary>
/// <param name="separator">The byte between cells.</param>
/// <param name="width">The number of cells in a row.</param>
internal sealed class PlainLines(byte separator, int width)
{
    /// <summary>The most lines that one call of <see cref="Read"/> takes.</summary>
    public const int MaxBatchLines = 128;

    /// <summary>Spare room at the end of the buffers, because vector loads read past a line's end.</summary>
    private const int SpareLength = 64;

    /// <summary>
    /// For each line of the batch, the offset of the byte before the line, followed by the offset of the byte after
    /// each of its cells.
    /// </summary>
    private readonly int[] _ends = new int[(MaxBatchLines * (width + 1)) + SpareLength];
    private byte[] _bytes = [];
    private int _length;

    /// <summary>How many bytes the rows so far took up.</summary>
    public int Position { get; private set; }

    /// <summary>Reads a new part into memory. If it is not valid UTF-8, all of it is left to the parser.</summary>
    public void Load(Stream part)
    {
        int length = (int)part.Length;
        if (_bytes.Length < length + SpareLength)
            _bytes = GC.AllocateUninitializedArray<byte>(length + SpareLength + (length / 8));
        length = part.ReadAtLeast(_bytes.AsSpan(0, length), length, throwOnEndOfStream: false);
        _length = System.Text.Unicode.Utf8.IsValid(_bytes.AsSpan(0, length)) ? length : 0;
        Position = 0;
    }

    /// <summary>Moves to the next batch.</summary>
    /// <returns>How many lines it has.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Read()
    {
        int lines = 0;
        while (lines < MaxBatchLines && ReadLine(_ends.AsSpan(lines * (width + 1))))
            lines++;
        return lines;
    }

    /// <summary>The batch's cells in the column with the given index.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public PlainCells Column(int place) => new(_bytes, _ends.AsSpan(place), width + 1);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool ReadLine(Span<int> ends)
    {
        var rest = _bytes.AsSpan(Position.._length);
        int length = rest.IndexOfAny((byte)'\n', (byte)'\r', (byte)'"');
        int next =
            length < 0
                ? 0
                : rest[length..] switch
                {
                    [(byte)'\n', ..] => length + 1,
                    [(byte)'\r', (byte)'\n', ..] => length + 2,
                    _ => 0,
                };
        if (next == 0 || length > Records.LongestCell || !HasValue(rest[..length]))
            return false;

        var (count, end) = (0, Position + length);
        ends[0] = Position - 1;
        for (int at = Position; at < end && count < width; at += 32)
        {
            uint found = Separators(at) | (Separators(at + 16) << 16);
            for (found &= uint.MaxValue >> Math.Max(0, at + 32 - end); found != 0; found &= found - 1)
                ends[++count] = at + BitOperations.TrailingZeroCount(found);
        }

        if (count != width - 1)
            return false;
        (ends[width], Position) = (end, Position + next);
        return true;
    }

    /// <summary>A bit for each of the 16 bytes from an offset, which is set if the byte is the separator.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private uint Separators(int at) =>
        Vector128.Equals(Vector128.Create(_bytes, at), Vector128.Create(separator)).ExtractMostSignificantBits();

    /// <summary>
    /// Whether a line has a visible ASCII character other than the separator, which proves that the row is not empty.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool HasValue(ReadOnlySpan<byte> line)
    {
        foreach (byte value in line)
        {
            if (value is > (byte)' ' and < 0x7F && value != separator)
                return true;
        }

        return false;
    }
}
