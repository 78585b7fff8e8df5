using System.Globalization;
using System.Text.Json.Nodes;
using MLNet.KScc.Tables;
using MLNet.KScc.Workflow;

namespace MLNet.KScc.Tests;

/// <summary>What <c>predict</c> tells of the segments' sizes.</summary>
public class SizeTests : Scratch
{
    private string Model => PathOf("m.zip");

    private string Rows => PathOf("rows.csv");

    [PeerTheory, InlineData("", "NULL"), InlineData("--weight w", "~w")]
    public void Shares_intervals_and_tests_are_those_of_Rs_survey_package(string flags, string weights)
    {
        var json = Predict(Fit(), $"--describe market {flags}")["described"][0];
        string printed = Peers.R(
            $$"""
            suppressMessages(library(survey))
            d <- suppressWarnings(svydesign(~1, weights = {{weights}}, data = read.csv(commandArgs(TRUE)[1])))
            for (m in 1:3) for (k in 1:3) { p <- svyciprop(~I(cluster == k), subset(d, market == m), method = "xlogit"); cat(sprintf("%.9f", c(p, SE(p), confint(p))), "") }
            test <- function(f) svychisq(f, d, statistic = "{{(flags == "" ? "Chisq" : "F")}}")$p.value
            cat(sprintf("%.9f", test(~market + cluster)), "")
            for (k in 1:3) { d <- update(d, own = cluster == k); cat(sprintf("%.9f", test(~market + own)), "") }
            """,
            Rows
        );
        double[] theirs =
        [
            .. printed
                .Split(' ', StringSplitOptions.RemoveEmptyEntries)
                .Select(text => double.Parse(text, CultureInfo.InvariantCulture)),
        ];
        var ours = json["values"]
            .AsArray()
            .SelectMany(value =>
                Enumerable
                    .Range(0, 3)
                    .SelectMany(l =>
                        (JsonNode[])[value["shares"][l], value["errors"][l], .. value["intervals"][l].AsArray()]
                    )
            );
        AssertClose(theirs[..^4], ours.Select(number => (double)number), 1e-6);

        // Without weights ours is Pearson's test itself, which R scales by (n - 1) / n.
        AssertClose(
            theirs[^4..],
            json["pValues"].AsArray().Prepend(json["pValue"]).Select(p => (double)p),
            flags == "" ? 1e-3 : 1e-6
        );
        Assert.InRange((double)json["pValue"], 1e-6, 0.05);
    }

    [Theory]
    [InlineData("", "", null)]
    [InlineData("--auto", "", null)]
    [InlineData("--auto --weight w", "", "w")]
    [InlineData("--weight w --where market!=2", "--weight count", "count")]
    [InlineData("--criterion bic --missing ignore", "--weight count", "count")]
    [InlineData("--auto --min-answers 1", "--weight count --survey-weights", "count")]
    public void Every_figure_is_a_count_of_the_written_rows(string fitFlags, string flags, string weight)
    {
        string path = Fit(fitFlags);
        var json = Predict(path, $"--describe market {flags}");
        Assert.Equal(weight, (string)json["weightedBy"]);
        bool areCounts = flags == "--weight count" && !fitFlags.Contains("--weight");
        string[][] lines = [.. File.ReadLines(Rows).Select(line => line.Split(','))];
        var rows = lines[1..]
            .Select(cells => lines[0].Zip(cells).ToDictionary())
            .Where(row => row["cluster"] != "" && row.GetValueOrDefault("counted") != "no")
            .ToArray();
        double Sum(IEnumerable<Dictionary<string, string>> some) =>
            some.Sum(row => weight is null ? 1 : double.Parse(row[weight], CultureInfo.InvariantCulture));
        void AssertCounts(Dictionary<string, string>[] some, JsonNode people, IEnumerable<JsonNode> shares)
        {
            Assert.Equal(areCounts ? Sum(some) : some.Length, (double)people);
            var counted = Enumerable
                .Range(1, 3)
                .Select(l => Sum(some.Where(row => row["cluster"] == $"{l}")) / Sum(some));
            AssertClose(counted, shares.Select(share => (double)share), 1e-9);
        }

        AssertCounts(rows, json["base"], json["clusters"].AsArray().Select(cluster => cluster["share"]));
        foreach (var value in json["described"][0]["values"].AsArray())
            AssertCounts(
                [.. rows.Where(row => row["market"] == (string)value["value"])],
                value["base"],
                value["shares"].AsArray()
            );
        if (flags == "")
            Assert.All(json["clusters"].AsArray(), one =>
                Assert.Equal((double)one["trainingShare"], (double)one["share"], 1e-6)
            );

        _ = Kscc(["predict", Model, path, "--out", PathOf("rows.xlsx"), .. Words(flags)]).Text;
        using var workbook = Workbooks.Open(PathOf("rows.xlsx"));
        AssertClose(
            json["clusters"].AsArray().Select(cluster => (double)cluster["share"]),
            Enumerable.Range(2, 3).Select(row => workbook.Worksheet("Summary").Cell(row, 4).GetDouble()),
            1e-9
        );
    }

    [Fact]
    public void The_summary_leaves_standard_output_to_the_rows()
    {
        string path = Fit();
        var toFile = Kscc("predict", Model, path, "--out", Rows, "--describe", "market");
        var toPipe = Kscc("predict", Model, path, "--describe", "market");
        Assert.Equal(File.ReadAllText(Rows), toPipe.Text);
        Assert.Contains(toFile.Text, toPipe.Error.ReplaceLineEndings("\n"));
        Assert.Matches(@"(?s)in training.*Sizes by 'market'.*differ by more than chance.*varies most", toFile.Text);
    }

