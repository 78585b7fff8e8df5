using System.Buffers;
using System.Text.RegularExpressions;

namespace MLNet.KScc.Tables.Formats;

/// <summary>Writes cells as CSV that is safe to open in a spreadsheet.</summary>
internal sealed partial class CsvCells(TextWriter writer, char separator, bool keepFormulas)
{
    // A cell with any common separator is quoted. A spreadsheet that guessed the wrong separator would otherwise split
    // the cell, and could find a formula in its middle.
    private readonly SearchValues<char> _needQuotes = SearchValues.Create($"\"\r\n,;\t{separator}");

    public void WriteLine(ReadOnlySpan<string> cells)
    {
        WriteCell(cells[0]);
        WriteRest(cells[1..]);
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

    public void WriteCell(ReadOnlySpan<char> cell)
    {
        bool quoted = cell.ContainsAny(_needQuotes);
        if (quoted)
            writer.Write('"');
        if (!keepFormulas && WouldRun(cell))
            writer.Write('\'');
        writer.Write(quoted ? cell.ToString().Replace("\"", "\"\"", StringComparison.Ordinal) : cell);
        if (quoted)
            writer.Write('"');
    }

    /// <summary>Writes each cell after a separator, and ends the line.</summary>
    public void WriteRest(ReadOnlySpan<string> cells)
    {
        foreach (string cell in cells)
        {
            writer.Write(separator);
            WriteCell(cell);
        }

        writer.Write('\n');
    }
}
