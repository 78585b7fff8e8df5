using Microsoft.ML;
using Microsoft.ML.Data;

namespace MLNet.KScc;

/// <summary>
/// The base class of this library's ML.NET row cursors, over a file or an in-memory table. Every column is active.
/// </summary>
internal abstract class TableCursor(DataViewSchema schema) : DataViewRowCursor
{
    public sealed override DataViewSchema Schema => schema;

    public sealed override long Position => Row;

    public override long Batch => 0;

    protected long Row { get; set; } = -1;

    /// <summary>The row's number in the whole table.</summary>
    protected virtual long Id => Row;

    public sealed override bool IsColumnActive(DataViewSchema.Column column) => true;

    public sealed override ValueGetter<DataViewRowId> GetIdGetter() =>
        (ref DataViewRowId id) => id = new DataViewRowId((ulong)Id, 0);

    public sealed override ValueGetter<TValue> GetGetter<TValue>(DataViewSchema.Column column) =>
        CreateGetter(column.Index) as ValueGetter<TValue>
        ?? throw new InvalidOperationException(
            $"Column '{column.Name}' has type {column.Type}, not {typeof(TValue).Name}."
        );

    protected abstract Delegate CreateGetter(int column);
}
