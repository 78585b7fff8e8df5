namespace MLNet.KScc.Tests;

/// <summary>Described columns, and rating scales in profiles.</summary>
public class DescriptionTests : Scratch
{
    [Fact]
    public void Described_columns_have_the_shares_worked_by_hand()
    {
        var frame = Table
            .Frame(Table.Parse("a,x,F / a,x,F / a,x,M / a,x, / b,y,M / b,y,M"), ["c1", "c2", "Score"])
            .With("w", (int[])[3, 1, 2, 2, 1, 1]);
        var fitted = new Fitted(
            frame,
            new() { ExampleWeightColumnName = "w" },
            new() { InputColumnNames = ["c1", "c2"] }
        );
        var sex = Assert.Single(fitted.Ml.Clustering.Describe(fitted.Reloaded(), frame, "Score"));
        Assert.Equal(["F", "M", "(missing)"], sex.Categories);
        Assert.Equal([0.5, 0.25, 0.25, 0, 1, 0], sex.Shares.SelectMany(shares => shares));
        Assert.Equal([0.4, 0.4, 0.2], sex.OverallShares);

        var same = Assert.Single(fitted.Ml.Clustering.Describe(fitted.Chain, frame, "c1"));
        Assert.Equal(fitted.Model.Columns.Single(column => column.Name == "c1").Separation, same.Separation, 1e-12);
    }

    [Theory]
    [InlineData("--auto")]
    [InlineData("--auto --weight w --survey-weights")]
    [InlineData("--k 3 --missing ignore")]
    [InlineData("--criterion bic --k 3 --missing ignore")]
    [InlineData("--k 3")]
    public void A_tick_box_without_others_shows_the_share_of_all_who_ticked_it(string flags)
    {
        var table = new Pitfalls(1, 3, 600)
            .Answers(10, 0.8)
            .With("newsletter", row => row % 4 == 0 ? "Yes" : "")
            .With("w", row => $"{1 + (row / 4 % 3)}");
        string[] fit = ["fit", Write(table.Csv), .. flags.Split(' '), "--quick", "--columns"];
        var described = Kscc([.. fit, "q*", "--describe", "newsletter", "--json"]).Json["described"][0];
        Assert.Equal(["Yes", "(missing)"], described["categories"].AsArray().Select(one => (string)one));
        Assert.Equal(0.25, (double)described["overallShares"][0], 1e-6);
        Assert.All(described["shares"].AsArray(), shares => Assert.InRange((double)shares[0], 0.1, 0.4));

        _ = Kscc([.. fit, "q*,newsletter", "--model", PathOf("m.zip")]).Text;
        var ml = new MLContext();
        var saved = KSccPipeline.Load(ml, PathOf("m.zip"));
        var clustered = ml.Clustering.Tabulate(saved.Model, saved.Featurizer.Transform(table.Frame));
        Assert.Equal(0.25, clustered.Single(column => column.Name == "newsletter").OverallShares[0], 1e-6);
    }

    [Fact]
    public void Described_bands_go_from_low_to_high()
    {
        string[] bands = ["Under $5,000", "$5,000 to $9,999", "$10,000 to $99,999", "$100,000+", "Not saying"];
        var frame = Table.Frame([.. Enumerable.Range(0, 20).Select(i => new[] { $"{i % 2}", bands[i % 5] })]);
        var fitted = new Fitted(frame, features: new() { InputColumnNames = ["c1"] });
        Assert.Equal(bands, fitted.Ml.Clustering.Describe(fitted.Chain, frame, "c2")[0].Categories);
    }

