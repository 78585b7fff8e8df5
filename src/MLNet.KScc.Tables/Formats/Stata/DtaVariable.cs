using System.Globalization;
using System.Text.RegularExpressions;

namespace MLNet.KScc.Tables.Formats;

/// <summary>
/// How a Stata variable is stored. Except for <see cref="Text"/>, the values are the type codes of release 117 and
/// later.
/// </summary>
internal enum DtaType
{
    /// <summary>A text of a fixed width.</summary>
    Text,

    /// <summary>A text of any length (a strL). The row holds a key, and the text follows the rows.</summary>
    LongText = 32768,
    Double = 65526,
    Float,
    Long,
    Int,
    Byte,
}

/// <summary>One variable of a Stata file, and how its numbers read as text.</summary>
/// <param name="Type">How it is stored.</param>
/// <param name="Place">Where its bytes lie in a row.</param>
/// <param name="Name">Its name, in the file's encoding like the other texts.</param>
/// <param name="Format">Its display format, such as <c>%9.0g</c> or <c>%td</c>.</param>
/// <param name="LabelSetName">The name of its value labels, which is empty if it has none.</param>
/// <param name="Label">Its name in full words.</param>
internal sealed partial record DtaVariable(
    DtaType Type,
    Range Place,
    byte[] Name,
    string Format,
    string LabelSetName,
    byte[] Label
)
{
    /// <summary>
    /// The greatest value of Stata's type long. In a set of value labels, greater codes stand for missing values.
    /// </summary>
    public const int MaxLong = 2_147_483_620;

    private static readonly DateTime Epoch = new(1960, 1, 1);

    /// <summary>The letter for the unit of a date's format, or empty if the variable is no date.</summary>
    private readonly string _unit = DateFormat().Match(Format).Groups["unit"].Value;

    /// <summary>
    /// The width to which whole numbers are padded with leading zeros: 5 for the format <c>%05.0f</c>, and 1 for a
    /// format without padding.
    /// </summary>
    private readonly int _digits = PaddedFormat().Match(Format) is { Success: true } padded
        ? int.Parse(padded.Groups[1].Value, CultureInfo.InvariantCulture)
        : 1;

    public bool IsNumber => Type is not (DtaType.Text or DtaType.LongText);

    /// <summary>
    /// The variable's number in a row, or null if it is missing. The 27 missing values, <c>.</c> and <c>.a</c> to
    /// <c>.z</c>, lie at the top of each type's range.
    /// </summary>
    public double? Number(ReadOnlySpan<byte> row, bool bigEndian)
    {
        long bits = ByteStream.Whole(row[Place], bigEndian);
        var (value, firstMissing) = Type switch
        {
            DtaType.Byte => ((double)(sbyte)bits, 101d),
            DtaType.Int => ((short)bits, 32_741),
            DtaType.Long => ((int)bits, MaxLong + 1),
            DtaType.Float => (BitConverter.Int32BitsToSingle((int)bits), Math.ScaleB(1, 127)),
            _ => (BitConverter.Int64BitsToDouble(bits), Math.ScaleB(1, 1023)),
        };
        return value < firstMissing ? value : null;
    }

    /// <summary>Formats a number as a cell. A week, month, quarter or half-year is given as its first day.</summary>
    public string Formatted(double value) =>
        (_unit, Math.Floor(value)) switch
        {
            // Each range keeps the date between about the years 100 and 9900.
            ("c" or "C", > -5.8e13 and < 2.5e14) => CellText.Of(Epoch.AddMilliseconds(Math.Round(value))),
            ("d", > -680_000 and < 2_900_000 and var days) => CellText.Of(Epoch.AddDays(days)),
            ("w", > -96_000 and < 410_000 and var weeks) => CellText.Of(Week(weeks)),
            ("m", > -22_000 and < 95_000 and var months) => CellText.Of(Epoch.AddMonths((int)months)),
            ("q", > -7_400 and < 31_000 and var quarters) => CellText.Of(Epoch.AddMonths(3 * (int)quarters)),
            ("h", > -3_700 and < 15_000 and var halves) => CellText.Of(Epoch.AddMonths(6 * (int)halves)),

            // As a double, the float 0.1 would read 0.100000001490116.
            _ when Type == DtaType.Float && !double.IsInteger(value) => CellText.Of((float)value),
            _ => Records.NumberText(value, _digits),
        };

    /// <summary>Stata gives every year 52 weeks, and starts the first on 1 January.</summary>
    private static DateTime Week(double weeks)
    {
        int years = (int)Math.Floor(weeks / 52);
        return Epoch.AddYears(years).AddDays(7 * (weeks - (52 * years)));
    }

    [GeneratedRegex("^%-?(t(?<unit>[cCdwmqh])|(?<unit>d))")]
    private static partial Regex DateFormat();

    [GeneratedRegex(@"^%0([1-9][0-9]?)\.0f$")]
    private static partial Regex PaddedFormat();
}
