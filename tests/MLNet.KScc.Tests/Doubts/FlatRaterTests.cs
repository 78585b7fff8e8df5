using System.Text.Json.Nodes;
using Microsoft.ML;
using MLNet.KScc.Tables;
using MLNet.KScc.Workflow;

namespace MLNet.KScc.Tests;

/// <summary>People who give one answer to a whole grid of ratings.</summary>
public class FlatRaterTests : Scratch
{
    private const int Rows = 600;
    private const int FlatRows = Rows / 5;

    [Theory]
    [InlineData("--auto", true)]
    [InlineData("--auto --weight w", true)]
    [InlineData("--auto --relative", true)]
    [InlineData("--auto --split 1", true)]
    [InlineData("--auto --quick --k 2", true)]
    [InlineData("--auto --keep-flat", false)]
    [InlineData("--k 3", false)]
    [InlineData("--criterion bic --k 3", false)]
    public void They_are_counted_and_marked_and_auto_fits_without_them(string flags, bool areLeftOut)
    {
        var table = Survey()
            .Blank((i, name) => i % 4 == 0 && name == "item3")
            .With("pets", i => i % 3 == 0 ? "cat;dog"
                : i % 7 < 3 ? "dog"
                : "fish;cat");
        string path = Write((flags.Contains("--weight") ? table.With("w", i => $"{0.5 + (i % 3)}") : table).Csv);
        string[] outputs = ["--details", "--out", PathOf("fit.csv"), "--model", PathOf("m.zip"), "--json"];
        var json = Kscc(["fit", path, .. flags.Split(' '), .. outputs]).Json;
        var notice = Notice(json);
        Assert.Contains($"{FlatRows} of {Rows} rows", (string)notice["message"]);
        Assert.Equal(areLeftOut ? "--keep-flat" : null, (string)notice["remedy"]);

        string[] marks = [.. Enumerable.Range(0, Rows).Select(i => IsFlat(i) ? "yes" : "no")];
        Assert.Equal(marks, Column("fit.csv", "flat"));
        Assert.DoesNotContain("", Column("fit.csv", "cluster"));
        if (areLeftOut)
            Assert.Equal(marks, Column("fit.csv", "counted").Select(counted => counted == "no" ? "yes" : "no"));
        var model = KSccPipeline.Load(new(), PathOf("m.zip")).Model;
        Assert.Equal(areLeftOut ? Rows - FlatRows : Rows, model.Clusters.Sum(cluster => cluster.Size), 1e-3);
        Assert.Equal((string)notice["message"], model.GetNotices().Single(one => one.Kind == "flat-raters").Message);
        Assert.Equal(flags.Contains("--keep-flat"), model.GetOptions().KeepFlatRaters);
        _ = Kscc("predict", PathOf("m.zip"), path, "--details", "--out", PathOf("new.csv")).Text;
        Assert.Equal(marks, Column("new.csv", "flat"));
    }

    [Fact]
    public void Without_them_the_true_groups_are_found_and_described_columns_leave_them_out_too()
    {
        using var file = TableFile.Open(Write(Survey().With("kind", i => IsFlat(i) ? "flat" : $"k{i % 7 % 2}").Csv));
        var result = Segmentation.Fit(file, new(auto: true) { Columns = { Describe = ["kind"] } });
        Assert.Equal((2, Trust.Firm), (result.Model.NumberOfClusters, result.Diagnostics.Trust));
        Assert.Equal(Rows - FlatRows, result.Bases.Total);
        Assert.Equal(
            result.Model.Clusters.Select(one => one.Size),
            result.Retrain(file).Model.Clusters.Select(one => one.Size)
        );
        using var page = new MemoryStream();
        result.WriteReport(page);
        Assert.Contains(
            $"Not counted: {FlatRows} more who give one answer",
            System.Text.Encoding.UTF8.GetString(page.ToArray())
        );
    }

