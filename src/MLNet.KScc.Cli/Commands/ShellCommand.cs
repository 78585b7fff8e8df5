using System.CommandLine;
using System.CommandLine.Parsing;

namespace MLNet.KScc.Cli;

/// <summary>The command line that repeats a run, fit to be passed on.</summary>
internal static class ShellCommand
{
    public static string Of(ParseResult line, string file, params string[] leftOut)
    {
        var flags = line
            .CommandResult.Children.OfType<OptionResult>()
            .Where(given => !given.Implicit && !leftOut.Contains(given.Option.Name))
            .SelectMany(given =>
                given.Tokens.Count == 0
                    ? [given.Option.Name]
                    : given.Tokens.Select(token => $"{given.Option.Name} {Quoted(token.Value)}")
            );
        return string.Join(' ', ["kscc", line.CommandResult.Command.Name, Quoted(file), .. flags]);
    }

    /// <summary>A word as a shell must be given it.</summary>
    public static string Quoted(string word) =>
        word.Length > 0 && word.All(c => char.IsLetterOrDigit(c) || ".,_-+=/".Contains(c))
            ? word
            : $"'{word.Replace("'", "'\\''")}'";
}
