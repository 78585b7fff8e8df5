using System.CommandLine;
using Microsoft.ML;

namespace MLNet.KScc.Cli;

/// <summary><c>kscc predict</c>.</summary>
internal sealed class PredictCommand : ToolCommand
{
    private readonly Argument<string> _model;
    private readonly RowFlags _rows;
    private readonly FileFlags _file;

    public PredictCommand()
        : base("predict", "Give each row of a file its cluster under a saved model.")
    {
        _model = this.PathArgument("MODEL", "A .zip from 'kscc fit --model'.");
        _rows = new RowFlags(this);
        _file = new FileFlags(this);
    }

    public override string[] Examples =>
        ["kscc predict segments.zip new.csv --out scored.csv", "kscc predict segments.zip - < new.csv"];

    public override void Run(ParseResult line, Terminal terminal)
    {
        using var outputs = new OutputFiles(line.GetRequiredValue(_model), _file.Path(line));
        var (rows, rowsFile) = (_rows.Format(line), outputs.Add(_rows.Path(line)));
        var pipeline = KSccPipeline.Load(new MLContext(), line.GetRequiredValue(_model));
        using var file = _file.Open(line, terminal);
        var scored = terminal.WithProgress("Reading", _ => file.Score(pipeline, _rows.HasDetails(line)));
        rows.CheckRoom(scored.RowCount);
        terminal.Warn(scored.GetNotices());
        if (rowsFile is not null)
            outputs.Write(() => rows.Write(rowsFile, file, scored.Rows, pipeline.Model), terminal.Cancellation);
        else
            rows.Write(terminal.Data, file, scored.Rows);
    }
}
