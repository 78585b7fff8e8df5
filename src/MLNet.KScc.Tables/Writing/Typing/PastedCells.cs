using System.Globalization;
using System.Text.RegularExpressions;

namespace MLNet.KScc.Tables.Writing;

/// <summary>
/// Builds the spreadsheet formulas that find a column among the rows that a user has pasted into the workbook's sheet
/// Rows, and that read its cells.
/// </summary>
internal static partial class PastedCells
{
    public const int Rows = 1_000;

    /// <summary>
    /// The first column that rows are pasted into, and the last column that all spreadsheet programs support.
    /// </summary>
    public const int First = 6,
        Last = 1_024;

    /// <summary>
    /// A reference to the pasted cells of one row, or of all rows from that one to <paramref name="lastRow"/>.
    /// </summary>
    public static string Of(string row, string? lastRow = null) =>
        $"Rows!${TypingTables.Letters(First)}{row}:${TypingTables.Letters(Last)}{lastRow ?? row}";

    /// <summary>
    /// A formula for the position of a named column in the pasted header, or 0 if the name is absent. Duplicate names
    /// are handled as in the file reader: "Why" is the first column of that name, and "Why_2" the second. Letter case
    /// is ignored, but a match with the same case is preferred.
    /// </summary>
    public static string Place(string name, TypingTables tables)
    {
        // Each matching header gets a rank that is higher for an exact match, and then for being further left. MAX
        // picks the best rank, and MOD recovers the position from it.
        string header = Trim(Of("$1")),
            leftFirst = $"{Last}-COLUMN({Of("$1")})+{First - 1}",
            own = tables.AddText(Trimmed(name)),
            rank =
                $"SUMPRODUCT(MAX(EXACT(LOWER({header}),LOWER({own}))*({leftFirst}+{Last}*(1+EXACT({header},{own})))))";
        foreach (string other in FormulaGuard.OtherForms(name))
            rank = $"MAX({rank},SUMPRODUCT(MAX(EXACT({header},{tables.AddText(Trimmed(other))})*({leftFirst}))))";
        if (Numbered().Match(name) is { Success: true, Groups: [_, var stem, var number] })
            rank =
                $"MAX({rank},SUMPRODUCT(LARGE(EXACT({header},{tables.AddText(Trimmed(stem.Value))})*({leftFirst}),{number})))";
        return $"MOD(-{rank},{Last})";
    }

    /// <summary>A formula for the pasted cells of the column at a position.</summary>
    public static string Column(string place) => $"INDEX({Of("$2", $"${Rows + 1}")},0,{place})";

    /// <summary>
    /// A spreadsheet stores 75% as 0.75. This formula gives 100 if a pasted column's numbers are such fractions, and
    /// otherwise 1.
    /// </summary>
    public static string PercentFactor(string place, double largest) =>
        $"IFERROR(IF(MAX({Column(place)})<={CellText.Of(largest / 50)},100,1),1)";

    /// <summary>
    /// A formula that trims a text. The spreadsheet's TRIM knows only ordinary spaces, so tabs, no-break spaces and
    /// line breaks are first replaced with spaces.
    /// </summary>
    public static string Trim(string text, bool keepsLines = false) =>
        $"TRIM(SUBSTITUTE(SUBSTITUTE({(keepsLines ? text : $"SUBSTITUTE({text},CHAR(10),\" \")")},CHAR(9),\" \"),\"\u00a0\",\" \"))";

    /// <summary>Computes in C# what the formula from <see cref="Trim"/> makes of a text.</summary>
    public static string Trimmed(string text) => Spaces().Replace(text, " ").Trim(' ');

    /// <summary>The serial number that a spreadsheet stores for a date, or null if the text is not a date.</summary>
    public static string? Serial(string text) =>
        DateTime.TryParseExact(text, "yyyy-MM-dd", CultureInfo.InvariantCulture, default, out var day)
        && day.Year > 1900
            ? CellText.Of(day.ToOADate())
            : null;

    [GeneratedRegex("[ \\t\\n\u00a0]+")]
    private static partial Regex Spaces();

    [GeneratedRegex("^(.+)_([2-9]|[1-9][0-9])$")]
    private static partial Regex Numbered();
}
