using System.Text.Json.Nodes;

namespace MLNet.KScc.Tests;

/// <summary>The findings on what kind of groups they are: bands of a trend, ways of rating, or demographics.</summary>
public class KindOfGroupsTests : Scratch
{
    [Theory]
    [InlineData(true, "--auto")]
    [InlineData(false, "--auto")]
    [InlineData(true, "--k 2")]
    [InlineData(true, "--criterion bic --k 2..4")]
    [InlineData(false, "--auto --weight w")]
    public void Bands_of_one_trend_are_named_with_their_columns_by_any_method(bool ticks, string flags)
    {
        var table = new Pitfalls(1, 1, 700)
            .Trend(10, ticks)
            .Answers(1, 0, "noise")
            .Blank((i, name) => i % 9 == name[^1] - '0');
        string path = Write((flags.Contains("--weight") ? table.With("w", i => $"{0.5 + (i % 3)}") : table).Csv);
        var json = Kscc(["fit", path, "--json", .. flags.Split(' '), "--missing", "ignore"]).Json;
        string[] columns = [.. Notice(json, "continuum")["columns"].AsArray().Select(name => (string)name)];
        Assert.InRange(columns.Length, 8, 10);
        Assert.DoesNotContain("noise1", columns);
        Assert.NotEqual("firm", (string)json["trust"]);
        Assert.InRange((int)json["k"], 2, 6);
    }

    [Fact]
    public void Groups_with_a_gap_are_no_trend_although_one_scale_orders_them()
    {
        // Two camps, each with a spread of its own along the same line.
        var (table, random) = (new Pitfalls(1, 2, 600), new Random(1));
        double[] leaning = Array.ConvertAll(table.Truth, camp => (0.7 * camp) + (0.3 * random.NextDouble()));
        for (int j = 0; j < 30; j++)
            table.With($"q{j}", i => random.NextDouble() < leaning[i] ? "for" : "against");
        Assert.Empty(Kinds(Kscc("fit", Write(table.Csv), "--auto", "--k", "2", "--json").Json));
        Assert.Empty(Kinds(Kscc("fit", Customers, "--auto", "--json").Json));
    }

    [
        DatasetTheory,
        InlineData("votes.csv", "--auto"),
        InlineData("votes.csv", "--k=2"),
        InlineData("soybean-small.csv", "--auto")
    ]
    public void Public_tables_with_real_groups_are_no_trend(string file, string flag) =>
        Assert.DoesNotContain(
            "continuum",
            Kinds(Kscc("fit", Path.Combine(Datasets.Folder, file), "--label", "class", flag, "--json").Json)
        );

    [Fact]
    public void Groups_by_level_are_named_and_the_remedy_finds_the_others()
    {
        var table = new Pitfalls(1, 2, 800).Attitudes(14, 0.5, levels: 1.4);
        string path = Write(table.With("class", i => $"{table.Truth[i]}").Csv);
        string[] fit = ["fit", path, "--auto", "--label", "class"];
        var json = Kscc([.. fit, "--json"]).Json;
        Assert.Equal(("fair", "--relative"), ((string)json["trust"], (string)Notice(json, "level")["remedy"]));
        Assert.Contains("own mean (--relative)", Kscc([.. fit, "--verbose"]).Error);
        json = Kscc([.. fit, "--relative", "--json"]).Json;
        Assert.DoesNotContain("level", Kinds(json));
        Assert.InRange((double)json["label"]["adjustedRandIndex"], 0.7, 1);
    }

