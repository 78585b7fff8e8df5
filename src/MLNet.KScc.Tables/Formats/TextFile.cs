using System.Text;

namespace MLNet.KScc.Tables.Formats;

/// <summary>A file of text whose encoding is known, and whose first characters tell its format.</summary>
internal sealed class TextFile
{
    private const int SampleChars = 1 << 18;

    private readonly Func<Stream> _open;
    private readonly Encoding _encoding;

    private TextFile(Func<Stream> open, Encoding encoding)
    {
        (_open, _encoding) = (open, encoding);
        var buffer = new char[SampleChars];
        using var reader = OpenText();
        try
        {
            Sample = new string(buffer, 0, reader.ReadBlock(buffer));
        }
        catch (DecoderFallbackException error)
        {
            throw new InvalidDataException($"The file is not valid {encoding.WebName}. Name its real encoding.", error);
        }
    }

    public string Sample { get; }

    public static RecordSource Open(string path, TableOptions options, List<string> notes) =>
        Open(() => RecordSource.OpenFile(path), options, notes);

    /// <summary>A separator that was named says that the text is delimited, whatever it looks like.</summary>
    public static RecordSource Open(Func<Stream> open, TableOptions options, List<string> notes)
    {
        if (options.Separator is '"' or '\r' or '\n' or > '\x7f')
            throw new ArgumentException("The separator must be an ASCII character other than a quote or a line break.");
        var text = new TextFile(open, TextEncoding.Detect(open, options, notes));
        return options.Separator is null && ForeignFormats.IsArff(text.Sample) ? throw ForeignFormats.Arff()
            : options.Separator is null && JsonRecords.IsStart(text.Sample) ? JsonRecords.Open(text, options, notes)
            : CsvRecords.Open(text, options, notes);
    }

    public LineEndReader OpenText() =>
        new(new StreamReader(_open(), _encoding, detectEncodingFromByteOrderMarks: false, 1 << 16));

    /// <summary>The text as UTF-8. A byte-order mark stays at its start.</summary>
    public Stream OpenUtf8() => Encoding.CreateTranscodingStream(_open(), _encoding, Encoding.UTF8);
}
