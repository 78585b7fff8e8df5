using System.Text.Json.Nodes;
using MLNet.KScc.Tables;
using MLNet.KScc.Workflow;
using static MLNet.KScc.Tests.NumericSav;

namespace MLNet.KScc.Tests;

public class ColumnSheetTests : Scratch
{
    private const string Header = "column,value,role,kind,place\n";

    private static readonly string[] Sizes = ["Short", "Tall", "Grande", "Don't know"];

    /// <summary>Two groups of people, with a column of every kind. In Q1 to Q3 the code 99 means no answer.</summary>
    private string Survey
    {
        get
        {
            var random = new Random(1);
            object Rating(int i, int j) =>
                j < 3 && random.Next(15) == 0 ? 99 : 1 + (2 * ((i + j) % 2)) + random.Next(3);
            return Write("id,Q1,Q2,Q3,Q4,Q5,Q6,age,gender,store,cup,drinks,pet [cat],pet [dog],land,weight", 240, i =>
                [
                    1000 + i,
                    .. Enumerable.Range(0, 6).Select(j => Rating(i, j)),
                    18 + random.Next(60),
                    random.Next(2) == 0 ? "Female" : "Male",
                    i % 3 == 0 ? 100 + random.Next(4) : 100 + random.Next(40),
                    Sizes[random.Next(4)],
                    ((string[])["tea", "ale", "tea;ale", "milk;tea", "milk"])[random.Next(5)],
                    random.Next(2) == 0 ? "x" : "",
                    random.Next(3) == 0 ? "x" : "",
                    ((string[])["NA", "ZA", "BW"])[i % 3],
                    Math.Round(0.5 + random.NextDouble(), 3),
                ]
            );
        }
    }

    /// <summary>Five rows for each person. In the amounts, 99 means no answer.</summary>
    private string Purchases
    {
        get
        {
            var random = new Random(2);
            return Write("person,product,amount,club,score", 400, i =>
                [
                    $"p{i / 5}",
                    "abcd"[(2 * (i / 5 % 2)) + random.Next(2)],
                    i % 11 == 0 ? 99 : 1 + random.Next(30),
                    i / 5 % 9 == 0 ? 99 : 1 + (i / 5 % 3),
                    i / 5 % 7 == 0 ? 99 : 1 + (i / 5 % 4),
                ]
            );
        }
    }

    /// <summary>An SPSS file with value labels, which declares its last column as the weight.</summary>
    private string Spss
    {
        get
        {
            double[] Values(Func<int, double> value) => [.. Enumerable.Range(0, 90).Select(value)];
            var file = new NumericSav(
                new(Nominal, "1=Tin,2=Gold,3=Iron,7=Skipped", Values(i => i % 10 == 0 ? 7 : 1 + (i / 30))),
                new(Ordinal, "1=Dawn,2=Noon,3=Dusk", Values(i => 1 + (i / 35))),
                new(Nominal, "0=No,1=Yes", Values(i => i < 30 || i % 11 == 0 ? 1 : 0)),
                new(Scale, "", Values(i => 0.5 + (i % 7 / 5.0)))
            )
            {
                Weight = 4,
            };
            return Write(file.Bytes(), "data.sav");
        }
    }

    [Theory]
    [InlineData("survey", "", "", "s.csv")]
    [InlineData("survey", "", "--auto", "s.xlsx")]
    [InlineData("survey", "--auto", "--auto", "s.csv")]
    [InlineData("survey", "", "--where store=100,101 --relative", "s.csv")]
    [InlineData("survey", "", "--sample 30 --missing-values 99", "s.csv")]
    [InlineData("survey", "", "--columns Q*,id --describe age --weight weight", "s.csv")]
    [InlineData("survey", "", "--auto --describe * --label cup", "s.csv")]
    [InlineData("survey", "--label cup --where gender=Male", "", "s.csv")]
    [InlineData("survey", "--ignore Q1 --order Q4 --weight weight", "--ignore Q1 --order Q4 --weight weight", "s.csv")]
    [InlineData("spss", "", "", "s.xlsx")]
    [InlineData("spss", "", "--auto", "s.csv")]
    [InlineData("spss", "--auto", "--auto", "s.csv")]
    [InlineData("purchases", "--by person", "--by person", "s.csv")]
    [InlineData("purchases", "--by person", "--by person --auto", "s.csv")]
    [InlineData("purchases", "--by person --auto", "--by person --auto", "s.csv")]
    public void An_untouched_sheet_changes_nothing(string table, string inspect, string fit, string sheet)
    {
        string path = Table(table);
        _ = Kscc(["inspect", path, "--labels-out", PathOf(sheet), .. Words(inspect)]).Text;
        Assert.Equal(Fit(path, fit), Fit(path, fit, "--labels", PathOf(sheet)));
    }

