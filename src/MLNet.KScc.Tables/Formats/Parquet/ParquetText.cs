using System.Globalization;
using System.Numerics;
using static System.Buffers.Binary.BinaryPrimitives;

namespace MLNet.KScc.Tables.Formats;

/// <summary>
/// Turns Parquet values into the text of cells. Saved models have these texts as categories, so a text may change only
/// with a new format version.
/// </summary>
internal static class ParquetText
{
    /// <summary>
    /// Thrift field ids from parquet.thrift: <c>unit</c> in TimeType and TimestampType, <c>MICROS</c> and <c>NANOS</c>
    /// in TimeUnit, and <c>isSigned</c> in IntType.
    /// </summary>
    private const int UnitField = 2,
        MicrosecondsField = 2,
        NanosecondsField = 3,
        SignedField = 2;

    private const long JulianDayOf1970 = 2_440_588;
    private const long TicksIn400Years = 146_097 * TimeSpan.TicksPerDay;

    public delegate string Writer(ReadOnlySpan<byte> value);

    /// <summary>
    /// The saved-model format version in which the text for this column's type last changed, or 1 if it never has.
    /// </summary>
    public static int CellsSince(ParquetColumn column) =>
        IsDecimal(column) && column.Type is Physical.Int32 or Physical.Int64 && column.Scale > 0 ? 3
        : IsTime(column) ? 2
        : 1;

    public static bool IsDecimal(ParquetColumn column) =>
        column.As(Logical.Decimal) is not null || column.Converted == Converted.Decimal;

    /// <summary>Returns the function that turns the stored bytes of a column's value into text.</summary>
    /// <param name="column">The column's type.</param>
    /// <param name="formatVersion">
    /// The format version of the model that the cells are read for. In version 1 a time of day was the number that the
    /// file holds. Up to version 2, a decimal that is stored as an integer kept its trailing zeros.
    /// </param>
    public static Writer For(ParquetColumn column, int formatVersion)
    {
        var converted = column.Converted;
        bool isWhole = column.Type is Physical.Int32 or Physical.Int64;
        var unit = (column.As(Logical.Time) ?? column.As(Logical.Timestamp))?.Part(UnitField);
        long perSecond =
            unit?.Optional(NanosecondsField) is not null ? 1_000_000_000
            : unit?.Optional(MicrosecondsField) is not null
            || converted is Converted.TimeMicros or Converted.TimestampMicros
                ? 1_000_000
            : 1000;
        Int128 Ticks(ReadOnlySpan<byte> value) => Floor((Int128)Whole(value) * TimeSpan.TicksPerSecond, perSecond);

        if (IsDecimal(column))
            return Decimals(column.Scale, isWhole, keepsZeros: isWhole && formatVersion < 3);
        if (isWhole && (column.As(Logical.Date) is not null || converted == Converted.Date))
            return value => Moment((Int128)Whole(value) * TimeSpan.TicksPerDay);
        if (
            isWhole
            && (
                column.As(Logical.Timestamp) is not null
                || converted is Converted.TimestampMillis or Converted.TimestampMicros
            )
        )
            return value => Moment(Ticks(value));
        if (isWhole && IsTime(column) && formatVersion > 1)
            return value => TimeOfDay((long)Ticks(value));
        bool unsigned =
            column.As(Logical.Integer)?.Number(SignedField) == 0
            || converted is >= Converted.UInt8 and <= Converted.UInt64;
        return (column.Type, column.Length) switch
        {
            (Physical.Boolean, _) => value => CellText.Of(value[0] == 1),
            (Physical.Int32, _) when unsigned => value => CellText.Of(ReadUInt32LittleEndian(value)),
            (Physical.Int64, _) when unsigned => value => CellText.Of(ReadUInt64LittleEndian(value)),
            (Physical.Int32 or Physical.Int64, _) => value => CellText.Of(Whole(value)),
            (Physical.Int96, _) => Impala,
            (Physical.Float, _) => value => CellText.Of(ReadSingleLittleEndian(value)),
            (Physical.Double, _) => value => CellText.Of(ReadDoubleLittleEndian(value)),
            (Physical.FixedBytes, 2) when column.As(Logical.Float16) is not null => value =>
                CellText.Of(ReadHalfLittleEndian(value)),
            (Physical.FixedBytes, 16) when column.As(Logical.Uuid) is not null => value =>
                new Guid(value, bigEndian: true).ToString(),
            (Physical.FixedBytes, 12) when converted == Converted.Interval => Interval,

            // Older writers do not mark text as such, so any bytes that are valid UTF-8 are taken for text.
            _ => value =>
                System.Text.Unicode.Utf8.IsValid(value)
                    ? System.Text.Encoding.UTF8.GetString(value)
                    : Convert.ToHexString(value),
        };
    }

