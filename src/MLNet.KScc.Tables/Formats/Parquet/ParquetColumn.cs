namespace MLNet.KScc.Tables.Formats;

/// <summary>A column at the top of a Parquet file's schema.</summary>
/// <param name="path">
/// Its node of the schema, then that node's first child and so on. The last is a leaf, which has the values' type.
/// </param>
/// <param name="leaf">
/// The index of its first leaf among all of the schema's leaves. This is also the index of its column chunk in each row
/// group.
/// </param>
internal sealed class ParquetColumn(List<ThriftStruct> path, int leaf)
{
    /// <summary>The Thrift field ids in a node of the schema.</summary>
    private const int TypeField = 1,
        LengthField = 2,
        RepetitionField = 3,
        NameField = 4,
        ChildrenField = 5,
        ConvertedField = 6,
        ScaleField = 7,
        LogicalField = 10;

    /// <summary>The Thrift field ids in a column chunk.</summary>
    private const int ChunkPath = 1,
        ChunkMetadata = 3,
        ChunkEncryption = 8;

    /// <summary>The values of a node's repetition field, other than 0 for required.</summary>
    private const int Optional = 1,
        Repeated = 2;

    public string Name { get; } = path[0].Text(NameField);

    public Physical Type => (Physical)Element[TypeField];

    /// <summary>The length in bytes of each value, if the type is <see cref="Physical.FixedBytes"/>.</summary>
    public int Length => (int)(Element.Number(LengthField) ?? 0);

    /// <summary>
    /// Parquet's maximum definition level, which marks a non-null value. It is the number of optional or repeated nodes
    /// on the column's path in the schema.
    /// </summary>
    public int FullLevel => path.Count(node => node.Number(RepetitionField) is Optional or Repeated);

    public bool IsFlat => path is [var only] && !IsGroup(only) && !Repeats(only);

    /// <summary>
    /// Whether the column is a list of strings. Parquet's standard schema for that has three levels: an outer group, a
    /// repeated group and the string. Older writers leave out one group or both.
    /// </summary>
    public bool IsList =>
        path.Count <= 3
        && path.Count(Repeats) == 1
        && Repeats(path[Math.Min(1, path.Count - 1)])
        && path.SkipLast(1).All(group => group.Number(ChildrenField) == 1)
        && Element.Number(TypeField) == (int)Physical.Bytes
        && !ParquetText.IsDecimal(this);

    public Converted? Converted => (Converted?)Element.Number(ConvertedField);

    public int Scale => (int)(As(Logical.Decimal)?.Number(1) ?? Element.Number(ScaleField) ?? 0);

    private ThriftStruct Element => path[^1];

    /// <summary>
    /// Finds the top-level columns in a schema. The schema is a tree, listed with each node before its children.
    /// </summary>
    public static ParquetColumn[] Of(ThriftStruct[] schema)
    {
        List<ParquetColumn> columns = [];
        List<ThriftStruct> path = [];
        long unreadDescendants = 0;
        int leaves = 0;
        foreach (var element in schema.Skip(1))
        {
            if (unreadDescendants == 0)
                columns.Add(new(path = [element], leaves));
            else if (IsGroup(path[^1]))
                path.Add(element);
            unreadDescendants = Math.Max(unreadDescendants - 1, 0) + (element.Number(ChildrenField) ?? 0);
            leaves += IsGroup(element) ? 0 : 1;
        }

        return [.. columns];
    }

    /// <summary>The parameters of the column's logical type if it is the given type, and otherwise null.</summary>
    public ThriftStruct? As(Logical type) => Element.Optional(LogicalField)?.Optional((int)type);

    /// <summary>
    /// Enumerates the column's pages in all row groups, with one group's stored bytes in memory at a time.
    /// </summary>
    /// <param name="file">The file.</param>
    /// <param name="footer">The file's footer.</param>
    /// <param name="formatVersion">
    /// The format version of the saved model that will score the cells. Older versions formatted some values
    /// differently.
    /// </param>
    /// <param name="join">Joins the elements of one row's list into a single cell.</param>
    public IEnumerable<Page> Pages(
        FileStream file,
        ParquetFooter footer,
        int formatVersion,
        Func<List<string>, string> join
    )
    {
        var text = ParquetText.For(this, formatVersion);
        return footer.Groups.SelectMany(group =>
        {
            var chunk = group.Chunks[leaf];
            if (chunk.Optional(ChunkEncryption) is not null)
                throw new InvalidDataException("it is encrypted");
            if (chunk.Text(ChunkPath) != "")
                throw new InvalidDataException("its values are in another file");
            var pages = new ColumnPages(this, chunk.Part(ChunkMetadata), text).Read(file, group.Rows);
            return IsFlat ? pages : Page.OfLists(pages, group.Rows, join);
        });
    }

    private static bool Repeats(ThriftStruct node) => node.Number(RepetitionField) == Repeated;

    private static bool IsGroup(ThriftStruct element) =>
        element.Number(TypeField) is null || element.Number(ChildrenField) > 0;
}
