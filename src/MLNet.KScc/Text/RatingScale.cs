namespace MLNet.KScc;

/// <summary>
/// Recognises a rating scale by its categories, which are either small whole numbers or the usual wordings. The points
/// of a scale are its ordered answers. In a point such as "strongly agree", "agree" is called the word, and the
/// strength of the qualifier "strongly" is called the degree.
/// </summary>
internal static class RatingScale
{
    /// <summary>A scale's column may have this many other categories, such as "Don't know".</summary>
    private const int MaxOffScale = 2;

    /// <summary>The longest usual scale runs from 0 to 10.</summary>
    private const int MaxPoints = 11;

    /// <summary>
    /// A numbered scale may have gaps, where nobody chose a point. Its length from the lowest to the highest point may
    /// be at most this many times the number of points that occur.
    /// </summary>
    private const double MaxSpanPerPoint = 1.4;

    /// <summary>
    /// The lowest number that is commonly used as a code for "no answer". A value above 10 and below this is neither a
    /// point nor such a code, so a column that has one is not a rating.
    /// </summary>
    private const int MinMissingCode = 66;

    /// <summary>The degrees up to this one negate their word: "not at all", "not" and "not very".</summary>
    private const int MaxNegatingDegree = 2;

    /// <summary>
    /// The indexes of the categories that are points of a rating scale, from low to high. Empty if the categories are
    /// no scale.
    /// </summary>
    public static int[] Points(IReadOnlyList<string> categories)
    {
        if (categories.Count is < 3 or > MaxPoints + MaxOffScale + 1)
            return [];
        string[] texts = [.. categories.Select(text => text.Trim().TrimEnd('.').ToLowerInvariant())];
        int[] numbered = InOrder(texts, Number, minPoints: 4);
        if (numbered.Length > 0 && Number(texts[numbered[0]]) <= 2)
        {
            double span = Number(texts[numbered[^1]])!.Value - Number(texts[numbered[0]])!.Value + 1;
            bool goesOn = texts.Any(text =>
                CellText.TryParse(text, out double n) && (n is > 10 and < MinMissingCode || !double.IsInteger(n))
            );
            return span <= Math.Min(MaxPoints, MaxSpanPerPoint * numbered.Length) && !goesOn ? numbered : [];
        }

        if (texts.Any(text => text.Contains('不')))
            return Chinese(texts);

        // A worded scale has at least three texts of three or more letters, so codes such as v1 need no further look.
        return texts.Count(text => text.Count(char.IsAsciiLetter) > 2) < 3 ? [] : Worded(texts);
    }

    /// <summary>
    /// The indexes of the categories that are bands such as <c>$5,000 to $9,999</c>, in the order of their first
    /// numbers. Empty if the categories are no bands.
    /// </summary>
    public static int[] Bands(IReadOnlyList<string> categories)
    {
        static double? Band(string text)
        {
            string digits = string.Concat(
                text.Replace(",", "").SkipWhile(c => !char.IsAsciiDigit(c)).TakeWhile(char.IsAsciiDigit)
            );
            bool below = ((string[])["<", "under", "less", "below", "up to"]).Any(word =>
                text.StartsWith(word, StringComparison.OrdinalIgnoreCase)
            );
            return CellText.TryParse(digits, out double number) && !CellText.TryParse(text, out _)
                ? number - (below ? 0.5 : 0)
                : null;
        }

        return InOrder([.. categories], Band, minPoints: 3);
    }

    /// <summary>
    /// Puts a range of neighbouring points into words, such as "somewhat or very useful", "4 or 5" or "7 to 10". A
    /// range that is one whole side of its scale is named by its word alone, such as "agree".
    /// </summary>
    /// <param name="range">Two or more points, from low to high.</param>
    /// <param name="scale">All points of their scale.</param>
    public static string Say(IReadOnlyList<string> range, IReadOnlyList<string> scale)
    {
        static (int Degree, string Word) Parts(string point) => Qualified(point.Trim().TrimEnd('.').ToLowerInvariant());
        static string Short(string point) =>
            point.StartsWith("neither", StringComparison.OrdinalIgnoreCase) ? "neutral" : point.ToLowerInvariant();
        string joint = range.Count == 2 ? "or" : "to",
            word = Parts(range[0]).Word;
        bool isKnown = Points(scale) is not [];
        if (!isKnown && range.Count > 2 && !range.All(point => Number(point) is not null))
            return $"{string.Join(", ", range.SkipLast(1))} or {range[^1]}";
        if (!range.All(point => Parts(point).Word == word))
            return !isKnown ? $"{range[0]} {joint} {range[^1]}" : $"{Short(range[0])} {joint} {Short(range[^1])}";
        if (
            scale.Count(point => Parts(point).Word == word) == range.Count
            && range.All(point => Parts(point).Degree > MaxNegatingDegree)
        )
            return word;
        return range[0].EndsWith(" " + word, StringComparison.OrdinalIgnoreCase) && range[^1].Length > word.Length
            ? $"{range[0][..^word.Length]}{joint} {range[^1]}".ToLowerInvariant()
            : $"{Short(range[0])} {joint} {Short(range[^1])}";
    }

