using System.Globalization;
using MLNet.KScc.Tables;
using MLNet.KScc.Workflow;

namespace MLNet.KScc.Tests;

public class RelativeTests : Scratch
{
    private static readonly string[] Often = ["Never", "Rarely", "Sometimes", "Often", "Always"];

    [Fact]
    public void A_grade_is_the_distance_from_the_mean_of_its_own_block_in_tenths_of_the_scale()
    {
        var table = Survey();
        var featurizer = new MLContext().Transforms.Categorical.CategoricalToKey(Features(table)).Fit(table.Frame);
        uint[][] keys = [.. featurizer.Transform(table.Frame).GetColumn<uint[]>("Features")];
        string[] slots = [.. featurizer.Columns.SelectMany(column => column.SlotNames)];
        foreach (
            var (block, points) in (ValueTuple<string, string[]>[])
                [("item", ["1", "2", "3", "4", "5", "6", "7"]), ("does", Often)]
        )
        {
            var columns = table.Columns.FindAll(column => column.Name.StartsWith(block, StringComparison.Ordinal));
            for (int i = 0; i < keys.Length; i++)
            {
                decimal[] given = [.. columns.Select(column => (decimal)Array.IndexOf(points, column.Cells[i]))],
                    answers = Array.FindAll(given, place => place >= 0);
                decimal Tenths(decimal place) => Math.Round(10 * (place - answers.Average()) / (points.Length - 1), 9);
                Assert.Equal(
                    given.Select(place =>
                        place < 0 || answers.Length < 2
                            ? 0
                            : 4 + (int)Math.Clamp(Math.Ceiling(Tenths(place) - 0.5m), -3, 3)
                    ),
                    columns.Select(column => (int)keys[i][Array.IndexOf(slots, $"{column.Name} (relative)")])
                );
            }
        }
    }

    [Theory]
    [InlineData("--auto")]
    [InlineData("--auto --weight w --min-size 10%")]
    [InlineData("--auto --where wave=first")]
    [InlineData("--auto --column-weight item1=0 --column-weight does*=0.5")]
    [InlineData("--auto --sample 400")]
    [InlineData("--criterion bic --k 2 --missing ignore")]
    [InlineData("--method latent-class --k 2 --missing ignore")]
    [InlineData("--k 2 --missing ignore")]
    [InlineData("--method modified-3 --k 2")]
    public void A_saved_model_takes_raw_answers_wherever_it_scores(string flags)
    {
        var random = new Random(1);
        var table = Survey();
        table
            .With("drinks", i => table.Truth[i] == 0 ? "tea;ale"
                : i % 3 == 0 ? "gin"
                : "ale;gin")
            .With("spend", _ => $"{random.Next(500)}");
        string path = Write(
            table
                .With("wave", i => i % 7 == 0 ? "second" : "first")
                .With("w", i => $"{0.5 + (i % 3)}")
                .With("age", i => $"{20 + (i % 50)}")
                .Csv
        );
        string[] fit =
        [
            "fit",
            path,
            "--relative",
            "--multi",
            "drinks",
            "--json",
            .. flags.Split(' '),
            .. flags.Contains("--weight") ? [] : (string[])["--ignore", "w"],
        ];
        var json = Kscc([
            .. fit,
            "--model",
            PathOf("m.zip"),
            "--out",
            PathOf("rows.csv"),
            "--report",
            PathOf("r.html"),
        ]).Json;
        Assert.Equal((2, "relative"), ((int)json["k"], (string)json["columns"][1]["role"]));

        // Profiles have the answers as given.
        Assert.DoesNotContain("own mean", json["clusters"].ToJsonString());
        Assert.Contains((string)json["clusters"][0]["typicalRow"]["does2"], Often);

        var scored = Kscc("predict", PathOf("m.zip"), path);
        Assert.Equal(File.ReadAllText(PathOf("rows.csv")), scored.Text);
        var inSql = DuckDb.Run(
            $"""
            CREATE TABLE t AS SELECT *, row_number() OVER () AS line FROM read_csv('{path}');
            SELECT cluster FROM ({Kscc(
                "export",
                PathOf("m.zip"),
                "--sql",
                "duckdb",
                "--table",
                "t"
            ).Text}) ORDER BY line
            """
        );
        Assert.Equal(scored.Lines[1..].Select(line => line.Split(',')[^2]), inSql.Select(row => $"{row[0]}"));
        Assert.Contains("own mean", Kscc("predict", PathOf("m.zip"), path, "--details").Text);
        Assert.Equal(0, Kscc("export", PathOf("m.zip"), "--onnx", PathOf("m.onnx")).Code);
        var again = Kscc([.. fit, "--quick", "--like", PathOf("m.zip")]).Json;
        Assert.Equal([1, 2], again["clusters"].AsArray().Select(cluster => (int)cluster["previousId"]));
    }

