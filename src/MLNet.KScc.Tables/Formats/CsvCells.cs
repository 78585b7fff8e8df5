using System.Buffers;

namespace MLNet.KScc.Tables.Formats;

/// <summary>Writes cells as CSV that is safe to open in a spreadsheet.</summary>
internal sealed class CsvCells(TextWriter writer, char separator, bool keepFormulas)
{
    // A cell with any common separator is quoted. A spreadsheet that guessed the wrong separator would otherwise split
    // the cell, and could find a formula in its middle. Our own reader skips a line that starts with U+FFFF.
    private readonly SearchValues<char> _needQuotes = SearchValues.Create($"\"\r\n,;\t\uffff{separator}");

    public void WriteLine(ReadOnlySpan<string> cells)
    {
        WriteCell(cells[0]);
        WriteRest(cells[1..]);
    }

    public void WriteCell(ReadOnlySpan<char> cell)
    {
        bool quoted = cell.ContainsAny(_needQuotes);
        if (quoted)
            writer.Write('"');
        if (!keepFormulas && FormulaGuard.IsNeeded(cell))
            writer.Write(FormulaGuard.Mark);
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
