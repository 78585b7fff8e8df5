using System.Globalization;
using MLNet.KScc.Tables.Formats;

namespace MLNet.KScc.Tables.Writing;

/// <summary>Writes a file's rows with their clusters as CSV.</summary>
internal static class ClusterWriter
{
    public static void Write(TextWriter writer, ScoredRows rows, char separator, bool keepFormulas)
    {
        var csv = new CsvCells(writer, separator, keepFormulas);
        csv.WriteLine(rows.Header);

        Span<char> buffer = stackalloc char[64];
        foreach (var (cells, cluster, silhouette, more) in rows.Read())
        {
            for (int column = 0; column < rows.Width; column++)
            {
                csv.WriteCell(cells[column]);
                writer.Write(separator);
            }

            buffer.TryWrite(CultureInfo.InvariantCulture, $"{cluster}{separator}{silhouette:F6}", out int length);
            writer.Write(cluster == 0 ? [separator] : buffer[..length]);
            csv.WriteRest(System.Runtime.InteropServices.CollectionsMarshal.AsSpan(more));
        }
    }
}
