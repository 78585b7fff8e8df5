using System.IO.Compression;

namespace MLNet.KScc.Tables.Formats;

/// <summary>Gzipped text.</summary>
internal static class Gzip
{
    public static bool IsStart(byte[] start) => start is [0x1F, 0x8B, ..];

    public static RecordSource Open(string path, TableOptions options, List<KSccNotice> notes)
    {
        CheckWhole(path, options.CancellationToken);
        return TextFile.Open(() => Unpack(path), options, notes);
    }

    private static GZipStream Unpack(string path) => new(RecordSource.OpenFile(path), CompressionMode.Decompress);

    /// <summary>
    /// Throws if the file is damaged or cut short. GZipStream ends without an error where a download was cut off, so
    /// the unpacked length is compared with the one in the file's trailer.
    /// </summary>
    private static void CheckWhole(string path, CancellationToken cancellation)
    {
        var buffer = new byte[1 << 16];
        long length = 0;
        using var bytes = Unpack(path);
        try
        {
            for (int read; (read = bytes.Read(buffer)) > 0; length += read)
                cancellation.ThrowIfCancellationRequested();
        }
        catch (InvalidDataException error)
        {
            throw new InvalidDataException("The gzip file is damaged.", error);
        }

        using var file = new BinaryReader(RecordSource.OpenFile(path));
        file.BaseStream.Position = Math.Max(0, file.BaseStream.Length - sizeof(uint));
        uint stated = file.BaseStream.Length >= 18 ? file.ReadUInt32() : uint.MaxValue;
        if (stated != (uint)length && !(stated < length && EndsWithWholeMember(path, stated)))
            throw new InvalidDataException("The gzip file is cut short or damaged.");
    }

    /// <summary>
    /// Whether the file ends with a gzip member that unpacks to <paramref name="length"/> bytes. In concatenated gzip
    /// files, as bgzip writes, the trailer has only the length of the last member.
    /// </summary>
    private static bool EndsWithWholeMember(string path, uint length)
    {
        using var file = RecordSource.OpenFile(path);
        using var member = RecordSource.OpenFile(path);
        var buffer = new byte[1 << 16];
        file.Position = Math.Max(1, file.Length - length - (length / 100) - buffer.Length);
        for (int recent = 0, next; (next = file.ReadByte()) >= 0;)
        {
            if ((recent = ((recent << 8) | next) & 0xFFFFFF) != 0x1F8B08)
                continue;
            member.Position = file.Position - 3;
            using var bytes = new GZipStream(member, CompressionMode.Decompress, leaveOpen: true);
            try
            {
                long total = 0;
                for (int read; total <= length && (read = bytes.Read(buffer)) > 0;)
                    total += read;
                if (total == length)
                    return true;
            }
            catch (InvalidDataException)
            {
                // These three bytes only happened to look like a member's header. Keep searching.
            }
        }

        return false;
    }
}
