using System.Globalization;

namespace MLNet.KScc;

/// <summary>
/// Converts cell values to and from text, and formats names for messages. The results do not depend on the user's
/// locale.
/// </summary>
internal static class CellText
{
    /// <summary>NULL in the text exports of ClickHouse, PostgreSQL and MySQL. It is always a missing cell.</summary>
    public const string Null = @"\N";

    public static string Of<T>(T value) =>
        value switch
        {
            DateTime time => time.ToString(
                time.TimeOfDay == default ? "yyyy-MM-dd" : "yyyy-MM-dd HH:mm:ss.FFFFFFF",
                CultureInfo.InvariantCulture
            ),
            0f or 0d => "0",
            _ => Convert.ToString(value, CultureInfo.InvariantCulture) ?? "",
        };

    public static bool TryParse(ReadOnlySpan<char> text, out double number)
    {
        number = 0;
        return !IsWord(text) && double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out number);
    }

    /// <summary>
    /// A quick test for text that cannot be a number: it starts with an ASCII letter other than the I of Infinity or
    /// the N of NaN.
    /// </summary>
    public static bool IsWord(ReadOnlySpan<char> text) =>
        text is [not ('i' or 'I' or 'n' or 'N') and var first, ..] && char.IsAsciiLetter(first);

    /// <summary>
    /// Sorts items by their text. Numbers come first, in numeric order, and all other texts follow in ordinal order.
    /// </summary>
    public static IEnumerable<T> InNaturalOrder<T>(this IEnumerable<T> items, Func<T, string> text)
    {
        List<T> numbers = [], words = [];
        foreach (var item in items)
            (TryParse(text(item), out double number) && double.IsFinite(number) ? numbers : words).Add(item);
        return numbers
            .OrderBy(item => double.Parse(text(item), NumberStyles.Float, CultureInfo.InvariantCulture))
            .ThenBy(text, StringComparer.Ordinal)
            .Concat(words.OrderBy(text, StringComparer.Ordinal));
    }

    /// <summary>A value for a message: quoted, and cut short if long.</summary>
    public static string Quote(ReadOnlySpan<char> text) => text.Length <= 60 ? $"'{text}'" : $"'{text[..57]}...'";

    /// <summary>
    /// Quotes a column's name for a message. It is never shortened, so that the user can paste it into a command.
    /// </summary>
    public static string Name(string name) => $"'{name}'";

    /// <summary>The given name if it is free, and otherwise the first free one of name_2, name_3 and so on.</summary>
    public static string FreeName(string name, Func<string, bool> taken) =>
        Enumerable
            .Range(1, int.MaxValue - 1)
            .Select(n => n == 1 ? name : $"{name}_{n}")
            .First(candidate => !taken(candidate));
}
