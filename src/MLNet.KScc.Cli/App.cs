using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Invocation;

namespace MLNet.KScc.Cli;

/// <summary>Parses the command line, runs the command, and turns its errors into a message and an exit code.</summary>
internal static class App
{
    private const int BadDataExitCode = 1;
    private const int BadUsageExitCode = 2;
    private const int InterruptedExitCode = 130;

    public static int Run(string[] args, Terminal terminal)
    {
        ToolCommand[] commands =
        [
            new FitCommand(),
            new InspectCommand(),
            new PredictCommand(),
            new RenameCommand(),
            new EvaluateCommand(),
            new CompareCommand(),
            new ShortenCommand(),
            new ExportCommand(),
        ];
        var root = new RootCommand("Finds the groups in a table of categories, and how many there are.");
        foreach (var command in commands)
            root.Subcommands.Add(command);

        // To keep start-up short, declare flags and arguments only for commands named on the command line. If none is
        // named, declare them for all commands, because the top-level help shows each command's arguments.
        var mentioned = Array.FindAll(commands, command => args.Contains(command.Name));
        foreach (var command in mentioned is [] ? commands : mentioned)
            command.DeclareSyntax();
        var help = root.Options.OfType<HelpOption>().Single();
        help.Action = new HelpScreen((HelpAction)help.Action!, commands, terminal);

        // Response files are turned off, so that a value which starts with @ is not taken for a file of arguments.
        var parsed = root.Parse(
            args.Length > 0 ? args : ["--help"],
            new ParserConfiguration { ResponseFileTokenReplacer = null }
        );
        try
        {
            if (parsed.Action is ParseErrorAction)
                throw new UsageException(string.Join(" ", parsed.Errors.Select(error => error.Message).Distinct()));
            if (parsed.Action is not null)
                parsed.Invoke(new InvocationConfiguration { Output = terminal.Out, Error = terminal.Error });
            else
                ((ToolCommand)parsed.CommandResult.Command).Run(parsed, terminal);
            terminal.Out.Flush();
            return args.Length > 0 ? 0 : BadUsageExitCode;
        }
        catch (UsageException error)
        {
            string command = parsed.CommandResult.Command is ToolCommand tool ? $"kscc {tool.Name}" : "kscc";
            terminal.Fail($"{error.Message} See '{command} --help'.");
            return BadUsageExitCode;
        }
        catch (Exception) when (terminal.Cancellation.IsCancellationRequested)
        {
            terminal.Fail("Interrupted.");
            return InterruptedExitCode;
        }
        catch (Exception error)
        {
            terminal.Fail(
                error.Cause() is OutOfMemoryException
                    ? "There is not enough memory for this table. 'kscc fit --sample 200000' fits on a random sample, and still writes every row."
                    : Remedies.Append(error.Cause().Message, error.Cause().Remedy())
            );
            return BadDataExitCode;
        }
    }
}
