using System.Text;

namespace MLNet.KScc.Tables.Formats;

/// <summary>A file of text whose encoding is known, and whose first characters tell its format.</summary>
/// <param name="open">Opens the file's bytes, unpacked if they are compressed.</param>
/// <param name="encoding">Their encoding.</param>
/// <param name="path">The file's path if it can be read from any position, or null if it is compressed.</param>
internal sealed class TextFile(Func<Stream> open, Encoding encoding, string? path)
{
    private const int SampleChars = 1 << 18;

    /// <summary>The first characters of the text, from which its format and its separator are guessed.</summary>
    public string Sample { get; } = ReadSample(open, encoding);

    public static RecordSource Open(string path, TableOptions options, List<KSccNotice> notes) =>
        Open(() => RecordSource.OpenFile(path), options, notes, path);

    /// <summary>
    /// Opens the text as ARFF, JSON or delimited text. If the options name a separator, it is delimited whatever it
    /// looks like.
    /// </summary>
    public static RecordSource Open(
        Func<Stream> open,
        TableOptions options,
        List<KSccNotice> notes,
        string? path = null
    )
    {
        if (options.Separator is '"' or '\r' or '\n' or > '\x7f')
            throw new ArgumentException("The separator must be an ASCII character other than a quote or a line break.");
        var text = new TextFile(open, TextEncoding.Detect(open, options, notes), path);
        return options.Separator is null && ArffHeader.IsStart(text.Sample) ? ArffRecords.Open(text)
            : options.Separator is null && JsonRecords.IsStart(text.Sample) ? JsonRecords.Open(text, options, notes)
            : CsvRecords.Open(text, options, notes);
    }

    public LineEndReader OpenText() => new(open(), encoding);

    /// <summary>
    /// The lines, numbered from 1. A line that is too long is an error as soon as it passes the limit, so that it is
    /// never held whole.
    /// </summary>
    public IEnumerable<(string Text, long Number)> Lines()
    {
        using var text = OpenText();
        var buffer = new char[1 << 15];
        var line = new StringBuilder();
        long number = 1;
        for (int read; (read = Records.Guarded("text", () => text.Read(buffer, 0, buffer.Length))) > 0;)
        {
            for (int start = 0, end; start < read; start = end + 1)
            {
                end = Array.IndexOf(buffer, '\n', start, read - start) is >= 0 and int found ? found : read;
                line.Append(buffer, start, end - start - (end > start && buffer[end - 1] == '\r' ? 1 : 0));
                if (line.Length > Records.LongestLine)
                    throw new InvalidDataException(
                        $"Line {number} is longer than {Records.LongestLine} characters, which is the limit."
                    );
                if (end == read)
                    break;
                yield return (line.ToString(), number++);
                line.Clear();
            }
        }

        if (line.Length > 0)
            yield return (line.ToString(), number);
    }

    /// <summary>
    /// Cuts the file into parts of about <paramref name="length"/> bytes, for several threads to read. There are none
    /// if the file is small or compressed, or if its encoding does not allow cutting at a line break's byte.
    /// </summary>
    public (Func<int, LineEndReader> Text, Func<Stream>? Utf8)[] Parts(int length, CancellationToken cancellation)
    {
        if (
            path is null
            || !(
                encoding is UTF8Encoding
                || (encoding.IsSingleByte && encoding.GetBytes("\"\n") is [(byte)'"', (byte)'\n'])
            )
            || new FileInfo(path).Length < 2L * length
        )
            return [];

        // Only the first part can start with a byte-order mark, so the others are decoded without looking for one.
        var later = encoding is UTF8Encoding ? new UTF8Encoding(false, throwOnInvalidBytes: true) : encoding;
        var cuts = FilePart.Cuts(path, length, cancellation);
        (Func<int, LineEndReader>, Func<Stream>?) Part(long start, long end) =>
            (
                skipped => new(new FilePart(path, start + skipped, end), start == 0 ? encoding : later),
                start > 0 && encoding is UTF8Encoding && end - start < 4 * length
                    ? () => new FilePart(path, start, end)
                    : null
            );
        return [.. cuts.Zip(cuts.Skip(1), Part)];
    }

    private static string ReadSample(Func<Stream> open, Encoding encoding)
    {
        var buffer = new char[SampleChars];
        using var reader = new LineEndReader(open(), encoding);
        try
        {
            return new string(buffer, 0, reader.ReadBlock(buffer));
        }
        catch (DecoderFallbackException error)
        {
            throw new InvalidDataException(
                $"The file is not valid {encoding.WebName}. Name its real encoding.",
                error
            ).WithRemedy(FlagName.Encoding);
        }
    }
}
