using System.Buffers;
using System.Numerics;
using Microsoft.Data.Analysis;
using Microsoft.ML;
using Microsoft.ML.Data;

namespace MLNet.KScc.Data;

/// <summary>
/// An operation on a column's cells, with one method for each family of cell types. <see cref="CellSource.Visit"/>
/// calls the method that fits the column.
/// </summary>
internal interface ICellVisitor<out TResult>
{
    TResult Text(ValueGetter<ReadOnlyMemory<char>> getter);

    /// <summary>
    /// Handles an ML.NET key column. Its cells are numbers from 1, or 0 if missing, and <c>names[key - 1]</c> is the
    /// text of a key.
    /// </summary>
    TResult Keys(ValueGetter<uint> getter, string[] names);

    /// <summary>
    /// Handles numbers, booleans, dates and keys without names. The getter gives null for a missing cell, and
    /// <paramref name="toNumber"/> is null unless the values are numbers.
    /// </summary>
    TResult Values<T>(Func<T?> getter, Func<T, double>? toNumber)
        where T : struct, IParsable<T>;
}

/// <summary>
/// A source of one cell for each row: either a scalar column or one slot (element) of a vector column. Its type may be
/// any that can serve as a category. A whole vector of texts is one cell too, which lists several answers.
/// </summary>
internal sealed class CellSource
{
    private readonly DataFrameColumn? _nulls;
    private readonly VectorSlots? _vector;

    /// <param name="schema">The data's schema.</param>
    /// <param name="name">The column.</param>
    /// <param name="frame">
    /// The data, if it is a DataFrame. It is needed to find nulls, which a DataFrame's cursors turn into 0 or false.
    /// </param>
    public CellSource(DataViewSchema schema, string name, DataFrame? frame = null)
        : this(Columns.Find(schema, name), name)
    {
        if (Column.Type is VectorDataViewType && !IsList)
            throw new ArgumentException($"Column {CellText.Name(name)} is a vector, but single values are needed.");
        Check(name, isVariable: false, Type);
        KeyNames = Column.Type is KeyDataViewType ? Columns.TextAnnotation(Column, Columns.KeyValues) : null;
        _nulls = frame?.Columns[Column.Index] is { NullCount: > 0 } withNulls ? withNulls : null;
    }

    public CellSource(VectorSlots vector, int slot, string name)
        : this(vector.Column, name)
    {
        _vector = vector;
        Slot = slot;
        KeyNames = Type is KeyDataViewType ? vector.KeyNames : null;
    }

    private CellSource(DataViewSchema.Column column, string name)
    {
        Column = column;
        Name = name;
        Type = (column.Type as VectorDataViewType)?.ItemType ?? column.Type;
    }

    public DataViewSchema.Column Column { get; }

    public int? Slot { get; }

    public string Name { get; }

    /// <summary>The type of a cell.</summary>
    public DataViewType Type { get; }

    /// <summary>The text of each key, if the column has keys that stand for values.</summary>
    public string[]? KeyNames { get; }

    /// <summary>
    /// Whether each cell is a whole vector of texts, such as a <c>string[]</c>. It is read as one text, in which
    /// <see cref="AnswerLists.ItemMark"/> stands before each item.
    /// </summary>
    public bool IsList => Slot is null && Column.Type is VectorDataViewType { ItemType: TextDataViewType };

    public static bool Supports(DataViewType type) =>
        type
            is TextDataViewType
                or NumberDataViewType
                or BooleanDataViewType
                or KeyDataViewType
                or DateTimeDataViewType;

    public static void Check(string name, bool isVariable, DataViewType type)
    {
        if (isVariable && type is not TextDataViewType)
        {
            throw new ArgumentException(
                $"Column {CellText.Name(name)} is a vector whose length varies, but every row must have the same "
                    + "columns. State its size, as with [VectorType(10)], or load each value as a column of its own."
            );
        }

        if (!Supports(type))
        {
            throw new ArgumentException(
                $"Column {CellText.Name(name)} has type {type}, not text, a number, a boolean, a date or a key. "
                    + "Add Transforms.Conversion.ConvertType to make it text."
            );
        }
    }

