namespace MLNet.KScc.Profiles;

/// <summary>
/// Shortens texts of one kind, such as the questions of a survey, so that each keeps its subject. A shortened text is
/// one or two runs of its words. The subject is taken to lie in the long words that few of the other texts have, which
/// works in any language.
/// </summary>
internal sealed class Abridger
{
    /// <summary>In less room than this a text keeps only its subject, and not its opening words.</summary>
    public const int ReadableRoom = 38;

    /// <summary>
    /// A word with fewer letters is taken for one like "the" or "of", unless it is a name or a number.
    /// </summary>
    private const int MinContentLetters = 4;

    /// <summary>The opening words say what is asked ("How often do you"), so this many count even if common.</summary>
    private const int OpeningWords = 5;

    /// <summary>
    /// A word of this many letters that no other text has is worth 1, and a longer one up to twice that.
    /// </summary>
    private const double UsualLetters = 6;

    /// <summary>The worth of a word that carries the sense.</summary>
    private const double KeyWorth = 10;

    /// <summary>The worth of a word like "the" or "of". No piece of a shortened text ends in one.</summary>
    private const double FillerWorth = 0.02;

    /// <summary>Only this many of the best cuts are compared with all other texts, which bounds the time.</summary>
    private const int MaxCutsTried = 30;

    /// <summary>Each text without its asides, unless those are all that tells it from another.</summary>
    private readonly Dictionary<string, string> _plain = [];

    /// <summary>For each word, the number of texts that have it.</summary>
    private readonly Dictionary<string, int> _textsWith = new(StringComparer.OrdinalIgnoreCase);

    private readonly Dictionary<(string Text, int Room), string> _done = [];

    public Abridger(IEnumerable<string> texts)
    {
        foreach (var alike in texts.Distinct().GroupBy(Phrases.WithoutAsides))
        {
            foreach (string text in alike)
                _plain[text] = alike.Count() == 1 ? alike.Key : text;
            foreach (string word in Words(alike.Key).Select(word => Letters(alike.Key[word])).Distinct())
                _textsWith[word] = _textsWith.GetValueOrDefault(word) + 1;
        }
    }

    /// <summary>
    /// A text without its asides, and cut to a width of <paramref name="room"/>. It gets more room if every cut
    /// would remove a negation, or would fit another of the texts as well.
    /// </summary>
    public string Within(string text, int room)
    {
        string plain = _plain.GetValueOrDefault(text, text);
        if (ShortNames.Width(plain) <= room)
            return plain;
        if (!_done.TryGetValue((plain, room), out string? cut))
            _done[(plain, room)] = cut = Cut(plain, room) ?? Within(text, room + (room / 4));
        return cut;
    }

    private static Range[] Words(string text)
    {
        int[] breaks = [.. Enumerable.Range(0, text.Length + 1).Where(at => ShortNames.MayBreak(text, at))];
        return [.. breaks.Zip(breaks.Skip(1), (start, end) => start..end)];
    }

    private static string Letters(string word) => string.Concat(word.Where(char.IsLetterOrDigit));

    private string? Cut(string text, int room)
    {
        string[] others = [.. _plain.Values.Where(other => other != text)];
        int negations = Phrases.Negations(text);
        bool KeepsSense(string cut) =>
            Phrases.Negations(cut) == negations && !others.Any(other => ShortNames.Matches(cut, other));

        // A question may open with a preamble, as in "Given the chance, would you...", which a cut may then skip.
        var words = Words(text);
        int comma = text[^1] == '?' ? text.IndexOf(", ", 0, text.Length / 2, StringComparison.Ordinal) : -1;
        int opening = Math.Max(0, Array.FindIndex(words, word => word.Start.Value > comma));
        bool isTight = room < ReadableRoom;
        double[] worths = Worths(text, words, opening, isTight, others);
        var starts = isTight ? Enumerable.Range(0, words.Length) : new[] { 0, opening }.Distinct();
        var cuts = starts.SelectMany(from => Cuts(text, words, worths, from, room));
        var best = cuts.OrderByDescending(cut => cut.Worth).Take(MaxCutsTried);
        if (best.Select(cut => cut.Text).FirstOrDefault(KeepsSense) is { } found)
            return found;

        // The text differs from several others in several places, and each of those has to be shown.
        string atForks = new ShortNames([.. others, text], room)[text];
        return KeepsSense(atForks) ? atForks : null;
    }

    /// <summary>
    /// Every way to keep some words from the word <paramref name="from"/> on, and as long a later run as then fits.
    /// </summary>
    private static IEnumerable<(string Text, double Worth)> Cuts(
        string text,
        Range[] words,
        double[] worths,
        int from,
        int room
    )
    {
        string Run(int first, int end)
        {
            string run = text[words[first].Start..words[end - 1].End];
            return end < words.Length ? run.TrimEnd(' ', ',', ';', ':', '.') + ShortNames.Gap : run;
        }

        for (int head = from + 1; head <= words.Length; head++)
        {
            string start = (from > 0 ? ShortNames.Gap : "") + Run(from, head);
            if (ShortNames.Width(start) > room)
                break;
            if (worths[head - 1] == FillerWorth && head < words.Length)
                continue;

            // An unbroken text is a little easier to read.
            double startWorth = worths[from..head].Sum();
            yield return (start, startWorth + 0.5);

            // A lone word says little, and three gaps are too many.
            if (head == from + 1 || (from > 0 && room < ReadableRoom))
                continue;
            for (int first = head + 1, end = first; first < words.Length; first++)
            {
                end = Math.Max(end, first);
                while (end < words.Length && ShortNames.Width($"{start} {Run(first, end + 1)}") <= room)
                    end++;
                int stop = end;
                while (stop > first && stop < words.Length && worths[stop - 1] == FillerWorth)
                    stop--;

                // The end of a question often has its topic, which is worth a word.
                double worth = startWorth + worths[first..stop].Sum() + (stop == words.Length ? 1 : 0);
                if (stop > first + 1)
                    yield return ($"{start} {Run(first, stop)}", worth);
            }
        }
    }

    /// <summary>How much each word of a text says about its subject.</summary>
    private double[] Worths(string text, Range[] words, int opening, bool isTight, string[] others)
    {
        int fork = others.Select(other => text.AsSpan().CommonPrefixLength(other)).DefaultIfEmpty().Max();
        Range[] keys = Phrases.KeyParts(text);
        double Worth(Range word, int place)
        {
            if (keys.Any(key => key.Start.Value < word.End.Value && word.Start.Value < key.End.Value))
                return KeyWorth;
            string letters = Letters(text[word]);
            bool isContent =
                letters.Length >= MinContentLetters
                || letters.Any(c => char.IsDigit(c) || (place > 0 && !char.IsLower(c)));
            double worth = FillerWorth;
            if (isContent)
            {
                double length = Math.Clamp(letters.Length / UsualLetters, 0.7, 2);
                worth += (place < opening ? 0.2 : 1) * length / _textsWith.GetValueOrDefault(letters, 1);
            }

            if (!isTight && place >= opening && place < opening + OpeningWords)
                worth = Math.Max(worth, 0.5);

            // After a long shared start, the first word that differs is what tells the text from its closest rival.
            bool isFork = place >= OpeningWords && word.Start.Value <= fork && fork < word.End.Value;
            return isFork ? worth + 0.5 : worth;
        }

        return [.. words.Select(Worth)];
    }
}
