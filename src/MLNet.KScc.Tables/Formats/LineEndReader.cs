using System.Text;

namespace MLNet.KScc.Tables.Formats;

/// <summary>
/// A text reader that turns a lone CR into LF, because the CSV parser would miss a lone CR in a file that also has LF
/// or CRLF line ends. Only the overload of Read that fills a char array converts, since that is what the parsers call.
/// </summary>
internal sealed class LineEndReader(Stream bytes, Encoding encoding)
    : StreamReader(bytes, encoding, detectEncodingFromByteOrderMarks: false, 1 << 15)
{
    public override int Read(char[] buffer, int index, int count)
    {
        int read = base.Read(buffer, index, count);
        for (var rest = buffer.AsSpan(index, read); rest.IndexOf('\r') is >= 0 and int at; rest = rest[(at + 1)..])
        {
            if ((at + 1 < rest.Length ? rest[at + 1] : NextChar()) != '\n')
                rest[at] = '\n';
        }

        return read;
    }

    // Peek alone may return -1 after a short read of the stream. Asking for EndOfStream first fills the buffer.
    private int NextChar() => EndOfStream ? -1 : Peek();
}
