using System.Buffers;
using System.Buffers.Binary;

namespace MLNet.KScc.Storage;

/// <summary>
/// Writes the bytes of a saved model: the format version, then the values, then a checksum. See
/// docs/reference/model-format.md.
/// </summary>
internal sealed class PayloadWriter
{
    public const int FormatVersion = 4;

    private readonly ArrayBufferWriter<byte> _bytes = new();

    public PayloadWriter() => Int(FormatVersion);

    /// <summary>
    /// The 64-bit FNV-1a hash. It detects accidental damage, but is no protection against deliberate changes.
    /// </summary>
    public static ulong Checksum(ReadOnlySpan<byte> bytes)
    {
        ulong hash = 0xCBF29CE484222325;
        foreach (byte value in bytes)
            hash = (hash ^ value) * 0x100000001B3;
        return hash;
    }

    public void Int(int value) => BinaryPrimitives.WriteInt32LittleEndian(Take(sizeof(int)), value);

    public void Flag(bool value) => Int(value ? 1 : 0);

    public void Number(double value) => BinaryPrimitives.WriteDoubleLittleEndian(Take(sizeof(double)), value);

    /// <summary>
    /// Writes a string as its length and its raw UTF-16 code units, so that even invalid Unicode is read back
    /// unchanged.
    /// </summary>
    public void Text(string value)
    {
        Int(value.Length);
        foreach (char unit in value)
            BinaryPrimitives.WriteUInt16LittleEndian(Take(sizeof(char)), unit);
    }

    public void List<T>(IReadOnlyCollection<T> items, Action<T> write)
    {
        Int(items.Count);
        foreach (var item in items)
            write(item);
    }

    public byte[] Finish()
    {
        ulong checksum = Checksum(_bytes.WrittenSpan);
        BinaryPrimitives.WriteUInt64LittleEndian(Take(sizeof(ulong)), checksum);
        return _bytes.WrittenSpan.ToArray();
    }

    private Span<byte> Take(int length)
    {
        var span = _bytes.GetSpan(length)[..length];
        _bytes.Advance(length);
        return span;
    }
}
