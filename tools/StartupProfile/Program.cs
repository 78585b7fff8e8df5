// Runs the tool on the bundled examples, and lists the generic methods that it needed. The ahead-of-time compiler
// cannot find most of them by itself, such as LINQ's over our structs, so every run would compile them again.
using System.Reflection;
using StartupProfile;

if (args is not [var toolPath, var examples, var profile])
{
    Console.Error.WriteLine("Usage: StartupProfile TOOL.dll EXAMPLES_FOLDER PROFILE.mibc");
    return 2;
}

using var compiled = new CompiledMethods();
var tool = Assembly.LoadFrom(toolPath);
var scratch = Directory.CreateTempSubdirectory();
try
{
    string Output(string file) => Path.Combine(scratch.FullName, file);
    foreach (string name in new[] { "customers.csv", "holiday-survey.csv", "library-survey.csv" })
    {
        string example = Path.Combine(examples, name);
        string[][] commands =
        [
            ["fit", example, "--auto", "--report", Output("report.html"), "--out", Output("rows.xlsx")],
            ["fit", example, "--model", Output("model.zip"), "--out", Output("rows.csv")],
            ["predict", Output("model.zip"), example, "--out", Output("rows.sav")],
            ["fit", Output("rows.sav"), "--auto", "--json"],
            ["fit", Output("rows.xlsx"), "--criterion", "bic"],
        ];
        foreach (string[] command in commands)
        {
            // The build shows what is on standard error, so the tool's routine warnings go there only if it fails.
            using var messages = new StringWriter();
            var error = Console.Error;
            Console.SetError(messages);
            object? exitCode = tool.EntryPoint!.Invoke(null, [command]);
            Console.SetError(error);
            if (exitCode is not 0)
            {
                Console.Error.Write(messages);
                Console.Error.WriteLine($"error: kscc {string.Join(' ', command)} failed.");
                return 1;
            }
        }
    }
}
finally
{
    scratch.Delete(recursive: true);
}

// Sorted, so that the profile does not depend on which thread came first.
var methods = compiled
    .Finish()
    .Where(method => method.IsGenericMethod || method.DeclaringType is { IsGenericType: true })
    .Where(method => !method.ContainsGenericParameters)
    .OrderBy(method => $"{method.DeclaringType} {method}", StringComparer.Ordinal);
ProfileFile.Write(profile, tool.GetName().Name!, methods);
return 0;
