using System.Data.Common;
using Microsoft.Data.Analysis;
using Microsoft.ML;
using Microsoft.ML.Data;
using MLNet.KScc.Data;

namespace MLNet.KScc.Tables.Memory;

/// <summary>Copies data that has columns already: a database's reader, a data frame or any ML.NET data view.</summary>
internal sealed class TabularColumns(MemoryTable table)
{
    public void Copy(DbDataReader reader)
    {
        object? Value(int j, MemoryColumn column)
        {
            try
            {
                return reader.GetValue(j);
            }
            catch (Exception error) when (error is InvalidCastException or NotSupportedException)
            {
                // The driver has no .NET type for the database's type.
                column.UnreadableType = reader.GetDataTypeName(j);
                return null;
            }
        }

        var sources = Enumerable
            .Range(0, reader.FieldCount)
            .Select(j =>
            {
                var column = table.AddColumn(reader.GetName(j));
                return new Source(column, () => Value(j, column));
            });
        Copy([.. sources], reader.Read);
    }

    /// <summary>
    /// Reads the frame's own columns, since its cursors turn a null into 0 and a character into a number.
    /// </summary>
    public void Copy(DataFrame frame)
    {
        long row = -1;
        var sources = frame.Columns.Select(column => new Source(table.AddColumn(column.Name), () => column[row]));
        Copy([.. sources], () => ++row < frame.Rows.Count);
    }

    /// <summary>A vector of fixed size gives a column for each slot, and one of varying size gives lists.</summary>
    public void Copy(IDataView data)
    {
        DataViewSchema.Column[] visible = [.. data.Schema.Where(column => !column.IsHidden)];
        using var cursor = data.GetRowCursor(visible);
        Copy([.. visible.SelectMany(column => SourcesOf(column, cursor))], cursor.MoveNext);
    }

    private IEnumerable<Source> SourcesOf(DataViewSchema.Column column, DataViewRow row)
    {
        Source OfCells(CellSource cells) => new(table.AddColumn(cells.Name), cells.Visit(row, new Boxing()));
        Source Whole<T>(Func<T, object> convert)
        {
            var getter = row.GetGetter<T>(column);
            T value = default!;
            return new(table.AddColumn(column.Name), () =>
            {
                getter(ref value);
                return convert(value);
            });
        }

        switch (column.Type)
        {
            case VectorDataViewType { IsKnownSize: true } vector when CellSource.Supports(vector.ItemType):
                var slots = new VectorSlots(column);
                return slots.Names.Select((name, slot) => OfCells(new(slots, slot, name)));
            case VectorDataViewType { ItemType: TextDataViewType }:
                return [Whole<VBuffer<ReadOnlyMemory<char>>>(items => items.DenseValues())];
            case DateTimeOffsetDataViewType:
                return [Whole<DateTimeOffset>(moment => moment)];
            case TimeSpanDataViewType:
                return [Whole<TimeSpan>(span => span)];
            case var type when CellSource.Supports(type):
                return [OfCells(new(row.Schema, column.Name))];
            default:
                table.AddColumn(column.Name).UnreadableType = $"{column.Type}";
                return [];
        }
    }

    private void Copy(Source[] sources, Func<bool> moveNext)
    {
        while (moveNext())
        {
            foreach (var (column, value) in sources)
                column.Add(column.UnreadableType is null ? value() : null);
            table.EndRows();
        }
    }

    /// <summary>A column to fill, and the function that gives its value in the current row.</summary>
    private sealed record Source(MemoryColumn Column, Func<object?> Value);

    /// <summary>Reads a cell of any type as an object. A key gives the text that it stands for.</summary>
    private sealed class Boxing : ICellVisitor<Func<object?>>
    {
        public Func<object?> Text(ValueGetter<ReadOnlyMemory<char>> getter) =>
            () =>
            {
                ReadOnlyMemory<char> cell = default;
                getter(ref cell);
                return cell.ToString();
            };

        public Func<object?> Keys(ValueGetter<uint> getter, string[] names) =>
            () =>
            {
                uint key = 0;
                getter(ref key);
                return key - 1 < names.Length ? names[key - 1] : null;
            };

        public Func<object?> Values<T>(Func<T?> getter, Func<T, double>? toNumber)
            where T : struct, IParsable<T> => () => getter();
    }
}
