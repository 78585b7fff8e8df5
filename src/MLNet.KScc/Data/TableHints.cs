using Microsoft.ML;

namespace MLNet.KScc.Data;

/// <summary>
/// Finds the weight and the features from the <see cref="ColumnHint"/>s of a prepared table, for a trainer whose own
/// options leave them at their defaults.
/// </summary>
internal static class TableHints
{
    /// <summary>The column that the table was prepared with as its weight, if any.</summary>
    public static string? Weight(DataViewSchema schema) =>
        schema
            .Where(column => !column.IsHidden && ColumnHint.Of(column)?.Use == ColumnUse.Weight)
            .Select(column => column.Name)
            .FirstOrDefault();

    /// <summary>
    /// The columns to cluster. If a file has a column called <c>Features</c>, the key vector gets another name, and a
    /// trainer that was left at its default means that vector and not the file's column.
    /// </summary>
    public static string[] Features(string[] asked, DataViewSchema schema) =>
        Features(
            asked,
            schema
                .Where(column => !column.IsHidden)
                .Select(column => (column.Name, column.Annotations.Schema.Select(one => one.Name)))
        );

    /// <inheritdoc cref="Features(string[], DataViewSchema)"/>
    public static string[] Features(string[] asked, SchemaShape shape) =>
        Features(asked, shape.Select(column => (column.Name, column.Annotations.Select(one => one.Name))));

    private static string[] Features(
        string[] asked,
        IEnumerable<(string Name, IEnumerable<string> Annotations)> columns
    ) =>
        asked is ["Features"]
        && columns.Any(column => column.Name == asked[0] && column.Annotations.Contains(ColumnHint.UseAnnotation))
        && columns.LastOrDefault(column => column.Annotations.Contains(KeySlot.CategoryNames)).Name is { } keys
            ? [keys]
            : asked;
}
