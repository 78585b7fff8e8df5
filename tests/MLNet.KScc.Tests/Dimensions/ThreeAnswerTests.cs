using System.Text.Json.Nodes;

namespace MLNet.KScc.Tests;

/// <summary>The three answers, and the one screen that gives them under <c>--auto</c>.</summary>
public class ThreeAnswerTests : Scratch
{
    [Theory]
    [InlineData(3, 0, 600, "groups", "The rows fall into 3 groups. That is a firm result", "Next: add --report")]
    [InlineData(
        1,
        2,
        600,
        "dimensions",
        "No natural groups were found. The rows differ by degree along 2 dimensions",
        "--auto --split 1,2"
    )]
    [InlineData(1, 1, 600, "dimensions", "along one dimension", "--auto --split '1:3'")]
    [InlineData(1, 0, 600, "nothing", "No structure found", "Next: Do not report segments")]
    [InlineData(1, 0, 40, "nothing", "40 rows are too few for 12 columns.", "Next: Do not report segments")]
    public void The_text_leads_with_the_answer_and_ends_with_one_step(
        int groups,
        int traits,
        int rows,
        string answer,
        string verdict,
        string step
    )
    {
        var table = new Pitfalls(1, groups, rows).Answers(12, groups > 1 ? 0.6 : 0);
        for (int trait = 0; trait < traits; trait++)
            table.Trait((char)('a' + trait), 6);
        string[] fit = ["fit", Write(table.Csv), "--auto"];
        var json = Kscc([.. fit, "--json"]).Json;
        var run = Kscc(fit);
        Assert.Equal(answer, (string)json["answer"]);
        Assert.Equal((string)json["verdict"], run.Lines[0]);
        Assert.Contains(verdict, run.Lines[0]);
        Assert.InRange(run.Lines[0].Split(' ').Length, 1, 45);
        Assert.Contains(step, run.Lines[^1]);
        Assert.Single(run.Lines, line => line.StartsWith("Next:", StringComparison.Ordinal));
        Assert.Equal(answer == "groups", run.Text.Contains("What sets each group apart"));
        Assert.Equal(answer == "dimensions", run.Text.Contains(" → "));
        Assert.Equal("", run.Error);
        Assert.DoesNotMatch("(?i)silh|second opinion", run.Text);
        Assert.Matches("second opinion(?s).*silhouette", Kscc([.. fit, "--verbose"]).Text);
    }

    [Theory]
    [InlineData(false, false)]
    [InlineData(true, false)]
    [InlineData(false, true)]
    public void A_result_in_codes_asks_for_a_codebook_in_the_terminal_and_the_page(bool hasGroups, bool hasWords)
    {
        string path = Write((hasGroups ? new Pitfalls(1, 3).Answers(8, 0.7) : new Pitfalls(1, 1).Trait('a', 6)).Csv);
        string labels = Write(Csv("column,label", Enumerable.Range(1, 6).Select(j => new[] { $"a{j}", $"Item {j}" })), "l.csv");
        string[] flags = hasWords ? ["--labels", labels] : [];
        string text = Kscc(["fit", path, "--auto", "--report", PathOf("r.html"), .. flags]).Text;
        Assert.Equal(!hasWords, text.Contains("named by codes"));
        Assert.Equal(!hasWords, File.ReadAllText(PathOf("r.html")).Contains("named by codes"));
    }

    [Fact]
    public void The_page_says_that_a_weight_was_not_applied()
    {
        string path = Write(new Pitfalls(1, 2).Answers(8, 0.7).With("wt", i => $"{0.5 + (i % 11 / 10.0)}").Csv);
        foreach (string[] flags in new string[][] { [], ["--weight", "wt"] })
        {
            _ = Kscc(["fit", path, "--auto", "--report", PathOf("r.html"), .. flags]).Text;
            Assert.Equal(flags is [], File.ReadAllText(PathOf("r.html")).Contains("Not weighted, though “wt”"));
        }
    }

    [Theory, InlineData(600, 5), InlineData(600, 7), InlineData(150, 8)]
    public void The_two_humps_of_a_few_ticks_on_one_trait_are_no_groups(int rows, int columns)
    {
        var json = Kscc(
            "fit",
            Write(new Pitfalls(1, 1, rows).Trait('a', columns, "tick").Csv),
            "--auto",
            "--json"
        ).Json;
        Assert.Equal("dimensions", (string)json["answer"]);
        Assert.NotEqual("firm", (string)json["trust"]);
    }