    [
        Theory,
        InlineData("one way"),
        InlineData("symptoms"),
        InlineData("few people"),
        InlineData("a short grid in a long survey")
    ]
    public void They_are_only_told_of_if_they_may_be_sincere_or_make_no_group(string kind)
    {
        var table = kind switch
        {
            "one way" => Flatten(new Pitfalls(1, 1, Rows).Attitudes(12, 0, levels: 1), IsFlat, _ => "7"),
            "symptoms" => Enumerable
                .Range(0, 10)
                .Aggregate(new Pitfalls(1, 3, Rows), (all, j) =>
                    all.With($"s{j}", i => i % 3 == 1 + (j / 5) ? $"{2 + (((i / 3) + (j * j)) % 4)}" : "1")
                ),
            "few people" => Flatten(new Pitfalls(1, 2, Rows).Attitudes(12, 1), i => i < 4, _ => "7"),
            _ => Survey().Answers(40, 0.5),
        };
        var notice = Notice(Kscc("fit", Write(table.Csv), "--auto", "--quick", "--k", "2", "--json").Json);
        Assert.Contains("were fitted", (string)notice["message"]);
    }

    [Fact]
    public void A_count_weight_stands_for_that_many_flat_raters()
    {
        string[] lines = Survey().Csv.Split('\n');
        string path = Write(
            Csv($"{lines[0]},n", lines[1..].CountBy(line => line).Select(one => new[] { one.Key, $"{one.Value}" }))
        );
        var json = Kscc("fit", path, "--auto", "--weight", "n", "--json").Json;
        Assert.StartsWith("Left 3 of", (string)Notice(json)["message"]);
        Assert.Equal(2, (int)json["k"]);
    }

    [Fact]
    public void Seven_ratings_are_no_grid()
    {
        var table = Flatten(new Pitfalls(1, 2, Rows).Attitudes(7, 1), IsFlat, _ => "7");
        Assert.Null(
            Notice(Kscc("fit", Write(table.Csv), "--auto", "--json", "--details", "--out", PathOf("o.csv")).Json)
        );
        Assert.DoesNotContain("flat", File.ReadLines(PathOf("o.csv")).First());
    }

    [Theory]
    [InlineData("--relative", "Barely vary their ratings")]
    [InlineData("--quick", "Barely vary their ratings: mostly 7")]
    public void A_group_of_them_is_titled_as_that(string flag, string title)
    {
        var table = Flatten(new Pitfalls(1, 2, Rows).Attitudes(12, 1), IsFlat, i =>
            flag == "--relative" ? $"{4 + (i % 3)}" : "7"
        );
        var json = Kscc("fit", Write(table.Csv), "--auto", "--keep-flat", "--k", "3", flag, "--json").Json;
        string[] titles = [.. json["clusters"].AsArray().Select(cluster => (string)cluster["title"])];
        Assert.Equal([title], titles.Where(one => one.Contains("Barely")));
    }

    internal static void InDatabase(EngineChecks on)
    {
        var table = Survey();
        on.Load(
            "ratings",
            [.. table.Columns.Select(column => (column.Name, typeof(string)))],
            table.Truth.Select(object[] (_, i) => [.. table.Columns.Select(column => column.Cells[i])])
        );
        var features = new CategoricalToKeyEstimator.Options
        {
            InputColumnNames = [.. table.Columns.Select(one => one.Name)],
        };
        var model = on.Fit(on.Database.Connection, "ratings", features, KSccTrainer.Options.Auto()).Model;
        Assert.Contains($"Left {FlatRows} of {Rows} rows", string.Join(' ', model.Notices));
        Assert.Equal((2, Rows - FlatRows), (model.NumberOfClusters, model.Clusters.Sum(cluster => cluster.Size)));
    }

    private static bool IsFlat(int row) => row % 5 == 0;

    private static Pitfalls Survey() =>
        Flatten(new Pitfalls(1, 2, Rows).Attitudes(12, 1), IsFlat, i => $"{4 + (i % 3)}");

    private static Pitfalls Flatten(Pitfalls table, Func<int, bool> isFlat, Func<int, string> answer)
    {
        foreach (int i in Enumerable.Range(0, Rows).Where(isFlat))
            table.Columns.ForEach(column => column.Cells[i] = answer(i));
        return table;
    }

    private static JsonNode Notice(JsonNode json) =>
        json["notices"].AsArray().SingleOrDefault(notice => (string)notice["kind"] == "flat-raters");

    /// <summary>Columns are counted from the nearer end, since the reasons between them have commas.</summary>
    private string[] Column(string file, string name)
    {
        string[][] lines = [.. File.ReadLines(PathOf(file)).Select(line => line.Split(','))];
        int place = Array.IndexOf(lines[0], name);
        var index = place < Array.IndexOf(lines[0], "reasons") ? place : ^(lines[0].Length - place);
        return [.. lines.Skip(1).Select(cells => cells[index])];
    }
}
