using System.Buffers.Binary;

namespace MLNet.KScc.Tables.Formats;

/// <summary>
/// Reads bytes and integers, in the encodings that Parquet and Thrift use, from the front of a buffer.
/// </summary>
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

    /// <summary>Reads a 4-byte length, and then that many bytes.</summary>
    public ReadOnlyMemory<byte> Prefixed() => Take(BinaryPrimitives.ReadInt32LittleEndian(Take(sizeof(int)).Span));

    /// <summary>Reads a variable-length integer: seven bits in each byte, the lowest bits first.</summary>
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

    /// <summary>Reads a zigzag integer, which is a <see cref="Varint"/> whose lowest bit is the sign.</summary>
    public long Signed()
    {
        long value = Varint();
        return (value >>> 1) ^ -(value & 1);
    }
}
