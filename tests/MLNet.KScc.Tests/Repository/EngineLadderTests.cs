namespace MLNet.KScc.Tests;

public class EngineLadderTests
{
    /// <summary>The engine's folders from the bottom up. Each may use only those before it.</summary>
    private static readonly string[] Ladder =
    [
        "Engine",
        "Engine/Dissimilarities",
        "Engine/Counts",
        "Engine/Rows",
        "Engine/Assigning",
        "Engine/Methods",
        "Engine/Criteria",
        "Engine/Runs",
        "Engine/Wide",
        "Engine/Agreement",
        "Engine/LatentClasses",
        "Engine/Dependence",
        "Engine/Dimensions",
        "Engine/Search",
        "Engine/Scoring",
        "Engine/Typing",
    ];

    private static readonly FolderUses.Use[] Uses = [.. FolderUses.Of("MLNet.KScc").Where(use => IsEngine(use.From))];

    private static IEnumerable<FolderUses.Use> Inner => Uses.Where(use => IsEngine(use.To));

    [Fact]
    public void Each_folder_uses_only_those_below_it() => Assert.Empty(Inner.Against(Ladder));

    [Fact]
    public void The_same_ladder_upside_down_is_broken_by_every_use()
    {
        Assert.Contains(Inner, use => use is { From: "Engine/Runs", To: "Engine/Assigning", File: "Run.cs" });
        Assert.Equal(Inner.Count(), Inner.Against([.. Enumerable.Reverse(Ladder)]).Count());
    }

    [Fact]
    public void Of_the_rest_of_the_library_the_engine_uses_only_the_settings_and_the_common_helpers() =>
        Assert.Equal(
            ["Common", "Settings"],
            Uses.Select(use => use.To).Where(folder => !IsEngine(folder)).Distinct().Order()
        );

    [Fact]
    public void Wide_columns_are_known_only_where_a_search_sets_them_apart_or_joins_them_again() =>
        Assert.Equal(
            ["ClusterSearch.cs", "FittedClusters.cs", "LatentClassSearch.cs"],
            Uses.Where(use => use.To == "Engine/Wide").Select(use => use.File).Distinct().Order()
        );

    [Fact]
    public void Every_file_is_on_the_ladder_and_in_the_namespace_of_its_folder()
    {
        string project = Path.Combine(Datasets.Root, "src", "MLNet.KScc");
        var files = Directory
            .GetFiles(Path.Combine(project, "Engine"), "*.cs", SearchOption.AllDirectories)
            .Where(file => Path.GetFileName(file) != "Usings.cs")
            .ToLookup(file => Path.GetRelativePath(project, Path.GetDirectoryName(file)).Replace('\\', '/'));
        Assert.Equal(Ladder.Order(), files.Select(folder => folder.Key).Order());
        foreach (var folder in files)
        {
            string declaration = $"namespace MLNet.KScc.{folder.Key.Replace('/', '.')};";
            Assert.All(folder, file => Assert.Contains(declaration, File.ReadLines(file)));
        }
    }

    private static bool IsEngine(string folder) => folder.Split('/')[0] == "Engine";
}
