using System.Buffers.Binary;

namespace MLNet.KScc.Tables.Formats;

/// <summary>
/// Reads the numbers and bytes of an SPSS or Stata file. Every length is checked against the bytes that are left, so
/// that a damaged file cannot cause a huge allocation.
/// </summary>
/// <param name="bytes">The file, or a record of it.</param>
/// <param name="program">The program whose format it is, for messages.</param>
/// <param name="bigEndian">Whether a number starts with its highest byte.</param>
internal sealed class ByteStream(Stream bytes, string program, bool bigEndian)
{
    // The length is kept, because a FileStream asks the operating system for it on every call.
    private readonly long _length = bytes.Length;

    public bool BigEndian => bigEndian;

    public long Position => bytes.Position;

    public bool AtEnd => bytes.Position == _length;

    public static InvalidDataException Damaged(string program, string fault) =>
        new($"The {program} file is damaged: {fault}.");

    public static double Number(ReadOnlySpan<byte> eight, bool bigEndian) =>
        bigEndian ? BinaryPrimitives.ReadDoubleBigEndian(eight) : BinaryPrimitives.ReadDoubleLittleEndian(eight);

    public static void Write(Span<byte> eight, double number, bool bigEndian)
    {
        if (bigEndian)
            BinaryPrimitives.WriteDoubleBigEndian(eight, number);
        else
            BinaryPrimitives.WriteDoubleLittleEndian(eight, number);
    }

    /// <summary>Reads an integer of up to eight bytes. One of fewer than eight bytes is taken as unsigned.</summary>
    public static long Whole(ReadOnlySpan<byte> digits, bool bigEndian)
    {
        long value = 0;
        for (int i = 0; i < digits.Length; i++)
            value = (value << 8) | digits[bigEndian ? i : digits.Length - 1 - i];
        return value;
    }

    public InvalidDataException Damaged(string fault) => Damaged(program, fault);

    /// <summary>Returns a reader, with the same byte order, for a record that was read from this stream.</summary>
    public ByteStream Over(byte[] record) => new(new MemoryStream(record), program, bigEndian);

    public byte[] Bytes(long count)
    {
        var read = new byte[Checked(count, Math.Min(Array.MaxLength, _length - bytes.Position))];
        bytes.ReadExactly(read);
        return read;
    }

    /// <summary>Skips <paramref name="count"/> items of <paramref name="size"/> bytes each.</summary>
    public void Skip(long count, long size = 1) =>
        bytes.Position += Checked(count, (_length - bytes.Position) / size) * size;

    /// <summary>Skips a marker if it comes next, and returns whether it did.</summary>
    public bool Takes(ReadOnlySpan<byte> marker)
    {
        Span<byte> next = stackalloc byte[marker.Length];
        int read = bytes.ReadAtLeast(next, next.Length, throwOnEndOfStream: false);
        bool found = marker.SequenceEqual(next[..read]);
        bytes.Position -= found ? 0 : read;
        return found;
    }

    /// <summary>Reads a 4-byte length, and then that many bytes.</summary>
    public byte[] Counted() => Bytes(Int());

    public long Whole(int size) => Whole(Bytes(size), bigEndian);

    public int Int() => (int)Whole(sizeof(int));

    public long Long() => Whole(sizeof(long));

    public double Number() => Number(Bytes(sizeof(double)), bigEndian);

    private long Checked(long count, long most) =>
        count >= 0 && count <= most ? count : throw Damaged("it is cut short, or a length in it is wrong");
}
