using System.Text.Json.Nodes;
using MLNet.KScc.Inference;
using MLNet.KScc.Tables;
using MLNet.KScc.Workflow;

namespace MLNet.KScc.Tests;

public class AnalysisTests : Scratch
{
    private static readonly string[] Bic = ["--criterion", "bic", "--k", "2", "--quick", "--json"];

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Intervals_hold_the_truth_about_95_times_in_100(bool isWeighted) =>
        Assert.All(new Coverage(500, 0.85, isWeighted).Run(300)[..4], share => Assert.InRange(share, 0.92, 0.98));

    [Theory]
    [InlineData("--criterion bic --k 2")]
    [InlineData("--criterion aic --k 2 --missing ignore --weight w")]
    [InlineData("--criterion bic --k 2 --missing ignore --min-answers 0.5 --where wave=1")]
    [InlineData("--criterion bic --k 2 --join q1,q2 --sample 2500")]
    [InlineData("--auto")]
    [InlineData("--auto --weight w")]
    public void Outcomes_are_corrected_in_JSON_and_under_maximum_likelihood_in_every_output(string flags)
    {
        string[] fit =
        [
            "fit",
            Write(People(3000).Csv),
            "--columns",
            "q*",
            "--describe",
            "left,spend,kit",
            "--multi",
            "kit",
            "--quick",
            .. flags.Split(' '),
        ];
        var json = Kscc([.. fit, "--json", "--report", PathOf("r.html"), "--out", PathOf("rows.xlsx")]).Json;
        var (left, spend) = (json["described"][0], json["described"][1]);
        static double[] Yes(JsonNode shares) => [.. shares.AsArray().Select(own => (double)own[1]).Order()];
        Seeded.Near([0.2, 0.8], Yes(left["correctedShares"]), 0.06);
        Assert.InRange(Yes(left["assignedShares"])[0], 0.25, 0.35);
        Seeded.Near([100.0, 150], spend["correctedMeans"].AsArray().Select(mean => (double)mean).Order(), 4);
        Assert.All(json["described"].AsArray(), column => Assert.NotNull(column["shareErrors"]));
        Assert.InRange((double)spend["waldOfMeans"]["pValue"], 0, 1e-6);

        bool isShown = !flags.Contains("--auto");
        Assert.Equal(isShown, (bool)left["corrected"]);
        Assert.Equal(Yes(left[isShown ? "correctedShares" : "assignedShares"]), Yes(left["shares"]));
        Assert.Equal($"{spend[isShown ? "correctedMeans" : "assignedMeans"]}", $"{spend["means"]}");
        using var workbook = Workbooks.Open(PathOf("rows.xlsx"));
        var cells = workbook.Worksheet("Questions").CellsUsed();
        Assert.All(
            [Kscc(fit).Text, File.ReadAllText(PathOf("r.html")), string.Concat(cells.Select(cell => cell.GetString()))],
            output => Assert.Equal(isShown, output.Contains("figures are estimates"))
        );
        Assert.Equal(
            isShown,
            cells.Any(cell => cell.Value.IsNumber && cell.GetDouble() == (double)left["shareErrors"][0][0])
        );
    }

    [Theory]
    [InlineData("--auto")]
    [InlineData("--criterion bic")]
    public void An_impossible_corrected_figure_gives_way_to_the_counted_one(string flags)
    {
        // The amount follows from one clustered answer, which the correction assumes that it does not.
        var random = new Random(4);
        string path = Write("a,b,c,d,member,fee", 900, i =>
        {
            string Answer(double clarity) => random.NextDouble() < clarity == (i % 2 == 0) ? "yes" : "no";
            string member = Answer(0.85);
            return
            [
                Answer(0.7),
                Answer(0.7),
                Answer(0.7),
                Answer(0.7),
                member,
                member == "yes" ? random.Next(20, 90) : 0,
            ];
        });
        string[] roles = ["--columns", "a,b,c,d,member", "--describe", "fee"];
        var run = Kscc(["fit", path, "--k", "2", .. roles, "--json", .. flags.Split(' ')]);
        var fee = run.Json["described"][0];
        int low = (double)fee["assignedMeans"][0] < (double)fee["assignedMeans"][1] ? 0 : 1;
        Assert.Equal((double)fee["assignedMeans"][low], (double)fee["correctedMeans"][low], 1e-4);
        Assert.True((double)fee["correctedMeans"][1 - low] > (double)fee["assignedMeans"][1 - low] + 1);
        Assert.Contains(run.Json["notices"].AsArray(), notice => (string)notice["kind"] == "uncorrected");
        Assert.Equal(flags != "--auto", run.Error.Contains("impossible"));
    }

