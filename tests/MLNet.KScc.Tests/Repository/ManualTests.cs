using Microsoft.CodeAnalysis;

namespace MLNet.KScc.Tests;

public class ManualTests : Scratch
{
    private const string RunTool = "dotnet run --project src/MLNet.KScc.Cli -- ";

    /// <summary>
    /// The commands that build the project or run for minutes, and so cannot run inside its tests. CI runs the first
    /// three, with folders of its own, and <see cref="ExampleTests"/> runs the paper's example.
    /// </summary>
    private static readonly string[] NotRunHere =
    [
        "dotnet test",
        "dotnet pack --output artifacts -p:ToolPlatforms=linux-x64",
        "dotnet tool install --global MLNet.KScc.Cli --add-source artifacts",
        "dotnet run -c Release --project examples/Paper",
        "dotnet run -c Release --project tests/MLNet.KScc.Benchmarks -- speed",
        "dotnet run -c Release --project tests/MLNet.KScc.Benchmarks -- quality FOLDER",
        "dotnet run -c Release --project tests/MLNet.KScc.Benchmarks -- quality --verdicts FOLDER",
    ];

    private static readonly string[] FileExtensions = [".csv", ".tsv", ".html", ".xlsx", ".zip", ".sav", ".onnx"];

    public static TheoryData<string> Pages => [.. ManualPage.All.Select(page => page.Path)];

    public static TheoryData<string> PagesWithExamples =>
        [
            .. ManualPage
                .All.Where(page => page.Blocks.Any(block => block.Language is "sh" or "csharp"))
                .Select(page => page.Path),
        ];

    /// <summary>
    /// A block of sh is run, and the blocks of C# are run as one program. A block of csv is the column sheet. Each line
    /// of a block of text must have been printed by the latest commands or program.
    /// </summary>
    [Theory]
    [MemberData(nameof(PagesWithExamples))]
    public void The_examples_run_and_print_what_the_page_says(string path)
    {
        Directory.CreateDirectory(PathOf("examples"));
        foreach (string file in Directory.GetFiles(Path.Combine(Datasets.Root, "examples"), "*.csv"))
            File.Copy(file, PathOf("examples/" + Path.GetFileName(file)));

        var page = new ManualPage(path);
        var program = new Lazy<string>(() => SnippetProgram.Run(page, PathOf("")));
        string printed = "";
        foreach (var (language, code) in page.Blocks)
        {
            string[] lines = code.Split('\n', StringSplitOptions.RemoveEmptyEntries);
            if (language == "sh")
                printed = string.Concat(lines.Select(Run));
            else if (language == "csharp")
                printed = program.Value;
            else if (language == "csv")
                Write(code, "codebook.csv");
            else if (language == "text")
                AssertInOrder(lines.Where(line => line != "..."), printed);
        }
    }

    /// <summary>A block in another language would not be run. That of ini has the directives of a one-file program.</summary>
    [Fact]
    public void Every_block_has_a_known_language() =>
        Assert.Empty(
            ManualPage
                .All.SelectMany(page => page.Blocks.Select(block => block.Language))
                .Except(["sh", "csharp", "csv", "text", "ini"])
        );

    [Fact]
    public void The_snippets_in_the_packages_readmes_compile()
    {
        var pages = Directory
            .GetDirectories(Path.Combine(Datasets.Root, "src"))
            .SelectMany(project => Directory.GetFiles(project, "README.md"))
            .Select(ManualPage.At)
            .Where(page => page.Blocks.Any(block => block.Language == "csharp"))
            .ToArray();
        Assert.NotEmpty(pages);
        Assert.DoesNotContain(
            pages.SelectMany(page => SnippetProgram.Compile(page, "snippets").GetDiagnostics()),
            diagnostic => diagnostic.Severity == DiagnosticSeverity.Error
        );
    }

    [Theory]
    [MemberData(nameof(Pages))]
    public void Every_link_has_its_target(string path)
    {
        var page = new ManualPage(path);
        Assert.All(page.Links.Where(link => !link.StartsWith("https://", StringComparison.Ordinal)), link =>
        {
            Assert.True(Path.Exists(page.Resolve(link)), $"There is no {link}.");
            if (link.Split('#') is [_, var anchor])
                Assert.Contains(anchor, ManualPage.At(page.Resolve(link)).Anchors);
        });
    }

    [Fact]
    public void The_index_lists_every_page()
    {
        var index = new ManualPage("docs/README.md");
        var listed = index.Links.Select(link => ManualPage.At(index.Resolve(link)));
        Assert.Empty(ManualPage.All.Except([.. listed, index, new("README.md")]));
    }

    [Fact]
    public void The_manual_stays_short()
    {
        Assert.InRange(new ManualPage("README.md").Words, 1, 750);
        Assert.InRange(ManualPage.All.Sum(page => page.Words), 1, 32_000);
    }

    private static void AssertInOrder(IEnumerable<string> lines, string printed)
    {
        int at = 0;
        foreach (string line in lines.Select(line => line.Trim()))
        {
            at = printed.IndexOf(line, at, StringComparison.Ordinal);
            Assert.True(at >= 0, $"The line '{line}' is missing or out of order in:\n{printed}");
            at += line.Length;
        }
    }

    private string Run(string command)
    {
        command = command.Replace(RunTool, "kscc ");
        if (NotRunHere.Contains(command))
            return "";

        string[] words = ManualPage.WordsOf(command);
        Assert.Equal("kscc", words[0]);
        var outcome = Kscc([
            .. words[1..].Select(word => FileExtensions.Contains(Path.GetExtension(word)) ? PathOf(word) : word),
        ]);
        return outcome.Error + outcome.Text;
    }
}
