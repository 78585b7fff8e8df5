using System.Text;
using System.Text.Unicode;
using UtfUnknown;

namespace MLNet.KScc.Tables.Formats;

/// <summary>Finds a file's encoding.</summary>
internal static class TextEncoding
{
    private const int SampleBytes = 1 << 16;

    /// <summary>
    /// Finds the encoding of a text file. The returned encoding throws on bytes that it cannot decode.
    /// </summary>
    public static Encoding Detect(Func<Stream> open, TableOptions options, List<KSccNotice> notes)
    {
        if (options.Encoding is { } name)
            return Asked(name);

        var buffer = new byte[SampleBytes];
        using var stream = open();
        var start = buffer.AsSpan(0, stream.ReadAtLeast(buffer, buffer.Length, throwOnEndOfStream: false));
        if (Wide(start) is { } wide)
            return Named(wide)!;

        // Text has few zero bytes and few control characters.
        if (
            start.Count((byte)0) > start.Length / 4
            || start.ToArray().Count(b => b is (> 0 and < 9) or (> 13 and < 27)) > 2 + (start.Length / 50)
        )
            throw new InvalidDataException("The file is not text, an Excel workbook, Parquet, SPSS or Stata.");

        bool marked = start.StartsWith(Encoding.UTF8.Preamble);
        return IsUtf8(stream, buffer, start.Length, options.CancellationToken)
            ? Named("utf-8")!
            : Guess(open, marked, notes);
    }

    /// <summary>
    /// The encoding that the options name, or null if they name none. The returned encoding tolerates invalid bytes,
    /// because SPSS and Stata cut a string at its field's width even in the middle of a character.
    /// </summary>
    public static Encoding? Lenient(TableOptions options) =>
        options.Encoding is { } name ? Encoding.GetEncoding(Asked(name).CodePage) : null;

    /// <summary>
    /// Finds the encoding of the texts in a binary file that states none. It is UTF-8 if at least half of the texts
    /// that are not ASCII are valid UTF-8. Otherwise a code page is guessed, with a note.
    /// </summary>
    public static Encoding OfTexts(IEnumerable<byte[]> texts, List<KSccNotice> notes)
    {
        List<byte> sample = [];
        int validMinusInvalid = 0;
        foreach (byte[] text in texts.Where(text => !Ascii.IsValid(text)).TakeWhile(_ => sample.Count < SampleBytes))
        {
            validMinusInvalid += Utf8.IsValid(text) ? 1 : -1;
            sample.AddRange([.. text, (byte)'\n']);
        }

        return validMinusInvalid >= 0 ? Encoding.UTF8 : Encoding.GetEncoding(CodePage([.. sample], "", notes).CodePage);
    }

    private static Encoding Asked(string name) =>
        Named(name)
        ?? throw new ArgumentException($"There is no encoding '{name}'. Try utf-8, utf-16 or windows-1252.");

    /// <summary>
    /// Looks up an encoding by name, also accepting Python's spellings such as <c>cp1252</c>. Returns null for an
    /// unknown name. The returned encoding throws on invalid bytes.
    /// </summary>
    private static Encoding? Named(string name)
    {
        try
        {
            name = name.ToUpperInvariant() switch
            {
                "UTF8" or "UTF-8-SIG" => "utf-8",
                ['C', 'P', .. var number] when int.TryParse(number, out int page) => Encoding.GetEncoding(page).WebName,
                _ => name,
            };
            return Encoding.GetEncoding(name, EncoderFallback.ExceptionFallback, DecoderFallback.ExceptionFallback);
        }
        catch (Exception error) when (error is ArgumentException or NotSupportedException)
        {
            return null;
        }
    }

    /// <summary>
    /// The name of the encoding if it is UTF-16 or UTF-32, and otherwise null. They are known by their byte-order
    /// marks, and UTF-16 without one by the zero byte beside each ASCII character.
    /// </summary>
    private static string? Wide(ReadOnlySpan<byte> start)
    {
        Span<int> zeros = [0, 0];
        for (int i = 0; i < start.Length; i++)
            zeros[i % 2] += start[i] == 0 ? 1 : 0;
        return start switch
        {
            [0xFF, 0xFE, 0, 0, ..] => "utf-32",
            [0, 0, 0xFE, 0xFF, ..] => "utf-32BE",
            [0xFF, 0xFE, ..] => "utf-16",
            [0xFE, 0xFF, ..] => "utf-16BE",
            _ when zeros[1] > start.Length / 16 && zeros[1] > 10 * zeros[0] => "utf-16",
            _ when zeros[0] > start.Length / 16 && zeros[0] > 10 * zeros[1] => "utf-16BE",
            _ => null,
        };
    }

