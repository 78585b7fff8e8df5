using System.Text.RegularExpressions;

namespace MLNet.KScc.Profiles;

/// <summary>
/// Shortens the wording of survey questions without changing their sense. Its word lists are mostly English.
/// </summary>
internal static partial class Phrases
{
    /// <summary>
    /// Whether a text has a word such as "never" or "dislike", without which it would say the opposite.
    /// </summary>
    public static bool IsNegated(string text) => Negation().IsMatch(text);

    /// <summary>Whether an answer makes sense without its question, as "agree" does and "a lot" does not.</summary>
    public static bool NamesItsScale(string answer) => ScaleName().IsMatch(answer);

    public static bool IsNoneOrOther(string item) => NoneOrOther().IsMatch(item);

    /// <summary>
    /// Shortens a text to a display width of about <paramref name="room"/>. Asides, such as examples in brackets, are
    /// removed first. If a question is still too long, its middle is cut, since the topic is usually at the end. No cut
    /// may remove a negation, or make the text look like one of its <paramref name="rivals"/>, the texts that it must
    /// be told apart from.
    /// </summary>
    public static string Abridged(string text, string[] rivals, int room)
    {
        static string Plain(string text) => Aside().Replace(text, "");
        string[] others = [.. rivals.Where(other => other != text).Select(Plain)];
        string plain = Plain(text);
        if (others.Contains(plain) || plain == "")
        {
            // The asides are all that tells this text from another, so they stay.
            plain = text;
            others = [.. rivals.Where(other => other != text)];
        }
        if (ShortNames.Width(plain) <= room)
            return plain;
        int negations = Negation().Count(plain);
        string?[] cuts =
        [
            negations > 0 ? StartAnd(plain, Negation().Match(plain).Index - 1, room, others) : null,
            plain[^1] == '?' ? StartAnd(plain, plain.Length - (room / 2) + ShortNames.Gap.Length, room, []) : null,
            new ShortNames([.. others, plain], room)[plain],
        ];
        return cuts.FirstOrDefault(cut =>
            cut is not null
            && Negation().Count(cut) == negations
            && !others.Any(other => ShortNames.Matches(cut, other))
        ) ?? plain;
    }

    /// <summary>
    /// Shortens a text to two pieces, each about half of <paramref name="room"/> wide: its start, and the words after
    /// the index <paramref name="from"/>. The start keeps whatever distinguishes it from the <paramref name="others"/>.
    /// Returns null if the two pieces would overlap.
    /// </summary>
    private static string? StartAnd(string text, int from, int room, string[] others)
    {
        int start = text.IndexOf(' ', Math.Clamp(from, 0, text.Length));
        if (start <= room / 2)
            return null;
        string[] starts = [.. others.Append(text).Select(one => one[..Math.Min(start, one.Length)])];
        string head = new ShortNames(starts, (room / 2) + ShortNames.Gap.Length)[starts[^1]];
        int end =
            start + (room / 2) >= text.Length
                ? text.Length
                : Math.Max(start, text.LastIndexOf(' ', start + (room / 2)));
        return head + text[start..end] + (end < text.Length ? ShortNames.Gap : "");
    }

    [GeneratedRegex(
        @"\b(not|never|no longer|cannot|\w+n['’]t|dislik\w+|hate\w*|least|worst|avoid\w*|against|oppose\w*|stop\w*|without|reject\w*|refuse\w*|nicht|nie|nunca|jamais|pas|não)\b",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex Negation();

    [GeneratedRegex(
        "agree|neutral|true|false|important|satisf|likely|favou?r|interest|useful|acuerdo|accord|stimme|trifft|cordo|同意|认同|满意|重要",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex ScaleName();

    /// <summary>An example in brackets, or a phrase that only softens a question.</summary>
    [GeneratedRegex(
        @" \((e\.g\.|i\.e\.|for example|such as|like |or )[^()]*\)|, if (at all|any|ever),|^(In your opinion|In general|Generally speaking|Overall), |(?<=^Which) of (the following|these)"
    )]
    private static partial Regex Aside();

    [GeneratedRegex(
        @"^(none( of .*)?|other( \(.*)?|not applicable.*)$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex NoneOrOther();
}
