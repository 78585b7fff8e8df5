namespace MLNet.KScc.Tests;

/// <summary>Cells with several answers, tick boxes and write-ins, from a file.</summary>
public class AnswerTests : Scratch
{
    private const string Form = "Timestamp,Which do you pack?,How often do you go out?";

    [Theory]
    [InlineData(";", "map/rope/stove/tent/torch")]
    [InlineData("|", "map/rope")]
    [InlineData(", ", "map/rope/stove")]
    [InlineData(", ", "map/rope/stove/tent/torch/axe/cup/hat/net/oar/pan/peg/rug/saw/tin")]
    [InlineData(",", "1/2/3/4/5/6")]
    [InlineData(";", "Pots, pans and cups/map/Yes, a tent/torch")]
    [InlineData(",", "Pots, pans and cups/map/Yes, a tent/torch")]
    [InlineData(", ", "Pots, pans, and cups/map/Light (torch, lamp)/Over 1,000 pegs/rope")]
    [InlineData(", ", "Yes, a tent/Yes, a hammock/map/rope")]
    public void Lists_are_split_into_their_options(string separator, string offered)
    {
        string[] options = offered.Split('/');
        for (int seed = 0; seed < 10; seed++)
        {
            var random = new Random(seed);
            string path = Write("pack,kind", 120, i =>
                [string.Join(separator, options.Where(_ => random.Next(5) < 2)), i % 2]
            );
            Assert.Equal(options.Order(StringComparer.Ordinal), Options(path).Order(StringComparer.Ordinal));
        }
    }

    [Theory]
    [InlineData("[18,25]/[25,40]/[40,65]", false)]
    [InlineData("[Yes, often]/[Yes, at times]/[No]", false)]
    [InlineData("[deleted]/[removed]", false)]
    [InlineData("{}/{tea}/{ale}", true)]
    [InlineData("['tea']/['ale']", true)]
    [InlineData("[tea, ale]/[ale]", true)]
    public void Brackets_alone_make_no_array(string cells, bool areArrays) =>
        Assert.Equal(areArrays, ArrayText.AreArrays(cells.Split('/')));

    [Theory]
    [InlineData("Leek, Staffs/Stone, Staffs/Bude, Cornwall/Looe, Cornwall/York")]
    [InlineData("Leek, Staffs/Leek/Newport, Gwent/Newport, Salop/Newport/Stone, Staffs")]
    [InlineData("Yes/No/Yes, often/Yes, at times/No, never/No, at times")]
    [InlineData("Employed, full time/Employed, part time/Student, full time/Student, part time/Retired")]
    [InlineData("1 High St, Leek, Staffs/2 Low Rd, Leek, Staffs/1 High St, Bude, Cornwall/2 Low Rd, Stone, Staffs")]
    [InlineData("Under $10,000/$10,000 to $24,999/$25,000 to $49,999")]
    [InlineData("1/1,5/2/2,5/5/1,2/3,5/3")]
    [InlineData("A|A/A|G/G|A/G|G")]
    [InlineData("tea;milk;gin/gin;tea;milk/milk;gin;tea/tea;gin;milk")]
    public void What_only_looks_like_a_list_stays_whole(string values)
    {
        string[] cells = values.Split('/');
        Assert.Equal("place: categorical", Roles(Write("place,kind", 90, i => [cells[i % cells.Length], i % 2]))[0]);
    }

    [Fact]
    public void Comments_with_commas_are_free_text() =>
        Assert.Equal(
            "note: free text",
            Roles(Write("note,kind", 90, i => [$"Well, I saw {i} of them, and lost {i * 3}", i % 2]))[0]
        );

    [Fact]
    public void A_fixed_number_of_picks_is_a_list_too()
    {
        var random = new Random(1);
        string[] options = ["axe", "cup", "hat", "map", "net", "oar"];
        Assert.Equal(
            options,
            Options(
                Write("pack,kind", 90, i =>
                    [string.Join(", ", options.OrderBy(_ => random.Next()).Take(3).Order()), i % 2]
                )
            )
        );
    }

