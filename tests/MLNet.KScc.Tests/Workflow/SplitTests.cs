using System.Text.Json.Nodes;
using MLNet.KScc.Engine.Dimensions;
using MLNet.KScc.Tables;
using MLNet.KScc.Workflow;

namespace MLNet.KScc.Tests;

public class SplitTests : Scratch
{
    internal const string Header = "a1,a2,a3,a4,a5,b1,b2,b3,b4,b5,c1,c2,c3,c4,c5,kit,spend,brand,copy,wave,w";

    private string Model => PathOf("m.zip");

    /// <summary>
    /// People who differ along three independent traits, each behind the ratings of one letter. The first also moves a
    /// list and an amount, and the second a brand. Some cells are blank, and some people left most of them so.
    /// </summary>
    /// <param name="seed">The seed.</param>
    /// <param name="noises">For each trait, how much noise its ratings have. Less noise gives a greater share.</param>
    internal static Func<int, object[]> People(int seed, params double[] noises)
    {
        var random = new Random(seed);
        double Normal() => Math.Sqrt(-2 * Math.Log(1 - random.NextDouble())) * Math.Cos(Math.Tau * random.NextDouble());
        return i =>
        {
            double[] traits = [Normal(), Normal(), Normal()];
            double Noisy(int t) => traits[t] + (Normal() * (noises is [] ? 0.4 + (0.2 * t) : noises[t]));
            object OrBlank(object answer) => random.Next(100) < (i % 20 == 7 ? 55 : 4) ? "" : answer;
            object Rating(int j) =>
                OrBlank(Math.Clamp(Math.Round(3 + (j % 5 < 2 ? -Noisy(j / 5) : Noisy(j / 5))), 1, 5));
            object[] ratings = [.. Enumerable.Range(0, 15).Select(Rating)];
            return
            [
                .. ratings,
                OrBlank((Noisy(0) > 0 ? "tent" : "lamp") + (random.Next(2) == 0 ? ";rope" : "")),
                OrBlank(Math.Round(100 * Math.Exp(Noisy(0) / 2), 2)),
                OrBlank(
                    random.Next(4) == 0 ? "Oak"
                    : Noisy(1) > 0 ? "Elm"
                    : "Fir"
                ),
                ratings[0],
                i % 5 == 0 ? "second" : "first",
                0.5 + (i % 3),
            ];
        };
    }

    [Theory]
    [InlineData("1 2 3 4", "1 1 1 1", 2, "2.5")]
    [InlineData("4 3 2 1", "5 1 1 1", 2, "3.5")]
    [InlineData("1 2 3 4 5 6", "1 1 1 1 1 1", 3, "2.5 4.5")]
    [InlineData("1 2 2 2 3 4", "1 1 1 1 1 1", 2, "2.5")]
    [InlineData("1 2 3 4 5", "20 1 1 1 1", 3, "1.5 3.5")]
    [InlineData("1 2 3 4 5", "1 1 1 1 20", 3, "2.5 4.5")]
    [InlineData("1 1.00000001 3", "1 1 1", 3, "2")]
    [InlineData("1 1", "1 1", 2, "")]
    public void Cuts_lie_between_places_and_make_parts_as_equal_as_ties_allow(
        string places,
        string weights,
        int parts,
        string cuts
    )
    {
        static double[] Numbers(string text) =>
            [.. text.Split(' ', StringSplitOptions.RemoveEmptyEntries).Select(word => (double)JsonNode.Parse(word))];
        Assert.Equal(
            Numbers(cuts),
            Cuts.Of(Numbers(places), Numbers(weights), parts).Select(cut => Math.Round(cut, 6))
        );
    }

