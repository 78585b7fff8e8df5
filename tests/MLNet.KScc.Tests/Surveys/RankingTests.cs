using Microsoft.Data.Analysis;
using MLNet.KScc.Tables;

namespace MLNet.KScc.Tests;

public class RankingTests : Scratch
{
    private static readonly string[] Fruit = ["apple", "date", "fig", "kiwi", "lime", "pear", "plum", "sloe"];

    /// <summary>A cell from a person's order of the fruit, and the column's role without and with --auto.</summary>
    private static readonly Dictionary<string, (Func<string[], Random, string> Cell, string Plain, string Auto)> Cases =
        new()
        {
            ["a closing semicolon"] = ((order, _) => Cell(order), "ranking", "ranking"),
            ["commas"] = ((order, _) => string.Join(", ", order), "ranking", "ranking"),
            ["arrays"] = ((order, _) => $"['{string.Join("', '", order)}']", "ranking", "ranking"),
            ["options with commas"] = ((order, _) => Cell(order.Select(one => $"{one}, ripe")), "ranking", "ranking"),
            ["blanks"] = ((order, r) => r.Next(4) == 0 ? "" : Cell(order), "ranking", "ranking"),
            ["a few short cells"] = ((order, r) => Cell(order.Take(r.Next(25) == 0 ? 3 : 8)), "ranking", "ranking"),
            ["orders that recur"] = ((order, _) => Cell(order.Intersect(Fruit[..5])), "categorical", "ranking"),
            ["four options"] = ((order, _) => Cell(order.Intersect(Fruit[..4])), "categorical", "categorical"),
            ["ticked options"] = ((order, r) => Cell(order.Take(r.Next(1, 9))), "multi", "multi"),
            ["three ticks each"] = ((order, _) => Cell(order.Take(3)), "multi", "multi"),
            ["a random order"] = (
                (_, r) => Cell(Fruit.OrderBy(_ => r.Next())),
                "a randomised design",
                "a randomised design"
            ),
        };

    public static TheoryData<string> Names => [.. Cases.Keys];

    private string Model => PathOf("m.zip");

    [Theory]
    [MemberData(nameof(Names))]
    public void A_ranking_is_known_by_its_values(string name)
    {
        var (cell, plain, auto) = Cases[name];
        string path = People(cell);
        Assert.Equal($"x: {plain}", Roles(path)[0]);
        var column = Kscc("fit", path, "--auto", "--k", "2", "--quick", "--json").Json["columns"][0];
        Assert.Equal(auto, $"{column["reason"] ?? column["role"]}");
        Assert.Equal("x: categorical", Roles(path, "--categorical", "x")[0]);
    }

    [Theory]
    [InlineData("b;c;a;", "312")]
    [InlineData("C | a", "201")]
    [InlineData("b;new;b;a", "210")]
    [InlineData("new", "000")]
    [InlineData("", "000")]
    public void An_options_key_is_its_place(string cell, string keys)
    {
        static DataFrame Frame(params string[] cells) => new(new StringDataFrameColumn("x", cells));
        var featurizer = new MLContext()
            .Transforms.Categorical.CategoricalToKey(
                new CategoricalToKeyEstimator.Options
                {
                    Roles = { ["x"] = ColumnRole.Ranking },
                    TextFolding = TextFolding.All,
                }
            )
            .Fit(Frame("a;b;c", "c;b;a"));
        Assert.Equal(["x [a]", "x [b]", "x [c]"], featurizer.Columns[0].SlotNames);
        Assert.Equal(keys, string.Concat(featurizer.Transform(Frame(cell)).GetColumn<uint[]>("Features").Single()));
        Assert.Equal(cell.Contains("new"), featurizer.CountUnseenValues(Frame(cell)).Count > 0);
        Assert.Equal(["a", "b", "c"], featurizer.GetOptions().Answers["x"]);
    }

    [Fact]
    public void The_groups_are_found_and_titled_by_places()
    {
        var json = Kscc("fit", People(Cases["blanks"].Cell), "--auto", "--label", "kind", "--json").Json;
        Assert.Equal(3, (int)json["k"]);
        Assert.All(json["clusters"].AsArray(), cluster => Assert.Matches(@"x: \w+.*: \d(st|nd|rd|th)", $"{cluster}"));
    }

