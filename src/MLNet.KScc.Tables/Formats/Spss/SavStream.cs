using System.Buffers.Binary;

namespace MLNet.KScc.Tables.Formats;

/// <summary>The numbers and bytes of an SPSS file. No length is believed unless the bytes for it are there.</summary>
internal sealed class SavStream(Stream bytes, bool bigEndian)
{
    public bool BigEndian => bigEndian;

    public bool AtEnd => bytes.Position == bytes.Length;

    public static InvalidDataException Damaged(string fault) => new($"The SPSS file is damaged: {fault}.");

    public static double Number(ReadOnlySpan<byte> eight, bool bigEndian) =>
        bigEndian ? BinaryPrimitives.ReadDoubleBigEndian(eight) : BinaryPrimitives.ReadDoubleLittleEndian(eight);

    public byte[] Bytes(long count)
    {
        if (count < 0 || count > Math.Min(Array.MaxLength, bytes.Length - bytes.Position))
            throw Damaged("it is cut short, or a length in it is wrong");
        var read = new byte[count];
        bytes.ReadExactly(read);
        return read;
    }

    /// <summary>Bytes after their count.</summary>
    public byte[] Counted() => Bytes(Int());

    public int Int() =>
        bigEndian ? BinaryPrimitives.ReadInt32BigEndian(Bytes(4)) : BinaryPrimitives.ReadInt32LittleEndian(Bytes(4));

    public long Long() =>
        bigEndian ? BinaryPrimitives.ReadInt64BigEndian(Bytes(8)) : BinaryPrimitives.ReadInt64LittleEndian(Bytes(8));

    public double Number() => Number(Bytes(8), bigEndian);
}