    [Theory]
    [InlineData("")]
    [InlineData("--missing ignore --bootstrap 19")]
    [InlineData("--missing ignore --weight w --join q3,spend")]
    [InlineData("--where wave=1 --multi kit --column-weight q4=0.5")]
    public void A_model_with_joined_columns_takes_them_raw_wherever_it_scores(string flags)
    {
        string path = Write(People(600).Csv),
            model = PathOf("m.zip");
        string[] fit =
        [
            "fit",
            path,
            "--criterion",
            "bic",
            "--k",
            "2",
            "--json",
            "--columns",
            "q*,spend,kit",
            "--join",
            "q2,q1",
            "--predictors",
            "left",
            .. flags.Split(' ', StringSplitOptions.RemoveEmptyEntries),
        ];
        var json = Kscc([.. fit, "--model", model, "--out", PathOf("rows.csv"), "--report", PathOf("r.html")]).Json;
        Assert.DoesNotContain(" & ", json["clusters"].ToString().Replace("\\u0026", "&"));
        Assert.InRange((double)json["clusters"][0]["probabilityErrors"]["q2"]["yes"], 0.01, 0.08);
        Assert.Contains("--join q2,q1", File.ReadAllText(PathOf("r.html")));

        var scored = Kscc("predict", model, path);
        Assert.Equal(File.ReadAllText(PathOf("rows.csv")), scored.Text);
        string query = Kscc("export", model, "--sql", "duckdb", "--table", "t").Text;
        var inSql = DuckDb.Run(
            $"CREATE TABLE t AS SELECT *, row_number() OVER () AS line FROM read_csv('{path}', all_varchar = true); SELECT cluster FROM ({query}) ORDER BY line"
        );
        Assert.Equal(scored.Lines[1..].Select(line => line.Split(',')[^2]), inSql.Select(row => $"{row[0]}"));
        Assert.Equal(0, Kscc("shorten", model, path, "--model", PathOf("short.zip")).Code);
        Assert.Equal(601, Kscc("predict", PathOf("short.zip"), path).Lines.Length);
        Assert.Equal(
            [1, 2],
            Kscc([.. fit, "--quick", "--like", model]).Json["clusters"].AsArray().Select(own => (int)own["previousId"])
        );
    }

    [Fact]
    public void The_library_gives_a_loaded_model_the_figures_of_the_tool()
    {
        string path = Write(People(600).Csv);
        var json = Kscc([
            "fit",
            path,
            .. Bic,
            "--columns",
            "q*",
            "--predictors",
            "wave,left",
            "--bootstrap",
            "9",
            "--model",
            PathOf("m.zip"),
        ]).Json;
        var (loaded, frame) = (KSccPipeline.Load(new MLContext(), PathOf("m.zip")), DataFrame.LoadCsv(path));
        var analysis = LatentClassAnalysis.Run(
            loaded.Model,
            loaded.Transformer.Transform(frame),
            new() { Predictors = ["wave", "left"] }
        );
        Assert.Equal(
            json["predictors"].AsArray().Select(effect => (double)effect["coefficient"]),
            analysis.Predictors.Select(effect => effect.Coefficient.Value)
        );
        Assert.Equal((double)json["clusters"][1]["shareError"], analysis.Classes[1].Share.Error);
        Assert.Equal((0.1, 9), (loaded.Model.Candidates[0].Fit.BootstrapP, loaded.Model.GetOptions().BootstrapDraws));

        using var file = TableFile.Open(path);
        var options = new SegmentationOptions
        {
            Search = loaded.Model.GetOptions(),
            Columns = { Include = ["q*"] },
            Predictors = ["wave", "left"],
            RunChecks = false,
        };
        Assert.Equal((string)json["methods"], Segmentation.Fit(file, options).Retrain(file).Analysis.Methods);
    }