    /// <summary>
    /// Whether the whole file is valid UTF-8. A sample is not enough, since the first letter that is not ASCII may come
    /// late. The buffer already holds the first <paramref name="filled"/> bytes.
    /// </summary>
    private static bool IsUtf8(Stream stream, byte[] buffer, int filled, CancellationToken cancellation)
    {
        while (filled == buffer.Length)
        {
            // The buffer's last character may be cut in two, so it is moved to the front and checked with the next
            // block.
            cancellation.ThrowIfCancellationRequested();
            int whole = filled - 1;
            while (whole > filled - 4 && (buffer[whole] & 0xC0) == 0x80)
                whole--;
            if (!Utf8.IsValid(buffer.AsSpan(0, whole)))
                return false;
            buffer.AsSpan(whole).CopyTo(buffer);
            filled -= whole;
            filled += stream.ReadAtLeast(buffer.AsSpan(filled), buffer.Length - filled, throwOnEndOfStream: false);
        }

        return Utf8.IsValid(buffer.AsSpan(0, filled));
    }

    /// <summary>
    /// Guesses the code page of a file that is not valid UTF-8. A file that is mostly UTF-8 is refused instead, because
    /// any code page would garble its valid lines.
    /// </summary>
    private static Encoding Guess(Func<Stream> open, bool markedAsUtf8, List<KSccNotice> notes)
    {
        // Latin-1 maps bytes to characters one to one, so lines can be told apart before the encoding is known.
        using var reader = new StreamReader(open(), Encoding.Latin1, detectEncodingFromByteOrderMarks: false);
        List<byte> sample = [];
        long line = 0,
            firstInvalid = 0,
            validLines = 0,
            invalidLines = 0;
        while (sample.Count < SampleBytes && reader.ReadLine() is { } text)
        {
            line++;
            byte[] bytes = Encoding.Latin1.GetBytes(text);
            if (Utf8.IsValid(bytes))
            {
                validLines += Ascii.IsValid(bytes) ? 0 : 1;
                continue;
            }

            if (invalidLines++ == 0)
                firstInvalid = line;
            foreach (string cell in text.Split(',', ';', '\t').Where(cell => !Ascii.IsValid(cell)))
                sample.AddRange(Encoding.Latin1.GetBytes(cell + "\n"));
        }

        if (markedAsUtf8 || validLines >= invalidLines)
        {
            throw new InvalidDataException(
                $"The file is UTF-8, but line {firstInvalid} has bytes in another encoding. "
                    + "Correct that line, or name the encoding."
            ).WithRemedy(FlagName.Encoding);
        }

        return CodePage([.. sample], $" (see line {firstInvalid})", notes);
    }

    /// <summary>Guesses the code page of some bytes that are not UTF-8, and adds a note about the guess.</summary>
    /// <param name="sample">The bytes.</param>
    /// <param name="place">A phrase for the note that locates the bytes, such as " (see line 7)", or "".</param>
    /// <param name="notes">Receives the note.</param>
    private static Encoding CodePage(byte[] sample, string place, List<KSccNotice> notes)
    {
        // The detector is unreliable on a few accented names. If the sample is mostly ASCII, a weak guess is dropped in
        // favour of windows-1252, the commonest encoding of such text.
        bool mostlyAscii = sample.Count(b => b > 127) < 0.4 * sample.Count(b => b > 64);
        var names = (CharsetDetector.DetectFromBytes(sample).Details ?? [])
            .Where(guess => !mostlyAscii || guess.Confidence > 0.8)
            .Select(guess =>
                guess.EncodingName.ToUpperInvariant() switch
                {
                    "ISO-8859-1" or "ISO-8859-15" => "windows-1252",
                    "X-MAC-CYRILLIC" => "windows-1251",
                    _ => guess.EncodingName,
                }
            );
        var encoding = names.Append("windows-1252").Select(Named).OfType<Encoding>().First(one => Decodes(one, sample));
        notes.Add(
            new(
                NoticeKind.Encoding,
                $"The file is not UTF-8{place}, and was read as {encoding.WebName}. "
                    + "If letters look wrong, name the encoding.",
                remedy: FlagName.Encoding
            )
        );
        return encoding;
    }

    private static bool Decodes(Encoding encoding, byte[] sample)
    {
        try
        {
            return encoding.GetCharCount(sample) >= 0;
        }
        catch (DecoderFallbackException)
        {
            return false;
        }
    }
}
