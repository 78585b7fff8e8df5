namespace MLNet.KScc.Tables.Formats;

/// <summary>One file of a Parquet table.</summary>
/// <param name="Path">Where it is.</param>
/// <param name="Name">Its path within the table's folder, or null if the table is this file alone.</param>
/// <param name="Partitions">The columns that its folders name, each with the value that all its rows have.</param>
internal sealed record ParquetPart(string Path, string? Name, (string Name, string Value)[] Partitions)
{
    /// <summary>Reads the footer. It is not kept, since those of thousands of parts would take much memory.</summary>
    public ParquetFooter ReadFooter(FileStream file)
    {
        try
        {
            return Records.Guarded("Parquet", () => ParquetFooter.Read(file));
        }
        catch (InvalidDataException error) when (Name is not null)
        {
            throw new InvalidDataException($"In the part '{Name}': {error.Message}", error);
        }
    }
}