    [Fact]
    public void Rows_without_a_value_are_no_wave()
    {
        var lines = File.ReadLines(Fit())
            .Select((line, i) => $"{line},{(i == 0 ? "wave" : i % 3 == 1 ? "" : $"{1 + (i % 2)}")}");
        string text = Kscc(
            "predict",
            Model,
            Write(string.Join('\n', lines), "waves.csv"),
            "--describe",
            "wave",
            "--out",
            Rows
        ).Text;
        Assert.Matches("no more than chance.* 200 without a value are left out", text);
        Assert.DoesNotContain("(missing)", text);
    }

    [Fact]
    public void Waves_keep_their_labels_and_their_order_and_the_declared_weight_stands_in()
    {
        var wave = new Wave { DeclaresWeight = true };
        _ = Kscc("fit", Write(wave.Sav), "--auto", "--ignore", "wave", "--model", Model).Text;
        var later = wave.With(one => one.Name == "wt" ? one with { Name = "wt2", Label = "New weight" } : one);
        using var file = TableFile.Open(Write(later.Sav));
        var result = Prediction.Run(
            file,
            KSccPipeline.Load(new(), Model),
            new() { Describe = ["wave", "q1", "spend"] }
        );
        Assert.Equal("New weight", result.WeightedBy);
        Assert.Equal(
            ["Spring", "Autumn"],
            result.Described.Single(one => one.Column.Name == "Wave").Values.Select(one => one.Value)
        );
        Assert.All(result.Described, table => Assert.Equal(table.Column.Name != "Wave", table.PValue is null));
        Assert.Equal(
            Kscc("predict", Model, file.Path, "--describe", "wave,q1,spend", "--json").Text,
            result.ToJson().ReplaceLineEndings("\n")
        );
    }

    [Theory]
    [InlineData("--weight q1", 2, "one of the model's columns")]
    [InlineData("--weight city", 1, "line 2 has 'Oslo'")]
    [InlineData("--weight wieght", 2, "no column 'wieght'")]
    [InlineData("--describe wave", 2, "no column 'wave'")]
    public void A_bad_column_is_named(string flags, int code, string message) =>
        Kscc(["predict", Model, Fit(), .. Words(flags)]).AssertFails(code, message);

    [Theory, InlineData(0), InlineData(1), InlineData(3)]
    public void Few_rows_and_single_values_give_no_impossible_figure(int rows)
    {
        string few = Write(string.Join('\n', File.ReadLines(Fit()).Take(rows + 1)), "few.csv");
        string[] line = ["predict", Model, few, "--report", PathOf("r.html"), "--out", PathOf("o.sav")];
        line = rows == 0 ? line : [.. line, "--describe", "city,market"];
        Assert.DoesNotContain("NaN", Kscc(line).Text + Kscc([.. line, "--json"]).Text);
        Assert.DoesNotContain("NaN", File.ReadAllText(PathOf("r.html")));
    }

    [BrowserTheory, InlineData(390), InlineData(1200)]
    public async Task The_report_draws_each_share_with_its_interval(int width)
    {
        var json = Predict(Fit(), $"--describe city --title <b>Waves --report {PathOf("r.html")}");
        double[] shares = [.. json["described"][0]["values"].AsArray().Select(value => (double)value["shares"][0])];
        await Browser.Visit(PathOf("r.html"), width, async page =>
        {
            double[][] bars = await page.EvaluateExpressionAsync<double[][]>(
                """
                [...document.querySelectorAll(".sizes")[1].querySelector(".shares").querySelectorAll(".bar")].map(bar => {
                    const [share, interval] = [...bar.children].map(part => part.getBoundingClientRect());
                    return [share.width, interval.left, share.right, interval.right];
                })
                """
            );
            Assert.Equal(shares[0] / shares[1], bars[0][0] / bars[1][0], 0.02);
            Assert.All(bars, bar => Assert.True(bar[1] < bar[2] && bar[2] < bar[3]));
            Assert.Contains(
                "<script>Bergen",
                await page.EvaluateExpressionAsync<string>("document.querySelector('main').innerText")
            );
            Assert.Empty(await page.ClippedOrOverlapping());
        });
    }

    private static void AssertClose(IEnumerable<double> expected, IEnumerable<double> found, double tolerance) =>
        Assert.Equal(expected, found, (one, other) => Math.Abs(one - other) <= tolerance);

    private static string[] Words(string flags) => flags.Split(' ', StringSplitOptions.RemoveEmptyEntries);

    private JsonNode Predict(string path, string flags) =>
        Kscc(["predict", Model, path, "--out", Rows, "--json", .. Words(flags)]).Json;

    /// <summary>Fits three groups, the first of which is commoner in market 1, and returns the file.</summary>
    private string Fit(string flags = "")
    {
        var random = new Random(2);
        var table = new Pitfalls(1, 3, 600)
            .Answers(6, 0.8)
            .Blank((i, name) => i % 40 == 39 && name != "q1")
            .With("market", i => $"{(i % 3 == 0 && i % 7 == 0 ? 1 : 1 + random.Next(3))}")
            .With("city", i => i % 4 < 3 ? "Oslo" : "<script>Bergen")
            .With("w", _ => FormattableString.Invariant($"{0.3 + (2 * random.NextDouble()):0.000}"))
            .With("count", _ => $"{1 + random.Next(3)}");
        string path = Write(table.Csv);
        _ = Kscc(["fit", path, "--columns", "q*", "--k", "3", "--quick", "--model", Model, .. Words(flags)]).Text;
        return path;
    }
}