    private static bool IsTime(ParquetColumn column) =>
        column.As(Logical.Time) is not null || column.Converted is Converted.TimeMillis or Converted.TimeMicros;

    private static long Whole(ReadOnlySpan<byte> value) =>
        value.Length == sizeof(int) ? ReadInt32LittleEndian(value) : ReadInt64LittleEndian(value);

    private static Int128 Floor(Int128 value, long unit) => (value / unit) - (value % unit < 0 ? 1 : 0);

    private static Writer Decimals(int scale, bool isWhole, bool keepsZeros) =>
        scale is < 0 or > 1000
            ? throw new InvalidDataException($"its scale is {scale}")
            : value =>
            {
                var number = isWhole ? Whole(value) : new BigInteger(value, isBigEndian: true);
                string digits = BigInteger.Abs(number).ToString(CultureInfo.InvariantCulture).PadLeft(scale + 1, '0');
                string fraction = keepsZeros ? digits[^scale..] : digits[^scale..].TrimEnd('0');
                return (number < 0 ? "-" : "") + digits[..^scale] + (fraction == "" ? "" : "." + fraction);
            };

    /// <summary>
    /// Formats an INT96 timestamp: nanoseconds of the day, then a Julian day. For extreme dates, Spark's 64-bit
    /// microsecond arithmetic overflows when it writes them. The unchecked arithmetic here wraps in the same way, which
    /// restores the original value.
    /// </summary>
    private static string Impala(ReadOnlySpan<byte> value)
    {
        long nanoseconds = ReadInt64LittleEndian(value),
            days = ReadInt32LittleEndian(value[8..]) - JulianDayOf1970;
        long microseconds = unchecked((days * (TimeSpan.TicksPerDay / 10)) + (nanoseconds / 1000));
        return Moment(((Int128)microseconds * 10) + (nanoseconds % 1000 / 100));
    }

    /// <summary>
    /// Formats a time given in ticks since 1970. The calendar repeats every 400 years, so a year outside the range of
    /// DateTime is formatted by way of its equivalent inside it.
    /// </summary>
    private static string Moment(Int128 ticks)
    {
        var cycles = Floor(ticks, TicksIn400Years);
        var like = DateTime.UnixEpoch.AddTicks((long)(ticks - (cycles * TicksIn400Years)));
        return (like.Year + ((long)cycles * 400)).ToString("D4", CultureInfo.InvariantCulture) + CellText.Of(like)[4..];
    }

    private static string TimeOfDay(long ticks) =>
        ticks is >= 0 and < TimeSpan.TicksPerDay
            ? Objects.ValueText.Of(new TimeOnly(ticks))!
        : ticks == TimeSpan.TicksPerDay ? "24:00:00"
        : CellText.Of(new TimeSpan(ticks));

    private static string Interval(ReadOnlySpan<byte> value)
    {
        uint months = ReadUInt32LittleEndian(value),
            days = ReadUInt32LittleEndian(value[4..]);
        return FormattableString.Invariant($"P{months}M{days}DT{ReadUInt32LittleEndian(value[8..]) / 1000.0}S");
    }
}
