using System.Text;
using System.Text.Unicode;
using UtfUnknown;

namespace MLNet.KScc.Tables.Formats;

/// <summary>Finds a file's encoding.</summary>
internal static class TextEncoding
{
    private const int SampleBytes = 1 << 16;

    /// <summary>The encoding of a text file. It throws on bytes that it cannot decode.</summary>
    public static Encoding Detect(Func<Stream> open, TableOptions options, List<KSccNotice> notes)
    {
        if (options.Encoding is { } name)
            return Asked(name);

        var buffer = new byte[SampleBytes];
        using var stream = open();
        var start = buffer.AsSpan(0, stream.ReadAtLeast(buffer, buffer.Length, throwOnEndOfStream: false));
        if (Wide(start) is { } wide)
            return Named(wide)!;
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
    /// The encoding that the options name, if any, for a format that cuts a text at its field's width even within a
    /// character. Bytes that make no character are then no error.
    /// </summary>
    public static Encoding? Lenient(TableOptions options) =>
        options.Encoding is { } name ? Encoding.GetEncoding(Asked(name).CodePage) : null;

    /// <summary>
    /// The encoding of such a format's texts, if it states none: UTF-8 if most of those beyond ASCII are valid in it,
    /// and otherwise a guess, with a note.
    /// </summary>
    public static Encoding OfTexts(IEnumerable<byte[]> texts, List<KSccNotice> notes)
    {
        List<byte> sample = [];
        int lead = 0;
        foreach (byte[] text in texts.Where(text => !Ascii.IsValid(text)).TakeWhile(_ => sample.Count < SampleBytes))
        {
            lead += Utf8.IsValid(text) ? 1 : -1;
            sample.AddRange([.. text, (byte)'\n']);
        }

        if (lead >= 0)
            return Encoding.UTF8;
        var encoding = CodePage([.. sample]);
        notes.Add(
            new(
                NoticeKind.Encoding,
                $"The file is not UTF-8, and was read as {encoding.WebName}. If letters look wrong, name the encoding.",
                remedy: FlagName.Encoding
            )
        );
        return Encoding.GetEncoding(encoding.CodePage);
    }

    private static Encoding Asked(string name) =>
        Named(name)
        ?? throw new ArgumentException($"There is no encoding '{name}'. Try utf-8, utf-16 or windows-1252.");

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

    /// <summary>Checks the whole file, because its first letter beyond ASCII may come late.</summary>
    private static bool IsUtf8(Stream stream, byte[] buffer, int filled, CancellationToken cancellation)
    {
        while (filled == buffer.Length)
        {
            // The last character may be cut in two, so it waits for the next round.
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

            (firstInvalid, invalidLines) = (firstInvalid > 0 ? firstInvalid : line, invalidLines + 1);
            foreach (string cell in text.Split(',', ';', '\t').Where(cell => !Ascii.IsValid(cell)))
                sample.AddRange(Encoding.Latin1.GetBytes(cell + "\n"));
        }

        if (markedAsUtf8 || validLines >= invalidLines)
        {
            throw new InvalidDataException(
                $"The file is UTF-8, but line {firstInvalid} has bytes in another encoding. "
                    + "Mend that line, or name the encoding."
            ).WithRemedy(FlagName.Encoding);
        }

        var encoding = CodePage([.. sample]);
        notes.Add(
            new(
                NoticeKind.Encoding,
                $"The file is not UTF-8 (see line {firstInvalid}), and was read as {encoding.WebName}. "
                    + "If letters look wrong, name the encoding.",
                remedy: FlagName.Encoding
            )
        );
        return encoding;
    }

    private static Encoding CodePage(byte[] sample)
    {
        // A few names are too little for the detector. If the sample is mostly ASCII, a weak guess is dropped in favour
        // of windows-1252, the commonest encoding of such text.
        bool mostlyAscii = sample.Count(b => b > 127) < 0.4 * sample.Count(b => b > 64);
        var guesses = CharsetDetector.DetectFromBytes(sample).Details ?? [];
        var names = guesses
            .Where(guess => !mostlyAscii || guess.Confidence > 0.8)
            .Select(guess =>
                guess.EncodingName.ToUpperInvariant() switch
                {
                    "ISO-8859-1" or "ISO-8859-15" => "windows-1252",
                    "X-MAC-CYRILLIC" => "windows-1251",
                    _ => guess.EncodingName,
                }
            );
        return names
            .Append("windows-1252")
            .Select(Named)
            .OfType<Encoding>()
            .First(encoding => Decodes(encoding, sample));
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