    [Theory]
    [InlineData("")]
    [InlineData("--auto")]
    public void Cells_that_agree_with_the_rules_change_nothing_without_the_record_of_guesses(string flags)
    {
        string sheet = PathOf("s.csv");
        _ = Kscc(["inspect", Survey, "--labels-out", sheet, .. Words(flags)]).Text;
        Write(File.ReadAllText(sheet).Replace(",guess,", ",notes,"), "s.csv");
        Assert.Equal(Fit(Survey, flags), Fit(Survey, flags, "--labels", sheet));
    }

    [Theory]
    [InlineData("survey", "", "Q1,,ignore,,|age,,Describe,,", "--ignore Q1 --describe age")]
    [InlineData("survey", "", "Q*,,describe,,|Q4,,cluster,,", "--describe Q1,Q2,Q3,Q5,Q6")]
    [InlineData("survey", "", "store,,,categories,|Q4,,,number,", "--categorical store --numeric Q4")]
    [InlineData("survey", "", "drinks,,,categories,|cup,,,list,", "--categorical drinks --multi cup")]
    [InlineData("survey", "", "pet*,,,categories,|id,,,number,", "--categorical pet* --numeric id")]
    [InlineData("survey", "", "store,,,rating,|age,,,ordered,", "--order store --order age")]
    [InlineData("survey", "", "Q*,99,missing,,", "--missing-values Q1..Q6=99")]
    [InlineData("survey", "", "cup,Tall,,,2|cup,short,,,1|cup,Grande,,,10", "--order cup=short,Tall,Grande,Don't_know")]
    [InlineData("survey", "--auto", "age,,,categories,", "--categorical age --describe age")]
    [InlineData("survey", "--columns Q*", "age,,describe,,|cup,,cluster,,|Q1,,ignore,,", "--describe age")]
    [InlineData("survey", "--ignore age --numeric Q4", "age,,cluster,,|Q4,,ignore,categories,", "")]
    [InlineData("survey", "--weight age", "weight,,weight,,", "")]
    [InlineData("survey", "--where gender=Male", "Q1,,describe,,", "--describe Q1")]
    [InlineData("spss", "", "V1,7,missing,,", "--missing-values V1=7")]
    [InlineData("spss", "", "V1,,,ordered,|V1,Skipped,missing,,", "--missing-values V1=7 --order V1=Tin,Gold,Iron")]
    [InlineData("spss", "", "V2,3,,,1|V2,1,,,2|V2,Noon,,,3", "--order V2=Dusk,Dawn,Noon")]
    [InlineData("spss", "--auto", "V4,,ignore,,", "--ignore V4")]
    [InlineData("purchases", "--by person", "amount,99,missing,,", "--missing-values amount=99")]
    [InlineData("purchases", "--by person", "club,,,number,|product,,ignore,list,", "--numeric club --ignore product")]
    public void A_cell_does_what_its_flag_does_and_flags_win(string table, string shared, string lines, string flags)
    {
        string path = Table(table);
        Assert.Equal(Fit(path, $"{shared} {flags}"), Fit(path, shared, "--labels", Sheet(lines)));
    }

