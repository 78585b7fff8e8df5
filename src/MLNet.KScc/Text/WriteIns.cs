namespace MLNet.KScc;

/// <summary>
/// Recognises write-ins: answers that a respondent typed under "Other", and that the survey's export marks as such.
/// </summary>
internal static class WriteIns
{
    /// <summary>The one category in which all write-ins of a column are pooled.</summary>
    public const string Pool = "(other)";

    public static readonly string[] Words =
        "other others autre autres sonstige sonstiges andere anderes anders otro otra otros otras outro outra outros altro".Split(
            ' '
        );

    /// <summary>
    /// Whether a text is <c>Other</c>, alone or as in <c>Other: kites</c> and <c>Other (please specify): kites</c>.
    /// <c>Other people</c> is not.
    /// </summary>
    public static bool IsMarked(ReadOnlySpan<char> text)
    {
        text = text.Trim();
        int length = 0;
        while (length < text.Length && char.IsLetter(text[length]))
            length++;
        var rest = text[length..].TrimStart();
        if (
            rest is not ([] or [':' or '(', ..] or ['-' or '\u2013', ' ', ..])
            && !rest.TrimStart(", ").StartsWith("please ", StringComparison.OrdinalIgnoreCase)
        )
            return false;

        foreach (string word in Words)
        {
            if (text[..length].Equals(word, StringComparison.OrdinalIgnoreCase))
                return true;
        }

        return false;
    }
}
