using System.Text.Json;

namespace MLNet.KScc.Tests;

public class DiagnosticsTests : Scratch
{
    [DatasetTheory]
    [InlineData("car", false)]
    [InlineData("nursery", false)]
    [InlineData("sake", true)]
    [InlineData("soybean-small", true)]
    [InlineData("zoo", true)]
    [InlineData("votes", true)]
    [InlineData("mushroom", true)]
    public void Structure_is_found_where_there_is_some(string name, bool expected) =>
        Assert.Equal(expected, Diagnose(new Fitted(Datasets.Frame(name))).StructureFound);

    [Fact]
    public void All_sixteen_patterns_have_no_structure_though_the_silhouette_grows()
    {
        string path = Write(
            Csv(
                "a,b,c,d",
                Enumerable
                    .Range(0, 320)
                    .Select(i => Enumerable.Range(0, 4).Select(bit => ((i >> bit) & 1) == 1 ? "yes" : "no"))
            )
        );
        Assert.StartsWith("No structure found", Kscc("fit", path).Text);
        var json = Kscc("fit", path, "--json").Json;
        Assert.False((bool)json["structure"]["found"]);
        Assert.True((double)json["candidates"][8]["silhouette"] > (double)json["candidates"][0]["silhouette"]);
        Assert.Equal(1, (int)json["secondOpinion"]["k"]);
        Assert.Null(Kscc("fit", path, "--json", "--quick").Json["structure"]);
    }

    [Fact]
    public void Independent_columns_raise_few_false_alarms()
    {
        int alarms = Enumerable
            .Range(0, 20)
            .Count(seed =>
                Diagnose(
                    new Fitted(
                        Table.Frame(Table.Planted(30 + (seed * 15), [2, 3, 4, 5, 6, 3], 1, 0.2, seed).Rows),
                        new() { Restarts = 1 }
                    )
                ).StructureFound
            );
        Assert.InRange(alarms, 0, 1);
    }

    [Fact]
    public void Clear_clusters_are_stable_and_the_checks_repeat_by_seed()
    {
        string[][] rows = Table.Clear();
        var fitted = new Fitted(Table.Frame(rows));
        var checks = Diagnose(fitted);
        Assert.Equal((true, 4, 1.0), (checks.StructureFound, checks.SecondOpinionClusters, checks.WinShares[4]));
        Assert.All(checks.ClusterStabilities, overlap => Assert.InRange(overlap, 0.95, 1));
        Assert.StartsWith("The rows fall into 4 groups. That is a firm result", checks.Verdict);

        var loaded = (TransformerChain<ITransformer>)fitted.Reloaded();
        var again = fitted.Ml.Clustering.Diagnose(
            (KSccModel)loaded.LastTransformer,
            loaded.Transform(Table.Frame(Table.Shuffled(rows, 1))),
            numberOfThreads: 1
        );
        Assert.Equal(JsonSerializer.Serialize(checks), JsonSerializer.Serialize(again));
    }

    [Fact]
    public void Too_many_clusters_are_unstable()
    {
        var checks = Diagnose(new Fitted(Table.Frame(Table.Clear()), new() { MinClusters = 12, MaxClusters = 12 }));
        Assert.InRange(checks.ClusterStabilities.Count(overlap => overlap < 0.75), 6, 12);
        Assert.Matches("groups .* are unstable|no group is stable", checks.Findings.Single(one => one.Kind == "unstable").Message);
        Assert.NotEqual(KSccAnswer.Groups, checks.Answer);
    }

    [Fact]
    public void The_second_opinion_says_how_its_finer_clusters_nest()
    {
        // Two pairs of clusters, each pair alike in eight of twelve columns.
        var random = new Random(1);
        string[][] rows =
        [
            .. Enumerable
                .Range(0, 800)
                .Select(i =>
                    Enumerable
                        .Range(0, 12)
                        .Select(j => $"v{(random.NextDouble() < 0.75 ? i % (j < 8 ? 2 : 4) : random.Next(4))}")
                        .ToArray()
                ),
        ];
        var fitted = new Fitted(Table.Frame(rows));
        var checks = Diagnose(fitted);
        Assert.Equal((2, 4), (fitted.Model.NumberOfClusters, checks.SecondOpinionClusters));
        Assert.Contains("It splits group 1 in 2, group 2 in 2", checks.SecondOpinion);
        Assert.Equal(1, checks.SecondOpinionOverlap.Sum(row => row.Sum()), 1e-9);

        var latent = Diagnose(new Fitted(Table.Frame(rows), new() { Method = Method.LatentClass }));
        Assert.Equal((Method.KScc, 2), (latent.SecondOpinionMethod, latent.SecondOpinionClusters));
        Assert.Contains("It joins groups", latent.SecondOpinion);
    }

    [Theory]
    [InlineData(Table.Base)]
    [InlineData("a / a / b")]
    [InlineData("a,x / a,x / a,x / a,x / a,x / a,x / a,x / b,")]
    public void The_smallest_tables_can_be_checked_with_every_method(string rows)
    {
        foreach (var method in Enum.GetValues<Method>())
        {
            var checks = Diagnose(
                new Fitted(Table.Frame(rows), new() { Method = method, MissingCells = MissingCells.Ignore })
            );
            Assert.Equal(1, checks.WinShares.Values.Sum(), 1e-9);
            Assert.All(checks.ClusterStabilities, overlap => Assert.InRange(overlap, 0, 1));
            Assert.True(double.IsFinite(checks.StructureGap + checks.StructureThreshold));
        }
    }

    [Fact]
    public void The_default_output_fits_one_screen_and_starts_with_the_verdict()
    {
        string[] lines = Kscc(null, true, "fit", Customers).Text.TrimEnd().Split('\n');
        Assert.InRange(lines.Length, 10, 24);
        Assert.Contains("The rows fall into 4 groups.", lines[0]);
    }

    private static KSccDiagnostics Diagnose(Fitted fitted) => fitted.Ml.Clustering.Diagnose(fitted.Model, fitted.Keyed);
}