    [Theory]
    [InlineData("--k 1", "--auto --k 2..10")]
    [InlineData("--k 5..8", "--auto --k 2..8")]
    [InlineData("--k 6", "--auto --k ")]
    [InlineData("--min-size 40%", "Allow smaller groups")]
    public void Groups_that_the_options_hide_are_not_denied(string flags, string step)
    {
        var run = Kscc(["fit", Write(new Pitfalls(1, 3).Answers(10, 0.7).Csv), "--auto", .. flags.Split(' ')]);
        Assert.DoesNotMatch("No natural groups|by degree|--split", run.Text);
        Assert.Contains(step, run.Lines[^1]);
    }

    [Fact]
    public void Marks_whose_blanks_were_ignored_get_the_command_that_counts_them()
    {
        string path = Write(new Pitfalls(1, 1, 600).Trait('a', 8, "tick").Csv.Replace("yes", "x").Replace("no", ""));
        var run = Kscc("fit", path, "--auto", "--categorical", "a*");
        Assert.DoesNotContain("No natural groups", run.Text);
        Assert.EndsWith("--missing category", run.Lines[^1]);
    }

    [Fact]
    public void Two_ratings_of_one_trait_are_no_groups() =>
        Assert.NotEqual(
            "groups",
            (string)Kscc("fit", Write(new Pitfalls(1, 1, 900).Trait('a', 2).Csv), "--auto", "--json").Json["answer"]
        );

    [Fact]
    public void A_split_says_that_it_is_constructed_without_the_checks_too() =>
        Assert.StartsWith(
            "The 4 segments are constructed",
            Kscc("fit", HolidaySurvey, "--auto", "--quick", "--split", "1,2").Text
        );

    [Fact]
    public void Groups_that_are_only_cuts_are_presented_if_k_asks_for_them()
    {
        string path = Write(new Pitfalls(1, 1, 600).Trait('a', 6).Trait('b', 6).Csv);
        var run = Kscc("fit", path, "--auto", "--k", "5");
        Assert.Contains("What sets each group apart", run.Text);
        Assert.DoesNotContain("No natural groups", run.Text);
        Assert.Contains("--auto --split 1,2", run.Lines[^1]);
    }

    [Fact]
    public void Real_groups_that_are_cut_along_a_trait_are_not_firm_and_the_coarser_k_is_offered()
    {
        string path = Write(new Pitfalls(1, 2, 1000).Answers(12, 0.7).Trait('a', 6).Csv);
        var json = Kscc("fit", path, "--auto", "--json").Json;
        Assert.InRange((int)json["k"], 4, 6);
        Assert.Equal(("groups", "fair"), ((string)json["answer"], (string)json["trust"]));
        Assert.Contains("aaaaaa", DimensionTests.Letters(json));
        Assert.EndsWith("--auto --k 2", Kscc("fit", path, "--auto").Lines[^1]);
        Assert.Equal("firm", (string)Kscc("fit", path, "--auto", "--k", "2", "--json").Json["trust"]);
    }

    [Fact]
    public void Routine_notes_share_a_line_and_only_the_columns_that_were_named_get_a_crosstab()
    {
        var run = Kscc("fit", LibrarySurvey, "--auto", "--describe", "Q4");
        Assert.Equal("", run.Error);
        Assert.Matches(@"Used 756 of 800 rows and 16 columns\..* --verbose has \d notes", run.Text);
        Assert.Single(run.Lines, line => line.Contains(" base (p"));

        var verbose = Kscc("fit", LibrarySurvey, "--auto", "--describe", "Q4", "--verbose");
        Assert.Contains("warning: Left 44 of 800 rows out of the fit", verbose.Error);
        Assert.Equal(3, verbose.Lines.Count(line => line.Contains(" base (p")));
    }

    [Fact]
    public void Ten_groups_with_long_questions_fit_on_one_screen()
    {
        var (rows, _) = Table.Planted(2000, [.. Enumerable.Repeat(12, 14)], 10, 0.85, seed: 1);
        string header = string.Join(
            ',',
            rows[0].Select((_, j) => $"Which of the following would you choose in situation number {j}?")
        );
        var run = Kscc("fit", Write(Csv(header, rows)), "--auto");
        Assert.StartsWith("The rows fall into 10 groups.", run.Text);
        Assert.InRange((run.Error + run.Text).Split('\n').Sum(line => 1 + (line.Length / 100)), 20, 50);
    }

    [DatasetTheory, InlineData("votes.csv"), InlineData("soybean-small.csv")]
    public void Public_tables_with_real_groups_have_the_answer_groups(string file)
    {
        JsonNode json = Kscc("fit", Path.Combine(Datasets.Folder, file), "--label", "class", "--auto", "--json").Json;
        Assert.Equal("groups", (string)json["answer"]);
    }
}
