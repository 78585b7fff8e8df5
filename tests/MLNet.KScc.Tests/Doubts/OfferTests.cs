namespace MLNet.KScc.Tests;

/// <summary>Groups that rest on one column, and each kind of command that is offered as the next step.</summary>
public class OfferTests : Scratch
{
    [Theory, InlineData(1), InlineData(2), InlineData(3)]
    public void One_linked_pair_among_noise_shows_that_the_groups_are_more_than_their_leading_column(int seed)
    {
        var table = new Pitfalls(seed, 2, rows: 120).Answers(1, 0.98, "lead").Answers(2, 0.8).Answers(14, 0, "noise");
        var json = Kscc("fit", Write(table.Csv), "--auto", "--json").Json;
        Assert.Equal((2, "groups"), ((int)json["k"], (string)json["answer"]));
    }

    [Theory]
    [InlineData("old segments", "--auto", "--describe v9", "groups", 2)]
    [InlineData("old segments", "--auto --weight w", "--describe v9", "groups", 2)]
    [InlineData("known classes", "--auto", "--describe v9", "groups", 3)]
    [InlineData("traits", "--auto", "--split 1,2", "dimensions", 4)]
    [InlineData("one trait", "--auto", "--split 1:3", "dimensions", 3)]
    [InlineData("groups", "--auto --k 5..8", "--k 2..8", "groups", 3)]
    [InlineData("groups", "--auto --k 1", "--k 2..10", "groups", 3)]
    [InlineData("groups beside a trait", "--auto --k 4", "--k 2", "groups", 2)]
    [InlineData("drop-outs", "--k 2..6", "--auto", "groups", 3)]
    [InlineData("marks", "--auto", "--missing category", "groups", 2)]
    [InlineData("demographics", "--criterion icl", "--describe", "groups", 2)]
    [InlineData("patterns", "--auto", "--weight n", "groups", 2)]
    [InlineData("long", "--auto", "--by id --pivot question=answer", "groups", 3)]
    public void The_one_offered_command_runs_and_helps(string table, string flags, string offer, string answer, int k)
    {
        string text = Kscc(["fit", Write(CsvOf(table, flags)), .. flags.Split(' ')]).Text;
        string command = Assert.Single(text.Split('\n'), line =>
            line.StartsWith("  kscc fit ", StringComparison.Ordinal)
        );
        string[] words = [.. command.Trim().Split(' ').Skip(1).Select(word => word.Trim('\''))];
        Assert.Contains(offer, string.Join(' ', words));
        var json = Kscc([.. words, "--json"]).Json;
        Assert.Equal((answer, k), ((string)json["answer"], (int)json["k"]));
    }

    [Theory]
    [InlineData("old segments", "rough", "one-column")]
    [InlineData("a column and its consequence", "artefact", "one-column")]
    [InlineData("known classes", "firm", "suspect-column")]
    public void The_leading_column_is_named(string table, string trust, string kind)
    {
        var json = Kscc("fit", Write(CsvOf(table, "")), "--auto", "--json").Json;
        Assert.Equal(trust, (string)json["trust"]);
        var notice = Assert.Single(json["notices"].AsArray(), one => (string)one["kind"] == kind);
        Assert.Equal(["v9"], notice["columns"].AsArray().Select(name => (string)name));
        Assert.Equal(trust == "artefact", notice["remedy"] is null);
    }

    [Fact]
    public void A_list_is_not_set_aside_for_one_option_that_gives_the_groups()
    {
        var random = new Random(1);
        var table = new Pitfalls(1, 2, 600).Answers(2, 0);
        string[] options = ["tea", "ale", "gin", "rum", "milk", "soda"];
        table.With("drinks", i =>
            string.Join(
                ';',
                options
                    .Where((_, j) => random.NextDouble() < ((i + j) % 2 == 0 ? 0.8 : 0.2))
                    .Append(i % 2 == 0 ? "cola" : "")
                    .Where(one => one != "")
            )
        );
        string text = Kscc("fit", Write(table.Csv), "--auto").Text;
        Assert.Contains("2 groups", text);
        Assert.DoesNotContain("--describe", text);
    }

    [Fact]
    public void A_remedy_that_seldom_helps_is_not_offered()
    {
        var table = new Pitfalls(1, 2, 600);
        var random = new Random(1);
        for (int j = 0; j < 8; j++)
            table.With($"item{j}", i => $"{1 + (3 * table.Truth[i]) + random.Next(4)}");
        string[] fit = ["fit", Write(table.Csv), "--auto"];
        Assert.Contains(Kscc([.. fit, "--json"]).Json["notices"].AsArray(), one =>
            (string)one["remedy"] == "--relative"
        );
        Assert.DoesNotContain("--relative", Kscc(fit).Text);
    }

    private static string CsvOf(string name, string flags)
    {
        var random = new Random(1);
        var two = new Pitfalls(1, 2, 800);
        var three = new Pitfalls(1, 3, 600);
        var none = new Pitfalls(1, 1, 800);
        var table = name switch
        {
            "old segments" => two.Answers(8, 0.65)
                .Coin("r0")
                .Coin("r1")
                .With("v9", i => $"{(2 * two.Truth[i]) + (two[$"r{two.Truth[i]}"][i] == "yes" ? 1 : 2)}"),
            "known classes" => three.Answers(8, 0.6).With("v9", i => $"c{three.Truth[i]}"),
            "a column and its consequence" => none.Answers(4, 0)
                .With("v9", _ => new[] { "open", "won", "won", "lost" }[random.Next(4)])
                .With("amount", i => none["v9"][i] switch
                    {
                        "won" => $"{random.Next(50, 5000)}",
                        "lost" => "0",
                        _ => "",
                    }),
            "traits" => none.Trait('a', 6).Trait('b', 6),
            "one trait" => none.Trait('a', 6),
            "groups beside a trait" => two.Answers(10, 0.7).Trait('a', 8),
            "drop-outs" => three.Answers(10, 0.6).Blank((i, column) => i % 4 == 0 && column != "q1"),
            "marks" => Enumerable
                .Range(0, 10)
                .Aggregate(two, (all, j) =>
                    all.With($"m{j}", i => random.NextDouble() < ((two.Truth[i] + j) % 2 == 0 ? 0.85 : 0.15) ? "x" : "")
                ),
            "demographics" => Demographics(two.Answers(5, 0.55), random),
            "patterns" => two.Answers(4, 0.7),
            _ => three.Answers(8, 0.7),
        };
        string[] lines = (flags.Contains("--weight") ? table.With("w", i => $"{0.5 + (i % 3)}") : table).Csv.Split(
            '\n'
        );
        return name switch
        {
            "patterns" => Csv(
                $"{lines[0]},n",
                lines[1..].CountBy(line => line).Select(one => new[] { one.Key, $"{one.Value}" })
            ),
            "long" => Csv(
                "id,question,answer",
                three.Truth.SelectMany(
                    (_, i) => three.Columns.Select(one => new[] { $"{i + 1}", one.Name, one.Cells[i] })
                )
            ),
            _ => string.Join('\n', lines),
        };
    }

    private static Pitfalls Demographics(Pitfalls table, Random random)
    {
        bool[] isOlder = Array.ConvertAll(table.Truth, _ => random.Next(2) == 0);
        foreach (string name in (string[])["age", "income", "education", "occupation", "ethnicity"])
            table.With(name, i => isOlder[i] == (random.NextDouble() < 0.93) ? "a" : "b");
        return table;
    }
}
