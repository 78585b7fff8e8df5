using MLNet.KScc.Tables.Formats;

namespace MLNet.KScc.Tables.Writing;

/// <summary>
/// Writes the values of an SPSS file's cases, one after another, in the compression that <see cref="SavRecords"/>
/// describes: eight one-byte codes, and then the values that no code stands for.
/// </summary>
internal sealed class CaseWriter(Stream stream, StoredDictionary dictionary)
{
    /// <summary>A small whole number is stored as one byte, with this added to it.</summary>
    public const int Bias = 100;

    private const int Unit = SavVariable.Unit;

    private readonly byte[] _buffer = new byte[1 << 16];
    private readonly byte[] _text = new byte[2 * SavDictionary.MaxTextBytes];

    /// <summary>Where the next code goes in the buffer. At a multiple of 8, a new group of codes is needed.</summary>
    private int _code;
    private int _end;

    /// <summary>Writes all values of a stored case as they are.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Copy(ReadOnlySpan<byte> stored)
    {
        for (int i = 0; i < dictionary.IsText.Length; i++)
        {
            var unit = stored.Slice(i * Unit, Unit);
            if (dictionary.IsText[i])
                TextUnit(unit);
            else
                Number(ByteStream.Number(unit, dictionary.BigEndian));
        }
    }

    /// <param name="value">A number, or <see cref="SavVariable.Missing"/>.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Number(double value)
    {
        if (value == SavVariable.Missing)
            Code(SavRecords.NoValue);
        else if (value is > -Bias and < SavRecords.EndOfData - Bias && BitsOf((int)value) == BitsOf(value))
            Code((byte)((int)value + Bias));
        else
            ByteStream.Write(Literal(), value, dictionary.BigEndian);
    }

    /// <summary>Writes a text that fits the parts of its variable. Each part is filled before the next is begun.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Text(ReadOnlySpan<char> text, int[] parts)
    {
        ReadOnlySpan<byte> left = _text.AsSpan(0, dictionary.Encoding.GetBytes(text, _text));
        Span<byte> unit = stackalloc byte[Unit];
        foreach (int width in parts)
        {
            for (int at = 0; at < width; at += Unit)
            {
                int count = Math.Min(left.Length, Math.Min(Unit, width - at));
                unit.Fill((byte)' ');
                left[..count].CopyTo(unit);
                left = left[count..];
                TextUnit(unit);
            }
        }

        if (!left.IsEmpty)
            throw new InvalidDataException(
                $"{CellText.Quote(text)} is too long. Has the file changed since it was read?"
            );
    }

    /// <summary>Writes what is left in the buffer. The unused codes of the last group are 0, which readers skip.</summary>
    public void Flush()
    {
        stream.Write(_buffer, 0, _end);
        _end = 0;
    }

    private static long BitsOf(double value) => BitConverter.DoubleToInt64Bits(value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void TextUnit(ReadOnlySpan<byte> unit)
    {
        if (unit.SequenceEqual("        "u8))
            Code(SavRecords.Spaces);
        else
            unit.CopyTo(Literal());
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Code(byte code)
    {
        if (_code % Unit == 0)
        {
            if (_end + Unit + (Unit * Unit) > _buffer.Length)
                Flush();
            _code = _end;
            Reserve().Clear();
        }

        _buffer[_code++] = code;
    }

    private Span<byte> Literal()
    {
        Code(SavRecords.Literal);
        return Reserve();
    }

    private Span<byte> Reserve() => _buffer.AsSpan((_end += Unit) - Unit, Unit);
}
