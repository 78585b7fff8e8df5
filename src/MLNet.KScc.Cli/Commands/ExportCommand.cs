using System.CommandLine;
using Microsoft.ML;
using Microsoft.ML.Data;
using Microsoft.ML.Runtime;
using MLNet.KScc.Tables;

namespace MLNet.KScc.Cli;

/// <summary><c>kscc export</c>.</summary>
internal sealed class ExportCommand : ToolCommand
{
    private readonly Argument<string> _model;
    private readonly Option<string?> _onnx;
    private readonly Option<string?> _workbook;
    private readonly Option<SqlDialect?> _sql;
    private readonly Option<string?> _table;
    private readonly Option<bool> _check;
    private readonly Option<bool> _details;
    private readonly Option<string[]> _rename;

    public ExportCommand()
        : base("export", "Write a saved model as SQL, ONNX or a workbook, to score outside .NET.")
    {
        _model = this.PathArgument("MODEL", "A .zip from 'kscc fit --model'.");
        _sql = this.Choice(
            "--sql",
            "Print a SELECT that adds the cluster and silhouette to a table.",
            [.. Enum.GetValues<SqlDialect>().Select(dialect => (dialect.ToString().ToLowerInvariant(), dialect))]
        );
        _table = this.Text("--table", "NAME", "The table or view that --sql reads.");
        _check = this.Switch(
            "--check",
            "Print a SELECT of each column's share of values that the model does not know."
        );
        _details = this.Switch("--details", "Also add each row's share of cells that the model knows.");
        _rename = this.Texts("--rename", "OLD=NEW", "Other names for cluster, silhouette, cluster_name or known.");
        _onnx = this.Output("--onnx", "FILE", "Write an ONNX file, for Python, Java or Spark.");
        _workbook = this.Output(
            "--xlsx",
            "FILE",
            "Write a typing tool: a workbook whose formulas turn answers into a cluster."
        );
    }

    public override string[] Examples =>
        [
            "kscc export segments.zip --sql postgres --table sales.customers",
            "kscc export segments.zip --sql postgres --table sales.customers --check",
            "kscc export segments.zip --onnx segments.onnx",
            "kscc export short.zip --xlsx typing.xlsx",
        ];

    public override void Run(ParseResult line, Terminal terminal)
    {
        bool shapesRows = line.GetValue(_details) || line.GetValue(_rename) is [_, ..];
        if (line.GetValue(_sql) is null && (shapesRows || line.GetValue(_check)))
            throw new UsageException("--check, --details and --rename need --sql DIALECT with --table NAME.");
        if (line.GetValue(_check) && shapesRows)
            throw new UsageException("--check prints a query of its own, so it takes no --details or --rename.");
        switch (line.GetValue(_onnx), line.GetValue(_workbook), line.GetValue(_sql), line.GetValue(_table))
        {
            case (null, { } path, null, null):
                WriteWorkbook(path, line.GetRequiredValue(_model), terminal);
                break;
            case (not null, null, null, null):
                WriteOnnx(line, terminal);
                break;
            case (null, null, { } dialect, { } table):
                var pipeline = KSccPipeline.Load(new MLContext(), line.GetRequiredValue(_model));
                var query = UsageException.Blame(() =>
                    line.GetValue(_check)
                        ? pipeline.ToSqlCheck(dialect, table)
                        : pipeline.ToSql(dialect, table, SqlOptionsOf(line))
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

    private static void WriteWorkbook(string path, string model, Terminal terminal)
    {
        using var outputs = new OutputFiles(model);
        var (file, pipeline) = (outputs.Add(path)!, KSccPipeline.Load(new MLContext(), model));
        outputs.Write(() => terminal.Warn(TypingWorkbook.Write(file, pipeline)), terminal.Cancellation);
    }

    private SqlOptions SqlOptionsOf(ParseResult line)
    {
        var options = new SqlOptions { Details = line.GetValue(_details) };
        foreach (string pair in (line.GetValue(_rename) ?? []).SelectMany(list => list.Split(',')))
        {
            _ = pair.Split('=', 2) switch
            {
                ["cluster", var name] => options.ClusterColumnName = name,
                ["silhouette", var name] => options.SilhouetteColumnName = name,
                ["cluster_name", var name] => options.NameColumnName = name,
                ["known", var name] => options.KnownColumnName = name,
                _ => throw new UsageException(
                    $"--rename has '{pair}', but takes cluster, silhouette, cluster_name or known, then '=' and a name."
                ),
            };
        }

        return options;
    }

    private void WriteOnnx(ParseResult line, Terminal terminal)
    {
        using var outputs = new OutputFiles(line.GetRequiredValue(_model));
        var file = outputs.Add(line.GetValue(_onnx))!;
        var ml = new MLContext();
        var pipeline = KSccPipeline.Load(ml, line.GetRequiredValue(_model));
        var (model, saved) = (pipeline.Model, pipeline.InputSchema);
        if (pipeline.Preparation is not [CategoricalToKeyTransformer featurizer])
            throw new InvalidDataException(
                "The model has other steps than CategoricalToKey before its clusters. Export it from code, with ConvertToOnnx."
            );

        // The graph takes only the columns that the model reads, in the types that they were saved with, and lists
        // already split.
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
                saved?.GetColumnOrNull(name)?.Type is (NumberDataViewType or BooleanDataViewType) and var type
                    ? type
                    : TextDataViewType.Instance
            );
        }

        var inputs = new SchemaOnly(builder.ToSchema());
        var names = model.GetOptions();
        string[] results = [names.PredictedLabelColumnName, names.ScoreColumnName, names.SilhouetteColumnName];
        ml.Log += (_, entry) =>
            terminal.Warn(entry.Kind == ChannelMessageKind.Warning ? [new(NoticeKind.Export, entry.RawMessage)] : []);
        using var graph = new MemoryStream();
        ml.Model.ConvertToOnnx(featurizer.Append(model), inputs, graph, results);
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
