using Microsoft.ML;

namespace MLNet.KScc.Cli;

/// <summary><c>kscc predict</c>.</summary>
internal sealed class PredictCommand()
    : ToolCommand(
        ToolCommands.Predict,
        "Assign a file's rows to a saved model's clusters, and show the clusters' sizes.",
        [
            "kscc predict segments.zip new.csv --out scored.csv",
            "kscc predict segments.zip waves.sav --describe wave --out scored.sav --report waves.html",
            "cat new.csv | kscc predict segments.zip -",
        ]
    )
{
    protected override void Run(CommandOptions options, Terminal terminal)
    {
        var rows = new RowFile(options.RowsOutput, options.KeepsFormulas);
        using var outputs = OpenOutputs(
            [(options.RowsOutput, rows.Format), (options.ReportOutput, OutputFormat.Report)],
            options.ModelPath,
            options.InputPath
        );
        var pipeline = KSccPipeline.Load(new MLContext(), options.ModelPath);
        using var file = OpenInput(options, terminal);
        var counting = new PredictionOptions
        {
            Weight = options.Columns.Weight,
            SurveyWeights = options.Search.SurveyWeights,
            Describe = [.. options.Columns.Describe],
            Details = options.WritesDetails,
            Title = options.Fit.Title,
        };
        var result = terminal.WithProgress("Reading", _ => Prediction.Run(file, pipeline, counting));
        terminal.Warn(result.Notices);
        var display = new StepDisplay(terminal);
        outputs.Write(
            [stream => display.WriteRows(stream, () => result.WriteRowsTo(stream, rows)), result.WriteReport],
            terminal.Cancellation
        );
        if (options.PrintsJson)
        {
            terminal.Out.Write(result.ToJson());
        }
        else if (options.RowsOutput is not null)
        {
            // A device or a pipe may be standard output under another name.
            bool isFile = outputs.Written.Exists(written => written.Format == rows.Format);
            SizeText.Print(result, isFile ? terminal : terminal.OnError());
        }
        else
        {
            // The rows take standard output, so the summary follows them on standard error.
            rows.Write(terminal.Data, file, result.Scored.Rows);
            terminal.Out.Flush();
            SizeText.Print(result, terminal.OnError());
        }
    }
}
