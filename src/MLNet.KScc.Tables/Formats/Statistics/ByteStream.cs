using System.Buffers.Binary;

namespace MLNet.KScc.Tables.Formats;

/// <summary>
/// The numbers and bytes of an SPSS or Stata file. No length is believed unless the bytes for it are there.
/// </summary>
/// <param name="bytes">The file, or a record of it.</param>
/// <param name="program">The program whose format it is, for messages.</param>
/// <param name="bigEndian">Whether a number starts with its highest byte.</param>
internal sealed class ByteStream(Stream bytes, string program, bool bigEndian)
{
    // A file asks the operating system for its length each time.
    private readonly long _length = bytes.Length;

    public bool BigEndian => bigEndian;

    public long Position => bytes.Position;

    public bool AtEnd => bytes.Position == _length;

    public static InvalidDataException Damaged(string program, string fault) =>
        new($"The {program} file is damaged: {fault}.");

    public static double Number(ReadOnlySpan<byte> eight, bool bigEndian) =>
        bigEndian ? BinaryPrimitives.ReadDoubleBigEndian(eight) : BinaryPrimitives.ReadDoubleLittleEndian(eight);

    /// <summary>A whole number of up to eight bytes, of which only the eighth can hold a sign.</summary>
    public static long Whole(ReadOnlySpan<byte> digits, bool bigEndian)
    {
        long value = 0;
        for (int i = 0; i < digits.Length; i++)
            value = (value << 8) | digits[bigEndian ? i : digits.Length - 1 - i];
        return value;
    }

    public InvalidDataException Damaged(string fault) => Damaged(program, fault);

    /// <summary>Reads a record that was taken from this stream.</summary>
    public ByteStream Over(byte[] record) => new(new MemoryStream(record), program, bigEndian);

    public byte[] Bytes(long count)
    {
        var read = new byte[Checked(count, Math.Min(Array.MaxLength, _length - bytes.Position))];
        bytes.ReadExactly(read);
        return read;
    }

    /// <summary>Passes over so many items of a size.</summary>
    public void Skip(long count, long size = 1) =>
        bytes.Position += Checked(count, (_length - bytes.Position) / size) * size;

    /// <summary>Passes over a marker if it comes next, and tells whether it did.</summary>
    public bool Takes(ReadOnlySpan<byte> marker)
    {
        Span<byte> next = stackalloc byte[marker.Length];
        int read = bytes.ReadAtLeast(next, next.Length, throwOnEndOfStream: false);
        bool found = marker.SequenceEqual(next[..read]);
        bytes.Position -= found ? 0 : read;
        return found;
    }

    /// <summary>Bytes after their count.</summary>
    public byte[] Counted() => Bytes(Int());

    public long Whole(int size) => Whole(Bytes(size), bigEndian);

    public int Int() => (int)Whole(sizeof(int));

    public long Long() => Whole(sizeof(long));

    public double Number() => Number(Bytes(sizeof(double)), bigEndian);

    private long Checked(long count, long most) =>
        count >= 0 && count <= most ? count : throw Damaged("it is cut short, or a length in it is wrong");
}
