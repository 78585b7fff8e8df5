using System.Globalization;
using MLNet.KScc.Tables;
using MLNet.KScc.Workflow;

namespace MLNet.KScc.Tests;

/// <summary>A model knows a variable by its name and its codes, as well as by its wording.</summary>
public class VariableTests : Scratch
{
    private readonly Wave _wave = new();

    private string Model => PathOf("m.zip");

    [Theory]
    [InlineData("")]
    [InlineData("--auto")]
    [InlineData("--auto --weight wt --relative")]
    [InlineData("--auto --split 1")]
    [InlineData("--numeric q1 --missing-values q1=Neutral --cuts spend=50,100")]
    [InlineData("--where q2!=Neutral --missing ignore --case-sensitive")]
    [InlineData("--criterion bic --join q1,q2 --weight wt")]
    [InlineData("--by spend")]
    public void Other_words_and_bare_codes_give_the_same_segments(string flags)
    {
        Fit(_wave, flags);
        var expected = Predict(Write(_wave.Sav, "same.sav"));
        Assert.DoesNotContain(expected.Kinds, kind => kind is "reworded" or "variable-names");
        (string Path, string Kind)[] forms =
        [
            (Write(_wave.Reworded().Sav, "later.sav"), "reworded"),
            (Write(_wave.With(one => one with { Label = null, Labels = "" }).Sav, "bare.sav"), "variable-names"),
            (Write(_wave.Codes(), "codes.csv"), "variable-names"),
            (Write(_wave.Codes("0.0##").ToUpperInvariant(), "floats.csv"), "variable-names"),
        ];
        foreach (var (path, kind) in forms.Where(form => !flags.Contains("--by") || !form.Path.Contains("floats")))
        {
            var found = Predict(path);
            Assert.Equal(expected.Rows, found.Rows);
            Assert.Equal(expected.Sizes, found.Sizes);
            Assert.Contains(kind, found.Kinds);
            Assert.DoesNotContain("unseen", found.Kinds.Except(expected.Kinds));
        }
    }

    [Fact]
    public void The_note_says_what_was_reworded_and_the_rows_keep_their_new_words()
    {
        Fit(_wave);
        var run = Kscc("predict", Model, Write(_wave.Reworded().Sav));
        Assert.Contains("the question 'Claim 1 of 2025' is now 'Claim 1 of 2026'", run.Error);
        Assert.Contains("'Cocoa' is now 'Chocolate'", run.Error);
        Assert.StartsWith("Claim 1 of 2026,", run.Text);
        Assert.DoesNotContain("Neutral", run.Text);
    }

    [Theory]
    [InlineData(
        "q3",
        "5=Strongly disagree,4=Disagree,3=Neutral,2=Agree,1=Strongly agree",
        "code 5 now has the label 'Strongly disagree', which code 1"
    )]
    [InlineData(
        "q3",
        "1=Strongly disagree,2=Disagree,3=Neutral,4=Agree,5=Nearly,6=Strongly agree",
        "code 6 now has the label 'Strongly agree'"
    )]
    [InlineData("own1", "1=No,0=Yes", "code 1 now has the label 'No', which code 0")]
    public void Labels_that_have_changed_places_are_refused(string name, string labels, string message)
    {
        Fit(_wave);
        string path = Write(_wave.With(one => one.Name == name ? one with { Labels = labels } : one).Sav);
        Kscc("predict", Model, path, "--out", PathOf("o.sav")).AssertFails(1, $"In '{name}', {message}");
        Kscc("shorten", Model, path).AssertFails(1, "may have been reversed");
        Assert.DoesNotContain("o.sav", Files);
    }

