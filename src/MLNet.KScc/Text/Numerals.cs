using System.Globalization;
using System.Text.RegularExpressions;

namespace MLNet.KScc;

/// <summary>
/// Numbers as people and spreadsheets write them: <c>1,234.5</c>, <c>1 234,5</c>, <c>(12)</c>, <c>$5</c>, <c>7 kg</c>.
/// </summary>
internal static partial class Numerals
{
    /// <returns>The number and its unit or currency, if any; or null for a text that is no number.</returns>
    public static (double Value, string Unit)? Parse(string text, bool decimalComma)
    {
        if (CellText.IsWord(text))
            return null;
        var format = NumberFormatInfo.InvariantInfo;
        if (
            !(decimalComma && text.Contains('.')) && double.TryParse(text, NumberStyles.Float, format, out double plain)
        )
            return (plain, "");
        text = text.Trim();
        if (text.TrimStart('-', '+').Equals("inf", StringComparison.OrdinalIgnoreCase))
            return (text[0] == '-' ? double.NegativeInfinity : double.PositiveInfinity, "");
        if (text.Length > 60)
            return null;

        // Standardise the text: make the decimal mark a point, and replace full-width characters and the Unicode minus
        // sign with ASCII.
        string standard = string.Concat(
            text.Select(c => c is >= '\uff01' and <= '\uff5e' ? (char)(c - 0xfee0) : c)
                .Select(c =>
                    c switch
                    {
                        '\u2212' => '-',
                        ',' when decimalComma => '.',
                        '.' when decimalComma => ',',
                        _ => c,
                    }
                )
        );
        bool bracketed = standard is ['(', .., ')'];
        if (Written().Match(bracketed ? standard[1..^1] : standard) is not { Success: true, Groups: var parts })
            return null;

        string digits = string.Concat(parts["whole"].Value.Where(char.IsAsciiDigit)) + parts["rest"].Value;
        bool negative = bracketed || parts["sign"].Value == "-";
        return double.TryParse(digits, NumberStyles.Float, format, out double value)
            ? (negative ? -value : value, parts["unit"].Value)
            : null;
    }

    /// <summary>
    /// Whether a text is a string of digits that would be changed by parsing it as a number, because it has a leading
    /// zero (007) or too many digits for a double.
    /// </summary>
    public static bool IsCode(string text) =>
        text.AsSpan().Trim() is { Length: > 1 } digits
        && (digits[0] == '0' || digits.Length > 15)
        && !digits.ContainsAnyExceptInRange('0', '9');

    [GeneratedRegex(
        @"^(?<sign>[-+])?(?:(?<unit>\p{Sc})\s?(?<sign>-)?)?"
            + @"(?<whole>[1-9][0-9]{0,2}(?:[,\s'\u2019][0-9]{3})+|[0-9]*)(?<rest>(?:\.[0-9]+)?(?:[eE][-+]?[0-9]+)?)"
            + @"(?<sign>-)?(?:\s?(?<unit>[\p{Sc}%]|[\p{L}°][\p{L}/²³]{0,5}))?$"
    )]
    private static partial Regex Written();
}
