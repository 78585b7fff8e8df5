using System.Globalization;
using Microsoft.ML;
using Microsoft.ML.Data;
using MLNet.KScc.Data;
using MLNet.KScc.Tables.Reading;

namespace MLNet.KScc.Tables.Writing;

/// <summary>
/// Pairs each row of a file with its cluster and silhouette. If the scored data has them, the cluster's name and the
/// details from <see cref="KSccModel.Explain"/> are added too, and last whether the row counts in the figures.
/// </summary>
internal sealed class ScoredRows(TableSource file, IDataView scored)
{
    public const string Yes = "yes",
        No = "no";

    /// <summary>How many of the <see cref="Added"/> columns are always there: the cluster and the silhouette.</summary>
    public const int FixedColumns = 2;

    private readonly DataViewSchema.Column _label = FindLabel(scored);
    private readonly DataViewSchema.Column _silhouette = FindSilhouette(scored);
    private readonly DataViewSchema.Column[] _details = FindDetails(scored);
    private readonly DataViewSchema.Column[] _counted =
    [
        .. scored.Schema.Where(one => one.Name == ResultNames.Counted),
    ];

    /// <summary>How many of a row's cells are the file's own.</summary>
    public int Width { get; } = file.Headings.Length;

    /// <summary>The file's header as typed, followed by the names of the added columns.</summary>
    public string[] Header =>
        field ??= [.. file.Headings.Select(heading => heading.Typed), .. Added.Select(one => one.Name)];

    public AddedColumn[] Added => field ??= AddedColumns();

    /// <summary>The details that are vectors: the probabilities and the scores on the dimensions.</summary>
    private IEnumerable<DataViewSchema.Column> Vectors => _details.Where(one => one.Type is VectorDataViewType);

    /// <summary>The mark of a flat rater, if the model has a grid of ratings.</summary>
    private IEnumerable<DataViewSchema.Column> Flat => _details.Where(one => one.Type is BooleanDataViewType);

    private string[] ClusterNames => field ??= Columns.TextAnnotation(_label, ResultNames.ClusterNames) ?? [];

