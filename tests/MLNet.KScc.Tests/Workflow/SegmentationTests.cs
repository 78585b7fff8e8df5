using System.Globalization;
using System.Net;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using MLNet.KScc.Tables;
using MLNet.KScc.Workflow;

namespace MLNet.KScc.Tests;

/// <summary>The one call of the library, with each feature in turn. Only its public API is visible here.</summary>
public class SegmentationTests : Scratch
{
    /// <summary>Flags, in the order in which a report prints them, and the options that mean the same.</summary>
    private static readonly Dictionary<string, Func<SegmentationOptions>> Cases = new()
    {
        ["--ignore kind,wt"] = () => new() { Columns = { Ignore = ["kind,wt"] } },
        ["--auto --label kind --weight wt"] = () => new(auto: true) { Columns = { Label = "kind", Weight = "wt" } },
        ["--auto --k 3 --describe region --label kind --weight wt --survey-weights --names A,B,C"] = () =>
            new(auto: true)
            {
                Search =
                {
                    MinClusters = 3,
                    MaxClusters = 3,
                    SurveyWeights = true,
                    ExampleWeightColumnName = "wt",
                },
                Columns = { Describe = ["region"], Label = "kind" },
                Names = ["A", "B", "C"],
            },
        ["--k 2..4 --criterion bic --seed 7 --columns shop..spend --min-answers 0.5 --order rating --missing ignore"] =
            () =>
                new()
                {
                    Search =
                    {
                        MaxClusters = 4,
                        Method = Method.LatentClass,
                        Criterion = Criterion.Bic,
                        Seed = 7,
                        MinAnswers = 0.5,
                        MissingCells = MissingCells.Ignore,
                    },
                    Columns = { Include = ["shop..spend"], Roles = { ["rating"] = ColumnRole.Ordered } },
                },
        [
            "--method k-modes --restarts 3 --quick --ignore kind,wt --column-weight pays..day=0.5 --grades 3 --cuts width --unordered-grades"
        ] = () =>
            new()
            {
                Search =
                {
                    Method = Method.KModes,
                    Restarts = 3,
                    ColumnWeights = { ["pays..day"] = 0.5 },
                },
                Columns =
                {
                    Ignore = ["kind,wt"],
                    NumberOfGrades = 3,
                    GradeCuts = GradeCuts.EqualWidth,
                    OrderedGrades = false,
                },
                RunChecks = false,
            },
        ["--auto --method kscc --ignore kind --weight wt --sample 200 --missing-values day=Sunday --case-sensitive"] =
            () =>
                new(auto: true)
                {
                    Search = { Method = Method.KScc },
                    Columns =
                    {
                        Ignore = ["kind"],
                        Weight = "wt",
                        ColumnMissingValues = { ["day"] = ["Sunday"] },
                        TextFolding = TextFolding.All & ~TextFolding.Case,
                    },
                    SampleRows = 200,
                },
    };

    private readonly string _path;

    public SegmentationTests() => _path = Write(Shoppers.Csv(), "shoppers.csv");

    public static TheoryData<string> Flags => [.. Cases.Keys];

    [Theory]
    [MemberData(nameof(Flags))]
    public void The_library_writes_what_the_tool_writes_under_any_culture(string flags)
    {
        string json = Fit(_path, $"{flags} --details", "--out", PathOf("tool.csv"), "--report", PathOf("tool.html"));

        CultureInfo.CurrentCulture = new CultureInfo("de-DE");
        using var file = TableFile.Open(_path);
        var result = Segmentation.Fit(file, Cases[flags]());
        result.WriteRows(PathOf("library.csv"), details: true);
        result.WriteReport(PathOf("library.html"));

        Assert.Equal(json, result.ToJson());
        Assert.Equal(File.ReadAllText(PathOf("tool.csv")), File.ReadAllText(PathOf("library.csv")));
        string report = File.ReadAllText(PathOf("library.html"));
        Assert.True(report == File.ReadAllText(PathOf("tool.html")));
        Assert.Equal($"kscc fit shoppers.csv {flags}", Command(report));
    }

