using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace MLNet.KScc.Tests;

/// <summary>
/// Which folder of a project uses which, read from the source. Namespaces cannot show it, since every public type is in
/// its package's root namespace, and neither can the assembly, from which constants and enums vanish.
/// </summary>
internal static class FolderUses
{
    private const string Usings = """
        global using System; global using System.Collections.Generic; global using System.IO; global using System.Linq;
        global using System.Threading; global using System.Threading.Tasks; global using System.Runtime.CompilerServices;
        """;

    /// <summary>A folder is a path from the project, such as "Engine/Rows". The project's own is ".".</summary>
    public sealed record Use(string From, string To, string File, string Symbol);

    /// <summary>Every use, by a file of the project, of something that another of its folders declares.</summary>
    public static Use[] Of(string project)
    {
        string root = Path.Combine(Datasets.Root, "src", project);
        var own = Parse(root);

        // Compiled under its own name, the project sees the internals of our other packages.
        string assembly = project == "MLNet.KScc.Cli" ? "kscc" : project;
        var compilation = CSharpCompilation.Create(
            assembly,
            [.. own, CSharpSyntaxTree.ParseText(Usings)],
            ((string)AppContext.GetData("TRUSTED_PLATFORM_ASSEMBLIES"))
                .Split(Path.PathSeparator)
                .Where(path => Path.GetFileNameWithoutExtension(path) != assembly)
                .Select(path => MetadataReference.CreateFromFile(path)),
            new CSharpCompilationOptions(OutputKind.DynamicallyLinkedLibrary, allowUnsafe: true)
        );
        string Folder(SyntaxTree file) =>
            Path.GetRelativePath(root, Path.GetDirectoryName(file.FilePath)).Replace('\\', '/');
        return
        [
            .. (
                from file in own.AsParallel()
                let model = compilation.GetSemanticModel(file)
                from name in file.GetRoot().DescendantNodes().OfType<SimpleNameSyntax>()
                let found = model.GetSymbolInfo(name)
                from symbol in found.Symbol is null ? found.CandidateSymbols : [found.Symbol]
                where symbol is not INamespaceSymbol
                from place in symbol.Locations
                where own.Contains(place.SourceTree) && Folder(place.SourceTree) != Folder(file)
                select new Use(
                    Folder(file),
                    Folder(place.SourceTree),
                    Path.GetFileName(file.FilePath),
                    symbol.ToDisplayString()
                )
            ).Distinct(),
        ];
    }

    /// <summary>The uses that go up a ladder, in which each folder stands after all that it may use.</summary>
    public static IEnumerable<string> Against(
        this IEnumerable<Use> uses,
        string[] ladder,
        Func<string, string> rung = null
    )
    {
        int Height(string folder) =>
            Array.IndexOf(ladder, rung?.Invoke(folder) ?? folder) is >= 0 and var height
                ? height
                : throw new InvalidOperationException($"The folder {folder} is not on the ladder.");
        return uses.Where(use => Height(use.To) > Height(use.From))
            .Select(use => $"{use.From}/{use.File} uses {use.Symbol} of {use.To}")
            .Order();
    }

    private static HashSet<SyntaxTree> Parse(string folder) =>
        [
            .. Directory
                .GetFiles(folder, "*.cs", SearchOption.AllDirectories)
                .Where(path =>
                    Path.GetRelativePath(folder, path).Split(Path.DirectorySeparatorChar)[0] is not ("bin" or "obj")
                )
                .Select(path => CSharpSyntaxTree.ParseText(File.ReadAllText(path), path: path)),
        ];
}
