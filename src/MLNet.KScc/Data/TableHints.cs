using Microsoft.ML;

namespace MLNet.KScc.Data;

/// <summary>
/// Finds the weight and the features from the <see cref="ColumnHint"/>s of a prepared table, for a step whose own
/// options leave them at their defaults.
/// </summary>
internal static class TableHints
{
    /// <summary>
    /// The annotation by which a key vector remembers the table's weight, should a later step drop its hint.
    /// </summary>
    public const string WeightAnnotation = "KScc.TableWeight";

    /// <summary>
    /// The column that the table was prepared with as its weight, if any. It may have been dropped since.
    /// </summary>
    public static string? Weight(DataViewSchema schema) =>
        schema
            .Select(column =>
                ColumnHint.Of(column)?.Use == ColumnUse.Weight
                    ? column.Name
                    : Columns.TextAnnotation(column, WeightAnnotation)?[0]
            )
            .FirstOrDefault(name => name is not null);

    /// <summary>
    /// The columns to cluster. If a file has a column called <c>Features</c>, its key vector gets the next free name,
    /// and a step that was left at its default means that vector and not the file's column.
    /// </summary>
    public static string[] Features(string[] asked, DataViewSchema schema) =>
        Features(asked, (name, mark) =>
            schema.GetColumnOrNull(name)?.Annotations.Schema.GetColumnOrNull(mark) is not null
        );

    /// <inheritdoc cref="Features(string[], DataViewSchema)"/>
    public static string[] Features(string[] asked, SchemaShape shape) =>
        Features(asked, (name, mark) =>
            shape.Any(column => column.Name == name && column.Annotations.Any(one => one.Name == mark))
        );

    private static string[] Features(string[] asked, Func<string, string, bool> hasAnnotation) =>
        asked is ["Features"]
        && CellText.FreeName(asked[0], name => hasAnnotation(name, ColumnHint.UseAnnotation)) is var keys
        && hasAnnotation(keys, KeySlot.CategoryNames)
            ? [keys]
            : asked;
}
