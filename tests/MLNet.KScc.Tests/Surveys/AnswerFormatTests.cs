using System.Text.Json.Nodes;
using MLNet.KScc.Tables;
using MLNet.KScc.Workflow;

namespace MLNet.KScc.Tests;

/// <summary>A column is the same in every output, whatever the weights, the rows and the other columns.</summary>
public class AnswerFormatTests : Scratch
{
    private static readonly string[] Agreement = ["Strongly disagree", "Disagree", "Neutral", "Agree", "Strongly agree"];
    private static readonly string[] Tools = ["Saw", "Drill", "Plane", "Vice"];

    [Theory]
    [InlineData("Very unfamiliar|Unfamiliar|Slightly unfamiliar|Slightly familiar|Familiar|Very familiar", false)]
    [InlineData("Very unfamiliar|Unfamiliar|Slightly unfamiliar|Slightly familiar|Familiar|Very familiar", true)]
    [InlineData("Never used|Seldom/at home|Monthly|Weekly|Often/away|Daily", true)]
    public void Every_point_of_a_scale_counts_in_its_mean(string scale, bool isDeclared)
    {
        string[] points = scale.Split('|');
        string path = Write("a,b,brand", 120, i => [i % 2, i % 2, points[(3 * (i % 2)) + (i % 3)]]);
        var options = new SegmentationOptions { RunChecks = false, Columns = { Describe = ["brand"] } };
        options.Search.MaxClusters = 2;
        if (isDeclared)
            options.Columns.Orders["brand"] = points;
        using var file = TableFile.Open(path);
        var item = new CrosstabItem(Segmentation.Fit(file, options).Descriptions.Single());
        Assert.Equal(points, item.Points);
        Assert.Equal([2, 3.5, 5], item.Means.Select(mean => Math.Round(mean, 9)).Order());
    }

    [Fact]
    public void A_point_that_nobody_gave_keeps_its_place_in_a_declared_order()
    {
        string path = Write("a,b,heat", 120, i => [i % 2, i % 2, i % 2 == 1 ? "hot" : i % 4 == 0 ? "icy" : "cool"]);
        var options = new SegmentationOptions { RunChecks = false, Columns = { Describe = ["heat"] } };
        options.Search.MaxClusters = 2;
        options.Columns.Orders["heat"] = ["icy", "cool", "mild", "hot"];
        using var file = TableFile.Open(path);
        var item = new CrosstabItem(Segmentation.Fit(file, options).Descriptions.Single());
        Assert.Equal([1.5, 2.75, 4], item.Means.Order());
    }

    [Fact]
    public void An_answer_that_is_spelt_like_a_tick_is_one_answer_among_others()
    {
        string[] marks = ["ticked", "circled", "struck out"];
        string path = Write("a,b,mark", 120, i => [i % 2, i % 2, marks[i % 3]]);
        string text = Kscc("fit", path, "--k", "2", "--describe", "mark").Text;
        Assert.All(marks, mark => Assert.Contains(mark, text));
    }

    [Theory]
    [InlineData("")]
    [InlineData("--auto")]
    [InlineData("--auto --describe *Plane]")]
    [InlineData("--weight w")]
    [InlineData("--where wave=first")]
    [InlineData("--criterion bic --missing ignore")]
    public void A_tick_box_has_the_same_answers_whichever_other_boxes_are_chosen(string flags)
    {
        string path = ToolSurvey();
        string[] fit = ["fit", path, "--k", "2", "--json", .. flags.Split(' ', StringSplitOptions.RemoveEmptyEntries)];
        JsonNode Saw(JsonNode json) => json["columns"].AsArray().Single(column => $"{column["name"]}".EndsWith("Saw]", StringComparison.Ordinal));
        string[] some = [.. fit, "--columns", "*Saw],*Drill],likes,spend", "--model", PathOf("m.zip")];
        var json = Kscc([.. some, "--out", PathOf("rows.csv"), "--report", PathOf("r.html")]).Json;
        Assert.Equal((double)Saw(Kscc(fit).Json)["missing"], (double)Saw(json)["missing"]);
        Assert.DoesNotContain("Vice", json["clusters"].ToJsonString());
        Assert.DoesNotContain("Vice", json["described"]?.ToJsonString() ?? "");

        // The saved model reads the other boxes too, wherever it scores.
        var scored = Kscc("predict", PathOf("m.zip"), path);
        Assert.Equal(File.ReadAllText(PathOf("rows.csv")), scored.Text);
        var inSql = DuckDb.Run(
            $"""
            CREATE TABLE t AS SELECT *, row_number() OVER () AS line FROM read_csv('{path}');
            SELECT cluster FROM ({Kscc("export", PathOf("m.zip"), "--sql", "duckdb", "--table", "t").Text}) ORDER BY line
            """
        );
        Assert.Equal(scored.Lines[1..].Select(line => line.Split(',')[^2]), inSql.Select(row => $"{row[0]}"));
        Assert.Equal(0, Kscc("export", PathOf("m.zip"), "--onnx", PathOf("m.onnx")).Code);
        Assert.Equal(0, Kscc("shorten", PathOf("m.zip"), path, "--model", PathOf("short.zip")).Code);
        Assert.Equal(0, Kscc("predict", PathOf("short.zip"), path).Code);
        var again = Kscc([.. some[..^2], "--quick", "--like", PathOf("m.zip")]).Json;
        Assert.Equal([1, 2], again["clusters"].AsArray().Select(cluster => (int)cluster["previousId"]));
    }

