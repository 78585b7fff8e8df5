using System.Buffers.Binary;

namespace MLNet.KScc.Tables.Formats;

/// <summary>What the end of a Parquet file says: its columns, and where each group of rows keeps them.</summary>
internal sealed record ParquetFooter(ParquetColumn[] Columns, (long Rows, ThriftStruct[] Chunks)[] Groups)
{
    /// <summary>The Thrift field ids in the footer, and then those in a row group.</summary>
    private const int SchemaField = 2,
        GroupsField = 4,
        GroupChunks = 1,
        GroupRows = 3;

    public long Rows { get; } = Groups.Sum(group => group.Rows);

    /// <summary>
    /// Each column with a key that is unique in the file: its name, and the number of earlier columns with that name.
    /// </summary>
    public IEnumerable<((string Name, int Repeat) Key, ParquetColumn Column)> Keyed()
    {
        Dictionary<string, int> seen = [];
        foreach (var column in Columns)
            yield return ((column.Name, seen[column.Name] = seen.GetValueOrDefault(column.Name, -1) + 1), column);
    }

    public static ParquetFooter Read(FileStream file)
    {
        var end = new byte[8];
        file.Position = Math.Max(0, file.Length - end.Length);
        file.ReadExactly(end);
        int length = BinaryPrimitives.ReadInt32LittleEndian(end);
        if (end.AsSpan().EndsWith("PARE"u8))
            throw new InvalidDataException("it is encrypted. Write it again without encryption.");
        if (!end.AsSpan().EndsWith("PAR1"u8) || length < 0 || length > file.Length - end.Length)
            throw new InvalidDataException("its footer is missing. Was it cut short?");

        var bytes = new byte[length];
        file.Position = file.Length - end.Length - length;
        file.ReadExactly(bytes);
        var footer = new ThriftStruct(new ByteReader(bytes));
        return new(
            ParquetColumn.Of(footer.Parts(SchemaField)),
            [
                .. footer
                    .Parts(GroupsField)
                    .Select(group => (Rows: group.Number(GroupRows) ?? 0, group.Parts(GroupChunks)))
                    .Where(group => group.Rows > 0),
            ]
        );
    }
}
