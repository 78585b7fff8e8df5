namespace MLNet.KScc;

/// <summary>
/// Shortens texts that stand side by side, such as a table's column names, so that each keeps the part in which it
/// differs from the others.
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
            if (text.Length <= length)
                return text;

            // A fork is the index at which this text first differs from another. Show the latest fork, and add others
            // while the shortened text still matches a rival.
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

    /// <summary>Moves an index back by one if it would cut a surrogate pair in two.</summary>
    private static int Whole(string text, int at) => at < text.Length && char.IsLowSurrogate(text[at]) ? at - 1 : at;

    /// <summary>
    /// Where to end a piece that should stop at <paramref name="at"/>: at a space just before, if there is one, or at
    /// the text's end if the rest is no longer than the gap's dots.
    /// </summary>
    private static int End(string text, int at) =>
        at + Gap.Length >= text.Length ? text.Length
        : text.LastIndexOf(' ', at, Math.Min(at, 5)) is >= 0 and int space ? space
        : Whole(text, at);

    /// <summary>
    /// Where to start the piece that shows a fork: at the bracket of an option such as <c>[tea]</c>, or else at a word
    /// shortly before the fork.
    /// </summary>
    private static int Start(string text, int fork, int width)
    {
        int latest = Math.Min(fork, text.Length - 1);
        int earliest = Math.Max(0, Math.Min(fork - (width / 3), text.Length - width));
        return text.LastIndexOf('[', latest, Math.Min(latest, width * 2 / 3)) is >= 0 and int bracket ? bracket
            : text.IndexOf(' ', earliest, latest - earliest) is >= 0 and int space ? space + 1
            : Whole(text, earliest);
    }

    private string Cut(string text, SortedSet<int> forks)
    {
        int room = length - Gap.Length;
        if (forks.Max < room - Math.Min(8, room / 4))
            return text[..Whole(text, room)].TrimEnd('.', ' ') + Gap;

        // Keep the text's start, in whatever room the last fork leaves, and then the words around each fork.
        int wide = room * 2 / 3;
        int end = End(text, room - Math.Min(wide, text.Length - Start(text, forks.Max, wide)));
        string shown = text[..end];
        foreach (int fork in forks)
        {
            if (fork + 1 < end)
                continue;
            int width = fork == forks.Max ? wide : wide / 2;
            int start = Math.Max(end, Start(text, fork, width));
            int stop = Math.Max(
                End(text, start + width),
                Whole(text, Math.Min(text.Length, Math.Max(start, fork + 2)))
            );
            (shown, end) = (
                (start > end + Gap.Length ? shown.TrimEnd('.') + Gap + text[start..stop] : shown + text[end..stop]),
                stop
            );
        }

        return end < text.Length ? shown.TrimEnd('.', ' ') + Gap : shown;
    }
}
