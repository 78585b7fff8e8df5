using Microsoft.ML;
using Microsoft.ML.Data;

namespace MLNet.KScc.Interop;

/// <summary>An array of texts as an ML.NET row, for a row mapper to read.</summary>
/// <param name="schema">The columns, which must all be text.</param>
internal sealed class TextRow(DataViewSchema schema) : DataViewRow
{
    private long _position;

    /// <summary>The text of each column, or null for a blank.</summary>
    public string?[] Cells { get; } = new string?[schema.Count];

    public override DataViewSchema Schema => schema;

    public override long Position => _position;

    public override long Batch => 0;

    /// <summary>Says that the cells are those of a new row. Mappers keep their results until then.</summary>
    public void Advance() => _position++;

    public override bool IsColumnActive(DataViewSchema.Column column) => true;

    public override ValueGetter<DataViewRowId> GetIdGetter() =>
        (ref DataViewRowId id) => id = new DataViewRowId((ulong)_position, 0);

    public override ValueGetter<TValue> GetGetter<TValue>(DataViewSchema.Column column)
    {
        int index = column.Index;
        ValueGetter<ReadOnlyMemory<char>> getter = (ref ReadOnlyMemory<char> text) => text = Cells[index].AsMemory();
        return (ValueGetter<TValue>)(Delegate)getter;
    }
}