    [Theory]
    [InlineData("--auto", "age,,cluster,,", "age: numeric|gender: described")]
    [InlineData("--auto --describe *", "id,,cluster,,|Q1,,ignore,,", "id: categorical|Q1: as asked")]
    [InlineData("--columns Q* --describe *", "age,,ignore,,", "age: as asked|cup: described")]
    [InlineData("", "age,,weight,,", "age: weight")]
    [InlineData("--weight weight", "age,,weight,,", "age: as asked|weight: weight")]
    public void A_role_overrides_the_rules(string flags, string lines, string expected) =>
        Assert.Subset(Roles(Survey, [.. Words(flags), "--labels", Sheet(lines)]).ToHashSet(), Set(expected));

    [Fact]
    public void A_derived_column_is_left_to_auto_unless_the_sheet_clusters_it()
    {
        var random = new Random(3);
        string path = Write("spend,level,a,b,c", 400, i =>
            [i * 7 % 90, "xyz"[i * 7 % 90 / 30], random.Next(2), random.Next(3), random.Next(4)]
        );
        _ = Kscc("inspect", path, "--labels-out", PathOf("s.csv")).Text;
        Assert.Matches("\nlevel,,,,,categories,.*with --auto: describe .follows", File.ReadAllText(PathOf("s.csv")));
        Assert.Contains("level: described", Roles(path, "--auto", "--labels", PathOf("s.csv")));
        Assert.Contains("level: categorical", Roles(path, "--auto", "--labels", Sheet("level,,cluster,,")));
    }

    [Fact]
    public void A_ranking_is_left_to_auto_unless_the_sheet_asks_for_it()
    {
        var random = new Random(4);
        string[] options = ["tea", "ale", "milk", "gin"];
        string path = Write("order,a", 200, i => [string.Join(';', options.OrderBy(_ => random.Next())), i % 2]),
            sheet = PathOf("s.csv");
        _ = Kscc("inspect", path, "--labels-out", sheet).Text;
        Assert.Equal(Fit(path, ""), Fit(path, "", "--labels", sheet));
        Assert.Equal(Fit(path, "--auto"), Fit(path, "--auto", "--labels", sheet));
        Assert.Contains("\"role\": \"ranking\"", Fit(path, "", "--labels", Sheet("order,,,ranking,")).Json);
        Assert.Contains("order: categorical", Roles(path, "--auto", "--labels", Sheet("order,,,categories,")));
    }

    [Fact]
    public void A_misspelt_column_gets_a_warning() =>
        Assert.Contains(
            "has lines for 'agee', which the file lacks",
            Fit(Survey, "", "--labels", Sheet("Q1,,ignore,,|agee,,ignore,,")).Warnings
        );

    [Theory]
    [InlineData("survey", "weight")]
    [InlineData("spss", "V4")]
    public void The_weight_is_a_survey_weight(string table, string weight)
    {
        var (json, warnings) = Fit(Table(table), "", "--labels", Sheet($"{weight},,weight,,"));
        Assert.Contains("scaled as survey weights", warnings);
        Assert.Equal(
            $"{JsonNode.Parse(Fit(Table(table), $"--weight {weight} --survey-weights").Json)["clusters"]}",
            $"{JsonNode.Parse(json)["clusters"]}"
        );
    }

    [Fact]
    public void A_value_can_be_kept_as_an_answer()
    {
        string sheet = Sheet("Q1,99,answer,,|land,NA,answer,,");
        var outcome = Kscc("inspect", Survey, "--auto", "--json", "--labels", sheet);
        var blanks = outcome.Json["columns"].AsArray().ToDictionary(c => (string)c["name"], c => (int)c["missing"]);
        Assert.Equal((0, 0, true), (blanks["Q1"], blanks["land"], blanks["Q2"] > 0));
        Assert.DoesNotContain("'Q1'", outcome.Error);
    }

