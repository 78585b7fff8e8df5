namespace MLNet.KScc.Tables.Formats;

/// <summary>
/// Turns a carriage return on its own into a line feed. The parser misses it in a file that has both.
/// </summary>
internal sealed class LineEndReader(StreamReader text) : TextReader
{
    public override int Peek() => NextChar();

    public override int Read()
    {
        int next = text.Read();
        return next == '\r' && NextChar() != '\n' ? '\n' : next;
    }

    public override int Read(char[] buffer, int index, int count)
    {
        int read = text.Read(buffer, index, count);
        for (var rest = buffer.AsSpan(index, read); rest.IndexOf('\r') is >= 0 and int at; rest = rest[(at + 1)..])
        {
            if ((at + 1 < rest.Length ? rest[at + 1] : NextChar()) != '\n')
                rest[at] = '\n';
        }

        return read;
    }

    public override string? ReadLine() => text.ReadLine();

    protected override void Dispose(bool disposing)
    {
        if (disposing)
            text.Dispose();
        base.Dispose(disposing);
    }

    // Peek may give up after a short read of the stream; EndOfStream reads on.
    private int NextChar() => text.EndOfStream ? -1 : text.Peek();
}
