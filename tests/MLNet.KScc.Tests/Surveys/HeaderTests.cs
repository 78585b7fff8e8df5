using MLNet.KScc.Tables;

namespace MLNet.KScc.Tests;

public class HeaderTests : Scratch
{
    private const string Codes = "StartDate,Progress,Finished,Q1,Q2_1,Q2_2";
    private const string Questions = "Start Date,Progress,Finished,\"Which boat?\n - Selected Choice\",Rate it,Rate it";
    private const string Ids =
        "{ImportId:startDate},{ImportId:progress},{ImportId:finished},{ImportId:QID1},{ImportId:QID2_1},{ImportId:QID2_2}";

    [Theory]
    [InlineData($"{Codes}\n{Questions}\n{Ids}", "Which boat?|Rate it (Q2_1)|Rate it (Q2_2)")]
    [InlineData($"{Codes}\n{Questions}", "Which boat?|Rate it (Q2_1)|Rate it (Q2_2)")]
    [InlineData($"Boat survey\n{Codes}\n{Questions}\n{Ids}", "Which boat?|Rate it (Q2_1)|Rate it (Q2_2)")]
    [InlineData($"{Codes}\n{Ids}", "Q1|Q2_1|Q2_2")]
    [InlineData(Codes, "Q1|Q2_1|Q2_2")]
    public void Qualtrics_rows_become_one_name(string header, string questions)
    {
        string path = Write(header, 25, i => [$"2031-01-{i + 1:00}", 100, 1, $"b{i % 2}", i % 3, i % 2]);
        Assert.Equal(($"StartDate|Progress|Finished|{questions}", 25), Read(path));
    }

    [Fact]
    public void The_legacy_Qualtrics_header_names_its_own_columns_below()
    {
        string path = Write("V1,V2,V3,V8,Q1\nResponseID,ResponseSet,Name,StartDate,Status", 9, i =>
            [$"R_{i}", "Default", "Anon", "2031-01-01", i % 2]
        );
        Assert.Equal(
            [
                "ResponseID: bookkeeping",
                "ResponseSet: bookkeeping",
                "Name: bookkeeping",
                "StartDate: bookkeeping",
                "Status: categorical",
            ],
            Roles(path)
        );
    }

    [Theory]
    [InlineData(
        "Respondent ID,Pets?,,Town,\n,Cat,Dog,Response,Other (please specify)",
        "Respondent ID|Pets? [Cat]|Pets? [Dog]|Town|Town [Other (please specify)]"
    )]
    [InlineData(
        "Respondent ID,Pets?,Unnamed: 2,Rate,Unnamed: 4\n,Cat,Dog,Bus,Tram",
        "Respondent ID|Pets? [Cat]|Pets? [Dog]|Rate [Bus]|Rate [Tram]"
    )]
    [InlineData("who,Pets?,,Town,Age\n,Cat,Dog,,", "who|Pets? [Cat]|Pets? [Dog]|Town|Age")]
    public void A_question_spans_its_options(string header, string names)
    {
        string path = Write(header, 24, i =>
            [7000 + i, i % 2 == 0 ? "Cat" : "", i % 3 == 0 ? "Dog" : "", $"t{i % 2}", $"u{i % 3}"]
        );
        Assert.Equal((names, 24), Read(path));
    }

    [Theory]
    [InlineData("kind,,size", "a,Dog,S", "kind|column2|size")]
    [InlineData("kind,step,size", "a,Response,S", "kind|step|size")]
    [InlineData("Respondent ID,step,size", ",Dog,S", "Respondent ID|step|size")]
    [InlineData("V1,V2,V3", "Status,Name,Finished", "V1|V2|V3")]
    public void A_first_respondent_is_no_header(string header, string first, string names)
    {
        string path = Write($"{header}\n{first}", 12, i =>
            [i % 2 == 0 ? "a" : "b", i % 3 == 0 ? first.Split(',')[1] : "", i % 2 == 0 ? "S" : "L"]
        );
        Assert.Equal((names, 13), Read(path));
    }

    [Theory]
    [InlineData(0, "column1|column2|column3", 9)]
    [InlineData(1, "Home|column2|Work", 8)]
    [InlineData(2, "Home [heat]|Home [light]|Work [heat]", 7)]
    [InlineData(3, "Home [heat] [kWh]|Home [light] [lux]|Work [heat] [kWh]", 6)]
    public void The_number_of_header_rows_can_be_given(int rows, string names, int count)
    {
        string path = Write("Home,,Work\nheat,light,heat\nkWh,lux,kWh", 6, i => [i % 2, i % 3, i % 2]);
        Assert.Equal((names, count), Read(path, new() { HeaderRows = rows, SkipRows = 0 }));
    }

    [Fact]
    public void One_header_row_undoes_a_guess_and_too_many_are_refused()
    {
        string path = Write($"{Codes}\n{Questions}\n{Ids}", 5, i => ["2031-01-01", 100, 1, i % 2, i % 3, i % 2]);
        Assert.Equal(7, (int)Kscc("inspect", path, "--json", "--header-rows", "1").Json["rows"]);
        Kscc("fit", path, "--header-rows", "9").AssertFails(1, "too few for a header of 9");
        Kscc("fit", path, "--header-rows", "2", "--no-header").AssertFails(2, "both no header and 2");
    }

    [Theory]
    [InlineData(',', "\t\tleft\n")]
    [InlineData(',', "a;b;c;d\n")]
    [InlineData('\t', "one, two, three, four\n")]
    [InlineData(';', "x|y|z|\"\"w\"\"\n")]
    public void Separators_in_quoted_text_do_not_count(char separator, string line)
    {
        string text = $"a_b_c\nx_\"{string.Concat(Enumerable.Repeat(line, 50))}\"_z\nx_y_z\nu_v_w\n".Replace(
            '_',
            separator
        );
        Assert.Equal(("a|b|c", 3), Read(Write(text)));
    }

    [Theory]
    [InlineData("two-rows", "--ignore column3", 3)]
    [InlineData("three-rows", "--columns Q1,Q3", 2)]
    public void The_first_release_keeps_its_models_and_its_names(string name, string flags, int clustered)
    {
        // That release took the extra header rows for respondents, so its output has them first.
        string stem = Path.Combine(Datasets.Root, "tests", "MLNet.KScc.Tests", "Surveys", "Released", name);
        string[] Results(IEnumerable<string> lines) =>
            [.. lines.TakeLast(24).Select(line => string.Join(',', line.Split(',')[^2..]))];
        string[] scored = Kscc("predict", stem + ".zip", stem + ".csv").Lines;
        Assert.Equal(25, scored.Length);
        Assert.Equal(Results(File.ReadLines(stem + ".out.csv")), Results(scored));
        Assert.Equal(
            clustered,
            Roles(stem + ".csv", flags.Split(' ')).Count(role => role.EndsWith("categorical", StringComparison.Ordinal))
        );
    }

    private static (string Names, long Rows) Read(string path, TableOptions options = null)
    {
        using var file = TableFile.Open(path, options);
        return (string.Join('|', file.Schema.Select(column => column.Name)), file.Inspect().RowCount);
    }
}
