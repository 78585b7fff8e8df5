using System.Buffers.Binary;

namespace MLNet.KScc.Tables.Formats;

/// <summary>
/// Decodes Parquet's encodings of values. Whatever the encoding, a value is returned as the bytes that it has in the
/// plain encoding.
/// </summary>
internal static class PageValues
{
    private static readonly byte[] Booleans = [0, 1];

    /// <summary>Decodes a page, and returns a function that gives the value at each index.</summary>
    public static Func<int, ReadOnlyMemory<byte>> Decode(
        ParquetColumn column,
        PageEncoding encoding,
        ByteReader page,
        int count
    )
    {
        int width = column.Type switch
        {
            Physical.Int32 or Physical.Float => 4,
            Physical.Int64 or Physical.Double => 8,
            Physical.Int96 => 12,
            Physical.FixedBytes => column.Length,
            _ => 0,
        };
        switch (encoding, column.Type)
        {
            case (PageEncoding.Plain, Physical.Boolean):
                var bits = page.Take((count + 7L) / 8);
                return i => Booleans.AsMemory((int)Unpack(bits.Span, i, 1), 1);
            case (PageEncoding.Runs, Physical.Boolean):
                int[] flags = Runs(new ByteReader(page.Prefixed()), 1, count);
                return i => Booleans.AsMemory(flags[i] & 1, 1);
            case (PageEncoding.Plain, Physical.Bytes):
                return Listed(Enumerable.Range(0, count).Select(_ => page.Prefixed()));
            case (PageEncoding.Plain, _):
                return Fixed(page.Take((long)count * width), width);
            case (PageEncoding.SplitBytes, _) when width > 0:
                return Fixed(Interleave(page.Take((long)count * width).Span, width), width);
            case (PageEncoding.Deltas, Physical.Int32 or Physical.Int64):
                long[] numbers = Deltas(page, count);
                return i =>
                {
                    var bytes = new byte[sizeof(long)];
                    BinaryPrimitives.WriteInt64LittleEndian(bytes, numbers[i]);
                    return bytes.AsMemory(0, width);
                };
            case (PageEncoding.DeltaLengths, Physical.Bytes):
                return Listed(Deltas(page, count).Select(length => page.Take((int)length)));
            case (PageEncoding.SharedStarts, Physical.Bytes or Physical.FixedBytes):
                return Listed(SharingStarts(page, count));
            default:
                throw new InvalidDataException($"its encoding, {encoding}, is not supported");
        }
    }

    /// <summary>
    /// Decodes the RLE and bit-packing hybrid, which holds small integers as runs of one repeated value and runs of
    /// packed values.
    /// </summary>
    public static int[] Runs(ByteReader page, int bits, int count)
    {
        if (bits > 32)
            throw new InvalidDataException("a page's numbers are too wide");
        var values = new int[count];
        for (int at = 0; at < count && bits > 0;)
        {
            long run = (uint)page.Varint();
            bool packed = (run & 1) == 1;
            int length = (int)Math.Min(packed ? run / 2 * 8 : run / 2, count - at);

            // Some writers leave out the padding of the last run.
            var bytes = page.Take(((packed ? length : 1L) * bits + 7) / 8).Span;
            if (!packed)
                values.AsSpan(at, length).Fill((int)Unpack(bytes, 0, bits));
            for (int i = 0; packed && i < length; i++)
                values[at + i] = (int)Unpack(bytes, i, bits);
            at += length;
        }

        return values;
    }

    /// <summary>
    /// Reads the integer at an index, from integers of <paramref name="bits"/> bits that are packed lowest bit first.
    /// </summary>
    private static long Unpack(ReadOnlySpan<byte> bytes, int index, int bits)
    {
        long first = (long)index * bits,
            value = 0;
        for (int got = -(int)(first & 7), at = (int)(first >> 3); got < bits; got += 8, at++)
            value |= got < 0 ? (long)bytes[at] >> -got : (long)bytes[at] << got;
        return bits == 64 ? value : value & ((1L << bits) - 1);
    }

    /// <summary>
    /// Decodes DELTA_BINARY_PACKED, which stores the difference of each value from the one before. The sums may
    /// overflow, as the format intends. A 32-bit column uses the lower half of each result.
    /// </summary>
    private static long[] Deltas(ByteReader page, int count)
    {
        long blockLength = page.Varint(),
            parts = page.Varint(),
            stated = page.Varint(),
            last = page.Signed();
        if (parts <= 0 || blockLength < parts || blockLength > int.MaxValue || stated != count)
            throw new InvalidDataException("a page's differences are damaged");
        var values = new long[count];
        values[0] = last;
        for (int at = 1; at < count;)
        {
            long least = page.Signed();
            foreach (byte bits in page.Take(parts).Span)
            {
                if (at == count)
                    break;
                var packed = page.Take(Math.Min(blockLength / parts * bits / 8, page.Rest.Length)).Span;
                for (int i = 0; i < blockLength / parts && at < count; i++)
                    values[at++] = last += least + Unpack(packed, i, bits);
            }
        }

        return values;
    }

    /// <summary>
    /// Decodes DELTA_BYTE_ARRAY, in which each value repeats some first bytes of the value before it.
    /// </summary>
    private static IEnumerable<ReadOnlyMemory<byte>> SharingStarts(ByteReader page, int count)
    {
        long[] shared = Deltas(page, count),
            own = Deltas(page, count);
        byte[] value = [];
        for (int i = 0; i < count; i++)
            yield return value = [.. value.AsSpan(0, (int)shared[i]), .. page.Take((int)own[i]).Span];
    }

    /// <summary>
    /// Decodes BYTE_STREAM_SPLIT, which stores the first bytes of all values, then all second bytes, and so on.
    /// </summary>
    private static byte[] Interleave(ReadOnlySpan<byte> streams, int width)
    {
        var plain = new byte[streams.Length];
        int count = streams.Length / width;
        for (int i = 0; i < plain.Length; i++)
            plain[i] = streams[(i % width * count) + (i / width)];
        return plain;
    }

    private static Func<int, ReadOnlyMemory<byte>> Fixed(ReadOnlyMemory<byte> values, int width) =>
        i => values.Slice(i * width, width);

    private static Func<int, ReadOnlyMemory<byte>> Listed(IEnumerable<ReadOnlyMemory<byte>> values)
    {
        // The list grows as values are read. ToList would allocate for the stated count at once, and a damaged page may
        // state any count.
        List<ReadOnlyMemory<byte>> list = [];
        foreach (var value in values)
            list.Add(value);
        return i => list[i];
    }
}
