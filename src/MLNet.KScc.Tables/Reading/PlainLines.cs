using System.Numerics;
using System.Runtime.Intrinsics;
using MLNet.KScc.Tables.Formats;

namespace MLNet.KScc.Tables.Reading;

/// <summary>
/// The lines at the start of a part of a UTF-8 file that need no parser: whole rows with no quote in them. Their cells
/// stay bytes. The first other line, and all after it, are left to the parser.
/// </summary>
/// <param name="separator">What lies between cells.</param>
/// <param name="width">The cells of a row.</param>
internal sealed class PlainLines(byte separator, int width)
{
    /// <summary>The most lines of one <see cref="Read"/>.</summary>
    public const int Batch = 128;

    /// <summary>So many bytes may be read beyond a line's end.</summary>
    private const int Slack = 64;

    /// <summary>For each line of the batch, the place before it and then the end of each cell.</summary>
    private readonly int[] _ends = new int[(Batch * (width + 1)) + Slack];
    private byte[] _bytes = [];
    private int _length;

    /// <summary>How many bytes the rows so far took up.</summary>
    public int Position { get; private set; }

    /// <summary>Starts on another part.</summary>
    public void Load(Stream part)
    {
        int length = (int)part.Length;
        if (_bytes.Length < length + Slack)
            _bytes = GC.AllocateUninitializedArray<byte>(length + Slack + (length / 8));
        length = part.ReadAtLeast(_bytes.AsSpan(0, length), length, throwOnEndOfStream: false);
        (_length, Position) = (System.Text.Unicode.Utf8.IsValid(_bytes.AsSpan(0, length)) ? length : 0, 0);
    }

    /// <summary>Moves to the next batch.</summary>
    /// <returns>How many lines it has.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Read()
    {
        int lines = 0;
        while (lines < Batch && ReadLine(_ends.AsSpan(lines * (width + 1))))
            lines++;
        return lines;
    }

    /// <summary>The batch's cells at one place in their rows.</summary>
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
            uint marks = Marks(at) | (Marks(at + 16) << 16);
            for (marks &= uint.MaxValue >> Math.Max(0, at + 32 - end); marks != 0; marks &= marks - 1)
                ends[++count] = at + BitOperations.TrailingZeroCount(marks);
        }

        if (count != width - 1)
            return false;
        (ends[width], Position) = (end, Position + next);
        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private uint Marks(int at) =>
        Vector128.Equals(Vector128.Create(_bytes, at), Vector128.Create(separator)).ExtractMostSignificantBits();

    /// <summary>Whether the row is surely not empty.</summary>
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
