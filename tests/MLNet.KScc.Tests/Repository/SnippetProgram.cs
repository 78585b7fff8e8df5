using System.Diagnostics;
using System.Text.RegularExpressions;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;

namespace MLNet.KScc.Tests;

/// <summary>A page's C# blocks, one after the other, as one program.</summary>
internal static class SnippetProgram
{
    private const string ImplicitUsings =
        "global using System; global using System.IO; global using System.Linq; "
        + "global using System.Collections.Generic;";

    /// <summary>Compiles the program, runs it in a folder, and returns what it printed.</summary>
    public static string Run(ManualPage page, string folder)
    {
        // The program is put beside the tests, so that it finds the same libraries.
        string name = $"snippet-{Guid.NewGuid():N}";
        string program = Path.Combine(AppContext.BaseDirectory, name + ".dll");
        string tests = Path.ChangeExtension(typeof(SnippetProgram).Assembly.Location, null);
        try
        {
            var emitted = Compile(page, name).Emit(program);
            Assert.True(emitted.Success, string.Join('\n', emitted.Diagnostics));
            string[] arguments =
            [
                "exec",
                "--runtimeconfig",
                tests + ".runtimeconfig.json",
                "--depsfile",
                tests + ".deps.json",
                program,
            ];
            using var process = Process.Start(
                new ProcessStartInfo("dotnet", arguments)
                {
                    WorkingDirectory = folder,
                    RedirectStandardOutput = true,
                    RedirectStandardError = true,
                }
            );
            var error = process.StandardError.ReadToEndAsync();
            var output = process.StandardOutput.ReadToEndAsync();
            if (!process.WaitForExit(TimeSpan.FromMinutes(5)))
            {
                process.Kill();
                Assert.Fail("The program did not end.");
            }

            Assert.True(process.ExitCode == 0, error.Result);
            return output.Result;
        }
        finally
        {
            File.Delete(program);
        }
    }

    public static CSharpCompilation Compile(ManualPage page, string name)
    {
        // A later block may bring its own namespaces, which C# wants at the top.
        var lines = page
            .Blocks.Where(block => block.Language == "csharp")
            .SelectMany(block => block.Code.Split('\n'))
            .OrderBy(line => !Regex.IsMatch(line, "^using [A-Z]"));
        return CSharpCompilation.Create(
            name,
            [CSharpSyntaxTree.ParseText(string.Join('\n', lines)), CSharpSyntaxTree.ParseText(ImplicitUsings)],
            ((string)AppContext.GetData("TRUSTED_PLATFORM_ASSEMBLIES"))
                .Split(Path.PathSeparator)
                .Where(path => !path.Contains(".Tests.dll", StringComparison.Ordinal))
                .Select(path => MetadataReference.CreateFromFile(path))
        );
    }
}
