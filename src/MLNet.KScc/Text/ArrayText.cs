using System.Text.RegularExpressions;

namespace MLNet.KScc;

/// <summary>
/// Parses arrays that databases and programs have written as text, such as <c>{tea,"ale, warm"}</c>, <c>[tea, 'ale,
/// warm']</c> or a JSON array.
/// </summary>
internal static partial class ArrayText
{
    /// <summary>
    /// An array that starts with one of these is taken to quote its items with double quotes. Any other array is taken
    /// to use single quotes.
    /// </summary>
    public static readonly string[] DoubleQuoted = ["{", "[\"", "[null"];

    /// <summary>The items that stand for no value.</summary>
    public static readonly string[] Nulls = ["NULL", "null"];

    public static bool IsArray(ReadOnlySpan<char> cell) => cell is ['{', .., '}'] or ['[', .., ']'];

    /// <summary>
    /// Whether a column's distinct cells are arrays. Brackets alone do not prove that: <c>[deleted]</c> and <c>[Yes,
    /// often]</c> are categories, <c>[10, 20]</c> is a range, and <c>[a];[b]</c> is another kind of list. So there must
    /// also be an empty array, a quoted item, several items in braces, or an item that occurs at different positions.
    /// </summary>
    public static bool AreArrays(IEnumerable<string> cells)
    {
        if (!cells.All(cell => IsArray(cell) && Whole().IsMatch(cell)))
            return false;
        static bool IsRange(string cell) =>
            Items(cell) is { Length: <= 2 } ends && ends.Any(end => end.Any(char.IsAsciiDigit));
        return cells.Any(cell =>
                cell.Length == 2 || cell[1] is '"' or '\'' || (cell[0] == '{' && Items(cell).Length > 1)
            )
            || (
                !cells.All(IsRange)
                && cells
                    .SelectMany(cell => Items(cell).Select((item, place) => (item, place)))
                    .Distinct()
                    .GroupBy(found => found.item)
                    .Any(places => places.Count() > 1)
            );
    }

    /// <summary>
    /// The string replacements, in order, that remove the quotes and escapes from an array. They are returned as a list
    /// so that the generated SQL can apply the same replacements.
    /// </summary>
    public static (string From, string To)[] Unquoting(char quote) =>
        [
            (@"\\", "\u0004"),
            (@"\n", "\n"),
            (@"\t", "\t"),
            ($@"\{quote}", "\u0005"),
            ($"{quote}", ""),
            ("\u0005", $"{quote}"),
            ("\u0004", @"\"),
        ];

    /// <summary>Removes an array's brackets, quotes and escapes, leaving its items separated by commas.</summary>
    public static string Unwrapped(string array) => Unquoted(array[1..^1], QuoteOf(array));

    public static string[] Items(string array) =>
        [
            .. from item in (QuoteOf(array) == '"' ? DoubleQuotedItem() : SingleQuotedItem()).Matches(array[1..^1])
            where !Nulls.Contains(item.Value.Trim())
            select Unquoted(item.Value, QuoteOf(array)).Trim(),
        ];

    private static char QuoteOf(string array) =>
        DoubleQuoted.Any(start => array.StartsWith(start, StringComparison.Ordinal)) ? '"' : '\'';

    private static string Unquoted(string text, char quote) =>
        Unquoting(quote).Aggregate(text, (done, step) => done.Replace(step.From, step.To, StringComparison.Ordinal));

    [GeneratedRegex("""(?:"(?:[^"\\]|\\.)*"|[^,])+""")]
    private static partial Regex DoubleQuotedItem();

    [GeneratedRegex("""(?:'(?:[^'\\]|\\.)*'|[^,])+""")]
    private static partial Regex SingleQuotedItem();

    /// <summary>
    /// Matches a text that is one flat array. Outside quotes it must have no nested bracket, and no colon after a
    /// quoted text, which would make it a JSON object.
    /// </summary>
    [GeneratedRegex(
        """\A(?:\{(?>"(?:[^"\\]|\\.)*"(?!\s*:)|[^"{}])*\}|\[(?>"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*'|[^\]\[{}])*\])\z""",
        RegexOptions.Singleline
    )]
    private static partial Regex Whole();
}
