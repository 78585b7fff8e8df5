using System.Text.Json.Nodes;

namespace MLNet.KScc.Tests;

public class FitTests : Scratch
{
    [DatasetFact]
    public void The_published_results_come_out()
    {
        var sake = Kscc("fit", Datasets.PathOf("sake"), "--restarts", "100", "--json").Json;
        Assert.Equal((3, 0.2501), ((int)sake["k"], Math.Round((double)sake["candidates"][0]["silhouette"], 4)));

        var soybean = Labelled("soybean-small");
        Assert.Equal(
            (4, 0.5169, 1.0),
            (
                (int)soybean["k"],
                Math.Round((double)soybean["silhouette"], 4),
                (double)soybean["label"]["adjustedRandIndex"]
            )
        );

        var votes = Labelled("votes");
        Assert.Equal((2, 0.5146), ((int)votes["k"], Math.Round((double)votes["silhouette"], 4)));
    }

    [DatasetTheory]
    [InlineData("penguins", "bill_length_mm bill_depth_mm flipper_length_mm body_mass_g")]
    [InlineData("heart-cleveland", "age trestbps chol thalach oldpeak")]
    [InlineData("credit-approval", "A2 A3 A8 A11 A14 A15")]
    public void Mixed_tables_get_sensible_roles(string name, string numeric)
    {
        var result = Labelled(name);
        var roles = result["columns"]
            .AsArray()
            .ToLookup(column => (string)column["role"], column => (string)column["name"]);
        Assert.Equal(numeric.Split(' '), roles["numeric"]);
        Assert.Equal(["class"], roles["ignored"]);
        Assert.True(name != "heart-cleveland" || (int)result["k"] == 2);
    }

    [DatasetFact]
    public void Evaluate_gives_the_silhouettes_of_an_independent_implementation()
    {
        var expected = JsonNode
            .Parse(File.ReadAllText(Path.Combine(Datasets.Folder, "..", "expected.json")))
            .AsObject()
            .Skip(1)
            .ToArray();
        Assert.Equal(6, expected.Length);
        foreach (var (key, values) in expected)
        {
            var found = Kscc(
                "evaluate",
                Path.Combine(Datasets.Folder, key.Split(';')[0]),
                "--clusters",
                "class",
                "--json"
            ).Json;
            Assert.Equal((double)values["linSilhouette"], (double)found["silhouette"], 1e-7);
        }
    }

    [Fact]
    public void The_json_has_its_promised_fields_and_is_the_same_every_time()
    {
        var run = Kscc("fit", Customers, "--label", "Region", "--json");
        var json = run.Json;
        Assert.Equal((600, 4), ((int)json["rows"], (int)json["k"]));
        Assert.Equal(
            ("Plan", "categorical", 4),
            (
                (string)json["columns"][0]["name"],
                (string)json["columns"][0]["role"],
                (int)json["columns"][0]["categories"]
            )
        );
        Assert.Equal((double)json["silhouette"], (double)json["candidates"][2]["silhouette"]);
        Assert.True((double)json["candidates"][0]["cost"] > (double)json["candidates"][2]["cost"]);
        Assert.Equal(600, json["clusters"].AsArray().Sum(cluster => (int)cluster["size"]));
        Assert.Equal(0, (double)json["label"]["adjustedRandIndex"], 0.02);
        Assert.Empty(json["warnings"].AsArray());
        Assert.Null(json["seconds"]);
        Assert.Equal(
            run.Text,
            Kscc(File.ReadAllBytes(Customers), false, "fit", "-", "--label", "region", "--json", "--threads", "1").Text
        );
        Assert.True((double)Kscc("fit", Customers, "--json", "--timings").Json["seconds"]["search"] > 0);
    }

    [Theory]
    [InlineData("c1,c2\na,x\na,x\na,x\na,x\n", "All 4 rows are the same")]
    [InlineData("c1,c2\na,x\n", "only one row")]
    [InlineData("c1,c2\n", "a header, but no rows")]
    [InlineData("", "The file is empty")]
    [InlineData("c1,c2\na,x\nb\n", "line 3 has 1 cell")]
    public void Bad_data_exits_with_1(string text, string message) => Kscc("fit", Write(text)).AssertFails(1, message);

