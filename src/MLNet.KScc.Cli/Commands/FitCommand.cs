using MLNet.KScc.Engine.Search;

namespace MLNet.KScc.Cli;

/// <summary><c>kscc fit</c>.</summary>
internal sealed class FitCommand()
    : ToolCommand(
        ToolCommands.Fit,
        "Find the clusters in a file, and how many there are.",
        [
            "kscc fit survey.xlsx --auto --describe age,sex --report report.html",
            "kscc fit customers.csv --ignore name,email --out segments.csv --model segments.zip",
            "kscc fit customers.csv --k 4 --order size=small,medium,large --json",
        ]
    )
{
    protected override void Run(CommandOptions options, Terminal terminal)
    {
        // --like names an earlier model file. That file is an input, so no output may overwrite it, except that --model
        // may save the new model to the same path.
        string? like = options.Fit.PreviousModelPath;
        var rows = new RowFile(options.RowsOutput, options.KeepsFormulas);
        using var outputs = OpenOutputs(
            [
                (options.RowsOutput, rows.Format),
                (options.ModelOutput, OutputFormat.Model),
                (options.ReportOutput, OutputFormat.Report),
            ],
            options.InputPath,
            options.Columns.CodebookPath,
            like == options.ModelOutput ? null : like
        );
        if (options.WritesDetails && options.RowsOutput is null)
            throw new UsageException("--details adds columns to the rows that --out writes, but there is no --out.");

        bool isBrief = options is { Fit.IsAuto: true, IsVerbose: false, PrintsJson: false }
            && FitKind.Of(options.Fit.Search.Method, options.Fit.Search.Criterion) is not MaximumLikelihoodFit;
        var display = new StepDisplay(terminal, rows) { IsBrief = isBrief };
        using var file = OpenInput(options, terminal);
        var result = new Segmentation(file, options.Fit, display);
        var brief = isBrief ? new BriefText(result, terminal) : null;
        terminal.Warn(brief?.Warnings ?? result.Warnings);
        outputs.Write(
            [stream => result.WriteRowsTo(stream, rows, options.WritesDetails), result.Save, result.WriteReport],
            terminal.Cancellation
        );
        terminal.Warn(result.NoticesOnAllRows);
        display.Timings.End("write");

        var timings = options.PrintsTimings ? display.Timings : null;
        if (options.PrintsJson)
        {
            var json = result.Json();
            json["seconds"] = timings?.ToJson();
            terminal.Out.Write(json.WithoutNulls().ToText());
            return;
        }

        if (brief is null)
            FitText.Print(result, options.IsVerbose, terminal);
        else
            brief.Print(options);
        if (timings is not null)
            terminal.Line(timings.ToString());
    }
}
