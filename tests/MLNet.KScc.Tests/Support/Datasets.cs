using System.Reflection;

namespace MLNet.KScc.Tests;

/// <summary>The public data sets, which are not part of the repository.</summary>
internal static class Datasets
{
    public static string Root { get; } = BuildSetting("RepositoryRoot");

    /// <summary>A relative folder is taken from the repository's root.</summary>
    public static string Folder { get; } =
        Environment.GetEnvironmentVariable("KSCC_DATASETS") is { Length: > 0 } folder
            ? Path.GetFullPath(folder, Root)
            : null;

    public static string SkipReason =>
        Folder is null ? "Needs the public data sets: set KSCC_DATASETS to their folder." : null;

    public static string BuildSetting(string name) =>
        typeof(Datasets).Assembly.GetCustomAttributes<AssemblyMetadataAttribute>().Single(a => a.Key == name).Value;

    public static string PathOf(string name) => Path.Combine(Folder, name + ".csv");

    /// <summary>The columns but for the class, and the classes numbered in order of first appearance.</summary>
    public static (string[] Names, string[][] Rows, int[] Classes) Read(string name)
    {
        string[][] lines = [.. File.ReadLines(PathOf(name)).Select(line => line.Split(','))];
        int width = lines[0].Length - (lines[0][^1] == "class" ? 1 : 0);
        List<string> classes = [.. lines.Skip(1).Select(line => line[^1]).Distinct()];
        return (
            lines[0][..width],
            [.. lines.Skip(1).Select(line => line[..width])],
            [.. lines.Skip(1).Select(line => classes.IndexOf(line[^1]))]
        );
    }

    public static DataFrame Frame(string name)
    {
        var (names, rows, _) = Read(name);
        return Table.Frame(rows, names);
    }
}

public sealed class DatasetFactAttribute : FactAttribute
{
    public DatasetFactAttribute() => Skip = Datasets.SkipReason;
}

public sealed class DatasetTheoryAttribute : TheoryAttribute
{
    public DatasetTheoryAttribute() => Skip = Datasets.SkipReason;
}
