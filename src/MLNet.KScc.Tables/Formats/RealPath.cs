namespace MLNet.KScc.Tables.Formats;

/// <summary>Finds where a file or folder really is, whichever links its path goes through.</summary>
internal static class RealPath
{
    /// <summary>The folders that hold a path, from the nearest outwards. A folder counts as holding itself.</summary>
    public static IEnumerable<string> Folders(string path)
    {
        for (string? folder = Of(path); folder is not null; folder = Path.GetDirectoryName(folder))
        {
            if (Directory.Exists(folder))
                yield return folder;
        }
    }

    /// <summary>The full path, with every link in it replaced by its target.</summary>
    public static string Of(string path)
    {
        path = Path.TrimEndingDirectorySeparator(Path.GetFullPath(path));
        if (Path.GetDirectoryName(path) is not { } parent)
            return path;
        var entry = new DirectoryInfo(Path.Combine(Of(parent), Path.GetFileName(path)));
        return entry is { Exists: true, LinkTarget: { } target }
            ? Of(Path.Combine(entry.Parent!.FullName, target))
            : entry.FullName;
    }
}
