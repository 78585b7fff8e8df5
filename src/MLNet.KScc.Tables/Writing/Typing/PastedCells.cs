using System.Globalization;
using System.Text.RegularExpressions;

namespace MLNet.KScc.Tables.Writing;

/// <summary>Formulas that find a column among the rows pasted into a typing workbook, and read its cells.</summary>
internal static partial class PastedCells
{
    public const int Rows = 1_000;

    /// <summary>The first column that rows are pasted into, and the last that every spreadsheet has.</summary>
    public const int First = 6,
        Last = 1_024;

    /// <summary>The pasted cells of a row, or of all rows up to another.</summary>
    public static string Of(string row, string? lastRow = null) =>
        $"Rows!${TypingTables.Letters(First)}{row}:${TypingTables.Letters(Last)}{lastRow ?? row}";

    /// <summary>
    /// The place of a column in the pasted header, or 0. As in a file, the first of equal names wins, and "Why_2" is
    /// the second "Why". Case matters only if it tells two names apart.
    /// </summary>
    public static string Place(string name, TypingTables tables)
    {
        // MAX picks the best match, and MOD takes its place back out of its rank.
        string header = Trim(Of("$1")),
            leftFirst = $"{Last}-COLUMN({Of("$1")})+{First - 1}",
            own = tables.AddText(Trimmed(name)),
            rank =
                $"SUMPRODUCT(MAX(EXACT(LOWER({header}),LOWER({own}))*({leftFirst}+{Last}*(1+EXACT({header},{own})))))";
        if (Numbered().Match(name) is { Success: true, Groups: [_, var stem, var number] })
            rank =
                $"MAX({rank},SUMPRODUCT(LARGE(EXACT({header},{tables.AddText(Trimmed(stem.Value))})*({leftFirst}),{number})))";
        return $"MOD(-{rank},{Last})";
    }

    /// <summary>
    /// A spreadsheet holds 75% as 0.75. This is 100 if a column's numbers are such fractions, and else 1.
    /// </summary>
    public static string PercentFactor(string place, double largest) =>
        $"IFERROR(IF(MAX(INDEX({Of("$2", $"${Rows + 1}")},0,{place}))<={CellText.Of(largest / 50)},100,1),1)";

    /// <summary>TRIM, which by itself knows only the plain space.</summary>
    public static string Trim(string text, bool keepsLines = false) =>
        $"TRIM(SUBSTITUTE(SUBSTITUTE({(keepsLines ? text : $"SUBSTITUTE({text},CHAR(10),\" \")")},CHAR(9),\" \"),\"\u00a0\",\" \"))";

    /// <summary>A text as <see cref="Trim"/> leaves it.</summary>
    public static string Trimmed(string text) => Spaces().Replace(text, " ").Trim(' ');

    /// <summary>The number that a spreadsheet holds for a date, or null if the text is none.</summary>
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
