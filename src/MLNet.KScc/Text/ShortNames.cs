namespace MLNet.KScc;

/// <summary>
/// Shortens texts that are shown side by side, such as a table's column names, so that each keeps the part in which it
/// differs from the others. A fork is the index at which a text first differs from another. Words are never cut in the
/// middle, so a result may be somewhat longer than the requested length.
/// </summary>
internal sealed class ShortNames(IEnumerable<string> texts, int length)
{
    public const string Gap = "...";

    private readonly string[] _all = [.. texts.Select(OneLine).Distinct()];

    public string this[string text]
    {
        get
        {
            text = OneLine(text);
            if (Width(text) <= length)
                return text;

            // Start by showing the fork that lies furthest into the text. As long as the shortened text also matches
            // some other text, show the fork with that other text too.
            string[] others = Array.FindAll(_all, other => other != text);
            SortedSet<int> forks = [others.Select(other => Fork(text, other)).DefaultIfEmpty().Max()];
            while (true)
            {
                string shortened = Cut(text, forks);
                if (Array.Find(others, other => Matches(shortened, other)) is not { } rival)
                    return shortened;
                if (!forks.Add(Fork(text, rival)))
                    return text;
            }
        }
    }

    /// <summary>The text with each run of white space as one space.</summary>
    public static string OneLine(string text) =>
        string.Join(' ', text.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries));

    /// <summary>
    /// Formats a question's wording so that an answer can follow it, as in "Tea: yes". A colon is added unless the
    /// wording ends in a question mark.
    /// </summary>
    public static string Lead(string item) =>
        OneLine(item) switch
        {
            [.., '?' or '？'] and var question => question,
            [.., '.', '.'] and var cut => $"{cut}:",
            var text => $"{text.TrimEnd('.', '。', ':', '：')}:",
        };

    /// <summary>How many columns of a terminal a text takes.</summary>
    public static int Width(string text) => text.Length + text.Count(IsWide);

    /// <summary>
    /// Whether a text may be cut at an index, because that lies between two words: after a space or a mark such as _,
    /// or beside a Chinese, Japanese or Korean character.
    /// </summary>
    public static bool MayBreak(string text, int at) =>
        at == 0
        || at == text.Length
        || (
            text[at] != ' '
            && !char.IsLowSurrogate(text[at])
            && (
                text[at - 1] is ' ' or '_' or '/'
                || (text[at - 1] == '.' && char.IsLetter(text[at]) && !text.Contains(' '))
                || text[at] == '['
                || IsWide(text[at - 1])
                || IsWide(text[at])
            )
        );

    /// <summary>Whether a text fits a pattern in which each <paramref name="gap"/> stands for any text.</summary>
    public static bool Matches(string pattern, ReadOnlySpan<char> text, string gap = Gap)
    {
        string[] parts = pattern.Split(gap);
        if (parts.Length == 1 || !text.StartsWith(parts[0]))
            return text.SequenceEqual(pattern);
        text = text[parts[0].Length..];
        foreach (string part in parts.AsSpan(1..^1))
        {
            if (text.IndexOf(part) is not (>= 0 and int at))
                return false;
            text = text[(at + part.Length)..];
        }

        return text.EndsWith(parts[^1]);
    }

    private static int Fork(string text, string other) => text.AsSpan().CommonPrefixLength(other);

    /// <summary>Chinese, Japanese and Korean letters, which take two columns and need no space between words.</summary>
    private static bool IsWide(char c) =>
        c is (>= '\u2e80' and <= '\ud7a3') or (>= '\uf900' and <= '\ufaff') or (>= '\uff00' and <= '\uff60');

    /// <summary>The nearest index at which a text may be broken, going from an index by a step of 1 or -1.</summary>
    private static int Break(string text, int at, int step)
    {
        at = Math.Clamp(at, 0, text.Length);
        while (!MayBreak(text, at))
            at += step;
        return at;
    }

    /// <summary>
    /// The index at which to end a piece of the text: the last word break up to <paramref name="wanted"/>, but not
    /// before <paramref name="least"/>. If little text would remain, the piece runs to the end.
    /// </summary>
    private static int End(string text, int wanted, int least) =>
        wanted + Gap.Length >= text.Length ? text.Length : Math.Max(Break(text, wanted, -1), Break(text, least, 1));

    /// <summary>
    /// The index at which to start the piece of text that shows a fork. That is a nearby opening bracket, as in
    /// <c>Drinks [tea]</c>, or else the start of a word shortly before the fork.
    /// </summary>
    private static int Start(string text, int fork, int width)
    {
        int latest = Math.Min(fork, text.Length - 1);
        int earliest = Math.Max(0, Math.Min(fork - (width / 3), text.Length - width));
        return text.LastIndexOf('[', latest, Math.Min(latest, width * 2 / 3)) is >= 0 and int bracket
            ? bracket
            : Math.Min(Break(text, earliest, 1), Break(text, latest, -1));
    }

    private string Cut(string text, SortedSet<int> forks)
    {
        // Keep the text's start, in whatever room the last fork leaves, and then the words around each fork.
        int room = (length - Gap.Length) * text.Length / Width(text),
            wide = room * 2 / 3;
        int end = End(text, room, least: 1);
        if (forks.Max + Math.Min(8, room / 4) >= end)
            end = End(text, room - Math.Min(wide, text.Length - Start(text, forks.Max, wide)), least: 1);
        string shown = text[..end];
        foreach (int fork in forks.Where(fork => fork >= end))
        {
            int width = fork == forks.Max ? wide : wide / 2;
            int start = Math.Max(end, Start(text, fork, width));
            int stop = End(text, start + width, least: fork + 1);
            shown = start > end + Gap.Length + 1
                ? shown.TrimEnd('.') + Gap + (text[start - 1] == ' ' ? " " : "") + text[start..stop]
                : shown + text[end..stop];
            end = stop;
        }

        return end < text.Length ? shown.TrimEnd('.', ' ', ',') + Gap : shown;
    }
}