    [Theory]
    [InlineData("1,2", "--seed 5")]
    [InlineData("1,2", "--auto --multi kit")]
    [InlineData("1,2", "--auto")]
    [InlineData("3:3,1", "--missing ignore --weight w --multi kit")]
    [InlineData("2:4", "--auto --weight w --survey-weights")]
    [InlineData("1,2,3", "--auto --where wave=first --grades 3")]
    [InlineData("1,2", "--auto --relative")]
    [InlineData("2,1:3", "--auto --column-weight b1=0 --column-weight c*=0.5 --describe brand")]
    public void A_split_cuts_the_dimensions_that_the_fit_shows_and_scores_alike_everywhere(string split, string flags)
    {
        string path = Write(Header, 800, People(1));
        bool hasList = flags.Contains("--multi");
        string ignored = (hasList ? "wave" : "kit,wave") + (flags.Contains("--weight") ? "" : ",w");
        string[] fit = ["fit", path, "--ignore", ignored, "--json", .. flags.Split(' ')];
        var json = Kscc([
            .. fit,
            "--split",
            split,
            "--model",
            Model,
            "--out",
            PathOf("rows.csv"),
            "--report",
            PathOf("r.html"),
        ]).Json;
        Assert.Equal(DimensionsOf(Kscc(fit).Json), DimensionsOf(json));
        var quick = Kscc([.. fit, "--split", split, "--quick", "--threads", "1"]).Json;
        Assert.Equal($"{json["dimensions"]}{json["split"]}", $"{quick["dimensions"]}{quick["split"]}");

        Assert.Equal(("dimensions", "split"), ((string)json["answer"], (string)json["method"]));
        Assert.Contains((string)json["trust"], (string[])["fair", "rough"]);
        Assert.Equal("constructed", (string)json["findings"][0]["kind"]);
        Assert.InRange(((string)json["verdict"]).Split(' ').Length, 1, 45);
        Assert.Contains($"at {(double)json["stability"]["replicability"]:0.00} out of 1", (string)json["verdict"]);
        Assert.DoesNotContain("corrected", json.ToJsonString());
        var clusters = json["clusters"].AsArray();
        foreach (var (side, s) in json["split"].AsArray().Select((side, s) => (side, s)))
        {
            double equal = 1.0 / (side["cuts"].AsArray().Count + 1);
            Assert.All(clusters.GroupBy(cluster => (int)cluster["parts"][s]), part =>
                Assert.Equal(equal, part.Sum(cluster => (double)cluster["share"]), 0.005)
            );
        }

        _ = Kscc("predict", Model, path, "--out", PathOf("again.csv")).Text;
        Assert.Equal(ClustersIn("rows.csv"), ClustersIn("again.csv"));

        // New rows have answers that training never saw.
        var people = People(2);
        string[][] fresh =
        [
            .. Enumerable
                .Range(0, 300)
                .Select(i =>
                    people(i)
                        .Select(
                            (cell, j) =>
                                j < 19 && j != 16 && (i + j) % 23 == 0 ? "new" : FormattableString.Invariant($"{cell}")
                        )
                        .ToArray()
                ),
        ];
        var frame = Table.Frame(fresh, Header.Split(','));
        var pipeline = KSccPipeline.Load(new MLContext(), Model);
        var explained = pipeline.Model.Explain(pipeline.Featurizer.Transform(frame));
        int[] labels = new Scored(explained).Labels;
        Assert.All(labels.Zip(explained.GetColumn<float[]>("Dimensions")).Where(row => row.First >= 0), row =>
            Assert.Equal(
                json["split"]
                    .AsArray()
                    .Select(side =>
                        1 + side["cuts"].AsArray().Count(cut => (double)cut < row.Second[(int)side["dimension"] - 1])
                    ),
                clusters[row.First]["parts"].AsArray().Select(part => (int)part)
            )
        );
        Assert.Equal(clusters.Count, labels.Where(label => label >= 0).Distinct().Count());

        // ONNX cannot split the cells of a list.
        if (!hasList)
            OnnxTests.AssertSame(pipeline.Transformer, frame);
        var inSql = DuckDb.Run(
            $"""
            CREATE TABLE t AS SELECT *, row_number() OVER () AS line FROM read_csv('{Write(
                Csv(Header, fresh),
                "new.csv"
            )}');
            SELECT cluster FROM ({pipeline.ToSql(SqlDialect.DuckDb, "t").Text}) ORDER BY line
            """
        );
        Assert.Equal(labels.Select(label => label < 0 ? "" : $"{label + 1}"), inSql.Select(row => $"{row[0]}"));

        var again = Kscc([.. fit, "--split", split, "--quick", "--like", Model]).Json;
        Assert.All(again["clusters"].AsArray(), cluster =>
            Assert.Equal((int)cluster["id"], (int)cluster["previousId"])
        );
    }

    [Theory]
    [InlineData(false, null)]
    [InlineData(true, null)]
    [InlineData(true, "w")]
    public void A_large_table_has_the_same_dimensions_with_and_without_a_split(bool auto, string weight)
    {
        using var file = TableFile.Open(Write(Header, 52_000, People(1)));
        SegmentationOptions Options() => new(auto) { Columns = { Include = ["a1..b5"], Weight = weight } };
        var (whole, split) = (Options(), Options());
        whole.Search.MaxClusters = 2;
        whole.Search.Restarts = 1;
        split.Search.Split = [(1, 2), (2, 2)];
        var result = Segmentation.Fit(file, split);
        Assert.Equal(DimensionsOf(Segmentation.Fit(file, whole).Json()), DimensionsOf(result.Json()));
        Assert.All(result.Model.Clusters, cluster => Assert.Equal(0.25, cluster.Share, 0.02));
    }

