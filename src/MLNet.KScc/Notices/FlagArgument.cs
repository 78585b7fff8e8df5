using System.Text.RegularExpressions;

namespace MLNet.KScc;

/// <summary>
/// One flag on a command line, and its value unless it is a switch. This type also owns the quoting of what we print
/// for users to paste. A command may be printed on one machine and pasted on another, so every value is spelled in a
/// way that POSIX shells and PowerShell 7.3 or later read alike.
/// </summary>
internal sealed partial record FlagArgument(string Flag, string? Value = null)
{
    /// <summary>
    /// The characters that end a string in single quotes. PowerShell counts the typographic apostrophes too.
    /// </summary>
    private const string Apostrophes = "'\u2018\u2019\u201a\u201b";

    /// <summary>A file's path as an argument of a command.</summary>
    public static string QuotePath(string path)
    {
        // A relative path that starts with a dash would be taken for a flag. A lone dash is standard input.
        if (AsOneString(path is ['-', _, ..] ? "./" + path : path) is { } word)
            return word;

        // A path that starts with a backslash is a Windows path, so only PowerShell needs to read it. PowerShell
        // escapes an apostrophe by doubling it.
        if (path[0] == '\\')
            return $"'{ApostropheRun().Replace(path, "$0$0")}'";

        // InPieces needs an unquoted character before its result. Use the path's first character if it is a letter or a
        // slash, and otherwise put "./" in front.
        bool mayStartBare = char.IsAsciiLetter(path[0]) || path[0] == '/';
        return mayStartBare ? path[0] + InPieces(path[1..]) : "./" + InPieces(path);
    }

    /// <summary>The flag and its value as they are typed.</summary>
    public override string ToString()
    {
        if (Value is null)
            return Flag;
        return AsOneString(Value) is { } word ? $"{Flag} {word}" : $"{Flag}={InPieces(Value)}";
    }

    /// <summary>
    /// The text without quotes or in one pair of quotes. Null if no such form means the same in POSIX shells and in
    /// PowerShell.
    /// </summary>
    private static string? AsOneString(string text)
    {
        if (NeedsNoQuotes().IsMatch(text))
            return text;

        // PowerShell takes this word as an order to stop parsing, even in quotes.
        if (text == "--%")
            return null;
        if (!ApostropheRun().IsMatch(text))
            return $"'{text}'";
        return SpecialInDoubleQuotes().IsMatch(text) ? null : $"\"{text}\"";
    }

    /// <summary>
    /// Quotes a text in pieces: its apostrophes in double quotes, and all else in single quotes. PowerShell joins such
    /// pieces into one argument only if the argument starts outside quotes, so the caller must put unquoted text in
    /// front.
    /// </summary>
    private static string InPieces(string text) => $"'{ApostropheRun().Replace(text, "'\"$0\"'")}'";

    [GeneratedRegex($"[{Apostrophes}]+")]
    private static partial Regex ApostropheRun();

    /// <summary>
    /// Matches the texts that need no quotes: plain words with single commas between them, a negative whole number, or
    /// a lone dash. The limits come from PowerShell, which reads a comma as an operator that needs a word on each side,
    /// and reads other words that start with a dash as parameters.
    /// </summary>
    [GeneratedRegex(@"\A(-[0-9]*|(?!-)[\p{L}\p{Nd}._+=/-]+(,(?!-)[\p{L}\p{Nd}._+=/-]+)*)\z")]
    private static partial Regex NeedsNoQuotes();

    /// <summary>
    /// What either shell interprets between double quotes: expansions, the quotes themselves (in PowerShell also the
    /// typographic ones), and in bash a backslash that escapes something or an exclamation mark that recalls history.
    /// </summary>
    [GeneratedRegex(@"[$`""\u201c\u201d\u201e]|\\([\\\n]|\z)|!(?![ =])")]
    private static partial Regex SpecialInDoubleQuotes();
}
