using System.Diagnostics;
using System.Runtime.Versioning;
using System.Text;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using MLNet.KScc.Workflow;

namespace MLNet.KScc.Tests;

/// <summary>Pastes what the tool prints into a real bash and a real PowerShell.</summary>
[UnsupportedOSPlatform("windows")]
public class ShellTests : Scratch
{
    /// <summary>A stand-in for the tool that prints its arguments, each with a zero byte after it.</summary>
    private const string PrintArguments = """printf '%s\0' "$@" """;

    private static readonly string[] Awkward =
    [
        "it's",
        "it’s ‘so’ ‚low‛",
        "“quoted” „low“",
        "it's “quoted”",
        "say \"hi\"",
        "\"it's\"",
        "$HOME $(id) ${x}",
        "it's $5",
        "`tick` it's",
        @"back\slash\\ it's\",
        "wow!ok !!",
        "it's!x",
        "it's!=x",
        "@all",
        "#1",
        "*",
        "~",
        "a,b",
        ",a",
        "a,",
        "a,,b",
        "007,1.50,1kb",
        "age=-99,-98",
        "2..5",
        "-7",
        "-a.b",
        "-it's $5",
        "--%",
        "–dash",
        " ",
        "two\nlines",
        "it's\non\\\nlines",
        @"C:\Ann's files\new $.csv",
        @"C:\Users\Ann\my survey.csv",
        "a;b|c&d<e>(f){g}[h]?",
    ];

    private static string RunTool => $"""exec dotnet '{Path.Combine(AppContext.BaseDirectory, "kscc.dll")}' "$@" """;

    [ShellTheory]
    [InlineData("bash")]
    [InlineData("pwsh")]
    public void Any_value_arrives_as_it_is(string shell)
    {
        var random = new Random(1);
        char[] alphabet = [.. string.Concat(Awkward).Where(c => !char.IsLetterOrDigit(c)).Distinct(), 'a', '1', 'é'];
        string[] values =
        [
            "",
            .. Awkward,
            .. Enumerable.Range(0, 1000).Select(i => new string(random.GetItems(alphabet, 1 + (i % 6)))),
        ];
        var lines = values.Chunk(50).Select(some => $"kscc {Remedy.All(some.Select(FlagName.Where.With))}");
        string received = Paste(shell, PrintArguments, lines);
        Assert.Equal(values, received.Split("--where")[1..].Select(value => value[1..^1]));
    }

    [ShellTheory]
    [InlineData("bash")]
    [InlineData("pwsh")]
    public void Any_path_arrives_as_the_same_file(string shell)
    {
        // Only Windows has network paths, so one that needs escapes is spelled for PowerShell alone.
        string[] network = shell == "pwsh" ? [@"\\server\Ann's $\a.csv"] : [];
        string[] paths = [.. Awkward, "/data/it's $5", "../it's $5", "1's $", .. network];
        string received = Paste(shell, PrintArguments, paths.Select(path => $"kscc {FlagArgument.QuotePath(path)}"));
        Assert.Equal(paths, received.Split('\0')[..^1].Select(path => Regex.Replace(path, @"^\./", "")));
        Assert.Equal("-", FlagArgument.QuotePath("-"));
    }

    [ShellTheory]
    [InlineData("bash")]
    [InlineData("pwsh")]
    public void The_reports_command_and_a_remedy_repeat_the_fit(string shell)
    {
        string[] questions = ["What's your plan?", "It’s “$5” or `so`!", "Say \"hi\", @Ann's #1", "-c:\\", "Al's"];
        string header = string.Join(',', questions.Select(name => $"\"{name.Replace("\"", "\"\"")}\""));
        string path = Write(
            header,
            60,
            i => [i % 2 == 0 ? "it's on" : "off", $"v{i % 2}", $"w{i % 3}", $"x{i % 4}", 1 + (i % 3)],
            "Ann's $1 survey.csv"
        );
        string[] line =
        [
            .. (string[])["fit", path, "--k", "2", "--quick", "--json", "--missing-values", ""],
            .. (string[])["--describe", questions[2], "--order", $"{questions[0]}=off,it's on"],
            .. (string[])["--column-weight", $"{questions[1]}=2", "--where", $"{questions[3]}!=x1"],
            .. (string[])["--names", "\"Ann's, \"\"late\"\"\",*$HOME!"],
        ];
        string first = Kscc([.. line, "--report", PathOf("r.html")]).Text;
        string command = FlagTests.CommandIn(PathOf("r.html"));
        Assert.Equal(first, Paste(shell, RunTool, [$"{command} --json"]));

        string weighted = Paste(shell, RunTool, [$"{command} --json {FlagName.Weight.With(questions[4])}"]);
        Assert.Equal(Kscc([.. line, "--weight", questions[4]]).Text, weighted);
        Assert.NotEqual(JsonNode.Parse(first)["clusters"].ToString(), JsonNode.Parse(weighted)["clusters"].ToString());
    }

    [ShellTheory]
    [InlineData("bash")]
    [InlineData("pwsh")]
    public void The_examples_of_the_help_and_the_analysts_guide_arrive_as_they_are_written(string shell)
    {
        Write("", "new.csv");
        string text =
            string.Concat(FlagTests.Commands.Select(command => Kscc(FlagValues.Word(command), "-h").Text))
            + File.ReadAllText(Path.Combine(Datasets.Root, "docs", "guides", "analyst.md"));
        var examples = Regex.Matches(text, @"^ *(?:cat \S+ \| )?kscc (.*)$", RegexOptions.Multiline);
        Assert.InRange(examples.Count, 20, 100);
        Assert.Equal(
            examples.SelectMany(example => ManualPage.WordsOf(example.Groups[1].Value)),
            Paste(shell, PrintArguments, examples.Select(example => example.Value)).Split('\0')[..^1]
        );
    }

    /// <summary>Runs lines in a shell in which <c>kscc</c> is the given script, and returns what they print.</summary>
    private string Paste(string shell, string kscc, IEnumerable<string> lines)
    {
        File.SetUnixFileMode(Write($"#!/bin/sh\n{kscc}\n", "kscc"), UnixFileMode.UserRead | UnixFileMode.UserExecute);

        // An interactive bash expands exclamation marks, which a script does only on request.
        string prelude = shell == "bash" ? "unset HISTFILE; set -o history -H\n" : "";
        string script = Write(prelude + string.Join('\n', lines) + "\n", "pasted.ps1");
        var start = new ProcessStartInfo(shell, shell == "bash" ? [script] : ["-NoProfile", "-File", script])
        {
            WorkingDirectory = PathOf(""),
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            StandardOutputEncoding = Encoding.UTF8,
            Environment =
            {
                ["PATH"] = $"{PathOf("")}:{Environment.GetEnvironmentVariable("PATH")}",
                ["POWERSHELL_TELEMETRY_OPTOUT"] = "1",
                ["POWERSHELL_UPDATECHECK"] = "Off",
            },
        };
        using var process = Process.Start(start);
        var errors = process.StandardError.ReadToEndAsync();
        string output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        Assert.True(process.ExitCode == 0, errors.Result);
        return output;
    }
}

public sealed class ShellTheoryAttribute : TheoryAttribute
{
    public ShellTheoryAttribute() =>
        Skip =
            OperatingSystem.IsWindows() || Browser.OnPath("bash") is null || Browser.OnPath("pwsh") is null
                ? "Needs a Unix system with bash and pwsh on the PATH."
                : null;
}
