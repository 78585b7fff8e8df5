using System.Text.Json.Nodes;

namespace MLNet.KScc.Tests;

/// <summary>Codes and words that mean "no answer", each beside a near miss.</summary>
public class NonAnswerTests : Scratch
{
    /// <summary>Each case gives the values of the columns, and those that are no answers.</summary>
    [Theory]
    [InlineData("1 2 3 4 -1;1 2 -1", "-1")]
    [InlineData("1 2 3 -1;1 2 -1;0 1 2 3 4 5 6 7 8 9 10 -1", "-1")]
    [InlineData("1 2 3 -2 -3;0 1 -3;1 2 -2", "-3 -2")]
    [InlineData("1 2 3 98 99;1 2 3 4 5 98 99", "98 99")]
    [InlineData("-2 -1 0 1 2 -99;-2 -1 0 1 2 -99", "-99")]
    [InlineData("1 2 3 9;1 2 9;1 2 3 4 5 9", "9")]
    [InlineData("yes no -99;red blue -99", "-99")]
    [InlineData("甲 乙 (空) (跳过)", "(空) (跳过)")]
    [InlineData("north south Select;tea ale Select", "Select")]
    [InlineData("north south --Select--", "--Select--")]
    [InlineData("-2 -1 0 1 2;-2 -1 0 1 2;-1 1 2;-2 0 1 2", "")]
    [InlineData("-1 0 1;-1 0 1;-1 1;-1 1", "")]
    [InlineData("-3 -2 -1 1 2 3;-3 -2 -1 1 2 3", "")]
    [InlineData("1 2 3 4 -1;1 2 3", "")]
    [InlineData("60 70 85 98 99;55 75 90 98 99", "")]
    [InlineData("1 2 3 4 5 6 7 8 9;1 2 3 4 5 6 7 8 9;1 2 3 5 9", "")]
    [InlineData("Prime Choice Select;tea ale", "")]
    [InlineData("Granted Refused;Granted Refused", "")]
    [InlineData("9 19 29 99;9 19 29 99", "")]
    [InlineData("-1 0 1 2 3 4 5;-1 0 1 2 3 4 5 6", "")]
    [InlineData("-8 -5 0 1 10;-8 -5 0 1 10", "")]
    [InlineData("+ -;+ -;a c g t -", "")]
    [InlineData("yes no Unsure;yes no Unsure", "")]
    public void Auto_takes_them_as_missing_and_otherwise_they_get_a_warning(string columns, string nonAnswers)
    {
        string[][] values = [.. columns.Split(';').Select(column => column.Split(' '))];
        string[] expected = nonAnswers.Split(' ', StringSplitOptions.RemoveEmptyEntries);
        var random = new Random(1);
        string[][] rows =
        [
            .. Enumerable.Range(0, 240).Select(_ => values.Select(own => own[random.Next(own.Length)]).ToArray()),
        ];
        string path = Write("z," + string.Join(',', values.Select((_, j) => $"q{j}")), rows.Length, i =>
            [i % 3, .. rows[i]]
        );

        var auto = Kscc("fit", path, "--auto", "--quick", "--json").Json;
        Assert.Equal(values.Select((_, j) => rows.Count(row => expected.Contains(row[j]))), Missing(auto));
        Assert.Equal(
            expected.Length > 0 ? 1 : 0,
            Notices(auto).Count(notice => notice.StartsWith("Took", StringComparison.Ordinal))
        );

        string[][] asTyped = [[], ["--auto", "--missing-values", "NA"]];
        foreach (var json in asTyped.Select(flags => Kscc(["fit", path, "--quick", "--json", .. flags]).Json))
        {
            Assert.All(Missing(json), cells => Assert.Equal(0, cells));
            Assert.Equal(
                expected.Length > 0 ? 1 : 0,
                Notices(json).Count(notice => notice.StartsWith("Read", StringComparison.Ordinal))
            );
        }
    }

    [Fact]
    public void The_saved_model_knows_the_codes_in_the_tool_and_in_SQL()
    {
        string path = Survey("-1");
        var json = Kscc("fit", path, "--auto", "--json", "--model", PathOf("m.zip"), "--out", PathOf("rows.csv")).Json;
        Assert.Equal((2, "level"), ((int)json["k"], (string)json["findings"].AsArray().Single()["kind"]));
        var scored = Kscc("predict", PathOf("m.zip"), path);
        Assert.Equal(WithoutCounted(File.ReadAllText(PathOf("rows.csv"))), scored.Text);
        Assert.DoesNotContain("unseen", scored.Error);
        var inSql = DuckDb.Run(
            $"""
            CREATE TABLE t AS SELECT *, row_number() OVER () AS line FROM read_csv('{path}');
            SELECT cluster FROM ({Kscc(
                "export",
                PathOf("m.zip"),
                "--sql",
                "duckdb",
                "--table",
                "t"
            ).Text}) ORDER BY line
            """
        );
        Assert.Equal(scored.Lines[1..].Select(line => line.Split(',')[^2]), inSql.Select(row => $"{row[0]}"));
    }

    [Theory]
    [InlineData("Don't know", true)]
    [InlineData("Weiß nicht", true)]
    [InlineData("Both", false)]
    public void A_group_of_people_who_do_not_know_is_kept_but_called_blanks(string answer, bool isBlanks)
    {
        var json = Kscc("fit", Survey(answer), "--auto", "--json").Json;
        Assert.Equal(3, (int)json["k"]);
        Assert.Equal(isBlanks, json["findings"].AsArray().Any(finding => (string)finding["kind"] == "blanks"));
        Assert.Equal(isBlanks, (string)json["trust"] == "artefact");
    }

    private static IEnumerable<int> Missing(JsonNode json) =>
        json["columns"].AsArray().Skip(1).Select(column => (int)column["missing"]);

    private static IEnumerable<string> Notices(JsonNode json) =>
        json["notices"]
            .AsArray()
            .Where(notice => (string)notice["kind"] == "non-answers")
            .Select(notice => (string)notice["message"]);

    /// <summary>Two groups on eight ratings, and a sixth of the people who mostly give one other answer.</summary>
    private string Survey(string other)
    {
        var random = new Random(2);
        object Answer(int i) =>
            random.NextDouble() < (i % 6 == 0 ? 0.85 : 0.02)
                ? other
                : 1 + random.Next(2) + ((random.Next(12) == 0 ? i + 1 : i) % 2 * 2);
        return Write("a,b,c,d,e,f,g,h", 480, i => [.. Enumerable.Range(0, 8).Select(_ => Answer(i))]);
    }
}