    [Fact]
    public void A_lone_described_box_counts_those_who_ticked_only_other_boxes()
    {
        using var file = TableFile.Open(ToolSurvey());
        var options = new SegmentationOptions(auto: true)
        {
            RunChecks = false,
            Columns = { Include = ["likes", "spend", "*Saw]"], Describe = ["*Vice]"] },
            Search = { MinClusters = 2, MaxClusters = 2, MinAnswers = 0 },
        };
        var vice = Segmentation.Fit(file, options).Descriptions.Single();
        Assert.False(vice.IsClustered);
        Assert.Equal((180.0, 0.25), (vice.Bases.Sum(), Math.Round(vice.OverallShares[0], 9)));
    }

    [Fact]
    public void The_library_reads_a_box_that_is_not_an_input_only_to_see_who_answered()
    {
        var frame = Table.Frame([["x", ""], ["", "x"], ["", ""], ["x", "x"], ["", "x"]], ["saw", "vice"]);
        var options = new CategoricalToKeyEstimator.Options
        {
            InputColumnNames = ["saw"],
            TickBoxes = { ["tools"] = ["saw", "vice"] },
        };
        var fitted = new Fitted(frame, new() { MaxClusters = 2 }, options);
        Assert.Equal(1, fitted.Featurizer.Columns[0].MissingCount);
        Assert.Equal(["saw"], fitted.Model.Columns.Select(column => column.Name));
        Assert.Equal(["saw"], fitted.Featurizer.GetOptions().InputColumnNames);
        fitted.Training.AssertSameAs(new(fitted.Reloaded().Transform(frame)));
    }

    [Fact]
    public void A_code_for_no_answer_is_found_even_if_the_columns_that_prove_it_are_not_chosen()
    {
        string path = Write("q1,q2,kind", 100, i => [i % 10 == 0 ? 99 : 1 + (i % 7 % 5), i % 9 == 0 ? 99 : 1 + (i % 5), i % 2]);
        var json = Kscc("fit", path, "--auto", "--quick", "--json", "--columns", "q1,kind").Json;
        Assert.Equal(10, (int)json["columns"][0]["missing"]);
    }

    // Each row has the header of an item, whether the scale is in words, and the points that the last three items have.
    [Theory]
    [InlineData("item{0}", true, 2, 4)]
    [InlineData("item{0}", true, 3, 4)]
    [InlineData("item{0}", true, 0, 2)]
    [InlineData("item{0}", false, 2, 4)]
    [InlineData("How true is this of you? [item {0}]", false, 0, 2)]
    public void Items_that_lack_some_points_stay_in_their_block(string header, bool inWords, int lowest, int highest)
    {
        var random = new Random(1);
        int Place(int j) => j < 5 ? random.Next(5) : random.Next(lowest, highest + 1);
        object Answer(int j) => inWords ? Agreement[Place(j)] : Place(j) + 1;
        string names = string.Join(',', Enumerable.Range(0, 8).Select(j => string.Format(null, header, j)));
        string path = Write(names, 200, _ => [.. Enumerable.Range(0, 8).Select(Answer)]);
        Assert.All(Roles(path, "--relative"), role => Assert.EndsWith("relative", role));

        var frame = DataFrame.LoadCsv(path);
        var options = new CategoricalToKeyEstimator.Options
        {
            Roles = frame.Columns.ToDictionary(column => column.Name, _ => ColumnRole.Relative),
        };
        var columns = new MLContext().Transforms.Categorical.CategoricalToKey(options).Fit(frame).Columns;
        Assert.All(columns, one => Assert.Equal((ColumnRole.Relative, 5), (one.Role, one.Format.Points.Length)));
    }

