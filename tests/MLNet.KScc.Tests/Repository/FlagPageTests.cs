using MLNet.KScc.Workflow;

namespace MLNet.KScc.Tests;

/// <summary>The manual's page of flags is made from the tool's own table of flags.</summary>
public class FlagPageTests : Scratch
{
    [Fact]
    public void The_page_is_what_the_table_gives()
    {
        var page = new ManualPage("docs/reference/flags.md");
        string expected = string.Join('\n', Lines());
        if (Environment.GetEnvironmentVariable("KSCC_UPDATE_DOCS") == "1")
            File.WriteAllText(page.FullPath, expected);
        Assert.True(expected == page.Text, $"{page.Path} is out of date. Run the tests with KSCC_UPDATE_DOCS=1.");
    }

    private static IEnumerable<string> Lines() =>
        [
            "# Flags",
            "",
            "This page is generated from the tool's help. [The command line](command-line.md) has further details.",
            "",
            "| Command | Purpose |",
            "|---|---|",
            .. FlagTests.Commands.Select(CommandRow),
            "",
            .. FlagTable.Sections.SelectMany(Section),
        ];

    private static string CommandRow(ToolCommands command)
    {
        string[] help = Kscc(FlagValues.Word(command), "-h").Lines;
        return $"| `{help[1].Replace("Usage: ", "").Replace(" [options]", "")}` | {help[0]} |";
    }

    private static IEnumerable<string> Section(FlagSection section) =>
        [
            $"## {section.Heading}",
            "",
            "| Flag | Commands | Effect |",
            "|---|---|---|",
            .. section.Flags.SelectMany(Rows),
            "",
        ];

    /// <summary>A row for each wording that the flag has in the commands' help.</summary>
    private static IEnumerable<string> Rows(Flag flag) =>
        from command in FlagTests.Commands
        let own = flag.For(command)
        where own is not null
        group FlagValues.Word(command) by (Usage: $"{own.Name} {own.ValueName}".TrimEnd(), own.Help) into commands
        let usage = commands.Key.Usage.Replace("|", "\\|")
        let help = commands.Key.Help.Replace("|", "\\|").Replace("*", "\\*")
        select $"| `{usage}` | {string.Join(", ", commands)} | {help} |";
}
