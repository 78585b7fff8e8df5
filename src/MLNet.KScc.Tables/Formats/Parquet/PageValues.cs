using System.Buffers.Binary;

namespace MLNet.KScc.Tables.Formats;

/// <summary>Parquet's encodings. Each gives back the bytes that a value has when it is stored plainly.</summary>
internal static class PageValues
{
    private static readonly byte[] Booleans = [0, 1];

    /// <returns>The value at each place from 0 to <paramref name="count"/>.</returns>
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

    /// <summary>Small numbers, as runs of one value and runs of packed ones.</summary>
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

    private static long Unpack(ReadOnlySpan<byte> bytes, int index, int bits)
    {
        long first = (long)index * bits,
            value = 0;
        for (int got = -(int)(first & 7), at = (int)(first >> 3); got < bits; got += 8, at++)
            value |= got < 0 ? (long)bytes[at] >> -got : (long)bytes[at] << got;
        return bits == 64 ? value : value & ((1L << bits) - 1);
    }

    /// <summary>Sums that wrap round, as the format has them. A column of 32 bits keeps the lower half.</summary>
    private static long[] Deltas(ByteReader page, int count)
    {
        var (blockLength, parts, stated, last) = (page.Varint(), page.Varint(), page.Varint(), page.Signed());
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

    private static IEnumerable<ReadOnlyMemory<byte>> SharingStarts(ByteReader page, int count)
    {
        var (shared, own) = (Deltas(page, count), Deltas(page, count));
        byte[] value = [];
        for (int i = 0; i < count; i++)
            yield return value = [.. value.AsSpan(0, (int)shared[i]), .. page.Take((int)own[i]).Span];
    }

    private static byte[] Interleave(ReadOnlySpan<byte> streams, int width)
    {
        var (plain, count) = (new byte[streams.Length], streams.Length / width);
        for (int i = 0; i < plain.Length; i++)
            plain[i] = streams[(i % width * count) + (i / width)];
        return plain;
    }

    private static Func<int, ReadOnlyMemory<byte>> Fixed(ReadOnlyMemory<byte> values, int width) =>
        i => values.Slice(i * width, width);

    private static Func<int, ReadOnlyMemory<byte>> Listed(IEnumerable<ReadOnlyMemory<byte>> values)
    {
        // One by one, since a damaged page may claim any number.
        List<ReadOnlyMemory<byte>> list = [];
        foreach (var value in values)
            list.Add(value);
        return i => list[i];
    }
}