    [Fact]
    public void Describing_changes_no_cluster_and_the_model_does_not_need_the_columns()
    {
        var described = Kscc(
            "fit",
            Customers,
            "--describe",
            "Age,Region",
            "--json",
            "--quick",
            "--model",
            PathOf("m.zip")
        ).Json;
        var ignored = Kscc("fit", Customers, "--ignore", "Age,Region", "--json", "--quick").Json;
        Assert.Equal(ignored["clusters"].ToJsonString(), described["clusters"].ToJsonString());
        Assert.Equal(
            ["Age", "Region"],
            described["columns"].AsArray().Where(c => (string)c["role"] == "described").Select(c => (string)c["name"])
        );
        Assert.All(described["described"][0]["shares"].AsArray(), shares =>
            Assert.Equal(1, shares.AsArray().Sum(share => (double)share), 1e-9)
        );
        Assert.Matches("Region\n.*East\n.*% +North", Kscc("fit", Customers, "--describe", "Region", "--quick").Text);
        Assert.Equal(
            601,
            Kscc("predict", PathOf("m.zip"), Write(File.ReadAllText(Customers).Replace("Region", "Area"))).Lines.Length
        );
    }

    [Theory]
    [InlineData("1|2|3|4|5", "")]
    [InlineData("0|1|2|3|4|5|6|7|8|9|10", "99")]
    [InlineData("1 - Not at all|2|3|4|5 - Very", "")]
    [InlineData(
        "Strongly disagree|Disagree|Somewhat disagree|Neither agree nor disagree|Somewhat agree|Agree|Strongly agree",
        "Don't know"
    )]
    [InlineData("Very dissatisfied|Dissatisfied|Neutral|Satisfied|Very satisfied", "")]
    [InlineData("Very difficult|Difficult|Easy|Very easy", "")]
    [InlineData("Not at all important|Slightly important|Moderately important|Very important|Extremely important", "")]
    [InlineData("No, not rude at all|Yes, somewhat rude|Yes, very rude", "")]
    [InlineData("Never|Rarely|Sometimes|Often|Always", "Prefer not to say")]
    [InlineData("Poor|Fair|Good|Very good|Excellent", "")]
    [InlineData("Not at all|Not much|Some|A lot", "")]
    [InlineData("", "red|green|blue|very red")]
    [InlineData("", "0|1")]
    [InlineData("", "2|4|6|8|10")]
    [InlineData("", "2019|2020|2021|2022")]
    [InlineData("", "Good|Bread|Fair|Milk|Tea|Jam")]
    public void A_rating_scale_is_shown_in_its_order(string scale, string beside)
    {
        string[] points = scale.Split('|', StringSplitOptions.RemoveEmptyEntries);
        string[] all = [.. points, .. beside.Split('|', StringSplitOptions.RemoveEmptyEntries)];
        string[][] rows =
        [
            .. Enumerable.Range(0, 4 * all.Length).Select(i => new[] { all[i / 4], $"{i % 2}", $"{i % 2}" }),
        ];
        var model = new Fitted(Table.Frame(rows), new() { MaxClusters = 2 }).Model;
        Assert.Equal(points, model.Columns.Single(column => column.Name == "c1").Scale);
        Assert.Equal(points, model.Clusters[0].Shares["c1"].Keys.Take(points.Length));
    }

    [Fact]
    public void A_trait_may_be_a_range_which_changes_no_distance()
    {
        int[] ratings = [1, 4, 2, 5, 1, 4, 2, 5, 3, 3];
        Fitted Fit(string prefix) =>
            new(
                Table.Frame([
                    .. Enumerable
                        .Range(0, 100)
                        .Select(i => new[] { $"{prefix}{ratings[i % 10]}", $"{i % 2}", $"{i % 2}" }),
                ]),
                new() { MaxClusters = 2 }
            );
        var (scale, plain) = (Fit(""), Fit("v"));
        scale.Training.AssertSameAs(plain.Training);

        var cluster = scale.Model.Clusters.Single(cluster => cluster.TypicalRow["c2"] == "1");
        var trait = cluster.Traits.Single(trait => trait.Column == "c1");
        Assert.Equal(("4 or 5", 0.8, 0.4), (trait.Category, trait.Share, trait.OverallShare));
        Assert.Equal(["4", "5"], trait.Categories);

        // Programs look a trait up in the shares, and add the shares up.
        Assert.Equal(trait.Share, cluster.Shares["c1"][trait.Category]);
        Assert.Equal(1, cluster.Shares["c1"].Values.Sum(), 1e-12);
        Assert.All(plain.Model.Clusters.SelectMany(other => other.Traits), other => Assert.Single(other.Categories));
    }
}
