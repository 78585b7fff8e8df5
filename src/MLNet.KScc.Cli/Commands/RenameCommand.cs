using System.CommandLine;
using Microsoft.ML;

namespace MLNet.KScc.Cli;

/// <summary><c>kscc rename</c>.</summary>
internal sealed class RenameCommand : ToolCommand
{
    private readonly Argument<string> _model;
    private readonly NamesFlag _names;
    private readonly Option<string?> _copy;

    public RenameCommand()
        : base("rename", "Name the clusters of a saved model. Without names, list them.")
    {
        _model = this.PathArgument("MODEL", "A .zip from 'kscc fit --model'.");
        _names = new NamesFlag(this);
        _copy = this.Output("--model", "named.zip", "Save a copy, and leave MODEL as it is.");
        _copy.Aliases.Add("--out");
    }

    public override string[] Examples => ["kscc rename segments.zip --names \"Families,Night owls,Students\""];

    public override void Run(ParseResult line, Terminal terminal)
    {
        var (ml, path) = (new MLContext(), line.GetRequiredValue(_model));
        var pipeline = KSccPipeline.Load(ml, path);
        if (_names.Value(line) is { } names)
        {
            pipeline = UsageException.Blame(() => pipeline.WithNames(names));
            using var outputs = new OutputFiles();
            var file = outputs.Add(line.GetValue(_copy) ?? path)!;
            outputs.Write(() => ml.Model.Save(pipeline.Transformer, pipeline.InputSchema, file), terminal.Cancellation);
        }
        else if (line.GetValue(_copy) is not null)
        {
            throw new UsageException("There is nothing to save without --names.");
        }

        GroupText.Print(pipeline.Model, checks: null, terminal);
    }
}