    [Fact]
    public void The_library_gives_what_the_tool_does_and_its_options_repeat_the_fit()
    {
        var table = Survey();
        using var file = TableFile.Open(Write(table.Csv));
        var result = Segmentation.Fit(
            file,
            new(auto: true) { Columns = { RelativeRatings = true }, RunChecks = false }
        );
        var plain = new Fitted(table.Frame, result.Model.GetOptions(), result.Pipeline.Featurizer.GetOptions());
        Assert.Equal(
            result.Model.Clusters.Select(cluster => cluster.Name),
            plain.Model.Clusters.Select(cluster => cluster.Name)
        );
        Assert.Equal(
            table.Columns.Select(column => column.Name).Order(),
            plain.Model.Columns.Select(column => column.Name).Order()
        );
        Assert.InRange(ReplicabilityTests.Agreement(table.Truth, plain.Training.Labels), 0.7, 1);
    }

    [Fact]
    public void A_scale_in_other_words_needs_its_order()
    {
        string[] words = ["nie", "selten", "oft", "immer"];
        string path = Write("a,b,c,d", 200, i =>
            [.. Enumerable.Range(0, 4).Select(j => words[(i / 50 + ((i + j) % 2)) % 4])]
        );
        Assert.Contains("list its points in order (--order)", Kscc("fit", path, "--relative").Error);
        Assert.Equal(
            ["relative"],
            Roles(path, "--relative", "--order", "*=" + string.Join(',', words))
                .Select(role => role.Split(' ')[^1])
                .Distinct()
        );
    }

    [Fact]
    public void Other_scales_and_counts_stay_out_of_a_block_and_stray_fractions_do_not_break_it()
    {
        var random = new Random(1);
        object[] Row(int i) =>
            [
                .. Enumerable.Range(0, 4).Select(object (_) => random.Next(12) == 0 ? 5 : 1 + random.Next(4)),
                .. Enumerable.Range(0, 4).Select(object (j) => i < 3 ? $"{6 + i}.5" : 1 + random.Next(10)),
                1 + random.Next(10),
            ];
        string warnings = Kscc(
            "fit",
            Write("a1,a2,a3,a4,b1,b2,b3,b4,household_size", 600, Row),
            "--relative",
            "--quick",
            "--k",
            "2"
        ).Error;
        Assert.Contains(
            "4 from '1' to '5' ('a1', 'a2', 'a3', 'a4'); 4 from '1' to '10' ('b1', 'b2', 'b3', 'b4')",
            warnings
        );
    }

    [Fact]
    public void A_column_that_is_in_no_block_is_named()
    {
        var table = Survey().Coin("coin");
        var model = new Fitted(table.Frame, new() { MaxClusters = 2 }, Features(table)).Model;
        Assert.Equal(["coin"], model.GetNotices().Single(notice => notice.Kind == "columns").Columns);
        table.Columns.RemoveRange(3, table.Columns.Count - 3);
        Assert.Contains(
            "takes 4 columns on one rating scale",
            Assert.Throws<ArgumentException>(() => new Fitted(table.Frame, null, Features(table))).Message
        );
    }

    internal static CategoricalToKeyEstimator.Options Features(Pitfalls table) =>
        new()
        {
            InputColumnNames = [.. table.Columns.Select(column => column.Name)],
            Roles = table.Columns.ToDictionary(column => column.Name, _ => ColumnRole.Relative),
        };

    /// <summary>
    /// Two blocks of ratings on which people differ in level, with blanks, "Not sure", and a point that one item lacks.
    /// </summary>
    internal static Pitfalls Survey()
    {
        var table = new Pitfalls(1, 2, 600).Attitudes(10, 0.6, levels: 1).Attitudes(4, 0.6, levels: 1, name: "does");
        foreach (var (name, cells) in table.Columns)
        {
            for (int i = 0; i < cells.Length; i++)
            {
                int point = int.Parse(cells[i], CultureInfo.InvariantCulture);
                cells[i] = name[0] == 'i' ? $"{(name == "item2" && point <= 2 ? (i % 5 == 0 ? 2 : 3) : point)}"
                    : (i + name[^1]) % 40 == 0 ? "Not sure"
                    : Often[Math.Clamp(point - 2, 0, 4)];
            }
        }

        return table.Blank(
            (i, name) => (i + name[^1]) % 31 == 0 || (i % 100 == 0 && name is "does1" or "does2" or "does3")
        );
    }
}
