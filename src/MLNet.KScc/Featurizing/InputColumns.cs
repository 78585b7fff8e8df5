using Microsoft.Data.Analysis;
using Microsoft.ML;
using Microsoft.ML.Data;
using MLNet.KScc.Data;

namespace MLNet.KScc.Featurizing;

/// <summary>
/// The columns, and the slots (elements) of vector columns, that the featurizer reads. If the caller named no columns,
/// this class chooses them, and makes notices about those that it skipped or that look suspicious.
/// </summary>
internal sealed class InputColumns
{
    /// <summary>A vector with more slots than this is skipped unless the caller names it.</summary>
    private const int MaxUnnamedVectorSlots = 1000;

    /// <summary>Whether no columns were named, so that this class chooses them.</summary>
    private readonly bool _chosen;

    /// <summary>
    /// The name of an input vector that has the same name as the output column, or null. The caller probably intends
    /// such a vector to be the features.
    /// </summary>
    private readonly string? _meant;
    private readonly HashSet<string> _mentioned;
    private readonly List<(string Column, string Reason)> _passedOver = [];
    private readonly List<KSccNotice> _doubts = [];

    /// <param name="input">The data.</param>
    /// <param name="options">The featurizer's options.</param>
    /// <param name="mentioned">The columns that some option refers to, which are never dropped.</param>
    public InputColumns(IDataView input, CategoricalToKeyEstimator.Options options, IEnumerable<string> mentioned)
    {
        _mentioned = [.. mentioned];
        var schema = input.Schema;
        _chosen = options.InputColumnNames.Count == 0;
        var offered = schema.Where(column => !column.IsHidden && !column.HasAnnotation(ResultNames.ExplanationMark));
        DataViewSchema.Column[] columns = _chosen
            ? [.. offered.Where(column => column.Name != options.ExampleWeightColumnName)]
            : [.. options.InputColumnNames.Select(name => Columns.Find(schema, name))];

        // By ML.NET's convention, a transform that is given no input name reads the column that has its output's name.
        // So if there is a usable vector of that name, take it to be the features.
        if (
            _chosen
            && columns.Any(column =>
                column.Name == options.OutputColumnName && column.Type is VectorDataViewType && Fault(column) is null
            )
        )
            _meant = options.OutputColumnName;

        HashSet<string> taken =
        [
            .. columns.Where(column => column.Type is not VectorDataViewType).Select(column => column.Name),
        ];
        HashSet<string> singles = [.. taken];
        bool hasWords = columns.Any(column => column.Type is TextDataViewType);
        foreach (var column in columns)
        {
            bool isWantedList = IsList(column) && (!_chosen || _mentioned.Contains(column.Name));
            if (_chosen && !isWantedList && (Fault(column) ?? Unwanted(column)) is { } reason)
                _passedOver.Add((column.Name, reason));
            else if (isWantedList || column.Type is not VectorDataViewType)
                Sources.Add(new CellSource(schema, column.Name, input as DataFrame));
            else
                AddSlots(new VectorSlots(column), singles, taken, hasWords);
        }
    }

    public List<CellSource> Sources { get; } = [];

    /// <summary>
    /// Decides whether a column is clustered, now that its values have been read, and records a notice if it looks
    /// suspicious.
    /// </summary>
    public bool Keeps(CellSource source, DistinctValues values)
    {
        if (_chosen && _mentioned.Contains(source.Name))
            return true;
        if (Suspicions.OfZeros(source, values) is { } zeros)
            _doubts.Add(new(NoticeKind.Zeros, zeros, [source.Name]));
        if (!_chosen || Suspicions.Of(source, values) is not { } kind)
            return true;

        // A plain id is surely not a feature, so drop it. If a vector holds the features, nor is a separate column that
        // looks like an id or a label. Otherwise keep the column and only warn.
        bool isNoFeature = _meant is not null || Suspicions.IsPlainId(source, values);
        bool keeps = !isNoFeature || source.Slot is not null || Sources.Count == 1;
        if (keeps)
            _doubts.Add(
                new(
                    NoticeKind.SuspectColumn,
                    $"Column {CellText.Name(source.Name)} looks like {kind}, but is clustered. Name the columns to leave it out.",
                    [source.Name]
                )
            );
        else
            _passedOver.Add((source.Name, $"it looks like {kind}"));
        return keeps;
    }

