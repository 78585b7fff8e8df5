using System.Text.RegularExpressions;

namespace MLNet.KScc.Tables.Formats;

/// <summary>
/// Finds the parts of a table as Spark and Hive write it: Parquet files, perhaps in folders such as
/// <c>year=2024/city=Oslo</c>, which give the values of columns that the files do not store.
/// </summary>
internal static partial class ParquetFolder
{
    private const string NullPartition = "__HIVE_DEFAULT_PARTITION__";
    private const int MaxFolderDepth = 20;

    /// <summary>
    /// The table's files, sorted by name so that the file system's order does not matter. Numbers in a name are
    /// compared by value, so part-2 comes before part-10.
    /// </summary>
    public static ParquetPart[] Parts(string path)
    {
        foreach (string above in RealPath.Folders(path))
            TableLogs.Refuse(above);
        var files = Files(new DirectoryInfo(path), [])
            .Select(names => Part(path, names))
            .ToLookup(part => ParquetRecords.IsStart(RecordSource.Start(part.Path)));
        if (!files[true].Any())
            throw new InvalidDataException($"'{path}' is a folder with no Parquet parts in it. Name a file.");

        // A file in another format may hold rows of the table too, so ignoring it could lose rows unnoticed.
        return files[false].FirstOrDefault() is { } other
            ? throw new InvalidDataException(
                $"The folder has Parquet parts, but '{other.Name}' is none. Move it away, or start its name with '_'."
            )
            : [.. files[true]];
    }

    /// <summary>
    /// Recursively lists the data files, skipping empty files and metadata such as _SUCCESS. Each file is returned as
    /// the segments of its relative path.
    /// </summary>
    private static IEnumerable<string[]> Files(DirectoryInfo folder, string[] above)
    {
        if (above.Length > MaxFolderDepth)
            throw new InvalidDataException(
                $"The folder is over {MaxFolderDepth} folders deep. Does a link in it go round?"
            );
        TableLogs.Refuse(folder.FullName);
        return folder
            .EnumerateFileSystemInfos()
            .Where(entry => !IsBookkeeping(entry))
            .OrderBy(entry => WithPaddedNumbers(entry.Name), StringComparer.Ordinal)
            .ThenBy(entry => entry.Name, StringComparer.Ordinal)
            .SelectMany(entry =>
                entry is DirectoryInfo inner ? Files(inner, [.. above, entry.Name]) : [[.. above, entry.Name]]
            );
    }

    /// <summary>
    /// Whether a file or folder holds no finished rows, such as _SUCCESS, _temporary, a checksum file or a copy that
    /// Hadoop is still making. A folder such as <c>_year=2024</c> is a partition with rows, despite its underscore.
    /// </summary>
    private static bool IsBookkeeping(FileSystemInfo entry) =>
        entry.Name.StartsWith('.')
        || (entry.Name.StartsWith('_') && !(entry is DirectoryInfo && entry.Name.Contains('=')))
        || entry.Extension == "._COPYING_"
        || entry is FileInfo { Length: 0 } or FileInfo { Extension: ".crc" };

    private static ParquetPart Part(string folder, string[] names) =>
        new(
            Path.Combine([folder, .. names]),
            string.Join('/', names),
            [
                .. from name in names[..^1]
                let pair = name.Split('=', 2)
                where pair is [not "", _]
                let value = pair[1] == NullPartition ? "" : pair[1]
                select (Uri.UnescapeDataString(pair[0]), Uri.UnescapeDataString(value)),
            ]
        );

    private static string WithPaddedNumbers(string name) => Digits().Replace(name, run => run.Value.PadLeft(20, '0'));

    [GeneratedRegex("[0-9]+")]
    private static partial Regex Digits();
}