    [Theory]
    [InlineData("", "age,,,,,number,,number,\"many numbers; with --auto: describe (says who a person is)\"")]
    [InlineData("", "Q1,99,,,,,,,\"seems to mean no answer; with --auto: missing\"")]
    [InlineData("", "id,,,,ignore,,,ignore,ids (")]
    [InlineData("", "pet [cat],,,pet,cluster,tick box,,\"cluster, tick box\",a tick box")]
    [InlineData("", "Q4,2,,,,,2,2,")]
    [InlineData("--auto", "age,,,,describe,number,,number,says who a person is")]
    [InlineData("--auto", "Q1,99,,,missing,,,,")]
    [InlineData("--categorical store", "store,,,,cluster,categories,,,as asked")]
    public void The_sheet_shows_each_guess_with_its_reason(string flags, string start)
    {
        _ = Kscc(["inspect", Survey, "--labels-out", PathOf("s.csv"), .. Words(flags)]).Text;
        Assert.Contains(File.ReadLines(PathOf("s.csv")), line => line.StartsWith(start, StringComparison.Ordinal));
    }

    [Fact]
    public void An_edited_workbook_reaches_the_library_the_saved_model_and_the_report()
    {
        string sheet = PathOf("s.xlsx");
        string[] inspect = ["inspect", Survey, "--labels-out", sheet];
        Assert.Equal((0, 0), (Kscc(inspect).Code, Kscc(inspect).Code));
        using (var workbook = Workbooks.Open(sheet))
        {
            var cells = workbook.Worksheet("Columns");
            void Set(string column, string value, string letter, ClosedXML.Excel.XLCellValue text) =>
                cells
                    .RowsUsed()
                    .Single(row => row.Cell(1).GetString() == column && row.Cell(2).GetString() == value)
                    .Cell(letter)
                    .Value = text;
            Assert.Equal(2, cells.DataValidations.Count());
            Set("weight", "", "E", "weight");
            Set("age", "", "E", "cluster");
            Set("store", "", "F", "categories");
            Set("Q4", "", "C", "=1+2");
            Set("Q1", "1", "G", 7);
            Set("Q5", "5", "E", "missing");
            workbook.SaveAs(sheet);
        }

        string Result(string book)
        {
            using var file = TableFile.Open(Survey);
            var options = new SegmentationOptions(auto: true) { Columns = { CodebookPath = book }, RunChecks = false };
            var result = Segmentation.Fit(file, options);
            result.Save(PathOf("m.zip"));
            result.WriteRows(PathOf("rows.csv"));
            result.WriteReport(PathOf("r.html"));
            Assert.Equal("weight", result.Table.GetFeaturizerOptions().ExampleWeightColumnName);
            Assert.Equal(["2", "3", "4", "5", "1"], result.Table.GetFeaturizerOptions().Orders["Q1"]);
            Assert.Equal(ColumnRole.Numeric, result.Table.Columns.Single(column => column.Name == "age").Role);
            Assert.Empty(options.Columns.Roles);
            return result.ToJson();
        }

        string json = Result(sheet);
        Assert.Contains("--auto --quick --labels s.xlsx", File.ReadAllText(PathOf("r.html")));
        Assert.Equal(
            WithoutCounted(File.ReadAllText(PathOf("rows.csv"))),
            Kscc("predict", PathOf("m.zip"), Survey).Text
        );

        Kscc(inspect).AssertFails(2, "may have labels in it");
        _ = Kscc([.. inspect, "--auto", "--labels", sheet]).Text;
        using (var rewritten = Workbooks.Open(sheet))
            Assert.Contains(rewritten.Worksheet(1).CellsUsed(), cell => !cell.HasFormula && cell.GetText() == "=1+2");
        Assert.Equal(json, Result(sheet));
    }