    [Theory]
    [InlineData("tenure", 1)]
    [InlineData("q5", 1)]
    [InlineData("doors", 3)]
    public void Three_numbers_that_may_be_codes_or_a_count_stay_out_of_a_block_of_five_points(string name, int lowest)
    {
        var random = new Random(1);
        string path = Write($"q1,q2,q3,q4,{name}", 200, _ =>
            [.. Enumerable.Range(0, 5).Select(object (j) => j < 4 ? 1 + random.Next(5) : lowest + random.Next(3))]
        );
        Assert.Equal($"{name}: categorical", Roles(path, "--relative")[^1]);
    }

    [Theory]
    [InlineData("*")]
    [InlineData("Q5_1,Q5_3,kind")]
    public void The_text_field_of_a_box_does_not_part_its_question(string columns)
    {
        string path = Write("Q5_1,Q5_2,Q5_2_TEXT,Q5_3,kind", 80, i =>
            [i % 4 == 0 ? 1 : "", i % 4 == 1 ? 1 : "", i % 4 == 1 ? $"my {i} newts" : "", i % 4 == 2 ? 1 : "", i % 2]
        );
        var json = Kscc("fit", path, "--k", "2", "--quick", "--json", "--columns", columns).Json;
        Assert.Equal((20, 20), ((int)json["columns"][0]["missing"], (int)json["columns"][3]["missing"]));
    }

    [Fact]
    public void A_box_of_a_declared_set_has_the_same_blanks_whichever_other_boxes_are_chosen()
    {
        // An empty box is system-missing, and the last of every four people ticked none.
        NumericSav.Variable Box(int place) =>
            new(1, "", [.. Enumerable.Range(0, 40).Select(i => i % 4 == place ? 1 : double.MinValue)]);
        string path = Write(new NumericSav(Box(0), Box(1), Box(2)) { Sets = [(7, "$pets=D1 1 4 Pets v1 v2 v3\n")] }.Bytes());
        Assert.Equal(10, (int)Kscc("fit", path, "--k", "2", "--json", "--columns", "V1,V2").Json["columns"][0]["missing"]);
    }

    [Fact]
    public void A_column_that_is_read_only_as_evidence_does_not_decide_the_decimal_mark()
    {
        string path = Write("Pets [Cat],Pets [Dog],amount,ratio", 80, i =>
            [i % 2 == 0 ? "Cat" : "", i % 2 == 1 ? "Dog" : "", $"{1 + (i % 20)},500", $"0,{i % 9}"]
        );
        var json = Kscc("fit", path, "--k", "2", "--quick", "--json", "--ignore", "ratio").Json;
        Assert.InRange((double)json["columns"][2]["cuts"][0], 1000, 21000);
    }

    [Fact]
    public void Keys_with_one_dictionary_for_several_columns_are_judged_by_each_columns_own_answers()
    {
        string[][] rows = [.. Enumerable.Range(0, 60).Select(i => new[] { Agreement[i % 5], Tools[i % 4] })];
        var (ml, frame) = (new MLContext(), Table.Frame(rows, ["mood", "tool"]));
        var model = ml
            .Transforms.Concatenate("Both", "mood", "tool")
            .Append(ml.Transforms.Conversion.MapValueToKey("Features", "Both"))
            .Append(ml.Clustering.Trainers.KScc(minClusters: 2, maxClusters: 2))
            .Fit(frame)
            .LastTransformer;
        Assert.Equal([0, 5], model.Columns.Select(column => column.Scale.Count).Order());
    }

