using System.Text;

namespace MLNet.KScc.Tables.Formats;

/// <summary>A file of text whose encoding is known, and whose first characters tell its format.</summary>
internal sealed class TextFile
{
    private const int SampleChars = 1 << 18;

    private readonly Func<Stream> _open;
    private readonly Encoding _encoding;
    private readonly string? _path;

    private TextFile(Func<Stream> open, Encoding encoding, string? path)
    {
        (_open, _encoding, _path) = (open, encoding, path);
        var buffer = new char[SampleChars];
        using var reader = OpenText();
        try
        {
            Sample = new string(buffer, 0, reader.ReadBlock(buffer));
        }
        catch (DecoderFallbackException error)
        {
            throw new InvalidDataException(
                $"The file is not valid {encoding.WebName}. Name its real encoding.",
                error
            ).WithRemedy(TextEncoding.Flag);
        }
    }

    public string Sample { get; }

    public static RecordSource Open(string path, TableOptions options, List<KSccNotice> notes) =>
        Open(() => RecordSource.OpenFile(path), options, notes, path);

    /// <summary>
    /// Opens the text as JSON or as delimited text. If the options name a separator, it is delimited whatever it looks
    /// like.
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
        return options.Separator is null && ForeignFormats.IsArff(text.Sample) ? throw ForeignFormats.Arff()
            : options.Separator is null && JsonRecords.IsStart(text.Sample) ? JsonRecords.Open(text, options, notes)
            : CsvRecords.Open(text, options, notes);
    }

    public LineEndReader OpenText() => Decoded(_open(), _encoding);

    /// <summary>
    /// Cuts the file into parts of about <paramref name="length"/> bytes, for several threads to read. There are none
    /// if the file is small or compressed, or if its encoding does not allow cutting at a line break's byte.
    /// </summary>
    public (Func<int, LineEndReader> Text, Func<Stream>? Utf8)[] Parts(int length, CancellationToken cancellation)
    {
        if (
            _path is null
            || !(
                _encoding is UTF8Encoding
                || (_encoding.IsSingleByte && _encoding.GetBytes("\"\n") is [(byte)'"', (byte)'\n'])
            )
            || new FileInfo(_path).Length < 2L * length
        )
            return [];

        // Only the file's own start can have a byte-order mark.
        var (cuts, later) = (
            FilePart.Cuts(_path, length, cancellation),
            _encoding is UTF8Encoding ? new UTF8Encoding(false, throwOnInvalidBytes: true) : _encoding
        );
        (Func<int, LineEndReader>, Func<Stream>?) Part(long start, long end) =>
            (
                skipped => Decoded(new FilePart(_path, start + skipped, end), start == 0 ? _encoding : later),
                start > 0 && _encoding is UTF8Encoding && end - start < 4 * length
                    ? () => new FilePart(_path, start, end)
                    : null
            );
        return [.. cuts.Zip(cuts.Skip(1), Part)];
    }

    /// <summary>The text as UTF-8. A byte-order mark stays at its start.</summary>
    public Stream OpenUtf8() => Encoding.CreateTranscodingStream(_open(), _encoding, Encoding.UTF8);

    private static LineEndReader Decoded(Stream bytes, Encoding encoding) =>
        new(new StreamReader(bytes, encoding, detectEncodingFromByteOrderMarks: false, 1 << 15));
}
