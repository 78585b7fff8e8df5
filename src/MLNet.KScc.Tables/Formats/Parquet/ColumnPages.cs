namespace MLNet.KScc.Tables.Formats;

/// <summary>The pages of one column in one row group.</summary>
internal sealed class ColumnPages(ParquetColumn column, ThriftStruct chunk, ParquetText.Writer text)
{
    /// <summary>The kinds of page.</summary>
    private const int DataPage = 0,
        DictionaryPage = 2,
        DataPageV2 = 3;

    /// <summary>The Thrift field ids in a column chunk's metadata.</summary>
    private const int Codec = 4,
        ChunkValues = 5,
        ChunkExpandedBytes = 6,
        ChunkBytes = 7,
        DataStart = 9,
        DictionaryStart = 11;

    /// <summary>
    /// The Thrift field ids in a page's header. The last three are nested structs, one for each kind of page.
    /// </summary>
    private const int Kind = 1,
        ExpandedBytes = 2,
        StoredBytes = 3,
        Checksum = 4,
        DataPart = 5,
        DictionaryPart = 7,
        DataV2Part = 8;

    /// <summary>
    /// The field ids in a data page's nested header struct. <see cref="Count"/> has the same id for every kind of page.
    /// </summary>
    private const int Count = 1,
        DataEncoding = 2,
        LevelEncoding = 3,
        RepetitionEncoding = 4;

    /// <summary>The field ids in the nested header struct of a version 2 data page.</summary>
    private const int V2Encoding = 4,
        V2LevelBytes = 5,
        V2RepetitionBytes = 6,
        V2IsCompressed = 7;

    /// <summary>
    /// A chunk is read with this many bytes more than its stated length, because an early Hadoop writer left the
    /// dictionary page's header out of that length.
    /// </summary>
    private const int ExtraChunkBytes = 100;

    private Func<int, ReadOnlyMemory<byte>>? _dictionary;
    private string?[] _dictionaryTexts = [];

    /// <summary>
    /// Enumerates the data pages. A damaged page throws during the enumeration, not later when its cells are read.
    /// </summary>
    public IEnumerable<Page> Read(FileStream file, long rows)
    {
        var bytes = new ByteReader(Load(file));
        for (long left = column.IsFlat ? rows : chunk.Number(ChunkValues) ?? 0; left > 0;)
        {
            var header = new ThriftStruct(bytes);
            var stored = bytes.Take(header[StoredBytes]);
            if (header.Number(Checksum) is { } sum && (uint)sum != Crc32.Of(stored.Span))
                throw new InvalidDataException("a page's checksum does not match");

            var kind = header[Kind];
            if (kind == DictionaryPage)
                ReadDictionary(header.Part(DictionaryPart)[Count], Expand(stored, header[ExpandedBytes]));
            if (kind is not (DataPage or DataPageV2))
                continue;

            var part = header.Part(kind == DataPage ? DataPart : DataV2Part);
            if (part[Count] < 0 || part[Count] > left)
                throw new InvalidDataException("a page has more rows than its group");
            left -= part[Count];
            yield return kind == DataPage
                ? ReadV1(part, stored, header[ExpandedBytes])
                : ReadV2(part, stored, header[ExpandedBytes]);
        }
    }

    private byte[] Load(FileStream file)
    {
        long start = ((long?[])[chunk.Number(DictionaryStart), chunk.Number(DataStart)])
            .Where(offset => offset > 0)
            .Min()
            ?? 0;
        var bytes = new byte[
            Math.Clamp(
                Math.Min((chunk.Number(ChunkBytes) ?? 0) + ExtraChunkBytes, file.Length - start),
                0,
                Array.MaxLength
            )
        ];
        file.Position = start;
        file.ReadExactly(bytes);
        return bytes;
    }

    /// <summary>
    /// Decompresses a page. To avoid a huge allocation, its stated length must be within the chunk's length in the
    /// footer, or at most 2 MB.
    /// </summary>
    private ByteReader Expand(ReadOnlyMemory<byte> stored, int length) =>
        length > Math.Max(chunk.Number(ChunkExpandedBytes) ?? 0, 1 << 21)
            ? throw new InvalidDataException("a page is longer than its column")
            : new(PageCodecs.Expand((PageCodec)chunk[Codec], stored, length));

    private void ReadDictionary(int count, ByteReader page)
    {
        _dictionary = PageValues.Decode(column, PageEncoding.Plain, page, count);
        _dictionaryTexts = new string?[count];
    }

    private Page ReadV1(ThriftStruct part, ReadOnlyMemory<byte> stored, int expandedBytes)
    {
        var page = Expand(stored, expandedBytes);
        ReadOnlyMemory<byte> Levels(bool present, int encoding) =>
            !present ? default
            : (PageEncoding)part[encoding] == PageEncoding.Runs ? page.Prefixed()
            : throw new InvalidDataException("it marks its nulls in an obsolete way");
        var repeats = Levels(!column.IsFlat, RepetitionEncoding);
        var levels = Levels(column.FullLevel > 0, LevelEncoding);
        return Cells(part[Count], repeats, levels, (PageEncoding)part[DataEncoding], page);
    }

    private Page ReadV2(ThriftStruct part, ReadOnlyMemory<byte> stored, int expandedBytes)
    {
        var page = new ByteReader(stored);
        ReadOnlyMemory<byte> repeats = page.Take(part[V2RepetitionBytes]),
            levels = page.Take(part[V2LevelBytes]);
        if (part.Number(V2IsCompressed) != 0)
            page = Expand(page.Rest, expandedBytes - (stored.Length - page.Rest.Length));
        return Cells(part[Count], repeats, levels, (PageEncoding)part[V2Encoding], page);
    }

    private Page Cells(
        int cells,
        ReadOnlyMemory<byte> repeats,
        ReadOnlyMemory<byte> levels,
        PageEncoding encoding,
        ByteReader page
    )
    {
        int full = column.FullLevel;
        if (full == 0)
            return new(cells, Values(cells, encoding, page));

        // In Parquet, a cell whose definition level is below the column's maximum is null, and has no stored value.
        // Replace each cell's level by the index of its stored value, or by -1 for a null.
        int[] places = PageValues.Runs(new ByteReader(levels), int.Log2(full) + 1, cells);
        int count = 0;
        foreach (ref int place in places.AsSpan())
            place = place < full ? -1 : count++;
        var values = Values(count, encoding, page);
        return new(cells, count == cells ? values : cell => places[cell] < 0 ? "" : values(places[cell]))
        {
            Repeats = column.IsFlat ? [] : PageValues.Runs(new ByteReader(repeats), 1, cells),
        };
    }

    private Func<int, string> Values(int count, PageEncoding encoding, ByteReader page)
    {
        if (count == 0)
            return _ => "";
        if (encoding is not (PageEncoding.PlainDictionary or PageEncoding.RunsOfDictionary))
        {
            var values = PageValues.Decode(column, encoding, page, count);
            return i => text(values(i).Span);
        }

        // Copy the fields to locals: the returned function runs later, when another dictionary page may have replaced
        // them.
        var dictionary = _dictionary;
        string?[] texts = _dictionaryTexts;
        int[] ids = PageValues.Runs(page, page.Byte(), count);
        return dictionary is null || ids.AsSpan().ContainsAnyExceptInRange(0, texts.Length - 1) || texts.Length == 0
            ? throw new InvalidDataException("a value is not in its dictionary")
            : i => texts[ids[i]] ??= text(dictionary(ids[i]).Span);
    }
}