    [Fact]
    public void A_label_that_moves_to_an_unused_code_keeps_its_meaning()
    {
        Fit(_wave);
        var moved = _wave.With(one =>
            one.Name != "q3"
                ? one
                : one with
                {
                    Labels = one.Labels.Replace("3=", "7="),
                    Values = [.. one.Values.Select(v => v == 3 ? 7 : v)],
                }
        );
        Assert.Equal(Predict(Write(_wave.Sav)).Rows, Predict(Write(moved.Sav)).Rows);
    }

    [Theory]
    [InlineData(
        "1=1 - No,2=2 - Maybe,3=3 - Perhaps,4=4 - Rather,5=5 - Yes",
        "1=1 - Yes,2=2 - Rather,3=3 - Perhaps,4=4 - Maybe,5=5 - No",
        "reversed"
    )]
    [InlineData("1=Not at all,5=Very much", "1=Not at all,7=Very much", "reversed")]
    [InlineData("1=1 year,2=2 years", "1=1 year,2=2 years,3=3 years,4=4 years", "rows got a segment")]
    [InlineData(
        Wave.Agreement,
        "1=Strongly disagree,2=Disagree,3=Neutral,4=Agree,5=Strongly agree,9=Daily,10=Skipped",
        "missing code 9 is now the unseen answer 'Daily'"
    )]
    public void A_changed_scale_is_named(string first, string later, string message)
    {
        Fit(_wave.With(one => one.Name == "q3" ? one with { Labels = first } : one));
        double[] missing = later.Contains("10=") ? [10] : [9];
        var wave = _wave.With(one => one.Name == "q3" ? one with { Labels = later, Missing = missing } : one);
        Assert.Contains(message, Kscc("predict", Model, Write(wave.Sav)).Error);
    }

    [Fact]
    public void Tick_boxes_may_change_their_codes()
    {
        Fit(_wave);
        var later = _wave.With(one =>
            one.Name is "own1" or "own2"
                ? one with
                {
                    Labels = "1=Yes,2=No",
                    Values = [.. one.Values.Select(v => 2 - v)],
                }
                : one
        );
        Assert.Equal(Predict(Write(_wave.Sav)).Rows, Predict(Write(later.Sav)).Rows);
    }

    [Fact]
    public void Retraining_keeps_the_names_when_all_words_have_changed()
    {
        string[] flags = ["--k", "3", "--quick", "--columns", "q1..q4"];
        _ = Kscc(["fit", Write(_wave.Sav), "--names", "Ann,Bo,Cy", "--model", Model, .. flags]).Text;
        var reworded = _wave.Reworded().With(one => one with { Labels = one.Labels.Replace("Strongly", "Fully") });
        foreach (string path in (string[])[Write(reworded.Sav, "later.sav"), Write(_wave.Codes(), "codes.csv")])
        {
            var json = Kscc(["fit", path, "--like", Model, "--json", "--missing-values", "9", .. flags]).Json;
            Assert.Equal(["Ann", "Bo", "Cy"], json["clusters"].AsArray().Select(cluster => (string)cluster["title"]));
        }
    }

    [Fact]
    public void Numbers_as_labels_under_the_variables_own_name_stay_labels_for_the_scorer()
    {
        Fit(_wave.With(one => one with { Label = null }));
        int[] expected = [.. Predict(PathOf("first.sav")).Rows.Select(row => row[0] - '0')];
        string[][] lines = [.. File.ReadLines(PathOf("scored.csv")).Select(line => line.Split(','))];
        var scorer = KSccScorer.Load(Model);
        var rows = lines[1..]
            .Select(cells => lines[0].Zip(cells).Where(one => one.First is not ("first" or "second")).ToDictionary());
        Assert.Equal(expected, rows.Select(row => scorer.Score(row).Cluster ?? 0));
    }