    public Selection SelectionOf(CellSource source)
    {
        if (_mentioned.Contains(source.Name))
            return ColumnHint.Of(source.Column) is null ? Selection.Named : Selection.Prepared;
        return _chosen ? Selection.Automatic : Selection.Named;
    }

    public IEnumerable<KSccNotice> Notices()
    {
        if (_passedOver.Count == 0)
            return _doubts;
        string list = string.Join(
            ", ",
            _passedOver.Select(column => $"{CellText.Name(column.Column)} ({column.Reason})")
        );
        string message = $"CategoricalToKey was given no column names, and passed over {list}.";
        return [new(NoticeKind.LeftOut, message, _passedOver.Select(column => column.Column)), .. _doubts];
    }

    /// <summary>Whether a column is a vector of texts whose length varies, and so a list of answers.</summary>
    private static bool IsList(DataViewSchema.Column column) =>
        column.Type is VectorDataViewType { IsKnownSize: false, ItemType: TextDataViewType };

    private static string? Fault(DataViewSchema.Column column) =>
        column.Type switch
        {
            _ when IsList(column) => "it is a list, which is clustered only if it is named",
            VectorDataViewType { IsKnownSize: false } => "its length varies",
            VectorDataViewType
                when KeySlot.IsOurs(column)
                    || column.Annotations.Schema.GetColumnOrNull("ScoreColumnKind") is not null =>
                "it is a model's output",
            _ when (column.Type as VectorDataViewType)?.ItemType is var item
                    && !CellSource.Supports(item ?? column.Type) => $"it has type {column.Type}",
            _ => null,
        };

    /// <summary>The reason to skip a column that could be read but is probably no feature, or null.</summary>
    private string? Unwanted(DataViewSchema.Column column)
    {
        if (ColumnHint.Of(column) is { Use: not ColumnUse.Clustered })
            return "the table was prepared not to cluster it";
        return column.Type switch
        {
            VectorDataViewType when _meant is not null && column.Name != _meant =>
                $"the vector {CellText.Name(_meant)} was taken for the features",
            VectorDataViewType { Size: > MaxUnnamedVectorSlots and var size } when _meant is null =>
                $"it has {size} slots",
            _ => null,
        };
    }

    private void AddSlots(VectorSlots vector, HashSet<string> singles, HashSet<string> taken, bool hasWords)
    {
        // Unless the caller named this vector, skip slots that copy or one-hot encode other columns: they would count
        // twice.
        int[] oneHot = _chosen && hasWords ? Columns.Annotation<int>(vector.Column, "CategoricalSlotRanges") ?? [] : [];
        var encoded = oneHot
            .Chunk(2)
            .SelectMany(range => Enumerable.Range(range[0], range[^1] - range[0] + 1))
            .ToHashSet();
        int[] slots =
        [
            .. Enumerable
                .Range(0, vector.Names.Length)
                .Where(i => !encoded.Contains(i) && !(_chosen && singles.Contains(vector.Names[i]))),
        ];
        Sources.AddRange(
            slots.Select(i => new CellSource(vector, i, CellText.FreeName(vector.Names[i], name => !taken.Add(name))))
        );
        if (slots.Length < vector.Names.Length)
            _passedOver.Add(
                (
                    vector.Column.Name,
                    $"{vector.Names.Length - slots.Length} of its {vector.Names.Length} slots, as {(encoded.Count > 0 ? "one-hot encodings or " : "")}copies of other columns"
                )
            );
    }
}
