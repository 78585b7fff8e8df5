using Microsoft.ML;
using Microsoft.ML.Data;

namespace MLNet.KScc;

/// <summary>Small helpers for ML.NET pipelines and their errors.</summary>
internal static class Pipelines
{
    /// <summary>A pipeline's transformers in order, however its chains are nested.</summary>
    public static IEnumerable<ITransformer> Steps(this ITransformer pipeline) =>
        pipeline is IEnumerable<ITransformer> chain ? chain.SelectMany(Steps) : [pipeline];

    /// <summary>
    /// The inner error that names the real cause. ML.NET wraps the errors of loaders and cursors in its own, which say
    /// less.
    /// </summary>
    public static Exception Cause(this Exception error) =>
        error is not (InvalidDataException or IOException or NotSupportedException) && error.InnerException is { } inner
            ? Cause(inner)
            : error;

    /// <summary>
    /// The schema to save a model with: its clustered columns, numbers as doubles and all else as text.
    /// </summary>
    public static DataViewSchema InputSchema(IEnumerable<(string Name, ColumnRole Role)> columns)
    {
        var schema = new DataViewSchema.Builder();
        foreach (var (name, role) in columns)
            schema.AddColumn(name, role == ColumnRole.Numeric ? NumberDataViewType.Double : TextDataViewType.Instance);
        return schema.ToSchema();
    }
}
