using System.Text;
using Microsoft.ML;
using MLNet.KScc.Reports;

namespace MLNet.KScc.Cli;

/// <summary><c>kscc compare</c>.</summary>
internal sealed class CompareCommand()
    : ToolCommand(
        ToolCommands.Compare,
        "Show each method's silhouette by k, side by side.",
        [
            "kscc compare patients.csv --label diagnosis",
            "kscc compare survey.csv --restarts 100 --report methods.html",
        ]
    )
{
    protected override void Run(CommandOptions options, Terminal terminal)
    {
        var ml = new MLContext(seed: 0);
        using var outputs = OpenOutputs([(options.ReportOutput, OutputFormat.Report)], options.InputPath);
        using var file = OpenInput(options, terminal);
        var display = new StepDisplay(terminal);
        var input = new KeyedTable(ml, file, options.Fit, display);
        var methods = display.Run(FitStep.Searching, progress =>
        {
            input.Search.Progress = progress;
            return UsageException.Blame(() => ml.Clustering.Trainers.KScc(input.Search)).CompareMethods(input.Keyed);
        });
        var comparison = new Comparison(input, [.. methods]);
        string title = $"Methods compared on {FitCommandLine.NameOf(file)}";
        outputs.Write(
            [stream => stream.Write(Encoding.UTF8.GetBytes(KSccReport.RenderComparison(title, comparison.Panels)))],
            terminal.Cancellation
        );
        if (options.PrintsJson)
            terminal.Json(comparison.ToJson());
        else
            comparison.Print(terminal);
    }
}
