using System.Buffers;
using System.Globalization;
using System.Text.RegularExpressions;
using Microsoft.ML;
using MLNet.KScc.Tables.Reading;

namespace MLNet.KScc.Tables.Writing;

/// <summary>Writes a file's rows with their clusters, as CSV that is safe to open in a spreadsheet.</summary>
internal sealed partial class ClusterWriter(TextWriter writer, char separator, bool keepFormulas)
{
    // A spreadsheet may split at another separator than ours, and so find a formula in the middle of a cell.
    private readonly SearchValues<char> _needQuotes = SearchValues.Create($"\"\r\n,;\t{separator}");

    public void Write(TableSource file, IDataView scored)
    {
        var rows = new ScoredRows(file, scored);
        WriteCell(rows.Header[0]);
        WriteRest(rows.Header.AsSpan(1));

        Span<char> buffer = stackalloc char[64];
        foreach (var (cells, cluster, silhouette, more) in rows.Read())
        {
            for (int column = 0; column < file.Headings.Length; column++)
            {
                WriteCell(cells[column]);
                writer.Write(separator);
            }

            buffer.TryWrite(CultureInfo.InvariantCulture, $"{cluster}{separator}{silhouette:F6}", out int length);
            writer.Write(cluster == 0 ? [separator] : buffer[..length]);
            WriteRest(System.Runtime.InteropServices.CollectionsMarshal.AsSpan(more));
        }
    }

    /// <summary>
    /// Whether a spreadsheet would take a cell for a formula. A lone sign is none, and neither is a plain negative
    /// number.
    /// </summary>
    private static bool WouldRun(ReadOnlySpan<char> cell) =>
        cell is ['\t' or '\r', ..]
        || (
            cell.Trim() is ['=' or '+' or '-' or '@' or '＝' or '＋' or '－' or '＠', _, ..] trimmed
            && !NegativeNumber().IsMatch(trimmed)
        );

    [GeneratedRegex(@"\A-[0-9.,]*[0-9]([eE][-+]?[0-9]+)?%?\z")]
    private static partial Regex NegativeNumber();

    private void WriteCell(ReadOnlySpan<char> cell)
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

    private void WriteRest(ReadOnlySpan<string> cells)
    {
        foreach (string cell in cells)
        {
            writer.Write(separator);
            WriteCell(cell);
        }

        writer.Write('\n');
    }
}