    /// <summary>
    /// Enumerates the rows. <c>More</c> holds the added cells that follow the silhouette. It and <c>Cells</c> are
    /// reused, so they are valid only until the next row. A row without a cluster has the cluster 0.
    /// </summary>
    /// <param name="totals">If given, it counts each row that has a cluster.</param>
    public IEnumerable<(RowReader Cells, uint Cluster, float Silhouette, List<string> More)> Read(
        ClusterTotals? totals = null
    )
    {
        using var cursor = scored
            .GetRowCursorSet([_label, _silhouette, .. _details, .. _counted, .. totals?.Weights.Columns ?? []], 1)
            .Single();
        var weight = totals?.Weights.Getter(cursor);
        var label = Getter<uint>(cursor, _label);
        var silhouette = Getter<float>(cursor, _silhouette);
        var addDetails = Details(cursor);
        var isCounted = _counted is [var counted] ? Getter<bool>(cursor, counted) : null;
        List<string> cells = [];
        using var rows = file.ReadRows();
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
                cells.AddRange(Enumerable.Repeat("", Added.Length - FixedColumns));
            }
            else
            {
                if (ClusterNames.Length > 0)
                    cells.Add(ClusterNames[cluster - 1]);
                addDetails?.Invoke(cells);
                bool counts = isCounted?.Invoke() ?? true;
                if (isCounted is not null)
                    cells.Add(counts ? Yes : No);
                totals?.Add(cluster, counts ? weight!() : 0, silhouette());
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

    /// <summary>The format has sections so that a number that rounds to 0 gets no minus sign.</summary>
    private static string Figure(float value) => value.ToString("0.######;-0.######;0", CultureInfo.InvariantCulture);

    private Action<List<string>>? Details(DataViewRow row)
    {
        if (_details is [])
            return null;
        var second = Getter<uint>(row, _details[0]);
        var known = Getter<float>(row, _details[1]);
        var reasons = Getter<ReadOnlyMemory<char>>(row, _details[2]);
        Func<VBuffer<float>>[] vectors = [.. Vectors.Select(column => Getter<VBuffer<float>>(row, column))];
        Func<bool>[] flat = [.. Flat.Select(column => Getter<bool>(row, column))];
        return cells =>
            cells.AddRange([
                second() is > 0 and var id ? CellText.Of(id) : "",
                Figure(known()),
                reasons().ToString(),
                .. vectors.SelectMany(vector => vector().DenseValues()).Select(Figure),
                .. flat.Select(isFlat => isFlat() ? Yes : No),
            ]);
    }

    private AddedColumn[] AddedColumns()
    {
        List<AddedColumn> added = [];
        var free = file.NewNames();
        void Add(string name, AddedKind kind, string label) => added.Add(new(free(name), kind, label));
        Add(ResultNames.WrittenCluster, AddedKind.Cluster, "Segment");
        Add(ResultNames.WrittenSilhouette, AddedKind.Number, "Silhouette: fit to the segment, from -1 to 1");
        if (ClusterNames is not [])
            Add(ResultNames.WrittenName, AddedKind.Name, "Name of the segment");
        if (_details is not [])
        {
            Add(ResultNames.WrittenRunnerUp, AddedKind.Cluster, "Second-best segment");
            Add(ResultNames.WrittenKnown, AddedKind.Number, "Share of the answers that the model knows");
            Add(ResultNames.WrittenReasons, AddedKind.Reasons, "Answers that decided the segment");
        }

        foreach (var vector in Vectors)
        {
            var (name, label) =
                vector.Name == ResultNames.Probabilities
                    ? (ResultNames.WrittenProbability, "Probability of segment")
                    : (ResultNames.WrittenDimension, "Score on dimension");
            for (int number = 1; number <= ((VectorDataViewType)vector.Type).Size; number++)
                Add($"{name}_{number}", AddedKind.Number, $"{label} {number}");
        }

        if (Flat.Any())
            Add(ResultNames.WrittenFlat, AddedKind.YesOrNo, "Gave one answer to a whole grid");
        if (_counted is not [])
            Add(ResultNames.WrittenCounted, AddedKind.YesOrNo, "Counts in the sizes and tables");
        return [.. added];
    }

    /// <summary>The columns that <see cref="KSccModel.Explain"/> added, or none if it was not called.</summary>
    private static DataViewSchema.Column[] FindDetails(IDataView scored)
    {
        if (
            scored.Schema.GetColumnOrNull(ResultNames.RunnerUp) is not { } second
            || second.Annotations.Schema.GetColumnOrNull(ResultNames.ExplanationMark) is null
        )
            return [];
        DataViewSchema.Column[] details =
        [
            second,
            Find(scored, ResultNames.KnownShare, typeof(float)),
            Find(scored, ResultNames.Reasons, typeof(ReadOnlyMemory<char>)),
        ];

        // A column that lacks the mark is the caller's own. The places have a number after their name if it was taken.
        IEnumerable<DataViewSchema.Column> Added(string name) =>
            scored.Schema.Where(column =>
                !column.IsHidden
                && column.Name.StartsWith(name, StringComparison.Ordinal)
                && column.HasAnnotation(ResultNames.ExplanationMark)
            );
        return
        [
            .. details,
            .. Added(ResultNames.IsFlat),
            .. Added(ResultNames.Probabilities),
            .. Added(ResultNames.Dimensions),
        ];
    }

    /// <summary>
    /// The label of the last model that wrote a <c>PredictedLabel</c>, or else of the last model, even if a later step
    /// has hidden it. Rows that did not come straight from a model must have the usual names.
    /// </summary>
    private static DataViewSchema.Column FindLabel(IDataView scored) =>
        scored
            .Schema.Where(column => column.Type is KeyDataViewType && ModelNumber(column) is not null)
            .OrderBy(column => (column.Name == "PredictedLabel", ModelNumber(column)))
            .ToArray()
            is [.., var own]
            ? own
            : Find(scored, "PredictedLabel", typeof(uint));

    private static DataViewSchema.Column FindSilhouette(IDataView scored) =>
        ModelNumber(FindLabel(scored)) is { } model
        && scored.Schema.Where(column => column.Type is NumberDataViewType && ModelNumber(column) == model).ToArray()
            is [var own, ..]
            ? own
            : Find(scored, "Silhouette", typeof(float));

    private static uint? ModelNumber(DataViewSchema.Column column) =>
        column.AnnotationValue<uint>(ResultNames.ModelNumber);

    private static DataViewSchema.Column Find(IDataView scored, string name, Type type) =>
        scored.Schema.GetColumnOrNull(name) is { } column && column.Type.RawType == type
            ? column
            : throw new ArgumentException($"The scored rows have no column '{name}' from a KSccModel.");
}
