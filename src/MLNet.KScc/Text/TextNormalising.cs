using System.Text;

namespace MLNet.KScc;

/// <summary>Brings texts that <see cref="TextFolding"/> calls equal to one form.</summary>
internal static class TextNormalising
{
    public static string Normalise(this TextFolding normalising, string text) =>
        normalising.Normalise(text, stackalloc char[128]) is var normalised && normalised.SequenceEqual(text) ? text : normalised.ToString();

    /// <summary>Allocates only for text that is not ASCII, or is longer than half the buffer.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static ReadOnlySpan<char> Normalise(this TextFolding normalising, ReadOnlySpan<char> text, Span<char> buffer)
    {
        if (normalising.HasFlag(TextFolding.Spaces))
            text = text.Trim();
        if (normalising.HasFlag(TextFolding.UnicodeForm) && !Ascii.IsValid(text))
            text = Compose(text.ToString());
        if (!normalising.HasFlag(TextFolding.Case))
            return text;

        // Through upper case, so that letters with two lower-case forms (Greek sigma) meet.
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
            // Half a surrogate pair has no normal form, but is still a category.
            return text;
        }
    }
}
