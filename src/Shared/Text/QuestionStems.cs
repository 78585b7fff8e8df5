using System.Text.RegularExpressions;

namespace MLNet.KScc;

/// <summary>Parts the names of neighbouring columns into the question that they share and each one's own item.</summary>
internal static partial class QuestionStems
{
    /// <summary>A shared start that is narrower than this is a code or a prefix, and no question.</summary>
    private const int LeastStem = 12;

    /// <summary>What platforms put between a stem and an item. A joint of the second rank may also be inside either.</summary>
    private static readonly string[][] Joints =
    [
        [" - ", " – ", " — ", "? ", "？", " (choice="],
        [": ", "：", ". ", "。", "... ", "… ", " / ", ") "],
    ];

    /// <param name="names">The columns' names, in the file's order.</param>
    /// <param name="stated">The stem of a column, if its file says what that is.</param>
    public static (string? Stem, string Item)[] Split(IReadOnlyList<string> names, Func<int, string?> stated)
    {
        string[] lines = [.. names.Select(ShortNames.OneLine)];
        var parts = new (string? Stem, string Item)[lines.Length];
        for (int j = 0; j < lines.Length; j++)
        {
            string name = lines[j];
            string[] neighbours = [.. lines[Math.Max(0, j - 1)..j], .. lines[(j + 1)..Math.Min(lines.Length, j + 2)]];
            var found = Numbered(lines, parts, j) ?? Bracketed(name, neighbours) ?? Shared(name, neighbours);
            parts[j] =
                stated(j) is not { } stem || stem == name ? found ?? (null, name)
                : name.StartsWith(stem + " [", StringComparison.Ordinal) ? (stem, Inside(name, stem.Length + 1))
                : (stem, found?.Item ?? name);
        }

        return parts;
    }

    /// <summary>A stem without sentences such as "Select all that apply", which say nothing of the topic.</summary>
    public static string WithoutInstructions(string stem) =>
        Instruction().Replace(stem, "").Trim() is [_, ..] rest ? rest : stem;

    /// <summary>The text between the bracket at an index and the last one, with what follows that.</summary>
    public static string Inside(string name, int opening) =>
        name.LastIndexOf(']') is var closing && closing > opening
            ? (name[(opening + 1)..closing] + name[(closing + 1)..]).Replace("] [", ": ").Replace("][", ": ")
            : name;

    /// <summary>Wenjuanxing writes <c>7、stem—item</c> for a grid's first column, and <c>7、item</c> for the rest.</summary>
    private static (string? Stem, string Item)? Numbered(string[] lines, (string? Stem, string Item)[] before, int j)
    {
        if (Number().Match(lines[j]) is not { Success: true, Value: var number })
            return null;
        bool HasNumber(int other) => lines.ElementAtOrDefault(other)?.StartsWith(number, StringComparison.Ordinal) == true;
        int dash = lines[j].IndexOf('—');
        return dash > 0 && dash + 1 < lines[j].Length && HasNumber(j + 1)
                ? (lines[j][..dash], lines[j][(dash + 1)..])
            : HasNumber(j - 1) && before[j - 1].Stem is { } stem
                ? (stem, lines[j][(lines[j].StartsWith(stem + "—", StringComparison.Ordinal) ? stem.Length + 1 : number.Length)..])
            : null;
    }

    private static (string? Stem, string Item)? Bracketed(string name, string[] neighbours)
    {
        int opening = name.IndexOf('[');
        if (opening < 1 || name[^1] != ']' || opening + 2 >= name.Length)
            return null;
        string stem = name[..opening].TrimEnd();
        return stem.Count(' '.Equals) > 2 || neighbours.Any(other => other.AsSpan().StartsWith(name.AsSpan(0, opening + 1)))
            ? (stem, Inside(name, opening))
            : null;
    }

    /// <summary>The longest start that a name has in common with a neighbour and that ends in a joint.</summary>
    private static (string? Stem, string Item)? Shared(string name, string[] neighbours)
    {
        int common = neighbours.Select(other => name.AsSpan().CommonPrefixLength(other)).DefaultIfEmpty().Max();
        if (ShortNames.Width(name[..common]) < LeastStem)
            return null;
        foreach (string[] rank in Joints)
        {
            int end = rank.Max(joint =>
                name.AsSpan(0, common).LastIndexOf(joint) is >= 0 and int at ? at + joint.Length : 0
            );
            string stem = Trailing().Replace(name[..end], ""),
                item = name[end..].Replace("Selected Choice ", "").Trim();

            // What follows a question mark may be one more shared sentence, such as an instruction.
            if (name.AsSpan(end, common - end).LastIndexOf(". ") is >= 0 and int stop && stem.EndsWith('?'))
                (stem, item) = (name[..(end + stop + 1)], name[(end + stop + 2)..]);
            if (ShortNames.Width(stem) >= LeastStem && item != "")
                return (stem, name.AsSpan(0, end).EndsWith("=") ? item.TrimEnd(')') : item);
        }

        return null;
    }

    [GeneratedRegex(@"^\d+、")]
    private static partial Regex Number();

    [GeneratedRegex(@"( - Selected Choice)?( \(choice=|[\s\-–—/]*)$")]
    private static partial Regex Trailing();

    [GeneratedRegex(
        @"(?<=[?.:])\s*\(?(please )?(select|check|choose|tick|mark|pick) (all|up to|one|only|as many)\b[^.?]*[.)]*|\s*\((please )?(select|check|choose|tick|mark) [^)]*\)",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex Instruction();
}