    [Theory]
    [InlineData("Q1,,ignore,,|Q2,,descibe,,", "Line 3", "must be 'cluster', 'describe', 'ignore', 'weight' or empty")]
    [InlineData("Q1,,,nunber,", "Line 2", "must be 'categories', 'number', 'ordered', 'list'")]
    [InlineData("Q1,99,ignore,,", "Line 2", "must be 'missing', 'answer' or empty")]
    [InlineData("Q1,1,,number,", "Line 2", "gives a value a kind")]
    [InlineData("Q1,1,,,1|Q1,2,,,2|Q1,3,,,top", "Line 4", "A place is a number")]
    [InlineData("cup,Tall,,,1|cup,Short,,,1", "Line 3", "repeats the place 1 of line 2")]
    [InlineData("cup,Tall,,,2|cup,Short,,,1", "Line 3", "'Grande' has no place")]
    [InlineData("cup,,,ordered,", "Line 2", "has no place")]
    [InlineData("cup,,,tick box,", "Line 2", "which its cells do not show")]
    [InlineData("age,,weight,,|store,,weight,,", "Line 3", "makes 'store' the weight, but so is 'age'")]
    [InlineData("age,,ignore,,|age,,cluster,,", "Lines 2 and 3", "two roles")]
    public void A_faulty_line_is_named(string lines, string line, string message)
    {
        var outcome = Kscc("fit", Survey, "--labels", Sheet(lines));
        outcome.AssertFails(1, message);
        Assert.Contains(line, outcome.Error);
    }

    [Theory]
    [InlineData("role", "input", "target", "weight")]
    [InlineData("kind", "number", "text", "number")]
    [InlineData("type", "categories", "number", "list")]
    [InlineData("place", "1", "2", "3")]
    public void The_fields_of_another_program_are_passed_over(string field, string first, string second, string third)
    {
        string lines = $"Q1,Price,{first}\nQ2,Taste,{second}\nage,Years,{third}\n";
        string Result(string name)
        {
            string book = Write($"variable,label,{name}\n{lines}", "book.csv");
            var json = Kscc("fit", Survey, "--k", "2", "--quick", "--json", "--labels", book).Json;
            return $"{json["columns"]}{json["clusters"]}";
        }

        Assert.Equal(Result("notes"), Result(field));
    }

    [Theory]
    [InlineData("--describe *", "Q1: categorical|Progress: described|ResponseId: bookkeeping|StartDate: bookkeeping")]
    [InlineData("--describe Q2,*", "Q1: categorical|Q2: described|Progress: described|Finished: bookkeeping")]
    [InlineData("--describe * --ignore Progress,Q2", "Q1: categorical|Q2: as asked|Progress: as asked")]
    [InlineData("--describe * --columns Q*", "Q1: categorical|Q2: categorical|shop: described|ResponseId: bookkeeping")]
    [InlineData("--describe * --columns Q1 --ignore shop", "Q1: categorical|Q2: described|shop: as asked")]
    public void A_star_describes_what_is_not_clustered(string flags, string expected)
    {
        string path = Write("StartDate,RecordedDate,Progress,Finished,ResponseId,UserLanguage,Q1,Q2,shop", 60, i =>
            [$"2024-01-0{1 + (i % 9)}", "2024-02-01", 50 * (i % 3), "True", $"R_{i}x", "EN", i % 2, i % 4, i % 5]
        );
        Assert.Subset(Roles(path, Words(flags)).ToHashSet(), Set(expected));
        Assert.Equal(expected.Contains("described"), Fit(path, flags).Json.Contains("\"role\": \"described\""));
    }

    [Theory]
    [InlineData("")]
    [InlineData("--auto")]
    public void A_star_alone_changes_no_cluster(string flags) =>
        Assert.Equal(Fit(Survey, flags), Fit(Survey, flags, "--describe", "*"));

    private static HashSet<string> Set(string items) => [.. items.Split('|')];

    /// <summary>Splits flags at spaces. An underscore stands for a space within a word.</summary>
    private static string[] Words(string flags) =>
        [.. flags.Split(' ', StringSplitOptions.RemoveEmptyEntries).Select(word => word.Replace('_', ' '))];

    /// <summary>The JSON and the warnings of a quick fit.</summary>
    private static (string Json, string Warnings) Fit(string path, string flags, params string[] more)
    {
        var outcome = Kscc(["fit", path, "--k", "2", "--restarts", "2", "--quick", "--json", .. Words(flags), .. more]);
        return (outcome.Text, outcome.Error);
    }

    private string Table(string name) =>
        name switch
        {
            "survey" => Survey,
            "spss" => Spss,
            _ => Purchases,
        };

    private string Sheet(string lines) => Write(Header + lines.Replace('|', '\n'), "sheet.csv");
}
