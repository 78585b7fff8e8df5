using Microsoft.ML;

namespace MLNet.KScc.Data;

/// <summary>
/// Finds the weight column and the feature column from the <see cref="ColumnHint"/> annotations that
/// <c>TableFile.Prepare</c> leaves on a table. A featurizer or trainer uses this when its own options do not name those
/// columns.
/// </summary>
internal static class TableHints
{
    /// <summary>
    /// The annotation in which the featurizer's output records the name of the table's weight column, in case a later
    /// step drops that column or its hint.
    /// </summary>
    public const string WeightAnnotation = "KScc.TableWeight";

    /// <summary>
    /// The name of the column that the table was prepared with as its weight, or null. The column itself may no longer
    /// be in the schema.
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
    /// Resolves the names of the columns to cluster. If the file itself has a column called <c>Features</c>, the
    /// featurizer's output gets the next free name, such as <c>Features_2</c>. The default name <c>Features</c> then
    /// refers to that output, not to the file's column.
    /// </summary>
    public static string[] Features(string[] asked, DataViewSchema schema) =>
        Features(asked, (name, mark) => schema.GetColumnOrNull(name)?.HasAnnotation(mark) == true);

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