    [Fact]
    public void The_wording_wins_if_questions_were_numbered_anew_and_no_column_serves_twice()
    {
        Fit(_wave);
        var swapped = _wave.With(one =>
            one with
            {
                Name = one.Name switch
                {
                    "q1" => "q2",
                    "q2" => "q1",
                    var same => same,
                },
            }
        );
        Assert.Equal(Predict(Write(_wave.Sav)).Rows, Predict(Write(swapped.Sav)).Rows);
        var lacking = swapped.With(one => one.Name == "q1" ? one with { Label = "Another question" } : one);
        Kscc("predict", Model, Write(lacking.Sav)).AssertFails(1, "no column 'Claim 2 of 2025'");
    }

    [Fact]
    public void Our_own_rows_are_read_as_labels_even_under_variable_names()
    {
        Fit(_wave);
        string[] lines = Kscc("predict", Model, Write(_wave.Sav)).Lines;
        lines[0] = lines[0].Replace("How many pets?", "pets").Replace("Claim 1 of 2025", "q1");
        Assert.Equal(Predict(Write(_wave.Sav)).Rows, Predict(Write(string.Join('\n', lines), "labels.csv")).Rows);
    }

    [Fact]
    public void A_model_of_bare_codes_reads_a_file_that_has_labels_for_them()
    {
        string codes = Write(_wave.Codes(), "codes.csv");
        _ = Kscc("fit", codes, "--columns", "q1..pets", "--missing-values", "9", "--k", "3", "--model", Model).Text;
        Assert.Equal(Predict(codes).Rows, Predict(Write(_wave.Sav)).Rows);
    }

    [Fact]
    public void A_short_model_is_chosen_from_codes_and_needs_only_its_own_variables()
    {
        Fit(_wave, "--weight wt");
        string[] Shorten(string path) =>
            Kscc("shorten", Model, path, "--keep", "q1,q2", "--questions", "2", "--model", PathOf("s.zip")).Lines;
        Assert.Equal(Shorten(Write(_wave.Sav)), Shorten(Write(_wave.Codes(), "codes.csv")));
        File.Move(PathOf("s.zip"), Model, overwrite: true);
        var later = _wave.Reworded().With(one => one.Name == "own1" ? one with { Labels = "1=No,0=Yes" } : one);
        Assert.Equal(Predict(Write(_wave.Sav)).Rows, Predict(Write(later.Sav)).Rows);
    }

    [Fact]
    public void Qualtrics_questions_are_found_by_their_codes()
    {
        var table = new Pitfalls(1, 2).Answers(5, 0.8);
        string Export(string year) =>
            "StartDate,EndDate,Q1,Q2,Q3,Q4,Q5\nStart Date,End Date,"
            + string.Join(',', "Ships,Bridges,Towers,Mills,Forts".Split(',').Select(thing => $"{thing} seen in {year}"))
            + string.Concat(
                table.Csv.Split('\n').Skip(1).Select(line => $"\n2025-03-01 10:00:00,2025-03-01 10:09:00,{line}")
            );
        _ = Kscc("fit", Write(Export("2025")), "--k", "2", "--model", Model).Text;
        string[] expected = Predict(Write(Export("2025"))).Rows;
        Assert.Equal(expected, Predict(Write(Export("2026"))).Rows);
        Assert.Equal(expected, Predict(Write(table.Csv)).Rows);
    }

    [Theory, InlineData(""), InlineData("--numeric q1 --where q2!=Neutral")]
    public void The_library_scores_objects_that_hold_codes(string flags)
    {
        Fit(_wave, flags);
        int[] expected = [.. Predict(Write(_wave.Sav)).Rows.Select(row => row[0] == ',' ? 0 : row[0] - '0')];
        var rows = _wave
            .Cases.Select(row =>
                _wave.Variables.Zip(row).ToDictionary(one => one.First.Name, one => (object)one.Second)
            )
            .ToArray();
        var scorer = KSccScorer.Load(Model);
        Assert.Equal(expected, rows.Select(row => scorer.Score(row).Cluster ?? 0));
        var objects = _wave.Cases.Select(v => new
        {
            Q1 = v[0],
            Q2 = v[1],
            Q3 = v[2],
            Q4 = v[3],
            Pets = v[4],
            Spend = v[5],
            Own1 = v[6],
            Own2 = v[7],
            First = v[8],
            Second = v[9],
        });
        Assert.Equal(expected, objects.Select(row => scorer.Score(row).Cluster ?? 0));
        var scored = Prediction.Run(TableFile.FromObjects(rows), scorer.Pipeline).Scored.Rows;
        Assert.Equal(expected, scored.GetColumn<uint>("PredictedLabel").Select(label => (int)label));
    }

