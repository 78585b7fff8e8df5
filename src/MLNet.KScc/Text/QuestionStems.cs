using System.Text.RegularExpressions;

namespace MLNet.KScc;

/// <summary>
/// Splits the names of survey columns into a stem, which is the question that neighbouring columns share, and each
/// column's own item. For example, "How often do you drink - Tea" has the stem "How often do you drink" and the item
/// "Tea".
/// </summary>
internal static partial class QuestionStems
{
    /// <summary>
    /// The minimum width of a stem, in characters. A shorter shared start is probably a code or a prefix, not a
    /// question.
    /// </summary>
    private const int MinStemWidth = 12;

    /// <summary>
    /// The separators ("joints") that survey platforms put between a stem and an item. The second list is tried only if
    /// the first gives no split, because its separators also occur inside stems and items.
    /// </summary>
    private static readonly string[][] Joints =
    [
        [" - ", " – ", " — ", "? ", "？", " (choice="],
        [": ", "：", ". ", "。", "... ", "… ", " / ", ") "],
    ];

    /// <param name="names">The columns' names, in the file's order.</param>
    /// <param name="stated">
    /// Gives the stem of the column at an index, if the file declares one, and otherwise null.
    /// </param>
    public static KSccQuestion[] Split(IReadOnlyList<string> names, Func<int, string?> stated)
    {
        string[] lines = [.. names.Select(ShortNames.OneLine)];
        var questions = new KSccQuestion[lines.Length];
        for (int j = 0; j < lines.Length; j++)
        {
            string name = lines[j];
            string[] neighbours = [j > 0 ? lines[j - 1] : "", j + 1 < lines.Length ? lines[j + 1] : ""];
            var found = Numbered(name, neighbours, j > 0 ? questions[j - 1].Stem : null)
                ?? Bracketed(name, neighbours)
                ?? Shared(name, neighbours);
            if (stated(j) is { } stem && stem != name)
                found = new(
                    stem,
                    name.StartsWith(stem + " [", StringComparison.Ordinal)
                        ? Inside(name, stem.Length + 1)
                        : found?.Item ?? name
                );
            questions[j] = new(names[j]) { Stem = found?.Stem, Item = found?.Item ?? name };
        }

        return questions;
    }

    /// <summary>
    /// Removes instructions such as "Select all that apply" from a stem, since they say nothing about the topic.
    /// </summary>
    public static string WithoutInstructions(string stem) =>
        Instruction().Replace(stem, "").Trim() is [_, ..] rest ? rest : stem;

    /// <summary>
    /// Extracts the item from a name such as <c>Drinks [Tea]</c>: the text after the bracket at
    /// <paramref name="opening"/>, without the last closing bracket. <c>[Tea] [Hot]</c> becomes <c>Tea: Hot</c>.
    /// </summary>
    public static string Inside(string name, int opening) =>
        name.LastIndexOf(']') is var closing && closing > opening
            ? (name[(opening + 1)..closing] + name[(closing + 1)..]).Replace("] [", ": ").Replace("][", ": ")
            : name;

    /// <summary>
    /// Splits the names from the Chinese survey platform Wenjuanxing, which writes <c>7、stem—item</c> for a grid's
    /// first column, and <c>7、item</c> for the rest.
    /// </summary>
    private static Parts? Numbered(string name, string[] neighbours, string? stemBefore)
    {
        string number = name[..(name.IndexOf('、') + 1)];
        if (number.Length < 2 || number.AsSpan(..^1).ContainsAnyExceptInRange('0', '9'))
            return null;
        bool HasNumber(string other) => other.StartsWith(number, StringComparison.Ordinal);
        int dash = name.IndexOf('—');
        bool repeatsStem = name.StartsWith(stemBefore + "—", StringComparison.Ordinal);
        return dash > 0 && dash + 1 < name.Length && (HasNumber(neighbours[1]) || repeatsStem)
                ? new(name[..dash], name[(dash + 1)..])
            : HasNumber(neighbours[0]) && stemBefore is not null ? new(stemBefore, name[number.Length..])
            : null;
    }

    private static Parts? Bracketed(string name, string[] neighbours)
    {
        int opening = name.IndexOf('[');
        if (opening < 1 || name[^1] != ']' || opening + 2 >= name.Length)
            return null;
        string stem = name[..opening].TrimEnd();
        return
            stem is [.., '?' or '.' or ':' or '？' or '：']
            || neighbours.Any(other => other.AsSpan().StartsWith(name.AsSpan(0, opening + 1)))
            ? new(stem, Inside(name, opening))
            : null;
    }

    /// <summary>
    /// Splits a name after the longest start that it shares with a neighbour and that ends in one of the
    /// <see cref="Joints"/>.
    /// </summary>
    private static Parts? Shared(string name, string[] neighbours)
    {
        int common = Math.Max(
            name.AsSpan().CommonPrefixLength(neighbours[0]),
            name.AsSpan().CommonPrefixLength(neighbours[1])
        );
        if (ShortNames.Width(name[..common]) < MinStemWidth)
            return null;
        foreach (string[] rank in Joints)
        {
            int end = rank.Max(joint => AfterLast(name[..common], joint));
            string stem = Trailing().Replace(name[..end], ""),
                item = name[end..].Replace("Selected Choice ", "").Trim();

            // A shared sentence after the question mark, such as an instruction, belongs to the stem too.
            if (stem.EndsWith('?') && AfterLast(name[..common], ". ") is var stop && stop > end)
            {
                stem = name[..(stop - 1)];
                item = name[stop..];
            }

            if (ShortNames.Width(stem) >= MinStemWidth && item != "")
                return new(stem, name.AsSpan(0, end).EndsWith("=") ? item.TrimEnd(')') : item);
        }

        return null;
    }

    /// <summary>
    /// The index just after the last occurrence of a joint in a text, or 0 if there is none. Occurrences inside
    /// parentheses, and the full stop of an abbreviation, are skipped.
    /// </summary>
    private static int AfterLast(string text, string joint)
    {
        for (int at = text.Length; (at = text.AsSpan(0, at).LastIndexOf(joint)) > 0;)
        {
            var before = text.AsSpan(0, at + (joint[0] == ')' ? 1 : 0));
            var word = before[(before.LastIndexOf(' ') + 1)..];
            bool isAbbreviation =
                joint == ". "
                && (
                    word.Contains('.')
                    || word is "vs" or "etc"
                    || (word.Length is > 0 and <= 4 && char.IsUpper(word[0]))
                );
            if (before.Count('(') <= before.Count(')') && !isAbbreviation)
                return at + joint.Length;
        }

        return 0;
    }

    [GeneratedRegex(@"( - Selected Choice)?( \(choice=|[\s\-–—/]*)$")]
    private static partial Regex Trailing();

    [GeneratedRegex(
        @"(?<=[?.:])\s*\(?(please )?(select|check|choose|tick|mark|pick) (all|up to|one|only|as many)\b[^.?]*[.)]*|\s*\((please )?(select|check|choose|tick|mark) [^)]*\)",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex Instruction();

    private sealed record Parts(string Stem, string Item);
}