    [Fact]
    public void Flags_override_and_a_saved_model_takes_the_raw_cell()
    {
        string path = Write("pack,kind", 40, i => [i % 2 == 0 ? "map, rope" : "cup, hat", i % 2]);
        Assert.Equal("pack: categorical", Roles(path)[0]);
        Assert.Equal(
            ["cup", "hat", "map", "rope"],
            Options(path, "--multi", "pack", "--model", PathOf("m.zip"), "--out", PathOf("out.csv"))
        );
        Assert.Equal(File.ReadAllText(PathOf("out.csv")), Kscc("predict", PathOf("m.zip"), path).Text);

        var run = Kscc(
            "predict",
            PathOf("m.zip"),
            Write("pack,kind\n\"map, rope\",0\nROPE;Map;,0\nkite|map|rope,0\n", "new.csv")
        );
        Assert.Single(run.Lines.Skip(1).Select(line => line[^10..]).Distinct());
        Assert.Contains("'pack' has 1 unseen value", run.Error);

        string[] lists = ["map;rope", "map", "rope"];
        Assert.Equal(
            "pack: categorical",
            Roles(Write("pack,kind", 40, i => [lists[i % 3], i % 2]), "--categorical", "pack")[0]
        );
    }

    [Fact]
    public void Write_ins_in_a_list_become_one_more_option_and_the_column_has_one_weight()
    {
        string[] lists = ["map, rope", "map", "rope", "rope, tent", "map, rope, tent", "tent"];
        string path = Write("pack,kind", 180, i => [lists[i % 6] + (i % 11 == 0 ? $", my {i} kites" : ""), i % 2]);
        Assert.Equal(["map", "rope", "tent", "(other)"], Options(path));
        Assert.Equal(
            0.5,
            (double)Kscc("fit", path, "--quick", "--json", "--column-weight", "pack=0.5").Json["columns"][0]["weight"]
        );
    }

    [Theory]
    [InlineData("Pets [Cat],Pets [Dog],Pets [Other]", "Y", "Y")]
    [InlineData("Pets - Cat,Pets - Dog,Pets - Other (please specify)", "Cat", "Dog")]
    [InlineData("Q4_1,Q4_2,Q4_3_TEXT", "1", "1")]
    [InlineData("Pets?,,\nCat,Dog,Other (please specify)", "Cat", "Dog")]
    public void A_blank_box_is_not_ticked_if_the_row_ticked_another(string header, string cat, string dog)
    {
        string top = string.Join('\n', header.Split('\n').Select((row, r) => row + (r == 0 ? ",kind" : ",")));
        string path = Write(top, 40, i =>
            [i % 4 == 0 ? cat : "", i % 4 == 1 ? dog : "", i % 4 == 2 ? $"my {i} newts" : "", i % 2]
        );
        var json = Kscc(
            "fit",
            path,
            "--quick",
            "--json",
            "--k",
            "4",
            "--model",
            PathOf("m.zip"),
            "--out",
            PathOf("out.csv")
        ).Json;
        Assert.Equal([10, 10, 10, 0], json["columns"].AsArray().Select(column => (int)column["missing"]));
        Assert.Equal(
            [
                "(missing)|(missing)|(missing)",
                "not ticked|not ticked|ticked",
                "not ticked|ticked|not ticked",
                "ticked|not ticked|not ticked",
            ],
            json["clusters"]
                .AsArray()
                .Select(c => string.Join('|', c["typicalRow"].AsObject().Take(3).Select(cell => cell.Value)))
                .Order(StringComparer.Ordinal)
        );
        Assert.Equal(File.ReadAllText(PathOf("out.csv")), Kscc("predict", PathOf("m.zip"), path).Text);
    }

    [Theory]
    [InlineData("smokes,drinks", "yes")]
    [InlineData("Q4_1,Q5_1", "1")]
    [InlineData("Q4_1,Q4_2", "FALSE")]
    public void Columns_of_other_questions_or_without_a_yes_are_no_tick_boxes(string header, string value)
    {
        string path = Write($"{header},kind", 40, i => [i % 4 == 0 ? value : "", i % 4 == 1 ? value : "", i % 2]);
        Assert.Equal(
            [30, 30, 0],
            Kscc("fit", path, "--quick", "--json").Json["columns"].AsArray().Select(column => (int)column["missing"])
        );
    }