    [Theory]
    [InlineData(4, "1..3", true)]
    [InlineData(4, "1..6", true)]
    [InlineData(4, "1..2", false)]
    [InlineData(5, "1..5", false)]
    public void A_greater_k_that_the_columns_cannot_identify_is_named(int items, string range, bool isNamed)
    {
        var random = new Random(1);
        string path = Write(string.Join(',', Enumerable.Range(0, items).Select(j => $"q{j}")), 500, row =>
            [.. Enumerable.Range(0, items).Select(_ => (random.Next(8) == 0) == (row % 2 == 0) ? "a" : "b")]
        );
        var run = Kscc("fit", path, "--criterion", "bic", "--k", range, "--quick", "--bootstrap", "9", "--json");
        Assert.Equal(isNamed, run.Warnings.Contains("cannot identify"));
        Assert.Equal(isNamed, run.Warnings.Contains("cannot identify 3 classes or more"));
        Assert.Contains("with 9 draws: p was 0.100 for 2", (string)run.Json["methods"]);
    }

    [Fact]
    public void Counts_are_so_many_rows_and_the_scale_of_survey_weights_changes_nothing()
    {
        var table = People(300);
        string[] lines = table.Csv.Split('\n');
        string tripled = Write(string.Join('\n', [.. lines, .. lines[1..], .. lines[1..]]), "tripled.csv"),
            path = Write(table.With("three", _ => "3").Csv);
        double[] Errors(string file, params string[] flags) =>
            Kscc(["fit", file, .. Bic, "--columns", "q*", "--predictors", "spend", .. flags]).Json is var json
                ?
                [
                    (double)json["clusters"][0]["shareError"],
                    (double)json["predictors"][1]["error"],
                    (double)json["described"][0]["meanErrors"][0],
                    (double)json["residuals"][0]["value"],
                ]
                : null;
        Seeded.Near(Errors(tripled), Errors(path, "--weight", "three"), 1e-4);
        Seeded.Near(Errors(path), Errors(path, "--weight", "three", "--survey-weights"), 1e-4);
    }

    [Fact]
    public void Rows_without_an_answer_change_no_figure()
    {
        string csv = People(400).Csv;
        double[] Figures(string text) =>
            Kscc(["fit", Write(text), .. Bic, "--columns", "q*", "--missing", "ignore"]).Json is var json
                ?
                [
                    .. "n bic entropy g2".Split(' ').Select(name => (double)json["candidates"][0][name]),
                    (double)json["clusters"][0]["meanPosterior"],
                    (double)json["clusters"][0]["shareError"],
                ]
                : null;
        Seeded.Near(Figures(csv), Figures(csv + string.Concat(Enumerable.Repeat("\n,,,,,,no,100,map,1,1", 80))), 1e-3);
    }

    [Fact]
    public void Ten_starts_find_the_maxima_of_a_flat_likelihood_that_three_hundred_do()
    {
        double[] Maxima(int restarts) =>
            [
                .. new Fitted(
                    People(2000).Frame,
                    new()
                    {
                        Method = Method.LatentClass,
                        Criterion = Criterion.Bic,
                        MissingCells = MissingCells.Ignore,
                        MinClusters = 3,
                        MaxClusters = 4,
                        Restarts = restarts,
                    },
                    new() { InputColumnNames = ["q1", "q2", "q3", "q4", "q5"] }
                ).Model.Candidates.Select(candidate => candidate.Fit.LogLikelihood),
            ];
        Seeded.Near(Maxima(300), Maxima(10), 0.05);
    }

    [Fact]
    public void The_bootstrap_finds_two_classes_and_repeats_on_any_threads()
    {
        string path = Write(People(400).Csv);
        double[] PValues(string threads) =>
            [
                .. Kscc(
                    "fit",
                    path,
                    "--columns",
                    "q*",
                    "--criterion",
                    "bic",
                    "--missing",
                    "ignore",
                    "--k",
                    "2..3",
                    "--bootstrap",
                    "99",
                    "--threads",
                    threads,
                    "--quick",
                    "--json"
                )
                    .Json["candidates"]
                    .AsArray()
                    .Skip(1)
                    .Select(one => (double)one["bootstrapP"]),
            ];
        double[] values = PValues("1");
        Assert.Equal(values, PValues("2"));
        Assert.Equal(0.01, values[0]);
        Assert.InRange(values[1], 0.05, 1);
    }

