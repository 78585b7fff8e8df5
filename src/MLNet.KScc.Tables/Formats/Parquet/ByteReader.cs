using System.Buffers.Binary;

namespace MLNet.KScc.Tables.Formats;

/// <summary>Reads some bytes from the front, in the forms that Parquet gives to whole numbers.</summary>
internal sealed class ByteReader(ReadOnlyMemory<byte> bytes)
{
    public ReadOnlyMemory<byte> Rest { get; private set; } = bytes;

    public ReadOnlyMemory<byte> Take(long length)
    {
        if (length < 0 || length > Rest.Length)
            throw new InvalidDataException("its data ends too soon");
        var taken = Rest[..(int)length];
        Rest = Rest[(int)length..];
        return taken;
    }

    public byte Byte() => Take(1).Span[0];

    /// <summary>The bytes after a length of four bytes.</summary>
    public ReadOnlyMemory<byte> Prefixed() => Take(BinaryPrimitives.ReadInt32LittleEndian(Take(sizeof(int)).Span));

    /// <summary>Seven bits to a byte, the lowest first.</summary>
    public long Varint()
    {
        long value = 0;
        for (int shift = 0; ; shift += 7)
        {
            byte part = Byte();
            value |= (long)(part & 0x7F) << shift;
            if (part < 0x80)
                return value;
        }
    }

    /// <summary>A <see cref="Varint"/> whose lowest bit is its sign.</summary>
    public long Signed()
    {
        long value = Varint();
        return (value >>> 1) ^ -(value & 1);
    }
}