    [Fact]
    public void Retraining_follows_dimensions_that_swap_their_numbers_and_their_ends()
    {
        // The leading trait has as many ratings that fall as that rise, so the clearer pair decides its direction.
        Func<int, object[]> Wave(int seed, int blurred, params double[] noises)
        {
            var people = People(seed, noises);
            var random = new Random(seed);
            return i =>
                [.. people(i).Select((cell, j) => j / 2 == blurred && random.Next(4) == 0 ? random.Next(1, 6) : cell)];
        }

        using var first = TableFile.Open(Write(Header, 1500, Wave(1, blurred: 0, 0.3, 0.7, 0.9)));
        using var second = TableFile.Open(Write(Header, 1500, Wave(2, blurred: 1, 0.6, 0.9, 0.3), "second.csv"));
        SegmentationOptions options = new(auto: true)
        {
            Columns = { Include = ["a1..a4", "b1..c5"] },
            Search = { Split = [(1, 2), (2, 2)] },
        };
        var old = Segmentation.Fit(first, options).WithNames("Ash", "Bay", "Cob", "Dew");
        static string Letters(KSccModel model) => string.Concat(model.Dimensions.Select(one => one.Columns[0].Name[0]));
        static int Sign(KSccModel model) =>
            Math.Sign(model.Dimensions.SelectMany(one => one.Columns).Single(column => column.Name == "a1").Loading);
        var afresh = Segmentation.Fit(second, options).Model;
        Assert.NotEqual(Letters(old.Model)[..2], Letters(afresh)[..2]);
        Assert.Equal(-Sign(old.Model), Sign(afresh));

        var retrained = old.Retrain(second);
        Assert.Equal((Letters(old.Model), Sign(old.Model)), (Letters(retrained.Model), Sign(retrained.Model)));
        Assert.Equal(["Ash", "Bay", "Cob", "Dew"], retrained.Model.Clusters.Select(cluster => cluster.Name));
        int[] Labels(Segmentation of) =>
            new Scored(of.Pipeline.Transformer.Transform(second.Prepare(options.Columns))).Labels;
        Assert.InRange(Labels(old).Zip(Labels(retrained)).Average(pair => pair.First == pair.Second ? 1 : 0), 0.8, 1);
        Assert.InRange(retrained.Diagnostics.Replicability.Value, 0.7, 1);
    }

    [Fact]
    public void A_dimension_that_must_change_its_number_is_still_followed_and_a_lost_one_is_named()
    {
        string path = Write(Header, 800, People(1));
        string[] Fit(string columns, string split) =>
            ["fit", path, "--auto", "--columns", columns, "--split", split, "--json"];
        _ = Kscc([.. Fit("a1..c5", "3"), "--names", "Low,High", "--model", Model]).Text;
        Kscc([.. Fit("a1..b5", "3"), "--like", Model]).AssertFails(1, "Dimension 3 of the previous model is not found");
        Kscc([.. Fit("a1..c5", "4"), "--like", Model]).AssertFails(1, "the previous model has 3");
        for (int wave = 0; wave < 2; wave++)
        {
            var json = Kscc([.. Fit("a1..a5,c1..c5", "3"), "--like", Model, "--model", Model]).Json;
            Assert.Equal(2, (int)json["split"][0]["dimension"]);
            Assert.StartsWith("c", (string)json["dimensions"][1]["columns"][0]["name"]);
            Assert.Equal(["Low", "High"], json["clusters"].AsArray().Select(cluster => (string)cluster["name"]));
        }
    }

