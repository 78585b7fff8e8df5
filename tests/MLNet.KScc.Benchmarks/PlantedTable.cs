using Microsoft.Data.Analysis;

namespace MLNet.KScc.Benchmarks;

/// <summary>
/// Six planted clusters in columns of 3 to 8 categories, made anew on every pass so that it takes no memory. A cell
/// has its cluster's favourite with probability 0.6. The first column can be given many more categories.
/// </summary>
internal sealed class PlantedTable : IDataView
{
    private const int Clusters = 6;

    private readonly long _rows;
    private readonly ReadOnlyMemory<char>[][] _categories;
    private readonly int[][] _favourites;

    public PlantedTable(long rows, int columns = 20, int firstCategories = 3)
    {
        _rows = rows;
        var random = new Random(1);
        _categories =
        [
            .. Enumerable
                .Range(0, columns)
                .Select(j =>
                    Enumerable
                        .Range(0, j == 0 ? firstCategories : 3 + (j % 6))
                        .Select(v => $"v{v}".AsMemory())
                        .ToArray()
                ),
        ];
        _favourites =
        [
            .. _categories.Select(column =>
                Enumerable.Range(0, Clusters).Select(_ => random.Next(column.Length)).ToArray()
            ),
        ];
        var schema = new DataViewSchema.Builder();
        for (int j = 0; j < columns; j++)
            schema.AddColumn($"q{j + 1}", TextDataViewType.Instance);
        Schema = schema.ToSchema();
    }

    public DataViewSchema Schema { get; }

    public bool CanShuffle => false;

    public long? GetRowCount() => _rows;

    public DataViewRowCursor GetRowCursor(IEnumerable<DataViewSchema.Column> columnsNeeded, Random rand = null) =>
        new Cursor(this);

    public DataViewRowCursor[] GetRowCursorSet(
        IEnumerable<DataViewSchema.Column> columnsNeeded,
        int n,
        Random rand = null
    ) => [new Cursor(this)];

    public DataFrame ToFrame() => this.ToDataFrame(maxRows: -1);

    public void WriteCsv(string path)
    {
        using var writer = new StreamWriter(path);
        writer.Write(string.Join(',', Schema.Select(column => column.Name)) + "\n");
        for (long row = 0; row < _rows; row++)
        {
            for (int j = 0; j < Schema.Count; j++)
            {
                writer.Write(Cell(row, j).Span);
                writer.Write(j + 1 < Schema.Count ? ',' : '\n');
            }
        }
    }

    private ReadOnlyMemory<char> Cell(long row, int column)
    {
        ulong ofRow = SplitMix.Mix((ulong)row + 1),
            ofCell = SplitMix.Mix(ofRow + (ulong)column + 1);
        var categories = _categories[column];

        // A wide column cycles through its categories, so that all of them occur.
        return categories[
            categories.Length > 8 ? (int)(row % categories.Length)
            : (uint)ofCell < 0.6 * uint.MaxValue ? _favourites[column][ofRow % Clusters]
            : (int)(((ofCell >> 32) * (ulong)categories.Length) >> 32)
        ];
    }

    private sealed class Cursor(PlantedTable table) : DataViewRowCursor
    {
        private long _row = -1;

        public override long Position => _row;

        public override long Batch => 0;

        public override DataViewSchema Schema => table.Schema;

        public override bool MoveNext() => ++_row < table._rows;

        public override bool IsColumnActive(DataViewSchema.Column column) => true;

        public override ValueGetter<DataViewRowId> GetIdGetter() =>
            (ref DataViewRowId id) => id = new DataViewRowId((ulong)_row, 0);

        public override ValueGetter<TValue> GetGetter<TValue>(DataViewSchema.Column column) =>
            (ValueGetter<TValue>)
                (Delegate)
                    (ValueGetter<ReadOnlyMemory<char>>)(
                        (ref ReadOnlyMemory<char> value) => value = table.Cell(_row, column.Index)
                    );
    }
}
