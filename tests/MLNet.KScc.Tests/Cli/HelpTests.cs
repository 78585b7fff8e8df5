using System.Text.RegularExpressions;
using MLNet.KScc.Workflow;

namespace MLNet.KScc.Tests;

public class HelpTests : Scratch
{
    [Fact]
    public void The_long_help_has_every_flag_once() =>
        Assert.All(FlagTests.Commands, command =>
            Assert.Equal(
                FlagTable.All.For(command).Select(flag => flag.Name).Distinct(),
                Listed(FlagValues.Word(command), "--help")
            )
        );

    [Fact]
    public void The_short_help_fits_a_screen_and_points_to_the_long_one()
    {
        Assert.InRange(Listed("fit", "-h").Length, 8, 12);
        string text = Kscc("fit", "-h").Text;
        Assert.InRange(text.Count('\n'), 1, 24);
        Assert.Contains($"'kscc fit --help' lists all {Listed("fit", "--help").Length} options.", text);
        Assert.Contains("--auto", Kscc(null, onScreen: true, "fit", "-h").Text);
    }

    private static string[] Listed(string command, string flag) =>
        [
            .. Regex
                .Matches(Kscc(command, flag).Text, "^  (--[a-z-]+)", RegexOptions.Multiline)
                .Select(match => match.Groups[1].Value),
        ];
}
