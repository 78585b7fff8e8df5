using System.Globalization;
using Microsoft.ML;
using Microsoft.ML.Data;
using MLNet.KScc.Tables.Reading;

namespace MLNet.KScc.Tables.Writing;

/// <summary>
/// A file's rows beside their clusters, and beside their names and details if the scored rows have those.
/// </summary>
internal sealed class ScoredRows
{
    private readonly TableSource _file;
    private readonly IDataView _scored;
    private readonly DataViewSchema.Column _label;
    private readonly DataViewSchema.Column _silhouette;
    private readonly string[] _names = [];
    private readonly DataViewSchema.Column[] _details = [];

    public ScoredRows(TableSource file, IDataView scored)
    {
        (_file, _scored) = (file, scored);
        (_label, _silhouette) = (Find("PredictedLabel", typeof(uint)), Find("Silhouette", typeof(float)));
        List<string> added = ["cluster", "silhouette"];
        if (_label.Annotations.Schema.GetColumnOrNull(ResultNames.ClusterNames) is not null)
        {
            VBuffer<ReadOnlyMemory<char>> names = default;
            _label.Annotations.GetValue(ResultNames.ClusterNames, ref names);
            _names = [.. names.DenseValues().Select(name => name.ToString())];
            added.Add("name");
        }

        if (
            scored.Schema.GetColumnOrNull(ResultNames.RunnerUp) is { } second
            && second.Annotations.Schema.GetColumnOrNull(ResultNames.ExplanationMark) is not null
        )
        {
            _details =
            [
                second,
                Find(ResultNames.KnownShare, typeof(float)),
                Find(ResultNames.Reasons, typeof(ReadOnlyMemory<char>)),
            ];
            added.AddRange(["runner_up", "known", "reasons"]);
            if (
                scored.Schema.GetColumnOrNull(ResultNames.Probabilities)
                    is { Type: VectorDataViewType vector } probabilities
                && probabilities.Index > second.Index
            )
            {
                (_details, Probabilities) = ([.. _details, probabilities], vector.Size);
                added.AddRange(Enumerable.Range(1, vector.Size).Select(l => $"probability_{l}"));
            }
        }

        HashSet<string> taken = new(file.Headings.Select(heading => heading.Name), StringComparer.OrdinalIgnoreCase);
        Header =
        [
            .. file.Headings.Select(heading => heading.Typed),
            .. added.Select(name => CellText.FreeName(name, free => !taken.Add(free))),
        ];
    }

    /// <summary>The file's header as typed, and the names that are added.</summary>
    public string[] Header { get; }

    /// <summary>How many of a row's last cells are probabilities.</summary>
    public int Probabilities { get; }

    /// <summary>
    /// Enumerates the rows. <c>More</c> holds the added cells that follow the silhouette. It and <c>Cells</c> are
    /// reused, so they are valid only until the next row. A row without a cluster has the cluster 0.
    /// </summary>
    public IEnumerable<(RowReader Cells, uint Cluster, float Silhouette, List<string> More)> Read()
    {
        using var cursor = _scored.GetRowCursorSet([_label, _silhouette, .. _details], 1).Single();
        var (label, silhouette) = (Getter<uint>(cursor, _label), Getter<float>(cursor, _silhouette));
        var addDetails = Details(cursor);
        List<string> cells = [];
        using var rows = _file.ReadRows();
        for (bool more; (more = rows.Read()) | cursor.MoveNext();)
        {
            if (!more || cursor.Position < 0)
                throw new InvalidDataException(
                    "The scored rows are not as many as the file's. Has the file changed since it was read?"
                );
            uint cluster = label();
            cells.Clear();
            if (cluster == 0)
            {
                cells.AddRange(Enumerable.Repeat("", Header.Length - _file.Headings.Length - 2));
            }
            else
            {
                if (_names.Length > 0)
                    cells.Add(_names[cluster - 1]);
                addDetails?.Invoke(cells);
            }

            yield return (rows, cluster, silhouette(), cells);
        }
    }

    private static Func<T> Getter<T>(DataViewRow row, DataViewSchema.Column column)
        where T : struct
    {
        var getter = row.GetGetter<T>(column);
        T value = default;
        return () =>
        {
            getter(ref value);
            return value;
        };
    }

    private static string Share(float share) => share.ToString("0.######", CultureInfo.InvariantCulture);

    private Action<List<string>>? Details(DataViewRow row)
    {
        if (_details is [])
            return null;
        var (second, known, reasons) = (
            Getter<uint>(row, _details[0]),
            Getter<float>(row, _details[1]),
            Getter<ReadOnlyMemory<char>>(row, _details[2])
        );
        var probabilities = _details.Length > 3 ? Getter<VBuffer<float>>(row, _details[3]) : () => default;
        return cells =>
            cells.AddRange([
                second() is > 0 and var id ? CellText.Of(id) : "",
                Share(known()),
                reasons().ToString(),
                .. probabilities().DenseValues().Select(Share),
            ]);
    }

    private DataViewSchema.Column Find(string name, Type type) =>
        _scored.Schema.GetColumnOrNull(name) is { } column && column.Type.RawType == type
            ? column
            : throw new ArgumentException($"The scored rows have no column '{name}' from a KSccModel.");
}
