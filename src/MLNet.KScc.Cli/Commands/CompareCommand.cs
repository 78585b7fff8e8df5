using System.CommandLine;
using Microsoft.ML;
using MLNet.KScc.Reports;

namespace MLNet.KScc.Cli;

/// <summary><c>kscc compare</c>.</summary>
internal sealed class CompareCommand : ToolCommand
{
    private readonly SearchFlags _search;
    private readonly Option<string?> _label;
    private readonly Option<string?> _report;
    private readonly Option<bool> _json;
    private readonly ColumnFlags _columns;
    private readonly FileFlags _file;

    public CompareCommand()
        : base("compare", "Show each method's silhouette by k, side by side.")
    {
        _search = new SearchFlags(this);
        _label = this.Text(
            "--label",
            "COLUMN",
            "A column of known classes: left out, and compared with each method's clusters."
        );
        _report = this.Output("--report", "report.html", "Write a page with the methods' curves.");
        _json = this.Switch("--json", "Print the result as JSON.");
        _columns = new ColumnFlags(this);
        _file = new FileFlags(this);
    }

    public override string[] Examples =>
        ["kscc compare patients.csv --label diagnosis", "kscc compare survey.csv --restarts 100 --report methods.html"];

    public override void Run(ParseResult line, Terminal terminal)
    {
        var (ml, options) = (new MLContext(seed: 0), new SegmentationOptions());
        _search.Apply(line, terminal, options.Search);
        using var outputs = new OutputFiles(_file.Path(line));
        var reportFile = outputs.Add(line.GetValue(_report));
        using var file = _file.Open(line, terminal, options.Search.NumberOfThreads);
        _columns.Apply(line, file, line.GetValue(_label), options);
        var display = new StepDisplay(terminal);
        var input = new KeyedTable(ml, file, options, display);
        var methods = display.Run(FitStep.Searching, progress =>
        {
            input.Search.Progress = progress;
            return UsageException.Blame(() => ml.Clustering.Trainers.KScc(input.Search)).CompareMethods(input.Keyed);
        });
        var comparison = new Comparison(input, [.. methods]);
        if (reportFile is not null)
        {
            outputs.Write(
                () =>
                    OutputFiles.WriteText(
                        reportFile,
                        KSccReport.RenderComparison(
                            $"Methods compared on {FitCommandLine.NameOf(file)}",
                            comparison.Panels
                        )
                    ),
                terminal.Cancellation
            );
        }

        if (line.GetValue(_json))
            terminal.Json(comparison.ToJson());
        else
            comparison.Print(terminal);
    }
}
