using Microsoft.ML;
using Microsoft.ML.Data;
using Microsoft.ML.Runtime;
using MLNet.KScc.Interop;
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
        if (options.SqlDialect is null && (shapesRows || options.ChecksValues || options.Sql.Codes))
            throw new UsageException("--check, --codes, --details and --rename need --sql DIALECT with --table NAME.");
        if (options.ChecksValues && shapesRows)
            throw new UsageException("--check prints a query of its own, so it takes no --details or --rename.");
        if (
            (options.OnnxOutput, options.WorkbookOutput, options.SqlDialect, options.SqlTable)
            is not ((not null, null, null, null) or (null, not null, null, null) or (null, null, not null, not null))
        )
            throw new UsageException("Give either --onnx FILE, or --sql DIALECT with --table NAME, or --xlsx FILE.");

        var format = options.OnnxOutput is null ? OutputFormat.Workbook : OutputFormat.Onnx;
        using var outputs = OpenOutputs([(options.OnnxOutput ?? options.WorkbookOutput, format)], options.ModelPath);
        var ml = new MLContext();
        var pipeline = KSccPipeline.Load(ml, options.ModelPath);
        if (options is { SqlDialect: { } dialect, SqlTable: { } table })
        {
            options.Sql.Details = options.WritesDetails;
            var query = UsageException.Blame(() =>
                options.ChecksValues
                    ? pipeline.ToSqlCheck(dialect, table, options.Sql)
                    : pipeline.ToSql(dialect, table, options.Sql)
            );
            terminal.Warn(query.GetNotices());
            terminal.Data.Write(query.Text + '\n');
        }
        else if (options.WorkbookOutput is not null)
        {
            outputs.Write([stream => terminal.Warn(TypingWorkbook.Write(stream, pipeline))], terminal.Cancellation);
        }
        else
        {
            WriteOnnx(ml, pipeline, outputs, terminal);
        }
    }

    private static void WriteOnnx(MLContext ml, KSccPipeline pipeline, OutputFiles outputs, Terminal terminal)
    {
        if (pipeline.Preparation is not [CategoricalToKeyTransformer featurizer])
            throw new InvalidDataException(
                "The model has other steps than CategoricalToKey before its clusters. Export it from code, with ConvertToOnnx."
            );

        // The ONNX graph has an input for each column that the model reads. A numeric or boolean column keeps its saved
        // type, and any other is text. A multiple-answer column, with cells such as "tea;ale", becomes one input for
        // each possible answer.
        var builder = new DataViewSchema.Builder();
        var tested = featurizer.GetOptions().Where.Select(condition => condition.Column);
        foreach (
            string name in featurizer
                .Columns.SelectMany(column => column.IsList ? column.SlotNames : [column.Name])
                .Union(tested)
        )
        {
            builder.AddColumn(
                name,
                pipeline.InputSchema?.GetColumnOrNull(name)?.Type
                    is (NumberDataViewType or BooleanDataViewType)
                        and var type
                    ? type
                    : TextDataViewType.Instance
            );
        }

        // ConvertToOnnx asks for data, but uses only its schema.
        var inputs = EmptyTable.Of(ml, builder.ToSchema());
        var names = pipeline.Model.State.Plan.Names;
        string[] results = [names.Label, names.Score, names.Silhouette];
        ml.Log += (_, entry) =>
            terminal.Warn(entry.Kind == ChannelMessageKind.Warning ? [new(NoticeKind.Export, entry.RawMessage)] : []);
        using var graph = new MemoryStream();
        ml.Model.ConvertToOnnx(featurizer.Append(pipeline.Model), inputs, graph, results);
        outputs.Write([stream => stream.Write(graph.ToArray())], terminal.Cancellation);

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
}