    [Theory]
    [InlineData("Age", "18-29|30-44|45+", true)]
    [InlineData("hh_income_band", "low|mid|high", true)]
    [InlineData("ppage", "1|2|3", true)]
    [InlineData("What is the highest level of education you completed?", "school|college", true)]
    [InlineData("Geschlecht", "1|2", true)]
    [InlineData("2、您的年龄段：", "甲|乙", true)]
    [InlineData("q41", "Female|Male|Other", true)]
    [InlineData("Education", "Not important|Somewhat important|Very important", false)]
    [InlineData("Is age a barrier at work?", "yes|no", false)]
    [InlineData("income_tax_support", "for|against", false)]
    [InlineData("What is your view on income inequality?", "for|against", false)]
    [InlineData("Does your household income cover your needs?", "yes|no", false)]
    [InlineData("Who makes the better boss?", "Man|Woman|Either", false)]
    [InlineData("Location", "1|2|3|4|5|6|7", false)]
    [InlineData("page", "home|shop", false)]
    [InlineData("stage", "early|late", false)]
    public void A_survey_is_described_by_who_people_are(string name, string values, bool isDescribed)
    {
        string[] all = values.Split('|');
        string path = Write(new Pitfalls(1, 2).Ratings(8).With(name, i => all[i / 2 % all.Length]).Csv);
        string Role(params string[] flags) =>
            (string)Kscc(["fit", path, "--quick", "--k", "2", "--json", .. flags]).Json["columns"][8]["role"];
        Assert.Equal(isDescribed ? "described" : "categorical", Role("--auto"));
        Assert.All(
            (string[][])
                [
                    [],
                    ["--auto", "--columns", "*"],
                    ["--auto", "--column-weight", "item1=2"],
                ],
            flags => Assert.Equal("categorical", Role(flags))
        );
    }

    [Fact]
    public void A_kind_of_music_among_ratings_is_no_country()
    {
        string csv = new Pitfalls(1, 2).Ratings(8).Csv.Replace("item4", "Country");
        Assert.Null(Kscc("fit", Write(csv), "--auto", "--quick", "--json").Json["described"]);
    }

    [Fact]
    public void Outside_a_survey_demographics_that_drive_the_groups_get_a_command()
    {
        string csv = new Pitfalls(1, 3).Answers(3, 0.85, "who").Answers(4, 0.2, "product").Csv;
        string path = Write(csv.Replace("who1", "age_band").Replace("who2", "income").Replace("who3", "region"));
        var json = Kscc("fit", path, "--auto", "--json").Json;
        Assert.Null(json["described"]);
        string remedy = (string)Notice(json, "demographics")["remedy"];
        Assert.Equal(
            3,
            Kscc(["fit", path, "--auto", "--quick", "--json", .. remedy.Split(' ')]).Json["described"].AsArray().Count
        );
    }

    [Theory, InlineData(false), InlineData(true)]
    public void A_column_that_only_goes_with_another_is_no_copy_but_other_cuts_of_it_are(bool isSameNumber)
    {
        var random = new Random(1);
        int[] heights = [.. Enumerable.Range(0, 800).Select(_ => random.Next(100))];
        var table = new Pitfalls(1, 1, 800).Answers(5, 0).With("first", i => $"h{heights[i] / 20}");
        table.With("second", i =>
            isSameNumber ? $"b{heights[i] / 34}" : $"{(heights[i] < 40) == (random.NextDouble() < 0.87)}"
        );
        Assert.Equal(isSameNumber, Kinds(Kscc("fit", Write(table.Csv), "--auto", "--json").Json).Contains("copy"));
    }

    [Fact]
    public void A_second_opinion_that_joins_all_groups_does_not_claim_two()
    {
        var settings = new Engine.Runs.SearchSettings();
        string summary = new Analysis.SecondOpinion(settings, [[0.39, 0.01], [0.3, 0.01], [0.28, 0.01]], 0).Summary;
        Assert.Equal("A second opinion (k-SCC) only sets a few rows apart, and leaves 97% in one group.", summary);
    }

    private static string[] Kinds(JsonNode json) =>
        [.. json["findings"].AsArray().Select(finding => (string)finding["kind"])];

    private static JsonNode Notice(JsonNode json, string kind) =>
        json["notices"].AsArray().Single(notice => (string)notice["kind"] == kind);
}
