using System.Text.RegularExpressions;
using MLNet.KScc.Tables;

namespace MLNet.KScc.Tests;

/// <summary>Naming columns in flags, and showing their names.</summary>
public class NameTests : Scratch
{
    private const string Header = "Q1,Q5_1,Q5_2,Q9,Q5*,\"Tea, or coffee?\",a..b,x=y";

    [Theory]
    [InlineData("Q5_*", "Q5_1|Q5_2")]
    [InlineData("q5_*,*coffee?", "Q5_1|Q5_2|Tea, or coffee?")]
    [InlineData("Q5_2..Q5*", "Q5_2|Q9|Q5*")]
    [InlineData("Q1..Q9", "Q1|Q5_1|Q5_2|Q9")]
    [InlineData("Q5*", "Q5*")]
    [InlineData("a..b", "a..b")]
    [InlineData("Q1,Tea, or coffee?,Q9", "Q1|Tea, or coffee?|Q9")]
    [InlineData("Tea, or*", "Tea, or coffee?")]
    public void Names_patterns_and_ranges_find_columns(string selection, string names)
    {
        using var file = TableFile.Open(Table(Header, 8));
        Assert.Equal(names.Split('|'), file.FindColumns(selection));
    }

    [Theory]
    [InlineData("--ignore Q7*", "no column like 'Q7*'")]
    [InlineData("--ignore Q9..Q1", "runs backwards")]
    [InlineData("--ignore Q1..Q99", "no column 'Q99'. The nearest name is 'Q9'")]
    [InlineData("--label Q5_*", "fits 2 columns")]
    [InlineData("--describe Q1 --ignore Q1", "is to be described, but is left out")]
    [InlineData("--numeric Q5_* --multi Q1..Q9", "two roles")]
    public void What_fits_nothing_or_contradicts_is_bad_usage(string flags, string message) =>
        Kscc(["fit", Table(Header, 8), .. flags.Split(' ')]).AssertFails(2, message);

    [Fact]
    public void Every_flag_takes_patterns_and_a_name_wins_over_them()
    {
        string flags =
            "--ignore Q1..Q9 --columns Q5_2,Q9,*=y,Tea*,a..b --numeric *_*,Q9..a..b --categorical Q9 --describe Te* --weight W* "
            + "--order x=y=2,1,0 --column-weight *=2 --column-weight Q9=3 --missing-values *9=0";
        string path = Table(Header.Replace("Q5*", "W5"), 8);
        var json = Kscc(["fit", path, "--quick", "--json", .. flags.Split(' ')]).Json;
        Assert.Equal(
            [
                "ignored  ",
                "ignored  ",
                "numeric 2 0",
                "categorical 3 9",
                "ignored  ",
                "described  ",
                "numeric 2 0",
                "ordered 2 0",
            ],
            json["columns"].AsArray().Select(column => $"{column["role"]} {column["weight"]} {column["missing"]}")
        );
    }

    [Fact]
    public void A_pattern_does_not_keep_ids_but_a_name_does()
    {
        string path = Write("Q1,Q2", 30, i => [$"p{i}", i % 2]);
        Assert.Equal("Q1: ids", Roles(path, "--columns", "Q*")[0]);
        Assert.Equal("Q1: categorical", Roles(path, "--columns", "Q1,Q2")[0]);
    }

    [Fact]
    public void Long_names_and_answers_print_apart_and_can_be_pasted()
    {
        const string Stem = "Thinking of the last twelve months, how much did you enjoy\neach of these outings";
        const string Answer = "I would say that the whole of the day was really";
        string path = Write($"\"{Stem} [Sailing]\",\"{Stem} [Rowing]\",\"{Stem} [Skating]\"", 20, i =>
            [.. Enumerable.Repeat($"{Answer} {(i % 2 == 0 ? "good" : "bad")}, and so would the others", 3)]
        );
        string text = Kscc("fit", path, "--quick").Text;
        Assert.All((string[])["Sailing:", "Rowing:", "Skating:", "good", "bad"], part =>
            Assert.Contains(part, text)
        );

        string shown = Regex
            .Match(Kscc("fit", path, "--quick", "--columns", "*Sail*").Text, @"As categories: (.*?\[Sailing\])")
            .Groups[1]
            .Value;
        string suggested = Regex
            .Match(Kscc("fit", path, "--ignore", "outings [Rowing").Error, "nearest name is '(.*)'\\. See")
            .Groups[1]
            .Value;
        Assert.Equal(
            ["as asked", "as asked", "categorical"],
            Roles(path, "--ignore", shown, "--ignore", suggested).Select(role => role.Split(": ")[1])
        );
    }

    [Fact]
    public void A_shortened_name_always_finds_its_own_column()
    {
        string[] words =
        [
            "how",
            "often",
            "do you",
            "walk",
            "[a]",
            "very...",
            "😀😀😀",
            "x",
            "supercalifragilistic",
            "1.",
            "12",
        ];
        for (int seed = 0; seed < 60; seed++)
        {
            var random = new Random(seed);
            List<string> names = [""];
            while (names.Count < 25)
            {
                var start = names[random.Next(names.Count)].Split(' ').SkipLast(random.Next(3));
                names.Add(string.Join(' ', start.Concat(random.GetItems(words, 1 + random.Next(9)))).Trim());
            }

            string[] all = [.. names.Skip(1).Distinct()];
            string path = Write(string.Join(',', all), 3, i =>
                [.. all.Select(object (_, j) => j == seed % all.Length ? "" : i)]
            );
            using var file = TableFile.Open(path);
            string shown = Regex.Match(Assert.Single(file.Prepare().Notes), "'(.*)'").Groups[1].Value;
            Assert.Equal(all[seed % all.Length], file.FindColumn(shown));
        }
    }

    [Fact]
    public void Inspect_lists_every_column_and_fits_nothing()
    {
        string[] points = ["Agree", "Strongly disagree", "Don't know", "Disagree", "Agree"];
        string path = Write("id,mood,blank", 30, i => [$"p{i}", points[i % 5], ""]);
        string text = Kscc("inspect", path, "--ignore", "mood").Text;
        Assert.Contains("30 rows, 3 columns, of which 0 would be clustered", text);
        Assert.Contains("id\n  ignored: ids (values that nearly all differ); 30 distinct\n  p0 (1) |", text);
        Assert.Contains("Strongly disagree (6) | Disagree (6) | Agree (12) | Don't know (6)", text);
        Assert.Contains("blank\n  ignored: empty (no values); 0 distinct, 30 blank", text);
    }

    private string Table(string header, int columns) =>
        Write(header, 27, i =>
            [.. Enumerable.Range(0, columns).Select(object (j) => j == 4 ? 1 : i / (1 + (j % 3)) % 3)]
        );
}
