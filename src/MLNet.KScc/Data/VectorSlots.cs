using Microsoft.ML;
using Microsoft.ML.Data;

namespace MLNet.KScc.Data;

/// <summary>
/// A vector column of fixed size, whose slots (elements) are read as if each were a column of its own.
/// </summary>
internal sealed class VectorSlots
{
    // Each cursor has one reader, which fetches the current row's vector once for all slots.
    private readonly ConditionalWeakTable<DataViewRow, object> _readers = [];

    public VectorSlots(DataViewSchema.Column column)
    {
        var type = (VectorDataViewType)column.Type;
        CellSource.Check(column.Name, !type.IsKnownSize, type.ItemType);
        Column = column;
        KeyNames = Columns.TextAnnotation(column, Columns.KeyValues);
        string[]? given = Columns.TextAnnotation(column, Columns.SlotNames);
        Names =
        [
            .. Enumerable.Range(0, type.Size).Select(i => given?[i] is [_, ..] name ? name : $"{column.Name}.{i}"),
        ];
    }

    public DataViewSchema.Column Column { get; }

    /// <summary>
    /// The name of each slot. A slot without a name is called by the column's name and its index, as in
    /// <c>Features.3</c>.
    /// </summary>
    public string[] Names { get; }

    public string[]? KeyNames { get; }

    public ValueGetter<T> Getter<T>(DataViewRow row, int slot)
    {
        var reader = (Reader<T>)_readers.GetValue(row, _ => new Reader<T>(row, this));
        return (ref T value) => value = reader.Current()[slot];
    }

    private sealed class Reader<T>(DataViewRow row, VectorSlots slots)
    {
        private readonly ValueGetter<VBuffer<T>> _getter = row.GetGetter<VBuffer<T>>(slots.Column);
        private readonly T[] _values = new T[slots.Names.Length];
        private VBuffer<T> _vector;
        private long _position = long.MinValue;

        public T[] Current()
        {
            if (row.Position == _position)
                return _values;
            _getter(ref _vector);
            if (_vector.Length != _values.Length)
                throw new ArgumentException(
                    $"A row has {_vector.Length} values in column {CellText.Name(slots.Column.Name)}, whose type says {_values.Length}."
                );
            _vector.CopyTo(_values);
            _position = row.Position;
            return _values;
        }
    }
}
