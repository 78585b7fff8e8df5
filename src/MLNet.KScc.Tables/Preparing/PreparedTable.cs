using Microsoft.ML;
using Microsoft.ML.Data;
using MLNet.KScc.Tables.Cells;
using MLNet.KScc.Tables.Preparing;

namespace MLNet.KScc.Tables;

/// <summary>
/// A file's useful columns in memory, at about one byte per cell. Numeric columns are exposed as doubles, and all
/// others as ML.NET key columns whose key values are the distinct cell texts.
/// </summary>
public sealed class PreparedTable : IDataView
{
    private readonly StoredColumn[] _stored;

    internal PreparedTable(StoredColumn[] stored)
    {
        _stored = stored;
        var schema = new DataViewSchema.Builder();
        schema.AddColumns(stored.Select(column => column.Describe()));
        Schema = schema.ToSchema();
    }

    /// <summary>
    /// The columns that are clustered, those that are only described (tabulated by cluster afterwards), the label, the
    /// weight, and the columns that <see cref="ColumnOptions.Where"/> filters on.
    /// </summary>
    public DataViewSchema Schema { get; }

    /// <summary>The columns that a model reads, as text and doubles: the schema to save it with.</summary>
    public DataViewSchema ModelInputSchema
    {
        get
        {
            var options = GetFeaturizerOptions();
            string[] tested = [.. options.Where.Select(condition => condition.Column).Distinct()];
            return field ??= Pipelines.InputSchema([
                .. options.Roles.ExceptBy(tested, role => role.Key).Select(role => (role.Key, role.Value)),
                .. tested.Select(name => (name, ColumnRole.Categorical)),
            ]);
        }
    }

    /// <summary>The number of rows.</summary>
    public long RowCount { get; internal init; }

    /// <summary>How many of the rows fail <see cref="ColumnOptions.Where"/>, and so get no cluster.</summary>
    public long ExcludedRowCount { get; internal init; }

    /// <inheritdoc cref="TableFile.SampledFrom"/>
    public long? SampledFrom { get; internal init; }

    /// <summary>What was decided about each column, in the file's order.</summary>
    public IReadOnlyList<TableColumn> Columns { get; internal init; } = [];

    /// <summary>
    /// Messages for the user: those from opening the file, and those on rows, columns and cells that were left out,
    /// merged or guessed at.
    /// </summary>
    public IReadOnlyList<string> Notes => Notices.Messages();

    internal KSccNotice[] Notices { private get; init; } = [];

    internal Func<CategoricalToKeyEstimator.Options> FeaturizerOptions { private get; init; } = () => new();

    internal Func<CategoricalToKeyEstimator.Options>? DescribedOptions { private get; init; }

    bool IDataView.CanShuffle => false;

    /// <summary>
    /// The <see cref="Notes"/> as objects, each with its kind, the columns concerned and a suggested fix.
    /// </summary>
    public IReadOnlyList<KSccNotice> GetNotices() => Notices.AsReadOnly();

    /// <summary>New options for <c>CategoricalToKey</c> that carry out what was decided.</summary>
    public CategoricalToKeyEstimator.Options GetFeaturizerOptions() => FeaturizerOptions();

    /// <summary>
    /// New options for <c>mlContext.Clustering.Describe</c> that read the described columns, or null if there are none.
    /// </summary>
    public CategoricalToKeyEstimator.Options? GetDescribedOptions() => DescribedOptions?.Invoke();

    /// <summary>How many different texts one of the table's columns has in the file.</summary>
    internal int Texts(string column) => _stored.First(stored => stored.Name == column).Raw.Texts.Count;

    long? IDataView.GetRowCount() => RowCount;

    DataViewRowCursor IDataView.GetRowCursor(IEnumerable<DataViewSchema.Column> columnsNeeded, Random? rand) =>
        new Cursor(this, 0, 1);

    DataViewRowCursor[] IDataView.GetRowCursorSet(IEnumerable<DataViewSchema.Column> columnsNeeded, int n, Random? rand)
    {
        int count = Math.Clamp(n, 1, Math.Max(1, Chunks));
        return [.. Enumerable.Range(0, count).Select(first => new Cursor(this, first, count))];
    }

    private int Chunks => _stored is [var first, ..] ? first.Raw.Codes.Chunks.Count : 0;

    /// <summary>
    /// Reads every <c>step</c>-th chunk of rows, from <c>first</c> on. The chunk's index is the batch number, by which
    /// ML.NET puts the rows of several cursors back in order.
    /// </summary>
    private sealed class Cursor(PreparedTable table, int first, int step) : TableCursor(table.Schema)
    {
        private readonly List<(Codes Codes, StrongBox<Codes.Chunk> Chunk)> _open = [];
        private int _chunk = -1,
            _inChunk,
            _length;
        private long _rowsBefore;

        public override long Batch => _chunk;

        protected override long Id => _rowsBefore + _inChunk;

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public override bool MoveNext()
        {
            bool moved = ++_inChunk < _length || NextChunk();
            Row = moved ? Row + 1 : -1;
            return moved;
        }

        protected override Delegate CreateGetter(int column)
        {
            var (_, raw, _, numbers) = table._stored[column];
            var chunk = new StrongBox<Codes.Chunk>(Row >= 0 ? raw.Codes.Chunks[_chunk] : default);
            _open.Add((raw.Codes, chunk));
            return numbers is null
                ? (ValueGetter<uint>)(
                    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
            (ref uint key) => key = (uint)chunk.Value[_inChunk] + 1
                )
                : (ValueGetter<double>)(
                    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
            (ref double number) => number = numbers[chunk.Value[_inChunk]]
                );
        }

        private bool NextChunk()
        {
            int next = _chunk < 0 ? first : _chunk + step;
            _inChunk = _length = 0;
            if (next >= table.Chunks)
                return false;
            var all = table._stored[0].Raw.Codes.Chunks;
            for (_chunk = Math.Max(_chunk, 0); _chunk < next; _chunk++)
                _rowsBefore += all[_chunk].Length;
            _length = all[_chunk].Length;
            foreach (var (codes, chunk) in _open)
                chunk.Value = codes.Chunks[_chunk];
            return true;
        }
    }
}
