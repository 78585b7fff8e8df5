using System.Text;

namespace MLNet.KScc;

/// <summary>
/// Normalises texts, so that those which differ only in the ways that a <see cref="TextFolding"/> ignores become equal.
/// </summary>
internal static class TextNormalising
{
    public static string Normalise(this TextFolding normalising, string text) =>
        normalising.Normalise(text, stackalloc char[128]) is var normalised && normalised.SequenceEqual(text)
            ? text
            : normalised.ToString();

    /// <summary>
    /// Normalises a text, using <paramref name="buffer"/> as working memory. It allocates only for text that is not
    /// ASCII, or is longer than half the buffer.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static ReadOnlySpan<char> Normalise(this TextFolding normalising, ReadOnlySpan<char> text, Span<char> buffer)
    {
        if (normalising.HasFlag(TextFolding.Spaces))
            text = text.Trim();
        if (normalising.HasFlag(TextFolding.UnicodeForm) && !Ascii.IsValid(text))
            text = Compose(text.ToString());
        if (!normalising.HasFlag(TextFolding.Case))
            return text;

        // Convert to upper case first, so that a letter with two lower-case forms, such as the Greek sigma, ends up
        // with only one.
        buffer = buffer.Length >= 2 * text.Length ? buffer : new char[2 * text.Length];
        var upper = buffer[..text.ToUpperInvariant(buffer)];
        var lower = buffer.Slice(upper.Length, upper.Length);
        return lower[..((ReadOnlySpan<char>)upper).ToLowerInvariant(lower)];
    }

    private static string Compose(string text)
    {
        try
        {
            return text.Normalize(NormalizationForm.FormC);
        }
        catch (ArgumentException)
        {
            // A text with half a surrogate pair cannot be normalised, but it is still a valid category, so keep it as
            // it is.
            return text;
        }
    }
}