    [Fact]
    public void A_model_without_codes_says_so_when_they_are_asked_for()
    {
        _ = Kscc("fit", Customers, "--k", "2", "--quick", "--model", Model).Text;
        Kscc("export", Model, "--sql", "sqlite", "--table", "t", "--codes").AssertFails(2, "knows no variable names");
    }

    internal static void InDatabase(EngineChecks on, SqlDialect dialect)
    {
        var wave = new Wave();
        using var file = TableFile.FromStream(new MemoryStream(wave.Sav));
        var options = new SegmentationOptions
        {
            Columns =
            {
                Ignore = ["wave", "wt"],
                Where = ["q2!=Neutral"],
                Roles = { ["q1"] = ColumnRole.Numeric },
            },
            Search = { MinClusters = 3, MaxClusters = 3 },
            RunChecks = false,
        };
        var pipeline = Segmentation.Fit(file, options).Pipeline;
        uint[] expected = [.. file.Score(pipeline).Rows.GetColumn<uint>("PredictedLabel")];
        foreach (var type in (Type[])[typeof(int), typeof(double), typeof(string)])
        {
            string table = type.Name.ToLowerInvariant() + "_codes";
            object Cell(double? code) =>
                code is null ? null : Convert.ChangeType(code, type, CultureInfo.InvariantCulture);
            on.Load(
                table,
                [.. wave.Variables.Select(one => (one.Name, type))],
                wave.Cases.Select(row => Array.ConvertAll(row, Cell))
            );
            var rows = on.Database.Query(pipeline.ToSql(dialect, table, new() { Codes = true }).Text).Rows;
            uint Whole(object value) =>
                value is null or DBNull ? 0 : Convert.ToUInt32(value, CultureInfo.InvariantCulture);
            Assert.Equal(expected, rows.OrderBy(row => Whole(row[0])).Select(row => Whole(row[^2])));
            Assert.Empty(pipeline.CheckCodesInDatabase(on.Database.Connection, dialect, table));
        }
    }

    private void Fit(Wave wave, string flags = "")
    {
        string[] k = flags.Contains("--split") ? [] : ["--k", "3", "--quick"];
        string[] more = flags.Split(' ', StringSplitOptions.RemoveEmptyEntries);
        string ignored = flags.Contains("--weight") ? "wave" : "wave,wt";
        _ = Kscc(["fit", Write(wave.Sav, "first.sav"), "--ignore", ignored, "--model", Model, .. k, .. more]).Text;
    }

    /// <summary>Each row's cluster and silhouette, the clusters' sizes, and the kinds of the notices.</summary>
    private (string[] Rows, string Sizes, string[] Kinds) Predict(string path)
    {
        var json = Kscc("predict", Model, path, "--out", PathOf("scored.csv"), "--json").Json;
        using var scored = TableFile.Open(PathOf("scored.csv"));
        string[] Last(string name) =>
            [
                .. scored.GetColumn<string>(
                    scored.Schema.Last(one => one.Name.StartsWith(name, StringComparison.Ordinal)).Name
                ),
            ];
        return (
            [.. Last("cluster").Zip(Last("silhouette"), (cluster, silhouette) => $"{cluster},{silhouette}")],
            json["clusters"].ToJsonString(),
            [.. json["notices"].AsArray().Select(notice => (string)notice["kind"])]
        );
    }
}
