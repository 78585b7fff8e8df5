using Microsoft.ML;

namespace MLNet.KScc.Cli;

/// <summary><c>kscc predict</c>.</summary>
internal sealed class PredictCommand()
    : ToolCommand(
        ToolCommands.Predict,
        "Give each row of a file its cluster under a saved model.",
        ["kscc predict segments.zip new.csv --out scored.csv", "cat new.csv | kscc predict segments.zip -"]
    )
{
    protected override void Run(CommandOptions options, Terminal terminal)
    {
        var rows = new RowFile(options.RowsOutput, options.KeepsFormulas);
        using var outputs = OpenOutputs([(options.RowsOutput, rows.Format)], options.ModelPath, options.InputPath);
        var pipeline = KSccPipeline.Load(new MLContext(), options.ModelPath);
        using var file = OpenInput(options, terminal);
        var scored = terminal.WithProgress("Reading", _ => file.Score(pipeline, options.WritesDetails));
        rows.CheckRoom(scored.RowCount);
        terminal.Warn(scored.GetNotices());
        if (options.RowsOutput is not null)
            outputs.Write([stream => rows.Write(stream, file, scored.Rows, pipeline.Model)], terminal.Cancellation);
        else
            rows.Write(terminal.Data, file, scored.Rows);
    }
}
