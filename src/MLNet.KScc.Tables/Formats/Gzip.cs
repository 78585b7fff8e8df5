using System.IO.Compression;

namespace MLNet.KScc.Tables.Formats;

/// <summary>Opens a gzipped text file, after checking that it is complete.</summary>
internal static class Gzip
{
    private const int BufferBytes = 1 << 16;

    public static bool IsStart(byte[] start) => start is [0x1F, 0x8B, ..];

    public static RecordSource Open(string path, TableOptions options, List<KSccNotice> notes)
    {
        CheckWhole(path, options.CancellationToken);
        return TextFile.Open(() => Unpack(RecordSource.OpenFile(path)), options, notes);
    }

    private static GZipStream Unpack(Stream file, bool leaveOpen = false) =>
        new(file, CompressionMode.Decompress, leaveOpen);

    /// <summary>
    /// Throws if the file is damaged or cut short. GZipStream ends without an error where a download was cut off, so
    /// the unpacked length is compared with the one in the file's trailer.
    /// </summary>
    private static void CheckWhole(string path, CancellationToken cancellation)
    {
        long length =
            UnpackedLength(Unpack(RecordSource.OpenFile(path)), long.MaxValue, cancellation)
            ?? throw new InvalidDataException("The gzip file is damaged.");
        using var file = new BinaryReader(RecordSource.OpenFile(path));
        file.BaseStream.Position = Math.Max(0, file.BaseStream.Length - sizeof(uint));
        uint stated = file.BaseStream.Length >= 18 ? file.ReadUInt32() : uint.MaxValue;
        if (stated != (uint)length && !(stated < length && EndsWithWholeMember(path, stated, cancellation)))
            throw new InvalidDataException("The gzip file is cut short or damaged.");
    }

    /// <summary>
    /// Whether the file ends with a gzip member that unpacks to <paramref name="length"/> bytes. In concatenated gzip
    /// files, as bgzip writes, the trailer has only the length of the last member.
    /// </summary>
    private static bool EndsWithWholeMember(string path, uint length, CancellationToken cancellation)
    {
        using var file = RecordSource.OpenFile(path);
        using var member = RecordSource.OpenFile(path);

        // Search the file's end for the three bytes that start a member, and unpack from each place that has them.
        // Data that does not compress grows a little, so the member may be longer than its contents.
        file.Position = Math.Max(1, file.Length - length - (length / 100) - BufferBytes);
        for (int recent = 0, next; (next = file.ReadByte()) >= 0;)
        {
            if ((recent = ((recent << 8) | next) & 0xFFFFFF) != 0x1F8B08)
                continue;
            member.Position = file.Position - 3;
            if (UnpackedLength(Unpack(member, leaveOpen: true), length, cancellation) == length)
                return true;
        }

        return false;
    }

    /// <summary>
    /// Counts a stream's unpacked bytes until it ends or they exceed <paramref name="maxLength"/>, and closes it.
    /// Returns null if it is not valid gzip.
    /// </summary>
    private static long? UnpackedLength(GZipStream bytes, long maxLength, CancellationToken cancellation)
    {
        var buffer = new byte[BufferBytes];
        long length = 0;
        try
        {
            for (int read; length <= maxLength && (read = bytes.Read(buffer)) > 0; length += read)
                cancellation.ThrowIfCancellationRequested();
            return length;
        }
        catch (InvalidDataException)
        {
            return null;
        }
        finally
        {
            bytes.Dispose();
        }
    }
}
