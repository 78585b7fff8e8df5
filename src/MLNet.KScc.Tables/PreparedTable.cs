using Microsoft.ML;
using Microsoft.ML.Data;
using MLNet.KScc.Tables.Cells;
using MLNet.KScc.Tables.Preparing;

namespace MLNet.KScc.Tables;

/// <summary>
/// A file's useful columns in memory, at about a byte a cell: numbers as doubles, and all else as keys whose values
/// are the texts.
/// </summary>
public sealed class PreparedTable : IDataView
{
    private readonly StoredColumn[] _stored;
    private readonly Func<CategoricalToKeyEstimator.Options> _featurizerOptions;
    private readonly Func<CategoricalToKeyEstimator.Options>? _describedOptions;

    internal PreparedTable(
        long rows,
        StoredColumn[] stored,
        TableColumn[] columns,
        List<string> notes,
        Func<CategoricalToKeyEstimator.Options> featurizerOptions,
        Func<CategoricalToKeyEstimator.Options>? describedOptions = null
    )
    {
        _describedOptions = describedOptions;
        (RowCount, _stored, Columns, Notes, _featurizerOptions) = (
            rows,
            stored,
            columns.AsReadOnly(),
            notes.AsReadOnly(),
            featurizerOptions
        );
        var schema = new DataViewSchema.Builder();
        schema.AddColumns(stored.Select(column => column.Describe()));
        Schema = schema.ToSchema();

        var inputs = new DataViewSchema.Builder();
        foreach (var column in columns.Where(column => column.Role is not null))
            inputs.AddColumn(
                column.Name,
                column.Role == ColumnRole.Numeric ? NumberDataViewType.Double : TextDataViewType.Instance
            );
        ModelInputSchema = inputs.ToSchema();
    }

    /// <summary>The clustered and the described columns, the label and the weight.</summary>
    public DataViewSchema Schema { get; }

    /// <summary>The clustered columns as text and doubles: the schema to save a model with.</summary>
    public DataViewSchema ModelInputSchema { get; }

    /// <summary>The number of rows.</summary>
    public long RowCount { get; }

    /// <summary>What was decided about each column, in the file's order.</summary>
    public IReadOnlyList<TableColumn> Columns { get; }

    /// <summary>
    /// The file's notes, and sentences on every row, column and cell that was left out, merged or guessed at.
    /// </summary>
    public IReadOnlyList<string> Notes { get; }

    bool IDataView.CanShuffle => false;

    /// <summary>New options for <c>CategoricalToKey</c> that carry out what was decided.</summary>
    public CategoricalToKeyEstimator.Options GetFeaturizerOptions() => _featurizerOptions();

    /// <summary>
    /// New options for <c>mlContext.Clustering.Describe</c> that read the described columns, or null if there are none.
    /// </summary>
    public CategoricalToKeyEstimator.Options? GetDescribedOptions() => _describedOptions?.Invoke();

    long? IDataView.GetRowCount() => RowCount;

    DataViewRowCursor IDataView.GetRowCursor(IEnumerable<DataViewSchema.Column> columnsNeeded, Random? rand) =>
        new Cursor(this);

    DataViewRowCursor[] IDataView.GetRowCursorSet(
        IEnumerable<DataViewSchema.Column> columnsNeeded,
        int n,
        Random? rand
    ) => [new Cursor(this)];

    private sealed class Cursor(PreparedTable table) : TableCursor(table.Schema)
    {
        private readonly List<Codes.Window> _windows = [];
        private long _next;
        private int _inChunk;

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public override bool MoveNext()
        {
            Row = _next < table.RowCount ? _next++ : -1;
            _inChunk = (int)(Row & (Codes.ChunkLength - 1));
            if (_inChunk == 0)
                Slide();
            return Row >= 0;
        }

        protected override Delegate CreateGetter(int column)
        {
            var (_, codes, _, numbers) = table._stored[column];
            var window = new Codes.Window(codes);
            _windows.Add(window);
            if (Row >= 0)
                window.MoveTo(Row);
            return numbers is null
                ? (ValueGetter<uint>)(
                    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
            (ref uint key) => key = (uint)window[_inChunk] + 1
                )
                : (ValueGetter<double>)((ref double number) => number = numbers[window[_inChunk]]);
        }

        private void Slide()
        {
            foreach (var window in _windows)
                window.MoveTo(Row);
        }
    }
}
