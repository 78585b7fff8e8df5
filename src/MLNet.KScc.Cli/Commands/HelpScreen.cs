using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Invocation;

namespace MLNet.KScc.Cli;

/// <summary>
/// Prints a command's help. <c>-h</c> lists the flags that most people need, and <c>--help</c> all of them in groups.
/// The help of <c>kscc</c> itself, which only lists the commands, is left to System.CommandLine.
/// </summary>
internal sealed class HelpScreen(HelpAction parsersHelp, ToolCommand[] commands, Terminal terminal)
    : SynchronousCommandLineAction
{
    /// <summary>A command with no more flags than this lists them all, under one heading.</summary>
    private const int FewFlags = 12;

    private static readonly (string Heading, string Flags) Common = (
        "Common options",
        "--auto --k --questions --agreement --clusters --columns --ignore --keep --describe --label --weight --report --out --model --json"
    );

    private static readonly (string Heading, string Flags)[] Groups =
    [
        (
            "Search",
            "--auto --k --min-size --method --criterion --silhouette --restarts --start --seed --no-sampling --quick"
        ),
        ("With --criterion bic or aic", "--bootstrap --join --predictors"),
        ("Where to stop", "--questions --agreement"),
        ("Columns", "--clusters --columns --ignore --keep --describe --label --column-weight"),
        ("Rows", "--where --by --pivot --weight --survey-weights --min-answers --sample"),
        (
            "Values",
            "--categorical --numeric --multi --order --relative --grades --cuts --unordered-grades --missing --missing-values --case-sensitive"
        ),
        ("Names and retraining", "--names --labels --labels-out --like"),
        ("Output", "--report --out --details --keep-formulas --model --json"),
        ("Reading the file", "--separator --encoding --decimal --sheet --skip-rows --header-rows --no-header"),
        ("Running", "--threads --timings"),
    ];

    public override bool ClearsParseErrors => true;

    public override int Invoke(ParseResult parseResult)
    {
        var command = parseResult.CommandResult.Command as ToolCommand;
        if (command is null)
            parsersHelp.Invoke(parseResult);
        else
            Print(command, isShort: !parseResult.Tokens.Any(token => token.Value == "--help"));
        terminal.Line("Examples:");
        foreach (string example in command?.Examples ?? commands.Select(one => one.Examples[0]))
            terminal.Line($"  {example}");
        return 0;
    }

    private void Print(ToolCommand command, bool isShort)
    {
        terminal.Line(command.Description!);
        terminal.Line();
        Section(
            $"Usage: kscc {command.Name} {string.Join(' ', command.Arguments.Select(argument => argument.Name))} [options]",
            command.Arguments.Select(argument => (argument.Name, argument.Description))
        );

        bool isFew = command.Options.Count <= FewFlags;
        var all = ("Options", string.Join(' ', command.Options.Select(option => option.Name)));
        foreach (var (heading, flags) in isFew ? [all] : isShort ? [Common] : Groups)
        {
            Section(
                heading + ":",
                from flag in flags.Split(' ')
                join option in command.Options on flag equals option.Name
                select ($"{string.Join(", ", [flag, .. option.Aliases])} {option.HelpName}", option.Description)
            );
        }

        if (isFew)
            return;
        terminal.Line(
            isShort
                ? $"'kscc {command.Name} --help' lists all {command.Options.Count} options."
                : $"'kscc {command.Name} -h' lists only the common options."
        );
        terminal.Line();
    }

    private void Section(string heading, IEnumerable<(string Term, string? Meaning)> lines)
    {
        if (!lines.Any())
            return;
        terminal.Headline(heading);
        terminal.Definitions(lines);
        terminal.Line();
    }
}