    [Fact]
    public void Kobos_summary_of_its_tick_boxes_is_left_out()
    {
        string path = Write("fuel,fuel/wood,fuel/gas,_uuid,_submitted_by", 30, i =>
            [i % 2 == 0 ? "wood gas" : "gas", 1 - (i % 2), 1, i, "a"]
        );
        Assert.Equal(
            ["fuel: a summary of tick boxes", "fuel/wood: categorical", "fuel/gas: categorical"],
            Roles(path)[..3]
        );
    }

    [Theory]
    [InlineData("Other (please specify): I mend {0} old clocks")]
    [InlineData("Other:job {0}")]
    [InlineData("Sonstiges - Beruf {0}")]
    public void Marked_write_ins_are_pooled_now_and_later(string pattern)
    {
        string Job(int i) =>
            i % 3 == 2 ? string.Format(null, pattern, i)
            : i % 3 == 0 ? "Smith"
            : "Others' helper";
        var json = Kscc(
            "fit",
            Write("job,kind", 90, i => [Job(i), i % 3]),
            "--quick",
            "--json",
            "--model",
            PathOf("m.zip")
        ).Json;
        Assert.Equal(
            ["(other)", "Others' helper", "Smith"],
            json["clusters"].AsArray().Select(c => (string)c["typicalRow"]["job"]).Order(StringComparer.Ordinal)
        );
        var run = Kscc(
            "predict",
            PathOf("m.zip"),
            Write("job,kind", 2, i => [i == 0 ? Job(500) : "Diver", 2], "new.csv")
        );
        Assert.EndsWith(",1.000000", run.Lines[1]);
        Assert.Contains("'job' has 1 unseen value,", run.Error);
    }

    [Fact]
    public void Options_that_start_with_Other_and_recur_are_kept()
    {
        string[] cells = ["Rye", "Other: white", "Other: brown"];
        Assert.Equal(
            3,
            (int)
                Kscc("fit", Write("loaf,kind", 30, i => [cells[i % 3], i % 2]), "--quick", "--json").Json["columns"][0][
                    "categories"
                ]
        );
    }

    [Theory]
    [InlineData("Tent", "Hammock", 3)]
    [InlineData("No", "Nothing", 0)]
    public void In_an_export_rare_answers_beside_common_ones_are_write_ins(string one, string other, int categories)
    {
        string path = Write(Form, 120, i => [
                "2031-01-01",
                i % 4 == 0 ? $"I take my {i} best blankets"
                : i % 4 == 1 ? one
                : other,
                i % 2,
            ]);
        Assert.Equal(categories, (int)Kscc("fit", path, "--quick", "--json").Json["columns"][1]["categories"]);
    }

    [Theory]
    [InlineData("Any comments on the walk?", "It rained on {0} days", 12, "free text")]
    [InlineData("Which bed? [Other]", "bed{0}", 40, "free text")]
    [InlineData("Which day did you start?", "2031-02-1{1}", 1, "dates")]
    [InlineData("What is your member ID?", "7{0}3", 1, "ids")]
    [InlineData("Which page do you like?", "page{0}.html", 8, "ids")]
    [InlineData("How many miles?", "{2}", 1, "numeric")]
    public void In_an_export_typed_answers_are_known_even_if_few(
        string question,
        string pattern,
        int every,
        string role
    )
    {
        string Cell(int i) => i % every == 0 ? string.Format(null, pattern, i, i % 3, i == 5 ? "05" : i % 30) : "";
        string path = Write($"Timestamp,{question},How often do you go out?", 120, i => ["2031-01-01", Cell(i), i % 2]);
        Assert.Equal($"{question}: {role}", Roles(path)[1]);
    }

    private static string[] Options(string path, params string[] flags) =>
        [
            .. Kscc(["fit", path, "--quick", "--json", "--k", "2", .. flags])
                .Json["columns"][0]["options"]
                ?.AsArray()
                .Select(option => (string)option)
                ?? [],
        ];
}