    /// <summary>
    /// Finds a scale among answers that are words. It tries each scale with fixed wordings (such as "never" to
    /// "always"), and each scale made of degrees of one word (such as "slightly useful" to "very useful"), and returns
    /// the match with the most points.
    /// </summary>
    private static int[] Worded(string[] texts)
    {
        // If there is a neutral answer and "disagree", try a scale of "agree" too, even if nobody chose that side.
        string[] words = [.. texts.Select(text => Qualified(text).Word).Distinct()];
        var positives =
            from word in texts.Any(IsNeutral) ? words : []
            from prefix in (string[])["dis", "un"]
            where word.StartsWith(prefix, StringComparison.Ordinal)
            select word[prefix.Length..];
        return ScaleWords
            .Ladders.Select(ladder =>
                InOrder(texts, text => ladder.TryGetValue(text, out int step) ? step : null, minPoints: 3)
            )
            .Concat(
                positives
                    .Concat(words)
                    .Select(word => InOrder(texts, text => Strength(text, word, words), minPoints: 3))
            )
            .MaxBy(points => points.Length)!;
    }

    private static bool IsNeutral(string text) =>
        text.StartsWith("neither", StringComparison.Ordinal) || text.StartsWith("neutral", StringComparison.Ordinal);

    /// <summary>
    /// The points of a Chinese scale, which runs from a word negated by 不 (不同意, disagree) to the word itself.
    /// </summary>
    private static int[] Chinese(string[] texts)
    {
        static double? Strength(string text, string word)
        {
            if (text is "一般" or "中立" or "普通" or "不确定" or "说不清")
                return 0;
            if (!text.EndsWith(word, StringComparison.Ordinal))
                return null;
            string start = text[..^word.Length];
            return ScaleWords.ChineseDegrees.TryGetValue(start.TrimEnd('不'), out int step)
                ? (start.Contains('不') ? -1 : 1) * (step + 1)
                : null;
        }

        return texts
            .Where(text => text.LastIndexOf('不') is >= 0 and int at && at + 1 < text.Length)
            .Select(text => text[(text.LastIndexOf('不') + 1)..].TrimStart('太'))
            .Select(word => InOrder(texts, text => Strength(text, word), minPoints: 3))
            .MaxBy(points => points.Length) ?? [];
    }

    /// <summary>
    /// The indexes of the texts that have a rank, sorted by it. The result is empty if they make no scale, because too
    /// few texts have a rank or two have the same one.
    /// </summary>
    private static int[] InOrder(string[] texts, Func<string, double?> rank, int minPoints)
    {
        double?[] ranks = Array.ConvertAll(texts, text => rank(text));
        int[] points = [.. Enumerable.Range(0, texts.Length).Where(v => ranks[v] is not null).OrderBy(v => ranks[v])];
        bool isScale =
            points.Length >= Math.Max(minPoints, texts.Count(text => text != "") - MaxOffScale)
            && points.DistinctBy(v => ranks[v]).Count() == points.Length;
        return isScale ? points : [];
    }

    /// <summary>
    /// The number in a point such as <c>4</c>, <c>4.0</c>, <c>4 - Agree</c> or <c>Agree (4)</c>, or null.
    /// </summary>
    private static double? Number(string text)
    {
        string[] words = text.Split([' ', '=', ':', '(', ')'], StringSplitOptions.RemoveEmptyEntries);
        return
            words.Length > 0
            && (
                CellText.TryParse(words[0].TrimEnd('-'), out double number)
                || (text.EndsWith(')') && CellText.TryParse(words[^1], out number))
            )
            && double.IsInteger(number)
            && number is >= -5 and <= 10
            ? number
            : null;
    }

    /// <summary>
    /// The rank of a text on the scale of the word <paramref name="positive"/>, or null if it is not on that scale. If
    /// the word's opposite is among the column's <paramref name="words"/>, the scale has two sides, with neutral at 0.
    /// </summary>
    private static double? Strength(string text, string positive, string[] words)
    {
        bool IsOpposite(string word) =>
            ScaleWords.Opposites.Contains($"{word} {positive}")
            || (
                word.EndsWith(positive, StringComparison.Ordinal)
                && word[..^positive.Length] is "dis" or "un" or "in" or "im" or "ir"
            );
        bool twoSided = words.Any(IsOpposite);
        if (
            IsNeutral(text)
            || text is "undecided" or "average" or "medium" or "moderate" or "about the same" or "the same"
        )
            return twoSided ? 0 : 3.5;

        var (degree, own) = Qualified(text);
        return own switch
        {
            _ when positive == "" => null,

            // On a two-sided scale, "not at all satisfied" ranks below every degree of "dissatisfied".
            _ when own == positive => twoSided && degree <= MaxNegatingDegree ? -20 + degree : degree,
            _ => IsOpposite(own) ? -degree : null,
        };
    }

    /// <summary>
    /// Splits a text such as <c>yes, very rude</c> or <c>agree strongly</c> into its degree and its word.
    /// </summary>
    private static (int Degree, string Word) Qualified(string text)
    {
        string plain = text.Replace("yes, ", "").Replace("no, ", "");
        if (plain.StartsWith("not ", StringComparison.Ordinal) && plain.EndsWith(" at all", StringComparison.Ordinal))
            return (0, plain[3..^6].Trim());
        bool Starts(string degree) => plain.StartsWith(degree + " ", StringComparison.Ordinal);
        string longest =
            ScaleWords
                .Degrees.Keys.Where(degree => Starts(degree) || plain.EndsWith(" " + degree, StringComparison.Ordinal))
                .MaxBy(degree => degree.Length)
            ?? "";
        return (
            ScaleWords.Degrees[longest],
            longest == "" ? plain : Starts(longest) ? plain[(longest.Length + 1)..] : plain[..^(longest.Length + 1)]
        );
    }
}
