using System.Buffers.Binary;
using System.Diagnostics.CodeAnalysis;

namespace MLNet.KScc.Storage;

/// <summary>
/// Reads the bytes of a saved model, as <see cref="PayloadWriter"/> wrote them, and validates each value. A stored
/// length is accepted only if that many bytes remain, so a damaged file cannot cause a huge allocation.
/// </summary>
internal sealed class PayloadReader
{
    /// <summary>
    /// The <see cref="Exception.Source"/> of this reader's exceptions. Callers use it to recognise errors whose
    /// messages can be shown to the user as they are.
    /// </summary>
    public const string ErrorSource = "MLNet.KScc.Storage";

    private ReadOnlyMemory<byte> _rest;

    public PayloadReader(byte[] payload)
    {
        _rest = payload;
        Version = Int(1, int.MaxValue, "the format version");
        if (Version > PayloadWriter.FormatVersion)
        {
            throw Fault(
                $"The model has format version {Version}, but this MLNet.KScc reads only up to version "
                    + $"{PayloadWriter.FormatVersion}. Update MLNet.KScc."
            );
        }

        Expect(sizeof(ulong));
        ulong checksum = BinaryPrimitives.ReadUInt64LittleEndian(payload.AsSpan(^sizeof(ulong)));
        Check(checksum == PayloadWriter.Checksum(payload.AsSpan(..^sizeof(ulong))), "its checksum does not match");
        _rest = _rest[..^sizeof(ulong)];
    }

    public int Version { get; }

    /// <summary>
    /// Whether the payload goes on with the final fields of format version 2, such as the clusters' names. Version 1
    /// lacks those fields, in version 2 they are optional, and later versions always have them.
    /// </summary>
    public bool HasTail => Version > 2 || (Version == 2 && !_rest.IsEmpty);

    public static void Check([DoesNotReturnIf(false)] bool holds, string fault)
    {
        if (!holds)
            throw Fault($"The model is damaged: {fault}.");
    }

    public void Expect(long bytes) => Check(bytes <= _rest.Length, "it ends too soon");

    public int Int(int least, int most, string what)
    {
        int value = BinaryPrimitives.ReadInt32LittleEndian(Take(sizeof(int)));
        Check(value >= least && value <= most, $"{what} is {value}");
        return value;
    }

    public bool Flag(string what) => Int(0, 1, what) == 1;

    public T Choice<T>(string what)
        where T : struct, Enum => (T)Enum.ToObject(typeof(T), Int(0, Enum.GetValues<T>().Length - 1, what));

    public double Number(double least, double most, string what)
    {
        double value = BinaryPrimitives.ReadDoubleLittleEndian(Take(sizeof(double)));
        if (!(value >= least && value <= most))
            Check(false, FormattableString.Invariant($"{what} is {value}"));
        return value;
    }

    public string Text()
    {
        var bytes = Take(Int(0, int.MaxValue / sizeof(char), "the length of a text") * sizeof(char));
        var units = new char[bytes.Length / sizeof(char)];
        for (int i = 0; i < units.Length; i++)
            units[i] = (char)BinaryPrimitives.ReadUInt16LittleEndian(bytes[(i * sizeof(char))..]);
        return new string(units);
    }

    public string Name()
    {
        string name = Text();
        Check(name.Length > 0, "a column has no name");
        return name;
    }

    public T[] List<T>(int least, int most, string what, Func<T> read)
    {
        int count = Int(least, most, $"the number of {what}");
        Expect((long)count * sizeof(int));
        var items = new T[count];
        for (int i = 0; i < count; i++)
            items[i] = read();
        return items;
    }

    public static void CheckDistinct<T>(IReadOnlyCollection<T> items, string what) =>
        Check(items.Distinct().Count() == items.Count, $"{what} occurs twice");

    public void Finish() => Check(_rest.IsEmpty, "there are bytes after its end");

    private static InvalidDataException Fault(string message) => new(message) { Source = ErrorSource };

    private ReadOnlySpan<byte> Take(int length)
    {
        Expect(length);
        var taken = _rest.Span[..length];
        _rest = _rest[length..];
        return taken;
    }
}
