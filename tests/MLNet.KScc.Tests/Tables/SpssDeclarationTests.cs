using MLNet.KScc.Tables;
using MLNet.KScc.Tables.Formats;
using static MLNet.KScc.Tests.NumericSav;

namespace MLNet.KScc.Tests;

/// <summary>Levels, labels, sets and the weight. Stata's labels are judged by the same code.</summary>
public class SpssDeclarationTests : Scratch
{
    /// <summary>A survey with each kind of variable whose cells changed in format version 3.</summary>
    internal static byte[] Survey()
    {
        double[] Values(Func<int, double> value) => [.. Enumerable.Range(0, 90).Select(value)];
        return new NumericSav(
            new(Scale, "10=North,40=South,250=East", Values(i => new[] { 10, 40, 250 }[i % 7 == 0 ? 1 : i / 30])),
            new(Scale, "1=Low,3=Middle,5=High", Values(i => 1 + (i / 18))),
            new(Scale, "0=None,999=Refused", Values(i => i % 15 == 4 ? 999 : i / 2)),
            new(Nominal, "0=No,1=Yes", Values(i => i < 30 || i % 11 == 0 ? 1 : 0)),
            new(Nominal, "0=No,1=Yes", Values(i => i >= 60 || i % 13 == 0 ? 1 : 0)),
            new(Nominal, "80=80 or older", Values(i => 36 + (i / 2))),
            new(Nominal, "1=Yes", Values(i => i < 50 ? 1 : double.MinValue)) { Name = "PET_1" },
            new(Nominal, "1=Yes", Values(i => i % 60 > 25 ? 1 : double.MinValue)) { Name = "PET_2" }
        )
        {
            Sets = [(7, "$own=D1 1 4 Owns v4 v5\n$pets=D1 1 4 Pets pet_1 pet_2\n")],
        }.Bytes();
    }

    [Theory]
    // Categories, whatever the gaps between their codes.
    [InlineData(Scale, "40=Austria,250=France,826=UK", "40 250 826", "Nominal", "Austria France UK")]
    [InlineData(0, "40=Austria,250=France", "40 250", "Nominal", "Austria France")]
    [InlineData(Scale, "1=Tea,20=Milk", "1*60 20*37 3 4 5", "Nominal", "Tea Milk 3 4 5")]
    [InlineData(Scale, "1=Tea,2=Milk,3=Ale", "0*9 1 2 3", "Nominal", "0 Tea Milk Ale")]
    [InlineData(Scale, "1=Yes,2=No", "0*9 1 2 9*9", "Nominal", "0 Yes No 9")]
    [InlineData(Scale, "1=Yes", "1 2", "Nominal", "Yes 2")]
    [InlineData(Nominal, "", "1..47", "Nominal", "1 47")]
    [InlineData(Ordinal, "1=Low,5=High", "1..5", "Ordinal", "Low 2 3 4 High")]
    [InlineData(Nominal, "", "1..20", "Nominal", "1 20")]
    // Measurements with words at some points.
    [InlineData(Scale, "0=Cold,100=Warm", "0 60..85 100", "Scale", "0 60 85 100")]
    [InlineData(Scale, "1=Low,3=Middle,5=High", "1..5", "Scale", "1 2 3 4 5")]
    [InlineData(Scale, "0=None", "0*200 1..4", "Scale", "0 1 4")]
    [InlineData(Scale, "0=Never,1=1,2=2,3=3,4=Always", "0..4", "Scale", "0 1 4")]
    [InlineData(Scale, "-3=Left,3=Right", "-3..3", "Scale", "-3 0 3")]
    [InlineData(Scale, "99=99 or more", "1..99", "Scale", "98 99")]
    [InlineData(Scale, "97=97 or more", "1..40 97", "Scale", "40 97")]
    // Codes that are no part of the measurement.
    [InlineData(Scale, "89=89 or older,98=Unsure,99=Refused", "18..89 98 99", "Scale", "88 89 Unsure Refused")]
    [InlineData(Scale, "98=Unsure", "18..85 98", "Scale", "85 Unsure")]
    [InlineData(Scale, "-1=Skipped,500=Refused", "-1..30 500", "Scale", "Skipped 0 30 Refused")]
    [InlineData(Scale, "999=Refused", "990..1020", "Scale", "998 Refused 1000")]
    // A level that is only the writer's default.
    [InlineData(Nominal, "", "18..90", "Unstated", "18 90")]
    [InlineData(Ordinal, "", "1.5 2.5", "Unstated", "1.5 2.5")]
    [InlineData(Nominal, "89=89 or older", "18..89", "Scale", "18 89")]
    public void The_values_that_occur_decide_between_labels_and_numbers(
        int stated,
        string labels,
        string values,
        string level,
        string someCells
    )
    {
        string path = Write(new NumericSav(new Variable(stated, labels, Numbers(values))).Bytes());
        using var file = TableFile.Open(path);
        Assert.Subset(file.GetColumn<string>("V1").ToHashSet(), someCells.Split(' ').ToHashSet());
        var declared = Assert.Single(Declared.In(path));
        Assert.Equal(level, declared.Level);
        Assert.Equal(
            level == "Scale" ? "" : labels,
            string.Join(',', declared.ValueLabels.Select(label => $"{(int)label.Code}={label.Text}"))
        );
    }

