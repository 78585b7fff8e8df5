using Microsoft.ML;

namespace MLNet.KScc.Cli;

/// <summary><c>kscc rename</c>.</summary>
internal sealed class RenameCommand()
    : ToolCommand(
        ToolCommands.Rename,
        "Name the clusters of a saved model. Without names, list them.",
        ["kscc rename segments.zip --names \"Families,Night owls,Students\""]
    )
{
    protected override void Run(CommandOptions options, Terminal terminal)
    {
        var ml = new MLContext();
        var pipeline = KSccPipeline.Load(ml, options.ModelPath);
        if (options.Fit.Names.Count > 0)
        {
            pipeline = UsageException.Blame(() => pipeline.WithNames([.. options.Fit.Names]));
            using var outputs = OpenOutputs([(options.ModelOutput ?? options.ModelPath, OutputFormat.Model)]);
            outputs.Write(
                [stream => ml.Model.Save(pipeline.Transformer, pipeline.InputSchema, stream)],
                terminal.Cancellation
            );
        }
        else if (options.ModelOutput is not null)
        {
            throw new UsageException("There is nothing to save without --names.");
        }

        new GroupText(pipeline.Model, Profiles.Bases.WithoutRows(pipeline.Model.State), checks: null, terminal).Print();
    }
}
