using System.Text.RegularExpressions;

namespace MLNet.KScc.Tables.Formats;

/// <summary>
/// Recognises tables in which a log says which Parquet files are current. We do not read such logs, and the files alone
/// also hold rows that were deleted, replaced or never committed.
/// </summary>
internal static partial class TableLogs
{
    private static readonly (string Log, string Table)[] Known =
    [
        ("_delta_log", "a Delta Lake table"),
        (".hoodie", "a Hudi table"),
        ("_spark_metadata", "the output of a Spark stream"),
    ];

    /// <summary>Throws if a folder is the root of such a table.</summary>
    public static void Refuse(string folder)
    {
        var (log, table) = HasIcebergLog(folder)
            ? ("metadata", "an Iceberg table")
            : Array.Find(Known, known => Directory.Exists(Path.Combine(folder, known.Log)));
        if (log is not null)
            throw new InvalidDataException(
                $"The folder '{folder}' is {table}. Only its log, '{log}', says which of its files hold current rows. "
                    + "Write those rows as plain Parquet to a folder outside it."
            );
    }

    private static bool HasIcebergLog(string folder) =>
        new DirectoryInfo(Path.Combine(folder, "metadata")) is { Exists: true } metadata
        && metadata
            .EnumerateFiles("*", new EnumerationOptions { IgnoreInaccessible = true })
            .Any(file => IcebergVersion().IsMatch(file.Name));

    /// <summary>The name of one version of an Iceberg table's metadata, such as v3.metadata.json.</summary>
    [GeneratedRegex(@"^(v[0-9]+|[0-9]{5,}-.+)(\.gz)?\.metadata\.json(\.gz)?$")]
    private static partial Regex IcebergVersion();
}