    [Fact]
    public void Labels_that_are_numbers_with_a_unit_make_no_categories()
    {
        string labels = string.Join(',', Enumerable.Range(18, 50).Select(age => $"{age}={age} years"));
        using var file = TableFile.Open(Write(new NumericSav(new Variable(Scale, labels, Numbers("18..67"))).Bytes()));
        Assert.Equal("18", file.GetColumn<string>("V1").First());
    }

    [Fact]
    public void Labels_are_in_order_kept_apart_and_shared_unless_missing_values_differ()
    {
        var variable = new Variable(Ordinal, "3=Other,9=Refused,1=Yes,2=Other", 1, 2, 3, 9) { Missing = [9] };
        var declared = Declared.In(Write(new NumericSav(variable, variable, variable with { Missing = [] }).Bytes()));
        Assert.Equal([(1, "Yes"), (2, "Other (2)"), (3, "Other (3)")], declared[0].ValueLabels);
        Assert.Same(declared[0].ValueLabels, declared[1].ValueLabels);
        Assert.Equal((9, "Refused"), declared[2].ValueLabels[^1]);
    }

    [Fact]
    public void Labels_that_would_be_copied_beyond_the_limit_are_refused()
    {
        string labels = string.Join(',', Enumerable.Range(0, 2000).Select(code => $"{code}=L{code}"));
        Variable[] variables = [.. Numbers("1..600").Select(j => new Variable(Scale, labels, 0) { Missing = [j] })];
        Kscc("fit", Write(new NumericSav(variables).Bytes())).AssertFails(1, "copies of labels");
    }

    [Theory]
    [InlineData(7, "$own=D1 2 9 Possède? v1 v2\n", "Possède?")]
    [InlineData(7, "$own=D8 2        0  V1 V2\n", "own")]
    [InlineData(19, "$own=E 11 1 2 0  v1 v2\n", "own")]
    public void A_dichotomy_set_is_tick_boxes(int kind, string line, string question)
    {
        var box = new Variable(Scale, "1=No,2=Yes", 2, 1, 0, 9, double.MinValue) { Missing = [9] };
        string path = Write(new NumericSav(box, box, box) { Sets = [(kind, line)] }.Bytes());
        using var file = TableFile.Open(path);
        Assert.Equal(["ticked", "not ticked", "not ticked", "", ""], file.GetColumn<string>("V2"));
        Assert.Equal(["Yes", "No", "0", "", ""], file.GetColumn<string>("V3"));
        var declared = Declared.In(path);
        Assert.Equal($"ResponseSet {{ Question = {question}, AreTickBoxes = True }}", $"{declared[0].Set}");
        Assert.Same(declared[0].Set, declared[1].Set);
        Assert.Null(declared[2].Set);
    }

    [Fact]
    public void A_category_set_keeps_its_labels_and_a_malformed_set_is_passed_over()
    {
        var choice = new Variable(Nominal, "1=Tea,2=Milk", 1, 2);
        string path = Write(
            new NumericSav(choice, choice, new(Scale, "", 0.5, 1.5))
            {
                Weight = 3,
                Sets = [(7, "$bad=D1 1 70 Short v1 v2\n$drinks=C 6 Drinks v1 v2\n")],
            }.Bytes()
        );
        using var file = TableFile.Open(path);
        Assert.Equal("V1~V2~V3~Drinks (all answers) / Tea~Tea~0.5~Tea / Milk~Milk~1.5~Milk", FormatTests.Cells(file));
        var declared = Declared.In(path);
        Assert.Equal("ResponseSet { Question = Drinks, AreTickBoxes = False }", $"{declared[1].Set}");
        Assert.Equal([false, false, true, false], declared.Select(column => column.IsWeight));
    }

