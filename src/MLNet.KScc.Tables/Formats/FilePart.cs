namespace MLNet.KScc.Tables.Formats;

/// <summary>A stretch of a file's bytes, which one thread can read while others read the rest.</summary>
internal sealed class FilePart(string path, long start, long end) : Stream
{
    private readonly Microsoft.Win32.SafeHandles.SafeFileHandle _file = File.OpenHandle(
        path,
        share: FileShare.ReadWrite | FileShare.Delete
    );

    public override bool CanRead => true;

    public override bool CanSeek => false;

    public override bool CanWrite => false;

    public override long Length => end - start;

    public override long Position { get; set; }

    /// <summary>
    /// The positions at which parts of about <paramref name="length"/> bytes start, followed by the file's length. A
    /// part starts after a line feed that has an even number of quotes before it, and so lies outside any quoted cell.
    /// A stray quote can cause a cut inside a quoted cell. That does not go unnoticed: the part before the cut then
    /// ends in an unclosed quote, which the CSV parser reports.
    /// </summary>
    public static List<long> Cuts(string path, int length, CancellationToken cancellation)
    {
        using var file = RecordSource.OpenFile(path);
        List<long> cuts = [0];
        var buffer = new byte[Math.Min(length, 1 << 16)];
        long quotes = 0;
        for (int read; (read = file.Read(buffer)) > 0;)
        {
            cancellation.ThrowIfCancellationRequested();
            var rest = buffer.AsSpan(0, read);
            while (file.Position - cuts[^1] > length && rest.IndexOf((byte)'\n') is >= 0 and int feed)
            {
                quotes += rest[..feed].Count((byte)'"');
                rest = rest[(feed + 1)..];
                if (quotes % 2 == 0)
                    cuts.Add(file.Position - rest.Length);
            }

            quotes += rest.Count((byte)'"');
        }

        return cuts[^1] == file.Position ? cuts : [.. cuts, file.Position];
    }

    public override int Read(byte[] buffer, int offset, int count) => Read(buffer.AsSpan(offset, count));

    public override int Read(Span<byte> buffer)
    {
        int read = RandomAccess.Read(
            _file,
            buffer[..(int)Math.Min(buffer.Length, Length - Position)],
            start + Position
        );
        Position += read;
        return read;
    }

    public override void Flush() { }

    public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

    public override void SetLength(long value) => throw new NotSupportedException();

    public override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException();

    protected override void Dispose(bool disposing)
    {
        if (disposing)
            _file.Dispose();
        base.Dispose(disposing);
    }
}
