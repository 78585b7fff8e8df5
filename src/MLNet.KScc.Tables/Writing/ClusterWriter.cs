using System.Globalization;
using Microsoft.ML;
using MLNet.KScc.Tables.Formats;
using MLNet.KScc.Tables.Reading;

namespace MLNet.KScc.Tables.Writing;

/// <summary>Writes a file's rows with their clusters as CSV.</summary>
internal sealed class ClusterWriter(TextWriter writer, char separator, bool keepFormulas)
{
    public void Write(TableSource file, IDataView scored)
    {
        var (rows, csv) = (new ScoredRows(file, scored), new CsvCells(writer, separator, keepFormulas));
        csv.WriteLine(rows.Header);

        Span<char> buffer = stackalloc char[64];
        foreach (var (cells, cluster, silhouette, more) in rows.Read())
        {
            for (int column = 0; column < file.Headings.Length; column++)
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
