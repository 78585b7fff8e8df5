using System.Text.Json.Nodes;
using MLNet.KScc.Engine.Agreement;
using MLNet.KScc.Engine.Search;

namespace MLNet.KScc.Tests;

public class ReplicabilityTests : Scratch
{
    public static TheoryData<string, int> Kinds =>
        new()
        {
            { "overlapping", 2 },
            { "ends or middle", 2 },
            { "many categories", 3 },
            { "codes", 3 },
            { "noise", 1 },
        };

    [Theory, MemberData(nameof(Kinds))]
    public void The_true_k_is_found_for_any_seed(string kind, int k)
    {
        var (table, random) = (new Pitfalls(1, k, 900), new Random(1));
        for (int j = 0; j < 6 && kind != "ends or middle"; j++)
        {
            table.With($"q{j}", i => kind == "overlapping" ? $"{(random.NextDouble() < 0.75) == (table.Truth[i] == 0)}"
                : kind == "codes"
                    ? $"{1 + (random.NextDouble() < 0.6 ? ((2 * table.Truth[i]) + j) % 5 : random.Next(5))}"
                : $"v{(20 * table.Truth[i]) + random.Next(20)}");
        }

        var frame = (kind == "ends or middle" ? table.Attitudes(18, 0.5, boldness: 0.55) : table).Frame;
        for (int seed = 0; seed < 3; seed++)
        {
            var options = KSccTrainer.Options.Auto();
            (options.Seed, options.MaxClusters) = (seed, 6);
            var fitted = new Fitted(frame, options);
            Assert.Equal(k, fitted.Model.NumberOfClusters);
            Assert.InRange(Agreement(table.Truth, fitted.Training.Labels), 0.5, 1);
            Assert.All(fitted.Model.Candidates, candidate => Assert.InRange(candidate.Replicability.Value, 0, 1));
        }
    }

    [Fact]
    public void A_wide_table_of_few_rows_has_its_plain_groups_found()
    {
        var (rows, truth) = Table.Planted(120, [.. Enumerable.Repeat(4, 400)], 5, 0.5, 1);
        Assert.Equal(1, Agreement(truth, new Fitted(Table.Frame(rows), KSccTrainer.Options.Auto()).Training.Labels));
    }

    [Theory]
    [InlineData(
        "--auto --min-size 40%",
        "k = 3 is replicable, but has a cluster of under 160 rows"
    )]
    [InlineData("--criterion bic --k 1..4 --min-size 40%", "k = 3 scored best, but")]
    [InlineData("--auto --k 3..6 --min-size 40%", "No k that was tried keeps every cluster at 160 rows")]
    [InlineData("--auto --k 5..8", "--auto --k 2..8")]
    public void A_limit_of_the_users_own_is_named_as_the_cause(string flags, string expected)
    {
        var run = Kscc(["fit", Write(new Pitfalls(1, 3).Answers(10, 0.7).Csv), .. flags.Split(' ')]);
        Assert.Contains(expected, run.Error + run.Text);
    }

    [Fact]
    public void Groups_that_only_use_the_ends_of_a_scale_are_left_with_a_way_out()
    {
        var random = new Random(1);
        string path = Write("a,b,c,d,e,f", 600, i =>
            [.. Enumerable.Range(0, 6).Select(object (_) => i % 2 == 0 ? 1 + (4 * random.Next(2)) : 2 + random.Next(3))]
        );
        Assert.Equal(
            "--criterion icl",
            (string)Notice(Kscc("fit", path, "--auto", "--json").Json, "only-leanings")["remedy"]
        );
        Assert.Equal(2, (int)Kscc("fit", path, "--auto", "--criterion", "icl", "--quick", "--json").Json["k"]);
    }

