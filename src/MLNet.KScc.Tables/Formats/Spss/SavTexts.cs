using System.Globalization;
using System.Text;

namespace MLNet.KScc.Tables.Formats;

/// <summary>SPSS's rules for the names and labels of variables.</summary>
internal static class SavTexts
{
    public const int MaxLabelBytes = 255,
        MaxValueLabelBytes = 120;

    /// <summary>A name may have 64 bytes. This leaves room for a number that makes it unique.</summary>
    private const int MaxNameBytes = 58;

    private static readonly string[] Reserved = "ALL AND BY EQ GE GT LE LT NE NOT OR TO WITH".Split(' ');

    /// <summary>A valid name for a variable that is as near to a text as it can be.</summary>
    public static string Name(string text)
    {
        bool IsAllowed(char c) =>
            char.IsLetterOrDigit(c)
            || char.GetUnicodeCategory(c) is UnicodeCategory.NonSpacingMark or UnicodeCategory.SpacingCombiningMark
            || c is '_' or '.' or '@' or '#' or '$';
        string spaced = string.Concat(text.Select(c => IsAllowed(c) ? c : ' '));
        string name = string.Join('_', spaced.Split(' ', StringSplitOptions.RemoveEmptyEntries));
        if (name is not [var first, ..] || !(char.IsLetter(first) || first == '@'))
            name = "v" + name;
        while (Encoding.UTF8.GetByteCount(name) > MaxNameBytes + (name == text ? 6 : 0))
            name = name[..Math.Min(MaxNameBytes, name.Length - 1)];
        name = name.TrimEnd('.');
        return Reserved.Contains(name, StringComparer.OrdinalIgnoreCase) ? "v" + name : name;
    }

    /// <summary>The form in which names are compared. Letter case does not count, and the capital of ß is SS.</summary>
    public static string Compared(string name) => name.ToUpperInvariant().Replace("ß", "SS", StringComparison.Ordinal);

    /// <summary>
    /// A label on one line that fits in so many bytes. A longer one loses its middle, since the questions of a grid
    /// differ only at their ends.
    /// </summary>
    public static string Label(string text, int maxBytes, Encoding encoding)
    {
        string label = text = ShortNames.OneLine(text);
        for (int side = maxBytes / 2; encoding.GetByteCount(label) > maxBytes; side--)
        {
            if (2 * side < text.Length && !char.IsLowSurrogate(text[side]) && !char.IsLowSurrogate(text[^side]))
                label = text[..side] + ShortNames.Gap + text[^side..];
        }

        return label;
    }
}
