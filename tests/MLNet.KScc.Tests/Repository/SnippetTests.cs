using System.Text.RegularExpressions;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;

namespace MLNet.KScc.Tests;

/// <summary>A page's C# blocks, one after the other, are one program.</summary>
public partial class SnippetTests
{
    public static TheoryData<string> Pages =>
        [
            .. Directory
                .GetFiles(Path.Combine(Datasets.Root, "docs"), "*.md")
                .Append(Path.Combine(Datasets.Root, "README.md"))
                .Concat(PackageReadmes)
                .Where(path => Block().IsMatch(File.ReadAllText(path)))
                .Select(path => Path.GetRelativePath(Datasets.Root, path)),
        ];

    private static IEnumerable<string> PackageReadmes =>
        Directory
            .GetDirectories(Path.Combine(Datasets.Root, "src"))
            .SelectMany(project => Directory.GetFiles(project, "README.md"));

    [Theory]
    [MemberData(nameof(Pages))]
    public void The_snippets_compile(string page)
    {
        string program = string.Concat(
            Block().Matches(File.ReadAllText(Path.Combine(Datasets.Root, page))).Select(block => block.Groups[1].Value)
        );

        // A later block may bring its own namespaces, which C# wants at the top.
        program = string.Join('\n', program.Split('\n').OrderBy(line => !Regex.IsMatch(line, "^using [A-Z]")));
        var compilation = CSharpCompilation.Create(
            "snippets",
            [
                CSharpSyntaxTree.ParseText(program),
                CSharpSyntaxTree.ParseText("global using System; global using System.IO; global using System.Linq;"),
                CSharpSyntaxTree.ParseText("global using System.Collections.Generic;"),
            ],
            ((string)AppContext.GetData("TRUSTED_PLATFORM_ASSEMBLIES"))
                .Split(Path.PathSeparator)
                .Where(path => !path.Contains(".Tests.dll", StringComparison.Ordinal))
                .Select(path => MetadataReference.CreateFromFile(path))
        );
        Assert.Empty(compilation.GetDiagnostics().Where(diagnostic => diagnostic.Severity == DiagnosticSeverity.Error));
    }

    [GeneratedRegex("```csharp\n(.*?)```", RegexOptions.Singleline)]
    private static partial Regex Block();
}