    [Fact]
    public void The_bootstrap_reports_progress_and_can_be_cancelled()
    {
        using var stop = new CancellationTokenSource();
        var options = new KSccTrainer.Options
        {
            Method = Method.LatentClass,
            Criterion = Criterion.Bic,
            MaxClusters = 2,
            BootstrapDraws = 2000,
            CancellationToken = stop.Token,
            Progress = new StopAt(0.1, stop),
        };
        Assert.ThrowsAny<OperationCanceledException>(() =>
            new Fitted(People(200).Frame, options, new() { InputColumnNames = ["q1", "q2", "q3", "q4"] })
        );
    }

    [Fact]
    public void A_large_residual_offers_the_join_that_removes_it()
    {
        var (random, table) = (new Random(2), People(2000));
        string path = Write(
            table.With("q7", i => table["q6"][random.Next(5) < 2 ? i : (2 * random.Next(1000)) + (i % 2)]).Csv
        );
        string[] fit = ["fit", path, .. Bic, "--columns", "q*", "--missing", "ignore"];
        static JsonNode Dependence(JsonNode json) =>
            json["notices"].AsArray().FirstOrDefault(notice => (string)notice["kind"] == "dependence");
        Assert.Equal("--join q6,q7", (string)Dependence(Kscc(fit).Json)["remedy"]);
        Assert.Null(Dependence(Kscc([.. fit, "--join", "q6,q7"]).Json));
    }

    [Theory]
    [InlineData("spend,twice", "collinear", "'twice' is left out: it is collinear with 'spend'")]
    [InlineData("spend,same", "collinear", "the same in every row")]
    [InlineData("spend,only", "separation", "'only: x'")]
    [InlineData("spend,some", "missing-predictors", "The other 100 have blanks in 'some'")]
    public void A_predictor_that_cannot_be_estimated_is_named_and_the_others_stand(
        string predictors,
        string kind,
        string message
    )
    {
        var table = new Pitfalls(1, 2, 600).Answers(8, 0.8);
        string path = Write(
            table
                .With("spend", i => $"{(i * 37 % 50) + (10 * (i % 2))}")
                .With("twice", i => $"{(2 * ((i * 37 % 50) + (10 * (i % 2)))) + 1}")
                .With("same", _ => "1")
                .With("only", i => i % 10 == 0 ? "x" : "y")
                .With("some", i => i < 100 ? "" : $"{i % 7}")
                .Csv
        );
        var json = Kscc(["fit", path, .. Bic, "--columns", "q*", "--predictors", predictors]).Json;
        Assert.Contains(
            message,
            (string)json["notices"].AsArray().Single(notice => (string)notice["kind"] == kind)["message"]
        );
        Assert.InRange((double)json["predictors"][1]["pValue"], 0, 0.001);
        Assert.Equal(
            Kscc(["fit", path, .. Bic, "--columns", "q*"]).Json["clusters"].ToString(),
            json["clusters"].ToString()
        );
    }

    [Theory]
    [InlineData("nothing")]
    [InlineData("filtered")]
    public void Rows_without_an_outcome_do_not_bend_its_correction(string kind)
    {
        // Some rows have no cell at all, or only those who said yes to the first question are asked on.
        var table = People(6000);
        string[] first = [.. table["q1"]];
        table.Blank(
            (i, name) => kind == "nothing" ? i % 5 == 0 && name != "w" : name is "spend" or "q2" && first[i] != "yes"
        );
        var json = Kscc([
            "fit",
            Write(table.Csv),
            .. Bic,
            "--columns",
            "q*",
            "--missing",
            "ignore",
            "--describe",
            "spend",
        ]).Json;
        Seeded.Near([100, 150], json["described"][0]["means"].AsArray().Select(mean => (double)mean).Order(), 4);
        Assert.False((bool)json["residuals"][0]["large"]);
    }

    [Fact]
    public void Codes_get_no_mean_or_slope_once_they_are_called_so_and_large_numbers_keep_their_digits()
    {
        var table = People(1000);
        string path = Write(
            table
                .With("area", i => $"{(i % 2 == 0 ? 2 + (i / 2 % 2) : i / 2 % 5 == 0 ? 2 : 1 + (3 * (i / 2 % 2)))}")
                .With("big", i => $"17000000{table["spend"][i].PadLeft(3, '0')}")
                .Csv
        );
        string[] fit =
        [
            "fit",
            path,
            .. Bic,
            "--columns",
            "q*",
            "--describe",
            "spend,big",
            "--numeric",
            "big",
            "--predictors",
            "area",
        ];
        var (plain, coded) = (Kscc(fit).Json, Kscc([.. fit, "--categorical", "area"]).Json);
        Assert.Contains("codes-as-numbers", plain["notices"].ToString());
        Assert.InRange((double)plain["described"][1]["waldOfShares"]["pValue"], 0, 1e-6);
        Assert.Equal((null, 4), (coded["described"][1]["means"], coded["predictors"].AsArray().Count));
        Assert.Equal(
            (double)plain["described"][0]["meanErrors"][0],
            (double)plain["described"][2]["meanErrors"][0],
            1e-4
        );
    }