    [Theory]
    [MemberData(nameof(Flags))]
    public void The_saved_model_repeats_the_rows_in_the_tool_in_a_service_and_in_SQL(string flags)
    {
        using var file = TableFile.Open(_path);
        var result = Segmentation.Fit(file, Cases[flags]());
        result.Save(PathOf("m.zip"));
        result.WriteRows(PathOf("rows.csv"), details: true);
        Assert.Equal(
            WithoutCounted(File.ReadAllText(PathOf("rows.csv"))),
            Kscc("predict", PathOf("m.zip"), _path, "--details").Text
        );

        var ml = new MLContext();
        var loaded = KSccPipeline.Load(ml, PathOf("m.zip"));
        Assert.Equal(result.Model.GetNotices(), loaded.Model.GetNotices());
        Assert.Equal(result.Model.GetOptions().ColumnWeights, loaded.Model.GetOptions().ColumnWeights);

        // The service is given each cell as it was typed, dollar signs and all.
        using var written = TableFile.Open(PathOf("rows.csv"));
        string[] clusters = [.. written.GetColumn<string>("cluster")];
        using var engine = ml.Model.CreatePredictionEngine<Shopper, Placed>(loaded.Transformer);
        Placed[] placed = [.. ml.Data.CreateEnumerable<Shopper>(file, reuseRowObject: false).Select(engine.Predict)];
        Assert.Equal(clusters, placed.Select(row => $"{row.PredictedLabel}"));
        Assert.Equal(written.GetColumn<string>("reasons"), placed.Select(row => row.Reasons));
        Assert.All(placed, row =>
            Assert.Equal(loaded.Model.Clusters[(int)row.PredictedLabel - 1].Name, row.ClusterName)
        );

        var inSql = DuckDb.Run(
            $"""
            CREATE TABLE t AS SELECT * REPLACE (translate(spend, '$,', '') AS spend), row_number() OVER () AS line
            FROM read_csv('{_path}', all_varchar = true);
            SELECT cluster FROM ({loaded.ToSql(SqlDialect.DuckDb, "t")}) ORDER BY line
            """
        );
        Assert.Equal(clusters, inSql.Select(row => $"{row[0]}"));
    }

    [Theory]
    [MemberData(nameof(Flags))]
    public void A_retrain_is_the_tools_fit_with_like(string flags)
    {
        string later = Write(Shoppers.Csv(600, seed: 2), "later.csv");
        using TableFile first = TableFile.Open(_path),
            second = TableFile.Open(later);
        var options = Cases[flags]();
        var result = Segmentation.Fit(first, options);
        result.Save(PathOf("m.zip"));

        // The result has its own copy of the options.
        (options.Search.ColumnWeights["day"], options.Columns.Ignore) = (9, ["shop"]);
        var retrained = result.Retrain(second);
        Assert.Equal(Fit(later, flags.Replace(" --names A,B,C", ""), "--like", PathOf("m.zip")), retrained.ToJson());
        Assert.Contains(retrained.Model.Clusters, cluster =>
            cluster.PreviousId == 1 && cluster.GivenName == result.Model.Clusters[0].GivenName
        );
    }

    [Fact]
    public void Every_warning_and_finding_is_a_notice_with_its_kind_columns_and_remedy()
    {
        using var file = TableFile.Open(_path);
        var result = Segmentation.Fit(file, new(auto: true) { Columns = { Ignore = ["kind"], Weight = "wt" } });
        var leftOut = Assert.Single(result.Notices, notice => notice.Kind == "left-out");
        Assert.Equal(["id"], leftOut.Columns);
        Assert.Equal("--categorical", leftOut.Remedy);
        Assert.Equal(["shop", "store"], Assert.Single(result.Notices, notice => notice.Kind == "copy").Columns);

        var json = JsonNode.Parse(result.ToJson());
        Assert.Equal(
            result.Notices.Select(notice => (notice.Kind, notice.Message)),
            json["notices"].AsArray().Select(notice => ((string)notice["kind"], (string)notice["message"]))
        );
        Assert.Subset(
            result.Notices.Select(notice => notice.ToString()).ToHashSet(),
            json["warnings"].AsArray().Select(warning => (string)warning).ToHashSet()
        );
        Assert.Subset(
            result.Notices.ToHashSet(),
            result.Diagnostics.Findings.Select(found => found.Notice).ToHashSet()
        );
    }

    [Fact]
    public void A_report_has_no_command_if_none_would_repeat_the_fit()
    {
        using var file = TableFile.Open(_path);
        Segmentation.Fit(file, new() { Search = { MaxIterations = 2, MaxClusters = 3 } }).WriteReport(PathOf("r.html"));
        Assert.Equal("", Command(File.ReadAllText(PathOf("r.html"))));
        Segmentation.Fit(file.Sample(100), new() { RunChecks = false }).WriteReport(PathOf("r.html"));
        Assert.Equal("", Command(File.ReadAllText(PathOf("r.html"))));
    }