    [Theory]
    [InlineData("--ignore Devise", "The nearest name is 'Device'")]
    [InlineData("--label regon", "The nearest name is 'Region'")]
    [InlineData("--k 5..2", "--k is '5..2'")]
    [InlineData("--k 1", "--k starts at 1")]
    [InlineData("--k 2..20000", "up to 10000")]
    [InlineData("--restarts 0", "--restarts is '0'")]
    [InlineData("--method kmeans", "one of kscc, kscc-plus")]
    [InlineData("--encoding klingon", "no encoding 'klingon'")]
    [InlineData("--numeric Age --categorical Age", "two roles")]
    [InlineData("--column-weight Age", "--column-weight is 'Age'")]
    [InlineData("--frobnicate", "--frobnicate")]
    [InlineData("--seed", "--seed")]
    public void Bad_usage_exits_with_2(string flags, string message) =>
        Kscc(["fit", Customers, .. flags.Split(' ')]).AssertFails(2, message);

    [Fact]
    public void A_missing_file_is_named() => Kscc("fit", PathOf("none.csv")).AssertFails(1, "There is no file");

    [Theory]
    [InlineData("--help")]
    [InlineData("fit --help")]
    [InlineData("predict -h")]
    [InlineData("evaluate --help")]
    public void Help_shows_examples(string line) => Assert.Contains("Examples:\n  kscc ", Kscc(line.Split(' ')).Text);

    [Fact]
    public void Flags_reach_the_columns()
    {
        string path = Write(
            Csv(
                "\"size, rough\",tone,n,w",
                Enumerable
                    .Range(0, 30)
                    .Select(i =>
                        new[]
                        {
                            i % 3 == 0 ? "small"
                            : i % 3 == 1 ? "big"
                            : "-",
                            i % 2 == 0 ? "red" : "RED",
                            $"{i % 6}",
                            "2",
                        }
                    )
            )
        );
        var json = Kscc(
            "fit",
            path,
            "--json",
            "--order",
            "size, rough=small,big",
            "--missing-values",
            "-",
            "--missing",
            "ignore",
            "--case-sensitive",
            "--numeric",
            "n",
            "--grades",
            "2",
            "--weight",
            "w",
            "--column-weight",
            "tone=3",
            "--k",
            "2"
        ).Json;
        Assert.Equal(
            ["ordered 2 10 1", "categorical 2 0 3", "numeric 2 0 1", "ignored 0  "],
            json["columns"]
                .AsArray()
                .Select(c => $"{c["role"]} {c["categories"]} {(double?)c["missing"] / 2} {c["weight"]}")
        );
        Assert.Equal([30, 30], json["clusters"].AsArray().Select(cluster => (int)cluster["size"]));
    }

    [Fact]
    public void Ids_are_left_out_and_that_is_said()
    {
        var run = Kscc(
            "fit",
            Write(Csv("id,a,b", Enumerable.Range(0, 50).Select(i => new[] { $"{i}", $"{i % 2}", $"{i % 4}" })))
        );
        Assert.Contains("Left out column 'id': it looks like ids", run.Error);
        Assert.Contains("Left out: id (ids)", run.Text);
    }

    [Fact]
    public void Columns_may_have_the_names_of_the_outputs()
    {
        string path = Write(
            Csv(
                "Features,Score,Silhouette,cluster,PredictedLabel",
                Table.Repeat(Table.Parse("a,a,a,a,p / b,b,b,b,q"), 3)
            )
        );
        var json = Kscc("fit", path, "--label", "PredictedLabel", "--json", "--out", PathOf("out.csv")).Json;
        Assert.Equal(1, (double)json["label"]["adjustedRandIndex"]);
        Assert.Equal(
            ["Features,Score,Silhouette,cluster,PredictedLabel,cluster_2,silhouette_2", "a,a,a,a,p,1,1.000000"],
            File.ReadLines(PathOf("out.csv")).Take(2)
        );
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Markup_and_control_characters_stay_text_in_a_terminal(bool onScreen)
    {
        string path = Write(
            Csv("[red],\u001b[2Jb", Table.Repeat(Table.Parse("\"<b>&\"\"x\"\"\",=1+1 / [blink],\u001b]0;t\u0007"), 5))
        );
        string text = Kscc(null, onScreen, "fit", path, "--model", PathOf("m.zip")).Text;
        string plain = System.Text.RegularExpressions.Regex.Replace(text, "\u001b\\[[0-9;]*m", "");
        Assert.Equal(onScreen, plain != text);
        Assert.DoesNotContain(plain, c => char.IsControl(c) && c is not ('\n' or '\r'));
        Assert.All((string[])["<b>&\"x\"", "=1+1", "[blink]", "[red]", "\\u001b[2Jb"], part =>
            Assert.Contains(part, plain)
        );
        Assert.Equal(!onScreen, Kscc(null, onScreen, "predict", PathOf("m.zip"), path).Text.Contains('\u001b'));
    }

    private static JsonNode Labelled(string name) =>
        Kscc("fit", Datasets.PathOf(name), "--label", "class", "--json").Json;
}
