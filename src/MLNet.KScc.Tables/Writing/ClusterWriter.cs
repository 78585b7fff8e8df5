using System.Buffers;
using System.Globalization;
using System.Text.RegularExpressions;
using Microsoft.ML;
using Microsoft.ML.Data;
using MLNet.KScc.Data;

namespace MLNet.KScc.Tables.Writing;

/// <summary>Writes a file's rows with their clusters, as CSV that is safe to open in a spreadsheet.</summary>
internal sealed partial class ClusterWriter(TextWriter writer, char separator, bool keepFormulas)
{
    // A spreadsheet may split at another separator than ours, and so find a formula in the middle of a cell.
    private readonly SearchValues<char> _needQuotes = SearchValues.Create($"\"\r\n,;\t{separator}");

    public void Write(TableFile file, IDataView scored)
    {
        var label = Find(scored.Schema, "PredictedLabel", typeof(uint));
        var silhouette = Find(scored.Schema, "Silhouette", typeof(float));
        using var cursor = scored.GetRowCursorSet([label, silhouette], 1).Single();
        var (getLabel, getSilhouette) = (cursor.GetGetter<uint>(label), cursor.GetGetter<float>(silhouette));

        string Free(string name) =>
            CellText.FreeName(name, taken =>
                file.Headings.Any(heading => heading.Name.Equals(taken, StringComparison.OrdinalIgnoreCase))
            );
        foreach (var heading in file.Headings)
            WriteCell(heading.Typed);
        writer.Write($"{Free("cluster")}{separator}{Free("silhouette")}\n");

        using var rows = file.ReadRows();
        Span<char> buffer = stackalloc char[64];
        for (bool more; (more = rows.Read()) | cursor.MoveNext();)
        {
            if (!more || cursor.Position < 0)
                throw new InvalidDataException(
                    "The scored rows are not as many as the file's. Has the file changed since it was read?"
                );
            for (int column = 0; column < file.Headings.Length; column++)
                WriteCell(rows[column]);

            (uint cluster, float value) = (0, 0);
            getLabel(ref cluster);
            getSilhouette(ref value);
            buffer.TryWrite(CultureInfo.InvariantCulture, $"{cluster}{separator}{value:F6}\n", out int length);
            writer.Write(buffer[..length]);
        }
    }

    private static DataViewSchema.Column Find(DataViewSchema schema, string name, Type type) =>
        schema.GetColumnOrNull(name) is { } column && column.Type.RawType == type
            ? column
            : throw new ArgumentException($"The scored rows have no column '{name}' from a KSccModel.");

    /// <summary>A lone sign is no formula, and neither is a plain negative number.</summary>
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
        writer.Write(separator);
    }
}