    [Fact]
    public void The_last_pattern_wins_and_a_reports_command_quotes_it()
    {
        string json = Fit(
            _path,
            "--quick --column-weight s*=2 --column-weight sh*,st*=0.1 --column-weight s*=3",
            "--report",
            PathOf("r.html")
        );
        Assert.Equal(Fit(_path, "--quick --column-weight s*=3"), json);
        Assert.EndsWith(
            "--quick --column-weight 'sh*,st*=0.1' --column-weight 's*=3'",
            Command(File.ReadAllText(PathOf("r.html")))
        );
    }

    [Fact]
    public void One_option_of_a_list_takes_a_weight()
    {
        using var file = TableFile.Open(_path);
        var model = Segmentation
            .Fit(file, new() { Search = { ColumnWeights = { ["buys [wine]"] = 3 } }, RunChecks = false })
            .Model;
        Assert.Equal("buys [wine]", Assert.Single(model.Columns, column => column.Weight != 1).Name);
    }

    [Fact]
    public void A_finished_fit_is_saved_after_its_token_is_cancelled_and_only_it_replaces_the_previous_model()
    {
        using var file = TableFile.Open(_path);
        using var timeout = new CancellationTokenSource();
        Segmentation.Fit(file, new() { RunChecks = false }).Save(PathOf("m.zip"));
        var result = Segmentation.Fit(
            file,
            new() { PreviousModelPath = PathOf("m.zip"), Search = { CancellationToken = timeout.Token } }
        );
        timeout.Cancel();
        Assert.Contains(
            "is an input",
            Assert.ThrowsAny<ArgumentException>(() => result.WriteReport(PathOf("m.zip"))).Message
        );
        result.Save(PathOf("m.zip"));
        Assert.NotEmpty(KSccPipeline.Load(new(), PathOf("m.zip")).Model.Changes);
    }

    [Fact]
    public void Outputs_under_other_names_are_still_written()
    {
        using var file = TableFile.Open(_path);
        Segmentation.Fit(file).WriteRows(PathOf("usual.csv"));
        Segmentation
            .Fit(file, new() { Search = { PredictedLabelColumnName = "Segment" } })
            .WriteRows(PathOf("other.csv"));
        Assert.Equal(File.ReadAllText(PathOf("usual.csv")), File.ReadAllText(PathOf("other.csv")));
    }

    [Fact]
    public void Bad_options_and_paths_are_named_and_nothing_is_lost()
    {
        using var file = TableFile.Open(_path);
        static string Refusal(Action act) => Assert.ThrowsAny<ArgumentException>(act).Message;
        Assert.Contains("'wt'", Refusal(() => Segmentation.Fit(file, new() { Columns = { Weight = "wtt" } })));
        Assert.Contains(
            "Name one",
            Refusal(() =>
                Segmentation.Fit(
                    file,
                    new() { Columns = { Weight = "wt" }, Search = { ExampleWeightColumnName = "rating" } }
                )
            )
        );

        var result = Segmentation.Fit(file, new() { RunChecks = false });
        Assert.Contains("is an input", Refusal(() => result.WriteRows(_path)));
        Assert.Contains(".csv, .tsv, .xlsx or .sav", Refusal(() => result.WriteRows(PathOf("rows.parquet"))));
        Assert.Contains("folder does not exist", Refusal(() => result.Save(PathOf("nowhere/m.zip"))));
        Assert.Equal(Shoppers.Csv(), File.ReadAllText(_path));

        string earlier = Write("earlier rows", "rows.csv");
        Write(Shoppers.Csv(rows: 20), "shoppers.csv");
        Assert.Throws<InvalidDataException>(() => result.WriteRows(earlier));
        Assert.Equal("earlier rows", File.ReadAllText(earlier));
        Assert.Equal(["rows.csv", "shoppers.csv"], Files);
    }

    private static string Fit(string path, string flags, params string[] more) =>
        Kscc(["fit", path, "--json", .. flags.Split(' '), .. more]).Text.ReplaceLineEndings();

    private static string Command(string report) =>
        WebUtility.HtmlDecode(Regex.Match(report, "To repeat this</h2>\n<pre>(.*)</pre>").Groups[1].Value);

    private sealed class Shopper
    {
        public string shop { get; set; }
        public string pays { get; set; }
        public string day { get; set; }
        public string rating { get; set; }
        public string buys { get; set; }
        public string spend { get; set; }
        public string store { get; set; }
        public string region { get; set; }
    }

    private sealed class Placed
    {
        public uint PredictedLabel { get; set; }
        public string ClusterName { get; set; }
        public string Reasons { get; set; }
    }
}