    // Each k from 2 is "agreement gain weakest", with a star if a cluster is too small. The standard error is 0.03.
    [Theory]
    [InlineData("0.9 1 0.9 | 0.8 1.5 0.8 | 0.5 1.7 0.5 | 0.4 1.8 0.4", 3)]
    [InlineData("0.9 1 0.9 | 0.8 1.5 0.5 | 0.5 1.7 0.5", 2)]
    [InlineData("0.9 1 0.9 | 0.8 1.5 0.8 * | 0.5 1.7 0.5", 2)]
    [InlineData("0.9 1 0.9 | 0.9 0.9 0.9 | 0.5 0.8 0.5", 2)]
    [InlineData("0.9 1 0.9 | 0.74 1.05 0.8 | 0.5 0.8 0.5", 2)]
    [InlineData("0.9 1 0.9 | 0.82 1.05 0.8 | 0.5 0.8 0.5", 3)]
    [InlineData("0.9 1 0.9 | 0.74 1.1 0.8 | 0.5 0.8 0.5", 3)]
    [InlineData("0.5 1 0.5 | 0.72 1.5 0.8 | 0.4 2 0.4", 3)]
    [InlineData("0.9 1 0.9 | 0.5 1.5 0.5 | 0.72 1.7 0.8 | 0.4 2 0.4", 2)]
    [InlineData("0.9 1 0.9 | 0.5 1.5 0.5 | 0.78 1.7 0.8 | 0.4 2 0.4", 4)]
    [InlineData("0.5 1 0.7 | 0.52 1.5 0.7 | 0.4 1.7 0.5", 2)]
    [InlineData("0.4 1 0.7 | 0.6 1.5 0.7 | 0.4 1.7 0.5", 3)]
    [InlineData("0.9 0.002 0.9 | 0.9 0.002 0.9", 1)]
    public void The_rule_takes_the_most_detailed_k_that_predicts_and_comes_back(string figures, int k)
    {
        static Replication Parsed(string text, int i)
        {
            double[] numbers =
            [
                .. text.Split(' ', StringSplitOptions.RemoveEmptyEntries)
                    .Take(3)
                    .Select(n => double.Parse(n, System.Globalization.CultureInfo.InvariantCulture)),
            ];
            return new(i + 1, numbers[0], numbers[1], numbers[2]) { IsTooSmall = text.Contains('*'), Error = 0.03 };
        }

        Assert.Equal(
            k,
            1 + ReplicableK.Choose([.. $"1 0 1 | {figures}".Split('|').Select(Parsed)], people: 1000).Chosen
        );
    }

    [Fact]
    public void A_rating_only_leans_and_a_column_of_noise_drops_out()
    {
        var table = new Pitfalls(1, 2, 1000).Attitudes(12, 0.7, boldness: 0.4).Coin("coin");
        var clusters = new Fitted(table.Frame, KSccTrainer.Options.Auto()).Model.Clusters;
        double[] logOdds =
        [
            .. Enumerable
                .Range(2, 5)
                .Select(point =>
                    Math.Log(clusters[0].Centre["item1"][$"{point}"] / clusters[1].Centre["item1"][$"{point}"])
                ),
        ];
        double step = (logOdds[^1] - logOdds[0]) / 4;
        Assert.InRange(Math.Abs(step), 0.5, 2);
        Assert.All(logOdds.Zip(logOdds[1..]), pair => Assert.Equal(step, pair.Second - pair.First, 0.03));
        Assert.Equal(clusters[0].Centre["coin"]["yes"], clusters[1].Centre["coin"]["yes"], 0.01);
    }

    [Fact]
    public void Heavy_respondents_are_no_groups()
    {
        var random = new Random(1);
        var frame = new Pitfalls(1, 1, 300)
            .Answers(10, 0)
            .Frame.With("w", Enumerable.Range(0, 300).Select(_ => random.Next(10) == 0 ? 12.5 : 0.5));
        var options = KSccTrainer.Options.Auto();
        options.ExampleWeightColumnName = "w";
        Assert.Equal(1, new Fitted(frame, options).Model.NumberOfClusters);
    }

    [Fact]
    public void The_order_of_the_columns_changes_nothing()
    {
        var table = new Pitfalls(1, 3).Answers(8, 0.4);
        var first = new Fitted(table.Frame, KSccTrainer.Options.Auto());
        table.Columns.Reverse();
        var second = new Fitted(table.Frame, KSccTrainer.Options.Auto());
        Assert.Equal(first.Training.Labels, second.Training.Labels);
        Assert.Equal(first.Model.Choice, second.Model.Choice);
    }

    [Fact]
    public void Text_JSON_and_report_show_the_figure_that_decided_and_the_verdict_uses_other_halves()
    {
        string path = Write(new Pitfalls(1, 3).Answers(8, 0.45).Csv);
        var json = Kscc("fit", path, "--auto", "--json", "--report", PathOf("r.html")).Json;
        double own = (double)json["candidates"][2]["replicability"];
        Assert.Matches(
            $"^k = 3 is replicable: .* at {own:0.00}, .* next best finer one is k = [4-9], at 0",
            (string)json["choice"]
        );
        Assert.InRange(Math.Abs(own - (double)json["stability"]["replicability"]), 1e-9, 0.15);
        Assert.Matches($@"replicability +\S+ +{own:0.00}", Kscc("fit", path, "--auto", "--quick", "--verbose").Text);
        Assert.Contains("Replicability by number of groups", File.ReadAllText(PathOf("r.html")));
    }

