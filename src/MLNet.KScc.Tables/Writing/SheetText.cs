using System.Globalization;
using System.Text.RegularExpressions;

namespace MLNet.KScc.Tables.Writing;

/// <summary>
/// Prepares a text for a workbook's cell. A character that XML cannot carry is written as <c>_xHHHH_</c>, as the type
/// ST_Xstring of ECMA-376 requires, and so is an underscore that would be taken for the start of such an escape.
/// </summary>
internal static partial class SheetText
{
    private const int MaxCellLength = 32_767;

    /// <summary>
    /// Control characters other than the tab and the line feed, the two characters that XML forbids, and halves of
    /// surrogate pairs. XML allows a carriage return, but reads it as a line feed.
    /// </summary>
    private const string Unwritable =
        @"[\x00-\x08\x0b-\x1f\ufffe\uffff]|[\ud800-\udbff](?![\udc00-\udfff])|(?<![\ud800-\udbff])[\udc00-\udfff]";

    /// <exception cref="InvalidDataException">The text is too long for an Excel cell.</exception>
    public static string Of(string text) =>
        text.Length <= MaxCellLength
            ? NeedsEscape().Replace(text, found => $"_x{(int)found.ValueSpan[0]:X4}_")
            : throw new InvalidDataException(
                string.Create(
                    CultureInfo.InvariantCulture,
                    $"The cell {CellText.Quote(text)} has more than the {MaxCellLength:N0} characters"
                ) + " that a workbook holds. Write CSV instead."
            );

    [GeneratedRegex($"{Unwritable}|_(?=x[0-9A-Fa-f]{{4}}(?:_|{Unwritable}))")]
    private static partial Regex NeedsEscape();
}
