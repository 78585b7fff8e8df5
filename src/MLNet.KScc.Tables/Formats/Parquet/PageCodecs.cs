using System.Buffers.Binary;
using System.IO.Compression;
using K4os.Compression.LZ4;

namespace MLNet.KScc.Tables.Formats;

/// <summary>Decompresses the pages of a Parquet file.</summary>
internal static class PageCodecs
{
    public static ReadOnlyMemory<byte> Expand(PageCodec codec, ReadOnlyMemory<byte> page, int length)
    {
        if (codec == PageCodec.None || page.IsEmpty)
            return page;
        if (codec == PageCodec.Snappy && Snappier.Snappy.GetUncompressedLength(page.Span) != length)
            throw WrongLength();
        var plain = GC.AllocateUninitializedArray<byte>(length);
        int written = codec switch
        {
            PageCodec.Snappy => Snappier.Snappy.Decompress(page.Span, plain),
            PageCodec.Gzip => Gunzip(page, plain),
            PageCodec.Brotli => BrotliDecoder.TryDecompress(page.Span, plain, out int count) ? count : -1,
            PageCodec.Zstd => Unzstd(page.Span, plain),
            PageCodec.Lz4 when TryExpandHadoopFrames(page.Span, plain) => length,
            PageCodec.Lz4 or PageCodec.Lz4Raw => LZ4Codec.Decode(page.Span, plain),
            _ => throw new InvalidDataException($"its compression, {codec}, is not supported"),
        };
        return written == length ? plain : throw WrongLength();
    }

    private static InvalidDataException WrongLength() => new("a page does not expand to its length");

    private static int Gunzip(ReadOnlyMemory<byte> page, byte[] plain)
    {
        using var gzip = new GZipStream(new MemoryStream(page.ToArray()), CompressionMode.Decompress);
        return gzip.ReadAtLeast(plain, plain.Length, throwOnEndOfStream: false);
    }

    private static int Unzstd(ReadOnlySpan<byte> page, Span<byte> plain)
    {
        using var zstd = new ZstdSharp.Decompressor();
        return zstd.Unwrap(page, plain);
    }

    /// <summary>
    /// Decompresses LZ4 in Hadoop's framing, where each block follows its expanded and stored lengths. Returns false if
    /// the page is not in that form, since other writers use the same codec number for a bare block.
    /// </summary>
    private static bool TryExpandHadoopFrames(ReadOnlySpan<byte> page, Span<byte> plain)
    {
        while (page.Length >= 8)
        {
            int expanded = BinaryPrimitives.ReadInt32BigEndian(page);
            int stored = BinaryPrimitives.ReadInt32BigEndian(page[4..]);
            if ((uint)stored > page.Length - 8 || (uint)expanded > plain.Length)
                return false;
            if (LZ4Codec.Decode(page.Slice(8, stored), plain[..expanded]) != expanded)
                return false;
            page = page[(8 + stored)..];
            plain = plain[expanded..];
        }

        return page.IsEmpty && plain.IsEmpty;
    }
}
