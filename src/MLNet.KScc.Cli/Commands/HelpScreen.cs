using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Invocation;

namespace MLNet.KScc.Cli;

/// <summary>
/// Prints a command's help. <c>-h</c> lists the flags that most people need, and <c>--help</c> lists all by section.
/// The help of <c>kscc</c> itself, which only lists the commands, is left to System.CommandLine.
/// </summary>
internal sealed class HelpScreen(HelpAction parsersHelp, ToolCommand[] commands, Terminal terminal)
    : SynchronousCommandLineAction
{
    /// <summary>
    /// For a command with at most this many flags, <c>-h</c> and <c>--help</c> both list all flags under one heading.
    /// </summary>
    private const int MaxFlagsWithoutSections = 12;

    /// <summary>The description beside each flag or argument is indented by at least this many characters.</summary>
    private const int MinMeaningIndent = 30;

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
            command.Arguments.Select(argument => (argument.Name, argument.Description!))
        );

        var flags = FlagTable.All.For(command.Id);
        if (flags.Length <= MaxFlagsWithoutSections)
        {
            Section("Options", flags);
            return;
        }

        if (isShort)
        {
            Section("Common options", flags.Where(flag => flag.IsCommon));
            terminal.Line($"'kscc {command.Name} --help' lists all {flags.Length} options.");
        }
        else
        {
            foreach (var section in FlagTable.Sections)
                Section(section.Heading, section.Flags.For(command.Id));
            terminal.Line($"'kscc {command.Name} -h' lists only the common options.");
        }

        terminal.Line();
    }

    private void Section(string heading, IEnumerable<Flag> flags) =>
        Section(
            heading + ":",
            from flag in flags
            let names = flag.Alias is null ? flag.Name : $"{flag.Name}, {flag.Alias}"
            select ($"{names} {flag.ValueName}", flag.Help)
        );

    private void Section(string heading, IEnumerable<(string Term, string Meaning)> lines)
    {
        if (!lines.Any())
            return;
        terminal.Headline(heading);
        int indent = Math.Max(MinMeaningIndent, lines.Max(line => line.Term.Length) + 4);
        foreach (var (term, meaning) in lines)
            terminal.Paragraph(meaning, lead: $"  {term}".PadRight(indent));
        terminal.Line();
    }
}
