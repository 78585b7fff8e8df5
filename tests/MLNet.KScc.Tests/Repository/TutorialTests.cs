using System.Text.RegularExpressions;

namespace MLNet.KScc.Tests;

public partial class TutorialTests : Scratch
{
    /// <summary>A command's words, as a POSIX shell reads their quotes.</summary>
    public static string[] Words(string command) =>
        [.. Word().Matches(command).Select(word => string.Concat(word.Groups["part"].Captures))];

    /// <summary>
    /// A block of sh is run, one of csv is the codebook, and each line of a block of text must have been printed by the
    /// block before it.
    /// </summary>
    [Fact]
    public void Its_commands_run_and_print_what_it_says()
    {
        File.Copy(LibrarySurvey, PathOf("library-survey.csv"));
        File.Copy(HolidaySurvey, PathOf("holiday-survey.csv"));
        File.Copy(LibraryWaves, PathOf("library-waves.csv"));
        (string printed, int commands) = ("", 0);
        foreach (Match block in Block().Matches(File.ReadAllText(Path.Combine(Datasets.Root, "docs", "tutorial.md"))))
        {
            string[] lines = block.Groups[2].Value.Split('\n', StringSplitOptions.RemoveEmptyEntries);
            if (block.Groups[1].Value == "csv")
                Write(block.Groups[2].Value, "codebook.csv");
            else if (block.Groups[1].Value == "text")
                Assert.All(lines.Where(line => line != "..."), line => Assert.Contains(line.Trim(), printed));
            else
                (printed, commands) = (string.Concat(lines.Select(Run)), commands + lines.Length);
        }

        Assert.InRange(commands, 5, 20);
        Assert.Contains("Readers", File.ReadAllText(PathOf("scored.csv")));
        Workbooks.Validate(PathOf("typing.xlsx"));
        Assert.Contains("By bus", File.ReadAllText(PathOf("report.html")));
    }

    [GeneratedRegex("""(?:'(?<part>[^']*)'|"(?<part>[^"]*)"|\\(?<part>.)|(?<part>[^\s'"\\]))+""")]
    private static partial Regex Word();

    [GeneratedRegex("```(sh|csv|text)\n(.*?)```", RegexOptions.Singleline)]
    private static partial Regex Block();

    private string Run(string command)
    {
        string[] words = Words(command);
        Assert.Equal("kscc", words[0]);
        var outcome = Kscc([
            .. words[1..]
                .Select(word =>
                    Path.GetExtension(word) is ".csv" or ".html" or ".xlsx" or ".zip" or ".sav" ? PathOf(word) : word
                ),
        ]);
        return outcome.Error + outcome.Text;
    }
}