    [Fact]
    public void A_join_says_what_answers_it_loses()
    {
        var table = People(300);
        string[] fit = [.. Bic, "--columns", "q*", "--missing", "ignore", "--join", "q1,q2"];
        int lost = table["q1"].Zip(table["q2"]).Count(pair => pair.First == "" != (pair.Second == ""));
        Assert.Contains($"loses {lost} answers", Kscc(["fit", Write(table.Csv), .. fit]).Error);
        Kscc(["fit", Write(table.Blank((i, name) => name == $"q{1 + (i / 150)}").Csv), .. fit])
            .AssertFails(1, "No row has an answer in all of");
    }

    [Fact]
    public void Classes_that_overlap_too_much_are_said_to() =>
        Assert.Contains(
            "The classes overlap",
            Kscc(
                "fit",
                Write(People(3000, 0.59).Csv),
                "--columns",
                "q*",
                "--describe",
                "left",
                "--criterion",
                "bic",
                "--missing",
                "ignore",
                "--k",
                "2",
                "--quick"
            ).Error
        );

    [Fact]
    public void A_model_of_too_many_parameters_says_that_its_errors_are_skipped()
    {
        var json = Kscc(["fit", Write(new Pitfalls(1, 2, 100).Answers(170, 0.5).Csv), .. Bic]).Json;
        Assert.Contains("1,021 parameters, and the limit is 1,000", json["warnings"].ToString());
        Assert.Null(json["clusters"][0]["probabilityErrors"]);
    }

    [Theory]
    [InlineData("--bootstrap 10", "Add --criterion bic or aic")]
    [InlineData("--auto --predictors left", "Add --criterion bic or aic")]
    [InlineData("--join q1,q2", "Add --criterion bic or aic")]
    [InlineData("--criterion bic --join q1", "two different columns")]
    [InlineData("--criterion bic --join q1,q9", "'q9'")]
    [InlineData("--criterion bic --join q1,q2 --join q2,q3", "already joined")]
    [InlineData("--criterion bic --join q1,left --ignore left", "not one of the clustered")]
    [InlineData("--criterion bic --join q1,kit --multi kit", "lists several answers")]
    [InlineData("--criterion bic --join q1,q2 --column-weight q1=2", "no weight of its own")]
    [InlineData("--criterion bic --bootstrap 10 --weight w", "does not hold with survey weights")]
    public void What_cannot_be_done_is_an_error_that_says_why(string flags, string message)
    {
        var outcome = Kscc(["fit", Write(People(100).Csv), .. flags.Split(' ')]);
        Assert.NotEqual(0, outcome.Code);
        outcome.AssertFails(outcome.Code, message);
    }

    /// <summary>Two classes that overlap, with a few blanks, and outcomes of 20% and 80%, and of 100 and 150.</summary>
    internal static Pitfalls People(int rows, double clarity = 0.73)
    {
        var (random, table) = (new Random(1), new Pitfalls(1, 2, rows));
        string Yes(int i, double chance) => random.NextDouble() < (i % 2 == 0 ? 1 - chance : chance) ? "yes" : "no";
        for (int j = 1; j <= 6; j++)
            table.With($"q{j}", i => random.Next(30) == 0 ? "" : Yes(i, clarity));
        return table
            .With("left", i => Yes(i, 0.8))
            .With("spend", i => $"{70 + (50 * (i % 2)) + random.Next(61)}")
            .With("kit", i => Yes(i, 0.6) == "yes" ? "map;rope"
                : random.Next(2) == 0 ? "map"
                : "tent;rope")
            .With("wave", _ => random.Next(8) == 0 ? "2" : "1")
            .With("w", _ => $"{1 + random.Next(2)}.5");
    }

    private sealed class StopAt(double part, CancellationTokenSource stop) : IProgress<KSccProgress>
    {
        public void Report(KSccProgress value)
        {
            if (value.Searched > part && value.Searched < 1)
                stop.Cancel();
        }
    }
}
