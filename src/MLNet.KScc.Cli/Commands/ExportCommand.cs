using Microsoft.ML;
using Microsoft.ML.Data;
using Microsoft.ML.Runtime;
using MLNet.KScc.Tables;

namespace MLNet.KScc.Cli;

/// <summary><c>kscc export</c>.</summary>
internal sealed class ExportCommand()
    : ToolCommand(
        ToolCommands.Export,
        "Write a saved model as SQL, ONNX or a workbook, to score outside .NET.",
        [
            "kscc export segments.zip --sql postgres --table sales.customers",
            "kscc export segments.zip --sql postgres --table sales.customers --check",
            "kscc export segments.zip --onnx segments.onnx",
            "kscc export short.zip --xlsx typing.xlsx",
        ]
    )
{
    protected override void Run(CommandOptions options, Terminal terminal)
    {
        bool shapesRows = options.WritesDetails || options.Has("--rename");
        if (options.SqlDialect is null && (shapesRows || options.ChecksValues))
            throw new UsageException("--check, --details and --rename need --sql DIALECT with --table NAME.");
        if (options.ChecksValues && shapesRows)
            throw new UsageException("--check prints a query of its own, so it takes no --details or --rename.");
        switch (options.OnnxOutput, options.WorkbookOutput, options.SqlDialect, options.SqlTable)
        {
            case (null, { } path, null, null):
                WriteWorkbook(path, options.ModelPath, terminal);
                break;
            case ({ } path, null, null, null):
                WriteOnnx(path, options.ModelPath, terminal);
                break;
            case (null, null, { } dialect, { } table):
                var pipeline = KSccPipeline.Load(new MLContext(), options.ModelPath);
                options.Sql.Details = options.WritesDetails;
                var query = UsageException.Blame(() =>
                    options.ChecksValues
                        ? pipeline.ToSqlCheck(dialect, table)
                        : pipeline.ToSql(dialect, table, options.Sql)
                );
                terminal.Warn(query.GetNotices());
                terminal.Data.Write(query.Text + '\n');
                break;
            default:
                throw new UsageException(
                    "Give either --onnx FILE, or --sql DIALECT with --table NAME, or --xlsx FILE."
                );
        }
    }

    private static void WriteWorkbook(string path, string modelPath, Terminal terminal)
    {
        using var outputs = new OutputFiles(modelPath);
        var file = outputs.Add(path)!;
        var pipeline = KSccPipeline.Load(new MLContext(), modelPath);
        outputs.Write(() => terminal.Warn(TypingWorkbook.Write(file, pipeline)), terminal.Cancellation);
    }

    private static void WriteOnnx(string path, string modelPath, Terminal terminal)
    {
        using var outputs = new OutputFiles(modelPath);
        var file = outputs.Add(path)!;
        var ml = new MLContext();
        var pipeline = KSccPipeline.Load(ml, modelPath);
        if (pipeline.Preparation is not [CategoricalToKeyTransformer featurizer])
            throw new InvalidDataException(
                "The model has other steps than CategoricalToKey before its clusters. Export it from code, with ConvertToOnnx."
            );

        // The ONNX graph has an input for each column that the model reads. A number or a boolean keeps the type that
        // it was saved with, and all else is text. A column of lists becomes one input for each of its options.
        var builder = new DataViewSchema.Builder();
        var tested = featurizer.GetOptions().Where.Select(condition => condition.Column);
        foreach (
            string name in featurizer
                .Columns.SelectMany(column => column.Role == ColumnRole.Multi ? column.SlotNames : [column.Name])
                .Union(tested)
        )
        {
            builder.AddColumn(
                name,
                pipeline.InputSchema?.GetColumnOrNull(name)?.Type
                    is (NumberDataViewType or BooleanDataViewType) and var type
                    ? type
                    : TextDataViewType.Instance
            );
        }

        var inputs = new SchemaOnly(builder.ToSchema());
        var names = pipeline.Model.GetOptions();
        string[] results = [names.PredictedLabelColumnName, names.ScoreColumnName, names.SilhouetteColumnName];
        ml.Log += (_, entry) =>
            terminal.Warn(entry.Kind == ChannelMessageKind.Warning ? [new(NoticeKind.Export, entry.RawMessage)] : []);
        using var graph = new MemoryStream();
        ml.Model.ConvertToOnnx(featurizer.Append(pipeline.Model), inputs, graph, results);
        outputs.Write(() => file.Write(graph.ToArray()), terminal.Cancellation);

        if (featurizer.Columns.Any(column => column.Role == ColumnRole.Numeric))
            terminal.Warn([
                new(
                    NoticeKind.Export,
                    "Numeric columns take plain numbers. Remove units and separators first, and pass NaN for a missing number."
                ),
            ]);
        terminal.Line(
            "Inputs, each of shape [rows, 1]: "
                + TextParts.Some([.. inputs.Schema.Select(column => $"{column.Name} ({column.Type})")], 30)
        );
        terminal.Line("Outputs: " + string.Join(", ", results.Select(name => name + ".output")));
    }

    /// <summary>
    /// Rows that have a schema but cannot be read. ConvertToOnnx asks for data, but uses only its schema.
    /// </summary>
    private sealed class SchemaOnly(DataViewSchema schema) : IDataView
    {
        public bool CanShuffle => false;

        public DataViewSchema Schema => schema;

        public long? GetRowCount() => 0;

        public DataViewRowCursor GetRowCursor(IEnumerable<DataViewSchema.Column> columnsNeeded, Random? rand = null) =>
            throw new NotSupportedException("A schema has no rows.");

        public DataViewRowCursor[] GetRowCursorSet(
            IEnumerable<DataViewSchema.Column> columnsNeeded,
            int n,
            Random? rand = null
        ) => [GetRowCursor(columnsNeeded)];
    }
}
