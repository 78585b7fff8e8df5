namespace MLNet.KScc.Tables.Formats;

/// <summary>One file of a Parquet table.</summary>
/// <param name="Path">Where it is.</param>
/// <param name="Name">Its path within the table's folder, or null if the table is this file alone.</param>
/// <param name="Partitions">
/// The column names and values from folder names such as <c>year=2024</c>. Each applies to all rows of the file.
/// </param>
internal sealed record ParquetPart(string Path, string? Name, (string Name, string Value)[] Partitions)
{
    /// <summary>
    /// Reads the file's footer. It is not cached, because a table may have thousands of files, whose footers would take
    /// much memory.
    /// </summary>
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