    [Theory]
    [InlineData(0)]
    [InlineData(0.25)]
    [InlineData(40)]
    public void Weights_do_not_decide_what_a_column_is(double weightOfRareRows)
    {
        // The last two items stop at 4, which few gave. Those few rows have an unusual weight, and so does a stray 2.5.
        var random = new Random(1);
        object Answer(int i, int j) =>
            j switch
            {
                0 when i == 0 => 2.5,
                < 3 => 1 + random.Next(5),
                _ => i % 25 == 0 ? 4 : 1 + random.Next(3),
            };
        string path = Write("r0,r1,r2,r3,r4,w", 200, i =>
            [.. Enumerable.Range(0, 5).Select(j => Answer(i, j)), i % 25 == 0 ? weightOfRareRows : 1]
        );
        var json = Kscc("fit", path, "--relative", "--k", "2", "--weight", "w", "--quick", "--json").Json;
        Assert.All(json["columns"].AsArray().Take(5), column => Assert.Equal("relative", (string)column["role"]));

        var frame = DataFrame.LoadCsv(path, guessRows: 200);
        var options = new CategoricalToKeyEstimator.Options
        {
            Roles = frame.Columns.SkipLast(1).ToDictionary(column => column.Name, _ => ColumnRole.Relative),
            ExampleWeightColumnName = "w",
        };
        var columns = new MLContext().Transforms.Categorical.CategoricalToKey(options).Fit(frame).Columns;
        Assert.All(columns, column => Assert.Equal(["1", "2", "3", "4", "5"], column.Format.Points));
    }

    [Fact]
    public void The_order_of_the_rows_does_not_decide_what_a_column_is()
    {
        // Most texts of the column are words, but the thousand that come first in one order are dates.
        string Cell(int i) => i < 1100 ? $"{new DateTime(2001, 1, 1).AddDays(i):yyyy-MM-dd}" : $"batch{i}";
        string[] RolesIn(Func<int, int> order) => Roles(Write("lot,kind", 8000, i => [Cell(order(i / 2)), i % 3]));
        Assert.Equal(RolesIn(i => 3999 - i), RolesIn(i => i));
    }

    [Fact]
    public void A_saved_model_keeps_the_format_of_each_column()
    {
        string path = Write("mood,mark,hat", 90, i => [i % 9 == 0 ? "Not sure" : Agreement[i % 5], i % 2 == 0 ? "ticked" : "not ticked", i % 3 == 0 ? "Oui" : "Non"]);
        _ = Kscc("fit", path, "--k", "2", "--quick", "--model", PathOf("m.zip")).Text;
        var loaded = KSccPipeline.Load(new MLContext(), PathOf("m.zip"));
        string Text(AnswerFormat format) =>
            $"{format.Kind} {string.Join(',', format.Points)} {string.Join(',', format.OffScale.Select(off => off.Meaning))} {format.Yes}";
        string[] expected = [$"Rating {string.Join(',', Agreement)} DontKnow ", "Categories   ", "YesNo   Oui"];
        Assert.Equal(expected, loaded.Model.State.Columns.Select(column => Text(column.Format)));
        Assert.Equal(expected, loaded.Featurizer.Columns.Select(column => Text(column.Format)));
    }

    [Fact]
    public void A_value_that_the_file_declares_is_not_missing_unless_the_user_says_so()
    {
        string rows = string.Concat(Enumerable.Range(0, 12).Select(i => $"{(i % 2 == 0 ? "NA" : "APAC")},{(i % 3 == 0 ? "NA" : "text")}\n"));
        string path = Write($"@relation r\n@attribute market {{NA,APAC}}\n@attribute note string\n@data\n{rows}?,text\n", "t.arff");
        int[] Missing(params string[] flags) =>
            [.. Kscc(["fit", path, "--k", "2", "--json", .. flags]).Json["columns"].AsArray().Select(c => (int)c["missing"])];
        Assert.Equal([1, 4], Missing("--model", PathOf("m.zip"), "--out", PathOf("rows.csv")));
        Assert.Equal(File.ReadAllText(PathOf("rows.csv")), Kscc("predict", PathOf("m.zip"), path).Text);
        Assert.Equal([7, 4], Missing("--missing-values", "NA"));
    }

    /// <summary>Of 200 people, 20 skip the question and each of the others ticks one of four tools.</summary>
    private string ToolSurvey() =>
        Write($"{string.Join(',', Tools.Select(tool => $"Which do you own? [{tool}]"))},likes,spend,wave,w", 200, i =>
            [
                .. Tools.Select((tool, t) => i >= 20 && i % 4 == t ? tool : ""),
                i % 4 < 2 ? (i % 3 == 0 ? "oak" : "oak;elm") : (i % 3 == 0 ? "ash;elm" : "ash;oak;elm"),
                (i % 4 < 2 ? 100 : 0) + (i % 37),
                i % 7 == 0 ? "second" : "first",
                0.5 + (i % 3),
            ]
        );
}
