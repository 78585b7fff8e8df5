using System.Text.RegularExpressions;

namespace MLNet.KScc.Tests;

/// <summary>A Markdown page of the manual, by its path from the repository's root.</summary>
internal sealed partial record ManualPage(string Path)
{
    /// <summary>The README and every page under docs.</summary>
    public static ManualPage[] All { get; } =
    [
        new("README.md"),
        .. Directory
            .GetFiles(System.IO.Path.Combine(Datasets.Root, "docs"), "*.md", SearchOption.AllDirectories)
            .Order(StringComparer.Ordinal)
            .Select(At),
    ];

    public string FullPath => System.IO.Path.Combine(Datasets.Root, Path);

    public string Text => File.ReadAllText(FullPath).ReplaceLineEndings("\n");

    public (string Language, string Code)[] Blocks =>
        [.. Block().Matches(Text).Select(block => (block.Groups[1].Value, block.Groups[2].Value))];

    /// <summary>The targets of its links and pictures, as they are written.</summary>
    public IEnumerable<string> Links => Link().Matches(Prose).Select(link => link.Groups[1].Value);

    /// <summary>The names by which GitHub lets a link point to each heading.</summary>
    public IEnumerable<string> Anchors =>
        from heading in Heading().Matches(Prose)
        let kept = heading.Groups[1].Value.Where(letter => char.IsLetterOrDigit(letter) || letter is ' ' or '-' or '_')
        select string.Concat(kept).ToLowerInvariant().Replace(' ', '-');

    public int Words => Text.Split((char[])null, StringSplitOptions.RemoveEmptyEntries).Length;

    private string Prose => Block().Replace(Text, "");

    public static ManualPage At(string fullPath) =>
        new(System.IO.Path.GetRelativePath(Datasets.Root, fullPath).Replace('\\', '/'));

    /// <summary>A command's words, as a POSIX shell reads their quotes.</summary>
    public static string[] WordsOf(string command) =>
        [.. Word().Matches(command).Select(word => string.Concat(word.Groups["part"].Captures))];

    /// <summary>The full path of the file or folder that one of its links points to.</summary>
    public string Resolve(string link) =>
        link.Split('#')[0] is { Length: > 0 } file
            ? System.IO.Path.GetFullPath(file, System.IO.Path.GetDirectoryName(FullPath))
            : FullPath;

    [GeneratedRegex("^```(\\w*)\n(.*?)^```", RegexOptions.Singleline | RegexOptions.Multiline)]
    private static partial Regex Block();

    [GeneratedRegex(@"\]\(([^)\s]+)\)")]
    private static partial Regex Link();

    [GeneratedRegex("^#+ (.*)$", RegexOptions.Multiline)]
    private static partial Regex Heading();

    [GeneratedRegex("""(?:'(?<part>[^']*)'|"(?<part>[^"]*)"|\\(?<part>.)|(?<part>[^\s'"\\]))+""")]
    private static partial Regex Word();
}
