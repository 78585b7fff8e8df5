using Microsoft.ML;
using Microsoft.ML.Data;
using MLNet.KScc.Interop;

namespace MLNet.KScc.Data;

/// <summary>
/// Helpers for finding ML.NET columns and for reading and adding their annotations. A missing column gives an error
/// that lists the existing ones.
/// </summary>
internal static class Columns
{
    public const string SlotNames = "SlotNames";
    public const string KeyValues = "KeyValues";

    public static DataViewSchema.Column Find(DataViewSchema schema, string name, string advice = "") =>
        schema.GetColumnOrNull(name)
        ?? throw NotFound(name, schema.Where(column => !column.IsHidden).Select(column => column.Name), advice);

    public static SchemaShape.Column Find(SchemaShape shape, string name, string advice = "") =>
        shape.FirstOrDefault(column => column.Name == name) is { Name: not null } found
            ? found
            : throw NotFound(name, shape.Select(column => column.Name), advice);

    /// <summary>Returns the name if the schema has a column of that name, and otherwise null.</summary>
    public static string? IfPresent(DataViewSchema schema, string? name) =>
        name is null ? null : schema.GetColumnOrNull(name)?.Name;

    public static ArgumentException NotFound(string name, IEnumerable<string> names, string advice = "")
    {
        string[] some = [.. names.Take(21)];
        string list =
            string.Join(", ", some.Take(20).Select(CellText.Name)) + (some.Length > 20 ? ", ..." : "");
        return new ArgumentException($"There is no column {CellText.Name(name)}.{advice} The columns are: {list}.");
    }

    /// <summary>Adds columns to a schema's shape, replacing any existing columns with the same names.</summary>
    public static SchemaShape With(SchemaShape shape, params DataViewSchema.DetachedColumn[] added) =>
        new([
            .. shape.Where(column => added.All(other => other.Name != column.Name)),
            .. added.Select(Internals.Shape),
        ]);

    public static bool HasAnnotation(this DataViewSchema.Column column, string kind) =>
        column.Annotations.Schema.GetColumnOrNull(kind) is not null;

    /// <summary>The value of an annotation, or null if the column has none of that kind and type.</summary>
    public static T? AnnotationValue<T>(this DataViewSchema.Column column, string kind)
        where T : struct
    {
        if (column.Annotations.Schema.GetColumnOrNull(kind)?.Type.RawType != typeof(T))
            return null;
        T value = default;
        column.Annotations.GetValue(kind, ref value);
        return value;
    }

    /// <summary>The items of a vector annotation, or null if the column has none of that kind and type.</summary>
    public static T[]? Annotation<T>(DataViewSchema.Column column, string kind) =>
        column.AnnotationValue<VBuffer<T>>(kind)?.DenseValues().ToArray();

    /// <summary>
    /// Reads a vector annotation of any primitive type as texts. It is null if the column has no such annotation.
    /// </summary>
    public static string[]? TextAnnotation(DataViewSchema.Column column, string kind)
    {
        string[]? As<T>() => Annotation<T>(column, kind)?.Select(CellText.Of).ToArray();
        return Annotation<ReadOnlyMemory<char>>(column, kind)?.Select(text => text.ToString()).ToArray()
            ?? As<float>()
            ?? As<double>()
            ?? As<int>()
            ?? As<uint>()
            ?? As<long>()
            ?? As<ulong>()
            ?? As<bool>()
            ?? As<short>()
            ?? As<ushort>()
            ?? As<byte>()
            ?? As<sbyte>()
            ?? As<DateTime>();
    }

    public static void AddVector<T>(
        this DataViewSchema.Annotations.Builder builder,
        string kind,
        PrimitiveDataViewType type,
        T[] values
    )
    {
        var vector = new VBuffer<T>(values.Length, values);
        builder.Add(kind, new VectorDataViewType(type, values.Length), (ref VBuffer<T> target) =>
            vector.CopyTo(ref target)
        );
    }

    public static void AddTexts(
        this DataViewSchema.Annotations.Builder builder,
        string kind,
        IEnumerable<string> texts
    ) => builder.AddVector(kind, TextDataViewType.Instance, texts.Select(text => text.AsMemory()).ToArray());

    /// <summary>
    /// Calls <paramref name="read"/> with one or more cursors that together see every row once, in no particular order.
    /// Asking for a cursor set is faster than asking for one cursor, for which ML.NET would pass each row between
    /// threads to merge its parallel cursors back into order.
    /// </summary>
    public static void Read(IDataView data, IEnumerable<DataViewSchema.Column> columns, Action<DataViewRowCursor> read)
    {
        foreach (var cursor in data.GetRowCursorSet([.. columns], 1))
        {
            using (cursor)
                read(cursor);
        }
    }
}
