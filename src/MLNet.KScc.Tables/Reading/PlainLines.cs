using System.Buffers;
using System.Numerics;
using System.Runtime.Intrinsics;
using MLNet.KScc.Tables.Formats;

namespace MLNet.KScc.Tables.Reading;

/// <summary>
/// The lines at the start of a part of a UTF-8 file that need no parser: whole rows with no quote in them. Their cells
/// stay bytes. The first other line, and all after it, are left to the parser.
/// </summary>
internal sealed class PlainLines : IDisposable
{
    /// <summary>So many bytes may be read beyond a line's end.</summary>
    private const int Slack = 64;

    private readonly byte[] _bytes;
    private readonly int _length;
    private readonly byte _separator;
    private readonly int _width;

    /// <summary>The place before the line, and then the end of each cell.</summary>
    private readonly int[] _ends;

    public PlainLines(Stream part, byte separator, int width)
    {
        (_length, _separator, _width, _ends) = ((int)part.Length, separator, width, new int[width + 1 + Slack]);
        _bytes = ArrayPool<byte>.Shared.Rent(_length + Slack);
        _length = part.ReadAtLeast(_bytes.AsSpan(0, _length), _length, throwOnEndOfStream: false);
        _length = System.Text.Unicode.Utf8.IsValid(_bytes.AsSpan(0, _length)) ? _length : 0;
    }

    /// <summary>How many bytes the rows so far took up.</summary>
    public int Position { get; private set; }

    public ReadOnlySpan<byte> this[int cell] => _bytes.AsSpan((_ends[cell] + 1).._ends[cell + 1]);

    /// <summary>A cell of under 16 bytes as two words, the last byte of which is its length. Any other gives a length of 16.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector128<ulong> Key(int cell)
    {
        int start = _ends[cell] + 1;
        var length = Vector128.Create((byte)Math.Min(_ends[cell + 1] - start, 16));
        var places = Vector128.Create((byte)0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 255);
        var bytes = Vector128.Create(_bytes, start) & Vector128.LessThan(places, length);
        return (bytes | (length & Vector128.Equals(places, Vector128<byte>.AllBitsSet))).AsUInt64();
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Read()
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

        var (ends, count, end) = (_ends, 0, Position + length);
        ends[0] = Position - 1;
        for (int at = Position; at < end && count < _width; at += 32)
        {
            uint marks = Marks(at) | (Marks(at + 16) << 16);
            for (marks &= uint.MaxValue >> Math.Max(0, at + 32 - end); marks != 0; marks &= marks - 1)
                ends[++count] = at + BitOperations.TrailingZeroCount(marks);
        }

        if (count != _width - 1)
            return false;
        (ends[_width], Position) = (end, Position + next);
        return true;
    }

    public void Dispose() => ArrayPool<byte>.Shared.Return(_bytes);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private uint Marks(int at) =>
        Vector128.Equals(Vector128.Create(_bytes, at), Vector128.Create(_separator)).ExtractMostSignificantBits();

    /// <summary>Whether the row is surely not empty.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool HasValue(ReadOnlySpan<byte> line)
    {
        foreach (byte value in line)
        {
            if (value is > (byte)' ' and < 0x7F && value != _separator)
                return true;
        }

        return false;
    }
}
