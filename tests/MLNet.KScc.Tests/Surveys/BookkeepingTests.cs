namespace MLNet.KScc.Tests;

public class BookkeepingTests : Scratch
{
    private const string Questions = "Which boat do you sail?,How often do you go out?";

    [Theory]
    [InlineData("Qualtrics", "StartDate,Status,Duration (in seconds),UserLanguage,Q3_First Click,FL_4_DO")]
    [InlineData("Qualtrics", "Duration..in.seconds.,RecordedDate,Q3_Page.Submit")]
    [InlineData("SurveyMonkey", "Respondent ID,Collector ID,Start Date,IP Address")]
    [InlineData("LimeSurvey", "id,submitdate,lastpage,seed,groupTime12")]
    [InlineData("LimeSurvey", "Antwort ID,Letzte Seite,Gesamtzeit,Gruppenzeit: Boote")]
    [InlineData("LimeSurvey", "id. Response ID,lastpage. Last page,startlanguage. Start language")]
    [InlineData("Google Forms", "Timestamp,Email Address,Score")]
    [InlineData("Google Forms", "Marca temporal")]
    [InlineData("Microsoft Forms", "ID,Start time,Completion time,Email,Name")]
    [InlineData("Typeform", "#,Start Date (UTC),Submit Date (UTC),Network ID")]
    [InlineData("Kobo", "start,end,deviceid,_id,_uuid,_submission_time,_where_latitude")]
    [InlineData("Kobo", "X_uuid,X_status,X_submitted_by")]
    [InlineData("REDCap", "record_id,intake_timestamp,intake_complete")]
    [InlineData("REDCap", "Record ID,Event Name,Complete?")]
    public void A_platforms_own_columns_are_left_out_with_one_warning(string platform, string own)
    {
        var json = Kscc("inspect", Table($"{own},{Questions}"), "--json").Json;
        Assert.Equal(platform, (string)json["platform"]);
        Assert.Equal(
            [.. own.Split(',').Select(_ => "bookkeeping"), null, null],
            json["columns"].AsArray().Select(column => (string)column["reason"])
        );
        Assert.Contains(platform, (string)Assert.Single(json["warnings"].AsArray()));
    }

    [Theory]
    [InlineData("weight,duration,status,seed")]
    [InlineData("StartDate,EndDate,Status,Progress,Finished")]
    [InlineData("Duration (in seconds),Status,agent")]
    [InlineData("Timestamp,Username,Score,level")]
    [InlineData("Name,Start time,Completion time,Language")]
    [InlineData("start,end,today,username")]
    [InlineData("Browser,OS,Country,Referrer,Time Spent")]
    [InlineData("course,course_complete,Complete?")]
    public void Elsewhere_such_names_are_answers(string header) =>
        Assert.Equal(header.Split(',').Select(name => $"{name}: categorical"), Roles(Table(header)));

    [Fact]
    public void A_question_with_a_platforms_word_stays_and_bookkeeping_can_be_asked_for()
    {
        string path = Table($"_uuid,_status,_index,status,index,{Questions}");
        Assert.Equal(
            ["_status: bookkeeping", "_index: bookkeeping", "status: categorical", "index: categorical"],
            Roles(path)[1..5]
        );
        Assert.Equal("_status: categorical", Roles(path, "--columns", "_status,status")[1]);
        Assert.Equal("_status: numeric", Roles(path, "--numeric", "_status")[1]);
    }

    [Theory]
    [InlineData("Unnamed: 0", 7, "ids")]
    [InlineData("__index_level_0__", 7, "ids")]
    [InlineData("X", 7, "ids")]
    [InlineData("", 7, "ids")]
    [InlineData("index", 7, "ids")]
    [InlineData("height", 7, "numeric")]
    [InlineData("X", -7, "numeric")]
    [InlineData("index", 0.5, "numeric")]
    public void A_data_frames_index_is_left_out(string name, double step, string role) =>
        Assert.EndsWith($": {role}", Roles(Write($"{name},kind", 40, i => [500 + (i * step), $"k{i % 3}"]))[0]);