    [Theory]
    [InlineData("1=Tea,2=Milk,3=Ale", "")]
    [InlineData("", "1=Tea,2=Milk,3=Ale")]
    [InlineData("1=Tea,2=Milk,3=Ale", "2=Milk")]
    public void The_variables_of_a_category_set_share_their_labels(string first, string second)
    {
        string path = Write(
            new NumericSav(
                new(Scale, first, 1, 2, 3),
                new(Scale, second, 2, 3, double.MinValue),
                new(Scale, "", 1, 2, 3)
            )
            {
                Sets = [(7, "$drinks=C 6 Drinks v1 v2\n")],
            }.Bytes()
        );
        using var file = TableFile.Open(path);
        Assert.Equal(
            "V1~V2~V3~Drinks (all answers) / Tea~Milk~1~Tea|Milk / Milk~Ale~2~Milk|Ale / Ale~~3~Ale",
            FormatTests.Cells(file)
        );
        Assert.Equal(Declared.In(path)[0].ValueLabels, Declared.In(path)[1].ValueLabels);
    }

    [Fact]
    public void A_model_of_format_3_is_given_each_variables_own_labels()
    {
        string path = Write(
            new NumericSav(new(Nominal, "1=Tea,2=Milk", 1), new(Nominal, "", 2))
            {
                Sets = [(7, "$drinks=C 6 Drinks v1 v2\n")],
            }.Bytes()
        );
        var source = FileFormat.Detect(path, new(), []);
        Assert.Equal(4, source.CellsSince);
        using var records = source.Open();
        records.Read();
        records.ShowCells(3, formatVersion: 3);
        records.Read();
        Assert.Equal(["Tea", "2", "Tea|2"], Enumerable.Range(0, 3).Select(j => records[j].ToString()));
    }

    [Theory]
    [InlineData("E 11 1 1 0 ", "Row", "Which sports? [Ski]|Which sports? [Row]")]
    [InlineData("E 1 1 1 6 Sports", "Row", "Sports [Ski]|Sports [Row]")]
    [InlineData("E 1 1 1 0 ", "Row", "does [Ski]|does [Row]")]
    // Labels that repeat cannot name the boxes, and kind D never uses them.
    [InlineData("E 1 1 1 6 Sports", "Ski", "Which sports? (V1)|Which sports? (V2)")]
    [InlineData("D1 1 6 Sports", "Row", "Which sports? (V1)|Which sports? (V2)")]
    public void A_set_of_kind_E_names_its_boxes_by_the_labels_of_their_ticks(string set, string second, string names)
    {
        Variable Box(string option, params double[] values) =>
            new(Nominal, $"1={option}", values) { Label = "Which sports?" };
        string path = Write(
            new NumericSav(Box("Ski", 1, 0, 1), Box(second, 0, 1, 1))
            {
                Sets = [(set[0] == 'E' ? 19 : 7, $"$does={set} v1 v2\n")],
            }.Bytes()
        );
        using var file = TableFile.Open(path);
        Assert.Equal(names.Split('|'), file.Schema.Select(column => column.Name));
        Assert.Equal(["not ticked", "ticked", "ticked"], file.GetColumn<string>(file.FindColumn("V2")));

        // Models of format 3 know the boxes by their variables' labels.
        Assert.Equal(file.FindColumn("V2"), file.FindColumn("Which sports? (V2)"));
        if (names.EndsWith(']'))
            Assert.Equal(
                names.Split('|'),
                file.Inspect().Columns.Select(column => $"{column.Question.Stem} [{column.Question.Item}]")
            );
    }

    [Fact]
    public void Mutated_labels_and_sets_give_clean_errors() =>
        Assert.InRange(ReadMutated([Survey()], times: 500, keptStart: 68, mostBytes: 8 << 20), 10, 490);

    /// <summary>Reads values such as <c>7</c>, ranges such as <c>1..5</c>, and repeats such as <c>0*20</c>.</summary>
    private static double[] Numbers(string values) =>
        [
            .. values
                .Split(' ')
                .SelectMany(part =>
                    Array.ConvertAll(part.Split(["..", "*"], default), text => double.Parse(text, null)) switch
                    {
                        [var value, var times] when part.Contains('*') => Enumerable.Repeat(value, (int)times),
                        [var from, var to] => Enumerable.Range(0, (int)(to - from) + 1).Select(i => from + i),
                        var single => single,
                    }
                ),
        ];
}