    [Theory]
    [InlineData("a closing semicolon", "--auto", false)]
    [InlineData("blanks", "--method kscc", false)]
    [InlineData("a few short cells", "--criterion bic", false)]
    [InlineData("options with commas", "--auto", true)]
    public void Predict_the_scorer_and_onnx_agree(string name, string flags, bool shortens)
    {
        string path = People(Cases[name].Cell);
        string[] fit = ["fit", path, "--k", "3", "--quick", "--columns", "x,shop", .. flags.Split(' ')];
        _ = Kscc([.. fit, "--model", shortens ? PathOf("full.zip") : Model, "--out", PathOf("fitted.csv")]).Text;
        if (shortens)
            _ = Kscc("shorten", PathOf("full.zip"), path, "--questions", "2", "--model", Model).Text;
        _ = Kscc("predict", Model, path, "--out", PathOf("rows.csv")).Text;
        string[] clusters = Column("rows.csv", "cluster");
        int same = clusters.Zip(Column("fitted.csv", "cluster")).Count(pair => pair.First == pair.Second);
        Assert.InRange(same, shortens ? 285 : 300, 300);

        var scorer = KSccScorer.Load(Model);
        string[][] orders = [.. Column("rows.csv", "x").Select(cell => cell.Split(';')[..^1])];
        string[] shops = Column("rows.csv", "shop");
        Assert.Equal(clusters, orders.Zip(shops, (order, shop) => $"{scorer.Score(new { x = order, shop }).Cluster}"));

        Assert.Contains("'1st', '2nd'", Kscc("export", Model, "--onnx", PathOf("m.onnx")).Error);
        var ranking = scorer.Pipeline.Featurizer.Columns.Single(column => column.Name == "x");
        var frame = new DataFrame(new StringDataFrameColumn("shop", shops));
        foreach (var (option, slot) in ranking.Categories.Zip(ranking.SlotNames))
        {
            var places = orders.Select(order => ranking.SlotCategories.ElementAtOrDefault(order.IndexOf(option)) ?? "");
            frame.Columns.Add(new StringDataFrameColumn(slot, places));
        }

        var model = new MLContext().Model.Load(Model, out _);
        Assert.Equal(clusters, new Scored(model.Transform(frame)).Labels.Select(label => $"{label + 1}"));
        OnnxTests.AssertSame(model, frame, File.ReadAllBytes(PathOf("m.onnx")));
    }

    [Fact]
    public void A_ranking_describes_the_groups_by_each_option()
    {
        string path = People(Cases["blanks"].Cell);
        string[] outputs = ["--json", "--out", PathOf("o.xlsx"), "--report", PathOf("r.html")];
        var json = Kscc(["fit", path, "--k", "3", "--quick", "--describe", "x", .. outputs]).Json;
        Assert.Equal(Fruit.Length, json["described"].AsArray().Count);
        Assert.Contains("8th", $"{json["described"]}");
    }

    [Fact]
    public void Sql_and_the_typing_workbook_refuse_it_until_it_is_left_out()
    {
        string path = People(Cases["commas"].Cell);
        _ = Kscc("fit", path, "--k", "3", "--quick", "--model", Model).Text;
        _ = Kscc("shorten", Model, path, "--ignore", "x", "--model", PathOf("short.zip")).Text;
        foreach (
            string[] flags in (string[][])
                [
                    ["--sql", "sqlite", "--table", "t"],
                    ["--xlsx", PathOf("t.xlsx")],
                ]
        )
        {
            Kscc(["export", Model, .. flags]).AssertFails(1, "Column 'x' is a ranking");
            _ = Kscc(["export", PathOf("short.zip"), .. flags]).Text;
        }
    }

    private static string Cell(IEnumerable<string> order) => string.Concat(order.Select(one => one + ";"));

    private string[] Column(string file, string name)
    {
        using var table = TableFile.Open(PathOf(file));
        return [.. table.GetColumn<string>(name)];
    }

    /// <summary>Three kinds of people, whose favourite fruit differ.</summary>
    private string People(Func<string[], Random, string> cell)
    {
        var random = new Random(1);
        return Write("x,shop,kind", 300, i =>
        {
            int kind = i % 3;
            double Liking(string fruit) => ((Array.IndexOf(Fruit, fruit) + (3 * kind)) % 8) + (7 * random.NextDouble());
            string shop = $"shop {(random.Next(2) == 0 ? kind : random.Next(3))}";
            return [cell([.. Fruit.OrderBy(Liking)], random), shop, $"kind {kind}"];
        });
    }
}