    [Theory]
    [InlineData("weight", 1, true)]
    [InlineData("wt_final", 1.1, true)]
    [InlineData("weight_wave3", 1, true)]
    [InlineData("sampling weight", 830, true)]
    [InlineData("weight", 72, false)]
    [InlineData("weight", 0.2, false)]
    [InlineData("shell weight", 0.85, false)]
    [InlineData("ratio", 1, false)]
    public void Survey_weights_are_left_out_with_a_hint(string name, double mean, bool areWeights)
    {
        string path = Write($"{name},kind", 41, i => [Math.Round(mean * (0.5 + (i / 40.0)), 4), $"k{i % 3}"]);
        Assert.Equal($"{name}: {(areWeights ? "survey weights" : "numeric")}", Roles(path)[0]);
        Assert.Equal(
            areWeights,
            Kscc("fit", path, "--quick").Error.Contains($"({FlagName.Weight.With(name)})")
        );
        Assert.DoesNotContain("--weight", Kscc("fit", path, "--quick", "--weight", name).Error);
    }

    [Theory]
    [InlineData(18, 60, -99, true)]
    [InlineData(18, 60, 999, true)]
    [InlineData(1, 5, 99, true)]
    [InlineData(0, 5000, -9, true)]
    [InlineData(18, 70, 99, false)]
    [InlineData(-80, 150, -99, false)]
    [InlineData(1, 5, 40, false)]
    public void A_code_far_outside_the_rest_gets_a_warning_with_its_flag(int least, int width, int code, bool warns)
    {
        string path = Write("age,kind", 90, i => [i % 9 == 0 ? code : least + (i * 37 % width), $"k{i % 3}"]);
        Assert.Equal(warns, Kscc("fit", path, "--quick").Error.Contains($"--missing-values age={code})"));
    }

    [Fact]
    public void A_columns_own_missing_values_leave_the_others_alone_and_are_saved()
    {
        string path = Write("age,debt,kind", 90, i => [
                i % 9 == 0 ? -99
                : i % 9 == 1 ? "NA"
                : 18 + (i % 50),
                (i % 60) - 120,
                i % 9 == 2 ? "x=y" : $"k{i % 3}",
            ]);
        int[] Missing(params string[] flags) =>
            [
                .. Kscc(["fit", path, "--quick", "--json", .. flags])
                    .Json["columns"]
                    .AsArray()
                    .Select(column => (int)column["missing"]),
            ];
        Assert.Equal(
            [20, 0, 0],
            Missing("--missing-values", "age=-99", "--model", PathOf("m.zip"), "--out", PathOf("out.csv"))
        );
        Assert.Equal(File.ReadAllText(PathOf("out.csv")), Kscc("predict", PathOf("m.zip"), path).Text);
        Assert.Equal([20, 4, 10], Missing("--missing-values", "NA,x=y,age=-99,debt=-98,-97"));
        Kscc("fit", path, "--missing-values", "agee=-99").AssertFails(2, "The nearest name is 'age'");
    }

    [Fact]
    public void Each_kind_of_thing_gets_one_warning()
    {
        var columns = Enumerable.Range(0, 9);
        string path = Write(string.Join(',', columns.Select(j => $"empty{j},case{j},amount{j},twice")), 60, i => [
                .. columns.SelectMany(j =>
                    new object[]
                    {
                        "",
                        i % 2 == 0 ? "Yes"
                        : i % 3 == 0 ? "yes"
                        : "No",
                        i == 7 ? "lots"
                        : i == 9 ? -99
                        : (i * j) + i + 0.5,
                        i % 2,
                    }
                ),
            ]);
        Assert.Collection(
            Kscc("inspect", path, "--json").Json["warnings"].AsArray().Select(warning => (string)warning),
            note => Assert.Contains("occurs twice", note),
            note => Assert.Contains("Left out 9 columns: empty", note),
            note => Assert.Contains("Read '-99' as answers in 9 column(s)", note),
            note => Assert.Contains("Likewise in 'case1', 'case2', 'case3', 'case4' and 4 more", note),
            note => Assert.Contains("'lots'", note)
        );
    }

    private string Table(string header) =>
        Write(header, 30, i => [.. header.Split(',').Select(object (_, j) => (i + j) % 3)]);
}