    [Fact]
    public void If_no_k_holds_for_few_rows_no_columns_are_picked_on_those_same_rows()
    {
        // Three topics sort the people in three ways, and none is stronger.
        var (table, random) = (new Pitfalls(1, 1, 120), new Random(1));
        foreach (char topic in "abc")
        {
            bool[] sides = Array.ConvertAll(table.Truth, _ => random.Next(2) == 0);
            for (int j = 0; j < 8; j++)
                table.With($"{topic}{j}", i => $"{sides[i] == random.NextDouble() < 0.75}");
        }

        string path = Write(table.Csv);
        var notice = Notice(Kscc("fit", path, "--auto", "--quick", "--json").Json, "no-k-holds");
        Assert.Contains("120 rows are too few for 24 columns", (string)notice["message"]);
        Assert.Null(notice["remedy"]);
    }

    [Theory]
    [InlineData("--auto", "", 3)]
    [InlineData("--auto", "1%", 2)]
    [InlineData("--auto", "12", 3)]
    [InlineData("--criterion bic --k 2..4", "", 3)]
    [InlineData("--criterion bic --k 2..4", "20", 2)]
    [InlineData("--method latent-class", "0.05", 2)]
    public void A_small_group_that_stands_apart_stays_unless_a_size_is_asked_for(string flags, string size, int k)
    {
        var table = new Pitfalls(1, 2, 2000).Answers(10, 0.8);
        table.Columns.ForEach(column => Array.Fill(column.Cells, "rare", 0, 16));
        string[] least = size == "" ? [] : ["--min-size", size];
        Assert.Equal(
            k,
            (int)Kscc(["fit", Write(table.Csv), "--quick", "--json", .. flags.Split(' '), .. least]).Json["k"]
        );
    }

    [Theory]
    [InlineData(2)]
    [InlineData(4)]
    public void A_few_stray_rows_in_noise_are_no_group(int strays)
    {
        var table = new Pitfalls(1, 1, 1000).Answers(12, 0);
        table.Columns.ForEach(column => Array.Fill(column.Cells, "stray", 0, strays));
        Assert.Equal(1, new Fitted(table.Frame, KSccTrainer.Options.Auto()).Model.NumberOfClusters);
    }

    [Fact]
    public void A_least_size_holds_for_any_method_and_is_saved()
    {
        var json = Kscc("fit", Customers, "--min-size", "25%", "--json", "--model", PathOf("m.zip")).Json;
        Assert.All(json["clusters"].AsArray(), cluster => Assert.InRange((double)cluster["size"], 150, 600));
        Assert.Contains("k = 4 scored best", (string)Notice(json, "min-size")["message"]);
        var loaded = KSccPipeline.Load(new MLContext(), PathOf("m.zip")).Model;
        Assert.Equal((0.25, "min-size"), (loaded.GetOptions().MinClusterSize, loaded.GetNotices().Single().Kind));
        Assert.Contains("No k that was tried keeps", Kscc("fit", Customers, "--min-size", "400", "--quick").Error);
        Kscc("fit", Customers, "--min-size", "150%").AssertFails(2, "a number of rows, or a share");
    }

    [Fact]
    public void Each_setting_can_be_named_and_another_method_ignores_the_criterion()
    {
        string[] fit = ["fit", Customers, "--quick", "--json"];
        Assert.Equal(
            Kscc([.. fit, "--auto"]).Json["clusters"].ToJsonString(),
            Kscc([.. fit, "--criterion", "replicability", "--missing", "ignore", "--min-answers", "0.5"])
                .Json["clusters"]
                .ToJsonString()
        );
        Assert.Null(Kscc([.. fit, "--auto", "--criterion", "icl"]).Json["choice"]);
        var options = KSccTrainer.Options.Auto();
        options.Method = Method.KModes;
        Assert.Equal(Criterion.Icl, new Fitted(Table.Frame(Table.Clear()), options).Model.GetOptions().Criterion);
    }

    [Theory]
    [InlineData("a,x / b,y")]
    [InlineData("a,x / a,x / b,y")]
    [InlineData("a,x / a,y / b,z / b,w")]
    [InlineData("a / b / a / c / a / b")]
    public void A_tiny_table_gets_an_answer_or_a_clear_error(string rows)
    {
        var outcome = Kscc(
            "fit",
            Write(Csv(string.Join(',', Table.Names(Table.Parse(rows))), Table.Parse(rows))),
            "--auto",
            "--json"
        );
        if (rows.Count(c => c == '/') == 1)
            outcome.AssertFails(1, "No k from 2 to 10 is possible");
        else
            Assert.NotEqual("firm", (string)outcome.Json["trust"]);
    }

    internal static double Agreement(int[] first, int[] second)
    {
        double[][] overlap = [.. Enumerable.Range(0, first.Max() + 1).Select(_ => new double[second.Max() + 1])];
        foreach (var (a, b) in first.Zip(second))
            overlap[a][b]++;
        return RandIndex.Adjusted(overlap);
    }

    private static JsonNode Notice(JsonNode json, string kind) =>
        json["notices"].AsArray().Single(notice => (string)notice["kind"] == kind);
}
