using Microsoft.ML;
using MLNet.KScc.Data;
using MLNet.KScc.Tables.Reading;

namespace MLNet.KScc.Tables.Writing;

/// <summary>A file's rows beside their clusters.</summary>
internal static class ScoredRows
{
    /// <summary>The file's header as typed, and the two names that are added.</summary>
    public static string[] Header(TableFile file)
    {
        string Free(string name) =>
            CellText.FreeName(name, taken =>
                file.Headings.Any(heading => heading.Name.Equals(taken, StringComparison.OrdinalIgnoreCase))
            );
        return [.. file.Headings.Select(heading => heading.Typed), Free("cluster"), Free("silhouette")];
    }

    /// <summary>The columns are checked at once. Each row's cells are valid until the next is taken.</summary>
    public static IEnumerable<(RowReader Cells, uint Cluster, float Silhouette)> Of(TableFile file, IDataView scored)
    {
        var label = Find(scored.Schema, "PredictedLabel", typeof(uint));
        var silhouette = Find(scored.Schema, "Silhouette", typeof(float));
        return Rows();

        IEnumerable<(RowReader, uint, float)> Rows()
        {
            using var cursor = scored.GetRowCursorSet([label, silhouette], 1).Single();
            var (getLabel, getSilhouette) = (cursor.GetGetter<uint>(label), cursor.GetGetter<float>(silhouette));
            using var rows = file.ReadRows();
            for (bool more; (more = rows.Read()) | cursor.MoveNext();)
            {
                if (!more || cursor.Position < 0)
                    throw new InvalidDataException(
                        "The scored rows are not as many as the file's. Has the file changed since it was read?"
                    );
                (uint cluster, float value) = (0, 0);
                getLabel(ref cluster);
                getSilhouette(ref value);
                yield return (rows, cluster, value);
            }
        }
    }

    private static DataViewSchema.Column Find(DataViewSchema schema, string name, Type type) =>
        schema.GetColumnOrNull(name) is { } column && column.Type.RawType == type
            ? column
            : throw new ArgumentException($"The scored rows have no column '{name}' from a KSccModel.");
}
