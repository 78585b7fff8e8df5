using System.CommandLine;
using System.CommandLine.Parsing;
using MLNet.KScc.Tables;

namespace MLNet.KScc.Cli;

/// <summary>
/// The base class of the <c>kscc</c> subcommands, whose flags are defined in <see cref="FlagTable"/>.
/// System.CommandLine only splits the command line into flags and string values. Each flag's definition then parses its
/// own values.
/// </summary>
internal abstract class ToolCommand(ToolCommands id, string description, string[] examples)
    : Command(id.ToString().ToLowerInvariant(), description)
{
    private const string ModelArgument = "MODEL";
    private const string FileArgument = "FILE";

    private List<(string Path, OutputFormat Format)> _written = [];

    public ToolCommands Id { get; } = id;

    /// <summary>The example commands that its help shows.</summary>
    public string[] Examples { get; } = examples;

    private bool TakesModel => ToolCommands.ReadingModel.HasFlag(Id);

    private bool TakesFile => ToolCommands.ReadingFile.HasFlag(Id);

    /// <summary>Tells the parser of the command's arguments and flags.</summary>
    public void DeclareSyntax()
    {
        if (TakesModel)
            AddPathArgument(ModelArgument, "A .zip from 'kscc fit --model'.");
        if (TakesFile)
            AddPathArgument(
                FileArgument,
                "A CSV, TSV, JSON, Excel, SPSS, Stata, ARFF or Parquet file, or - for standard input."
            );
        foreach (var flag in FlagTable.All.For(Id))
            Options.Add(ToOption(flag));
    }

    public void Run(ParseResult line, Terminal terminal)
    {
        var options = new CommandOptions
        {
            ModelPath = TakesModel ? line.GetRequiredValue<string>(ModelArgument) : "",
            InputPath = TakesFile ? line.GetRequiredValue<string>(FileArgument) : "",
            Given =
            [
                .. from flag in FlagTable.All.For(Id)
                let result = line.GetResult(flag.Name)
                where result is OptionResult { Implicit: false }
                select (flag, result.Tokens.Select(token => token.Value).ToArray()),
            ],
        };
        options.ApplyFlags();
        options.Search.CancellationToken = options.Table.CancellationToken = terminal.Cancellation;
        Run(options, terminal);
        if (_written is [])
            return;

        // These lines come last, so that they stay in view below a long result, and stay out of its JSON.
        terminal.Out.Flush();
        var files = _written.Select(file => $"'{file.Path}' ({file.Format.Content})");
        terminal.Error.WriteLine(Terminal.Safe($"Wrote {string.Join(", ", files)}."));
        terminal.Warn(_written.SelectMany(file => file.Format.NoticesOn(file.Path)));
    }

    protected abstract void Run(CommandOptions options, Terminal terminal);

    /// <summary>Opens the command's output files. Those that it writes are named when it ends.</summary>
    protected OutputFiles OpenOutputs((string? Path, OutputFormat Format)[] outputs, params string?[] inputs)
    {
        var files = new OutputFiles(outputs, inputs);
        _written = files.Written;
        return files;
    }

    /// <summary>Opens the input file, and then applies the flags that need its column names.</summary>
    protected static TableFile OpenInput(CommandOptions options, Terminal terminal)
    {
        string path = options.InputPath;
        if (path != "-" && !Path.Exists(path))
            throw new FileNotFoundException($"There is no file '{path}'.");
        TableFile Open(Func<TableFile> open) => UsageException.Blame(() => options.ApplyFlags(open()));

        // Opening a large workbook takes many seconds. Standard input gets no bar, since someone may be typing it.
        return path == "-"
            ? Open(() => TableFile.FromStream(terminal.OpenInput(), options.Table))
            : terminal.WithProgress("Opening", _ => Open(() => TableFile.Open(path, options.Table)));
    }

    private static Option ToOption(Flag flag)
    {
        Option option = flag switch
        {
            { ValueName: null } => new Option<bool>(flag.Name) { Arity = ArgumentArity.Zero },
            { Repeats: true } => new Option<string[]>(flag.Name),
            _ => new Option<string>(flag.Name) { Required = flag.IsRequired },
        };
        if (flag.Alias is not null)
            option.Aliases.Add(flag.Alias);

        // If the user forgets the path, as in "--out --json", the parser takes "--json" as the path. Reject that, or we
        // would write a file named "--json".
        option.Validators.Add(result =>
        {
            if (flag.IsPath && result.Tokens is [{ Value: ['-', '-', ..] next }])
                result.AddError($"{flag.Name} needs the name of a file, but '{next}' follows it.");
        });
        return option;
    }

    private void AddPathArgument(string name, string help)
    {
        var argument = new Argument<string>(name) { Description = help };

        // Reject an empty value, or one that starts with "--": the parser would accept a misspelt flag as the path.
        argument.Validators.Add(result =>
        {
            if (result.Tokens is [{ Value: "" or ['-', '-', ..] } token])
                result.AddError($"'{token.Value}' is neither an option nor a file.");
        });
        Arguments.Add(argument);
    }
}
