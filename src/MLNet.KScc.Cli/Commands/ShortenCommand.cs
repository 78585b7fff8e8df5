using System.CommandLine;
using System.Globalization;
using Microsoft.ML;

namespace MLNet.KScc.Cli;

/// <summary><c>kscc shorten</c>.</summary>
internal sealed class ShortenCommand : ToolCommand
{
    private readonly Argument<string> _full;
    private readonly Option<int?> _questions;
    private readonly Option<double?> _agreement;
    private readonly Option<string[]> _columns;
    private readonly Option<string[]> _ignore;
    private readonly Option<string[]> _keep;
    private readonly Option<string?> _model;
    private readonly Option<bool> _json;
    private readonly FileFlags _file;

    public ShortenCommand()
        : base("shorten", "Find the few questions that place a new person in a saved model's clusters.")
    {
        _full = this.PathArgument("MODEL", "A .zip from 'kscc fit --model'.");
        _questions = this.Number("--questions", 1, 1000, "How many questions to take.");
        _agreement = this.Parsed<double>(
            "--agreement",
            "SHARE",
            "Take questions until this share of rows keep their cluster. Default: 0.85.",
            "a share above 0 and up to 1, such as 0.85 or 85%",
            text =>
                double.TryParse(text.TrimEnd('%'), NumberStyles.Float, null, out double number)
                && number / (text.EndsWith('%') ? 100 : 1) is > 0 and <= 1 and var share
                    ? share
                    : null
        );
        _columns = this.Texts("--columns", "A,B", "Choose only among these. They may be columns that the model lacks.");
        _ignore = this.Texts("--ignore", "A,B", "Never choose these.");
        _keep = this.Texts("--keep", "A,B", "Take these first.");
        _model = this.Output("--model", "short.zip", "Save the short model.");
        _json = this.Switch("--json", "Print the result as JSON.");
        _file = new FileFlags(this);
    }

    public override string[] Examples =>
        [
            "kscc shorten segments.zip survey.csv --questions 8 --model short.zip",
            "kscc shorten segments.zip survey.csv --columns age,region,plan",
        ];

    public override void Run(ParseResult line, Terminal terminal)
    {
        if (line.GetValue(_questions) is not null && line.GetValue(_agreement) is not null)
            throw new UsageException("Give --questions or --agreement, but not both.");
        var options = new ShortenOptions
        {
            Questions = line.GetValue(_questions),
            Columns = line.GetValue(_columns) ?? [],
            Ignore = line.GetValue(_ignore) ?? [],
            Keep = line.GetValue(_keep) ?? [],
            CancellationToken = terminal.Cancellation,
        };
        options.Agreement = line.GetValue(_agreement) ?? options.Agreement;
        using var outputs = new OutputFiles(line.GetRequiredValue(_full), _file.Path(line));
        var (ml, saved) = (new MLContext(), outputs.Add(line.GetValue(_model)));
        var pipeline = KSccPipeline.Load(ml, line.GetRequiredValue(_full));
        using var file = _file.Open(line, terminal);
        var result = terminal.WithProgress("Choosing", _ =>
            UsageException.Blame(() => file.Shorten(pipeline, options))
        );
        terminal.Warn(result.Notices);
        if (saved is not null)
            outputs.Write(() => ml.Model.Save(result.Transformer, result.InputSchema, saved), terminal.Cancellation);
        if (line.GetValue(_json))
            terminal.Json(ShorteningText.ToJson(result));
        else
            ShorteningText.Print(result, pipeline.Model, terminal);
    }
}
