using Microsoft.ML;
using MLNet.KScc.Tables.Reading;

namespace MLNet.KScc.Tables.Preparing;

/// <summary>
/// Streams the columns that a model needs, for a file too large to hold. Each cursor reads the file again, and parses
/// numbers by the rules that were decided on a sample.
/// </summary>
internal sealed class StreamedColumns(TableSource file, StoredColumn[] columns, string? weight) : IDataView
{
    public DataViewSchema Schema { get; } =
        Pipelines.InputSchema(
            from column in columns
            select (column.Name, column.Numbers is null ? ColumnRole.Categorical : ColumnRole.Numeric)
        );

    public bool CanShuffle => false;

    /// <summary>
    /// For each numeric column, by its name in the file, the cells that the latest cursor found to be no numbers: the
    /// line and text of the first, and how many there were.
    /// </summary>
    public Dictionary<string, (long Line, string Text, long Cells)> Faults { get; private set; } = [];

    public long? GetRowCount() => null;

    public DataViewRowCursor GetRowCursor(IEnumerable<DataViewSchema.Column> columnsNeeded, Random? rand = null) =>
        new Cursor(Schema, columns, weight, file.ReadRows(), Faults = []);

    public DataViewRowCursor[] GetRowCursorSet(
        IEnumerable<DataViewSchema.Column> columnsNeeded,
        int n,
        Random? rand = null
    ) => [GetRowCursor(columnsNeeded)];

    private sealed class Cursor(
        DataViewSchema schema,
        StoredColumn[] columns,
        string? weight,
        RowReader rows,
        Dictionary<string, (long Line, string Text, long Cells)> faults
    ) : FileCursor(schema, rows)
    {
        protected override Delegate CreateGetter(int column)
        {
            var (name, raw, _, _) = columns[column];
            if (columns[column] is not { Numbers: not null, Reading.Further: var read })
                return base.CreateGetter(raw.Index);
            return (ValueGetter<double>)(
                (ref double number) =>
                {
                    double? found = read(Rows[raw.Index].ToString());
                    number = found ?? double.NaN;
                    if (name == weight)
                        number = StoredColumn.IsWeight(number) ? number : 0;
                    else if (found is null)
                        Fault(raw.Name, raw.Index);
                }
            );
        }

        private void Fault(string name, int column)
        {
            var (line, text, cells) = faults.TryGetValue(name, out var known)
                ? known
                : (Rows.Line, Rows[column].ToString(), 0);
            faults[name] = (line, text, cells + 1);
        }
    }
}
