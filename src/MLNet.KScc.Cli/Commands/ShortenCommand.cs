using Microsoft.ML;

namespace MLNet.KScc.Cli;

/// <summary><c>kscc shorten</c>.</summary>
internal sealed class ShortenCommand()
    : ToolCommand(
        ToolCommands.Shorten,
        "Find the few questions that place a new person in a saved model's clusters.",
        [
            "kscc shorten segments.zip survey.csv --questions 8 --model short.zip",
            "kscc shorten segments.zip survey.csv --columns age,region,plan",
        ]
    )
{
    protected override void Run(CommandOptions options, Terminal terminal)
    {
        options.Shorten.Columns = options.Columns.Include;
        options.Shorten.Ignore = options.Columns.Ignore;
        options.Shorten.CancellationToken = terminal.Cancellation;
        using var outputs = OpenOutputs(
            [(options.ModelOutput, OutputFormat.Model)],
            options.ModelPath,
            options.InputPath
        );
        var ml = new MLContext();
        var pipeline = KSccPipeline.Load(ml, options.ModelPath);
        using var file = OpenInput(options, terminal);
        var result = terminal.WithProgress("Choosing", _ =>
            UsageException.Blame(() => file.Shorten(pipeline, options.Shorten))
        );
        terminal.Warn(result.Notices);
        outputs.Write([stream => ml.Model.Save(result.Transformer, result.InputSchema, stream)], terminal.Cancellation);
        if (options.PrintsJson)
            terminal.Json(ShorteningText.ToJson(result));
        else
            ShorteningText.Print(result, pipeline.Model, terminal);
    }
}
