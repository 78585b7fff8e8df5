namespace MLNet.KScc.Tables.Formats;

/// <summary>
/// A struct in Thrift's compact protocol, in which Parquet stores its footer and its page headers. A field is asked for
/// by the id that the format's definition, parquet.thrift, gives it.
/// </summary>
internal sealed class ThriftStruct
{
    /// <summary>Deeper nesting is taken for damage, so that a bad file cannot overflow the stack.</summary>
    private const int MaxDepth = 16;

    private readonly Dictionary<long, object> _fields = [];

    public ThriftStruct(ByteReader bytes, int depth = 0)
    {
        long field = 0;
        for (byte mark = bytes.Byte(); mark != 0; mark = bytes.Byte())
        {
            field = mark >> 4 == 0 ? bytes.Signed() : field + (mark >> 4);

            // A boolean field has no value of its own: its type is 1 for true and 2 for false.
            _fields[field] = (mark & 15) is 1 or 2 ? mark & 1L : Value(bytes, mark & 15, depth);
        }
    }

    public int this[int field] => (int)(Number(field) ?? throw Damaged());

    public long? Number(int field) => _fields.GetValueOrDefault(field) as long?;

    public string Text(int field) =>
        _fields.GetValueOrDefault(field) is ReadOnlyMemory<byte> text
            ? System.Text.Encoding.UTF8.GetString(text.Span)
            : "";

    public ThriftStruct? Optional(int field) => _fields.GetValueOrDefault(field) as ThriftStruct;

    public ThriftStruct Part(int field) => Optional(field) ?? throw Damaged();

    public ThriftStruct[] Parts(int field) =>
        [.. (_fields.GetValueOrDefault(field) as List<object> ?? throw Damaged()).Cast<ThriftStruct>()];

    /// <summary>
    /// Reads a value by its type code: 1 to 3 are a boolean or a byte, 4 to 6 integers, 7 a double, 8 bytes, 9 and 10 a
    /// list or a set, and 12 a struct.
    /// </summary>
    private static object Value(ByteReader bytes, int type, int depth) =>
        type switch
        {
            _ when depth > MaxDepth => throw Damaged(),
            1 or 2 or 3 => (long)bytes.Byte(),
            4 or 5 or 6 => bytes.Signed(),
            7 => bytes.Take(sizeof(double)),
            8 => bytes.Take(bytes.Varint()),
            9 or 10 => List(bytes, depth + 1),
            12 => new ThriftStruct(bytes, depth + 1),
            _ => throw Damaged(),
        };

    private static List<object> List(ByteReader bytes, int depth)
    {
        byte mark = bytes.Byte();
        List<object> items = [];
        for (long count = mark >> 4 == 15 ? bytes.Varint() : mark >> 4; count > 0; count--)
            items.Add(Value(bytes, mark & 15, depth));
        return items;
    }

    private static InvalidDataException Damaged() => new("its metadata is damaged");
}
