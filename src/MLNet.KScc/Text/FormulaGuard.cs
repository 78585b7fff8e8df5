using System.Text.RegularExpressions;

namespace MLNet.KScc;

/// <summary>
/// The apostrophe that goes before a CSV cell such as <c>=1+2</c>, so that a spreadsheet does not run it as a formula.
/// A value such as <c>'=1+2</c>, which only looks guarded, gets one too. Removing a guard therefore always gives back
/// the value that was written.
/// </summary>
internal static partial class FormulaGuard
{
    public const char Mark = '\'';

    public static bool IsNeeded(ReadOnlySpan<char> value) => WouldRun(value.TrimStart(Mark));

    public static ReadOnlySpan<char> Remove(ReadOnlySpan<char> cell) =>
        cell is [Mark, .. var value] && IsNeeded(value) ? value : cell;

    /// <summary>
    /// The other forms that a text may have in another file: with a guard added, and with its guard removed. Most texts
    /// have neither.
    /// </summary>
    public static string[] OtherForms(string text)
    {
        if (!IsNeeded(text))
            return [];
        return text[0] == Mark ? [Mark + text, text[1..]] : [Mark + text];
    }

    /// <summary>
    /// Whether a spreadsheet would treat a cell as a formula. A lone sign such as "-" is not a formula, and neither is
    /// a plain negative number.
    /// </summary>
    private static bool WouldRun(ReadOnlySpan<char> cell) =>
        cell is ['\t' or '\r', ..]
        || (
            cell.Trim() is ['=' or '+' or '-' or '@' or '＝' or '＋' or '－' or '＠', _, ..] trimmed
            && !NegativeNumber().IsMatch(trimmed)
        );

    [GeneratedRegex(@"\A-[0-9.,]*[0-9]([eE][-+]?[0-9]+)?%?\z")]
    private static partial Regex NegativeNumber();
}
