namespace MLNet.KScc.Tables.Formats;

/// <summary>A column at the top of a Parquet file's schema.</summary>
/// <param name="element">Its name and type.</param>
/// <param name="leaf">The place of its first chunk in each row group.</param>
internal sealed class ParquetColumn(ThriftStruct element, int leaf)
{
    private const int TypeField = 1,
        LengthField = 2,
        RepetitionField = 3,
        NameField = 4,
        ChildrenField = 5,
        ConvertedField = 6,
        ScaleField = 7,
        LogicalField = 10;
    private const int ChunkPath = 1,
        ChunkMetadata = 3,
        ChunkEncryption = 8;

    public string Name { get; } = element.Text(NameField);

    public Physical Type => (Physical)element[TypeField];

    /// <summary>The bytes of a value of <see cref="Physical.FixedBytes"/>.</summary>
    public int Length => (int)(element.Number(LengthField) ?? 0);

    public bool IsOptional => element.Number(RepetitionField) == 1;

    public bool IsNested => IsGroup(element) || element.Number(RepetitionField) == 2;

    public Converted? Converted => (Converted?)element.Number(ConvertedField);

    public int Scale => (int)(As(Logical.Decimal)?.Number(1) ?? element.Number(ScaleField) ?? 0);

    /// <summary>The schema is a tree, listed with each node before its children.</summary>
    public static ParquetColumn[] Of(ThriftStruct[] schema)
    {
        List<ParquetColumn> columns = [];
        long below = 0;
        int leaves = 0;
        foreach (var element in schema.Skip(1))
        {
            if (below == 0)
                columns.Add(new(element, leaves));
            below = Math.Max(below - 1, 0) + (element.Number(ChildrenField) ?? 0);
            leaves += IsGroup(element) ? 0 : 1;
        }

        return [.. columns];
    }

    /// <summary>The parameters of its logical type, if it has that one.</summary>
    public ThriftStruct? As(Logical type) => element.Optional(LogicalField)?.Optional((int)type);

    /// <summary>Its pages through all row groups, with one group's stored bytes in memory at a time.</summary>
    public IEnumerable<(int Rows, Func<int, string> Cell)> Pages(FileStream file, ParquetFooter footer, bool asStored)
    {
        var text = ParquetText.For(this, asStored);
        return footer.Groups.SelectMany(group =>
            group.Chunks[leaf] is var chunk && chunk.Optional(ChunkEncryption) is not null
                ? throw new InvalidDataException("it is encrypted")
            : chunk.Text(ChunkPath) != "" ? throw new InvalidDataException("its values are in another file")
            : new ColumnPages(this, chunk.Part(ChunkMetadata), text).Read(file, group.Rows)
        );
    }

    private static bool IsGroup(ThriftStruct element) =>
        element.Number(TypeField) is null || element.Number(ChildrenField) > 0;
}