    /// <summary>Makes a getter that reads a key as a uint, whichever integer type the column stores it in.</summary>
    public ValueGetter<uint> KeyGetter(DataViewRow row)
    {
        ValueGetter<uint> Converted<T>()
            where T : struct, INumberBase<T>
        {
            var getter = Raw<T>(row);
            return (ref uint key) =>
            {
                T value = default;
                getter(ref value);
                key = uint.CreateSaturating(value);
            };
        }

        return System.Type.GetTypeCode(Type.RawType) switch
        {
            TypeCode.Byte => Converted<byte>(),
            TypeCode.UInt16 => Converted<ushort>(),
            TypeCode.UInt64 => Converted<ulong>(),
            _ => Raw<uint>(row),
        };
    }

    public TResult Visit<TResult>(DataViewRow row, ICellVisitor<TResult> visitor)
    {
        if (Type is TextDataViewType)
            return visitor.Text(IsList ? MarkedItems(row) : Raw<ReadOnlyMemory<char>>(row));
        if (KeyNames is not null)
            return visitor.Keys(KeyGetter(row), KeyNames);

        return System.Type.GetTypeCode(Type.RawType) switch
        {
            TypeCode.Boolean => visitor.Values(Getter<bool>(row), null),
            TypeCode.DateTime => visitor.Values(Getter<DateTime>(row), null),
            TypeCode.Single => Numbers<float, TResult>(row, visitor),
            TypeCode.Double => Numbers<double, TResult>(row, visitor),
            TypeCode.SByte => Numbers<sbyte, TResult>(row, visitor),
            TypeCode.Byte => Numbers<byte, TResult>(row, visitor),
            TypeCode.Int16 => Numbers<short, TResult>(row, visitor),
            TypeCode.UInt16 => Numbers<ushort, TResult>(row, visitor),
            TypeCode.Int32 => Numbers<int, TResult>(row, visitor),
            TypeCode.UInt32 => Numbers<uint, TResult>(row, visitor),
            TypeCode.Int64 => Numbers<long, TResult>(row, visitor),
            _ => Numbers<ulong, TResult>(row, visitor),
        };
    }

    private ValueGetter<T> Raw<T>(DataViewRow row) => _vector?.Getter<T>(row, Slot!.Value) ?? row.GetGetter<T>(Column);

    private ValueGetter<ReadOnlyMemory<char>> MarkedItems(DataViewRow row)
    {
        var getter = Raw<VBuffer<ReadOnlyMemory<char>>>(row);
        VBuffer<ReadOnlyMemory<char>> items = default;
        ArrayBufferWriter<char> text = new();
        return (ref ReadOnlyMemory<char> cell) =>
        {
            getter(ref items);
            text.ResetWrittenCount();
            foreach (var item in items.GetValues())
            {
                if (item.Span.IsWhiteSpace())
                    continue;
                text.Write([AnswerLists.ItemMark]);
                text.Write(item.Span);
            }

            cell = text.WrittenMemory;
        };
    }

    private TResult Numbers<T, TResult>(DataViewRow row, ICellVisitor<TResult> visitor)
        where T : struct, INumber<T>
    {
        var getter = Getter<T>(row);
        bool isKey = Type is KeyDataViewType;
        return visitor.Values<T>(
            () => getter() is { } value && !T.IsNaN(value) && !(isKey && T.IsZero(value)) ? value : null,
            isKey ? null : double.CreateTruncating
        );
    }

    private Func<T?> Getter<T>(DataViewRow row)
        where T : struct
    {
        var getter = Raw<T>(row);

        // A DataFrame's row id is its row number. Unlike the cursor's position, the id is still right when several
        // cursors read in parallel.
        var getId = _nulls is null ? null : row.GetIdGetter();
        return () =>
        {
            T value = default;
            DataViewRowId id = default;
            getter(ref value);
            getId?.Invoke(ref id);
            return _nulls is null || _nulls.IsValid((long)id.Low) ? value : null;
        };
    }
}