    [Fact]
    public void The_library_repeats_a_split_and_checks_and_shortens_it_after_loading()
    {
        string path = Write(Header, 800, People(1));
        var json = Kscc(
            "fit",
            path,
            "--auto",
            "--columns",
            "a1..c5",
            "--split",
            "1,2",
            "--model",
            Model,
            "--json"
        ).Json;
        var ml = new MLContext();
        var loaded = KSccPipeline.Load(ml, Model);
        using var file = TableFile.Open(path);
        var keyed = loaded.Featurizer.Transform(file.Prepare(new() { Include = ["a1..c5"] }));
        var trainer = ml.Clustering.Trainers.KScc(loaded.Model.GetOptions());
        new Scored(loaded.Model.Transform(keyed)).AssertSameAs(
            new(Assert.Single(trainer.FitAll(keyed)).Transform(keyed))
        );
        Assert.Throws<ArgumentException>(() => trainer.CompareMethods(keyed));
        Assert.Throws<InvalidOperationException>(() => loaded.Model.GetMembershipProbabilities(new float[4]));

        // Other rows would give other dimensions, but the model keeps its own.
        var checks = ml.Clustering.Diagnose(loaded.Model, ml.Data.TakeRows(keyed, 300));
        Assert.Equal(loaded.Model.Dimensions.Select(one => one.Share), checks.Dimensions.Select(one => one.Share));
        Assert.Equal(
            ((string)json["verdict"], Trust.Fair, true),
            (checks.Verdict, checks.Trust, checks.PresentsGroups)
        );
        Assert.All(checks.ClusterStabilities, stability => Assert.InRange(stability, 0.85, 0.999));

        _ = Kscc("shorten", Model, path, "--questions", "6", "--model", PathOf("short.zip")).Text;
        _ = Kscc("predict", Model, path, "--out", PathOf("full.csv")).Text;
        _ = Kscc("predict", PathOf("short.zip"), path, "--out", PathOf("short.csv")).Text;
        var pairs = ClustersIn("full.csv").Zip(ClustersIn("short.csv"));
        Assert.InRange(pairs.Average(pair => pair.First == pair.Second ? 1 : 0), 0.75, 1);
    }

    [Fact]
    public void Segments_that_come_back_poorly_are_only_a_rough_guide()
    {
        var json = Kscc(
            "fit",
            Write(Header, 500, People(1)),
            "--columns",
            "a1..c5",
            "--split",
            "2:6,3:6",
            "--json"
        ).Json;
        Assert.Equal("rough", (string)json["trust"]);
        Assert.EndsWith("so they are only a rough guide.", (string)json["verdict"]);
    }

    [Theory]
    [InlineData("--split 4", 1, "There is no dimension 4 to split: the table has 3.")]
    [InlineData("--split 1 --columns a1,b1,c1", 1, "No dimension replicates")]
    [InlineData("--split 1:64 --columns a1,a2", 1, "So many rows tie on dimension 1 that it cannot be cut into more")]
    [InlineData("--split 1:8,2:8 --sample 120", 1, "of the 64 segments would have no rows")]
    [InlineData("--split 0", 2, "--split names dimension 0")]
    [InlineData("--split 1,1:3", 2, "--split names dimension 1 more than once.")]
    [InlineData("--split 1:1", 2, "it needs at least 2")]
    [InlineData("--split 1:9,2:9", 2, "--split would make 81 segments, and the limit is 64.")]
    [InlineData("--split 1,,2", 2, "--split is '1,,2', but must be")]
    [InlineData("--split 1:2:3", 2, "--split is '1:2:3', but must be")]
    [InlineData("--split 1 --k 2", 2, "cannot go with --k.")]
    [InlineData("--split 1 --min-size 5%", 2, "cannot go with --min-size.")]
    [InlineData("--split 1 --method k-modes", 2, "cannot go with --method.")]
    [InlineData("--split 1 --criterion bic", 2, "cannot go with --criterion.")]
    [InlineData("--split 1 --predictors wave", 2, "cannot go with --predictors.")]
    public void A_split_that_cannot_be_made_names_the_cause(string flags, int code, string message) =>
        Kscc([
                "fit",
                Write(Header, 800, People(1)),
                .. flags.Split(' '),
                .. flags.Contains("--columns") ? [] : (string[])["--columns", "a1..c5"],
            ])
            .AssertFails(code, message);

    [Fact]
    public void Options_that_contradict_a_split_are_refused()
    {
        static void Refused(KSccTrainer.Options options, string message) =>
            Assert.Contains(
                message,
                Assert.Throws<ArgumentException>(() => new MLContext().Clustering.Trainers.KScc(options)).Message
            );
        Refused(new() { Split = [(1, 2), (1, 2)] }, "Split names dimension 1 more than once.");
        Refused(new() { Split = [(1, 2)], MaxClusters = 4 }, "cannot use MaxClusters");
        Refused(new() { Split = [(1, 2)], MinClusterSize = 4 }, "cannot use MinClusterSize");
        Refused(
            new()
            {
                Split = [(1, 2)],
                Method = Method.LatentClass,
                Criterion = Criterion.Bic,
            },
            "cannot use Criterion.Bic"
        );
    }

    private string[] ClustersIn(string name)
    {
        using var file = TableFile.Open(PathOf(name));
        return [.. file.GetColumn<string>("cluster")];
    }

    /// <summary>Each dimension's number and figures, to the last digit. The means by cluster are left out.</summary>
    private static string[] DimensionsOf(JsonNode json) =>
        [
            .. json["dimensions"]
                .AsArray()
                .Select(one => $"{one["id"]} {one["share"]} {one["replicability"]} {one["columns"]}"),
        ];
}
