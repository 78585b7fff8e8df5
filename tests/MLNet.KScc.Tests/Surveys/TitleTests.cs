using System.Globalization;
using System.Text.Json.Nodes;
using MLNet.KScc.ModelData;
using MLNet.KScc.Profiles;

namespace MLNet.KScc.Tests;

/// <summary>The words for dimensions, groups and segments.</summary>
public class TitleTests : Scratch
{
    [Theory]
    [InlineData("18|31.5|45|57.5|89", "18 to 31|32 to 45|46 to 57|58 or more")]
    [InlineData("0|0.5|1.5|9", "0|1|2 or more")]
    [InlineData("0.2|2.75|4.125|9", "up to 2.75|2.75 to 4.125|over 4.125")]
    [InlineData("0|0.5|1", "up to 0.5|over 0.5")]
    [InlineData("-Infinity|13|25|Infinity", "up to 13|13 to 25|over 25")]
    public void A_grade_reads_as_a_band(string edges, string expected)
    {
        double[] numbers = [.. edges.Split('|').Select(edge => double.Parse(edge, CultureInfo.InvariantCulture))];
        Grade[] grades = [.. numbers.Zip(numbers.Skip(1), (over, upTo) => new Grade(over, upTo))];
        Assert.Equal(expected.Split('|'), grades.Select((_, g) => GradeWords.Of(grades, g, g)));
    }

    [Fact]
    public void A_title_rounds_fractions_as_far_as_the_grades_are_wide()
    {
        Assert.Equal(
            "267 to 4477",
            GradeWords.Of([new(18.8, 266.975), new(266.975, 4477.38), new(4477.38, 9000)], 1, 1, isRough: true)
        );
        Assert.Equal("up to 1000.12", GradeWords.Of([new(1000, 1000.123), new(1000.123, 1000.5)], 0, 0, isRough: true));
    }

    [Fact]
    public void A_band_is_for_display_and_the_name_and_category_keep_the_grade()
    {
        string path = Write("age,a,b", 200, i => [18 + (i / 4), i < 40, i < 40]);
        var young = Kscc("fit", path, "--k", "2", "--quick", "--json")
            .Json["clusters"]
            .AsArray()
            .MinBy(one => (double)one["size"]);
        var age = young["traits"].AsArray().Single(trait => (string)trait["column"] == "age");
        Assert.Equal("18 to 27", (string)age["answer"]);
        Assert.Equal("very low (up to 27.5)", (string)age["category"]);
        Assert.Contains("age: very low (up to 27.5)", (string)young["name"]);
        Assert.Contains("age: 18 to 27", (string)young["title"]);
    }

    [Theory]
    [InlineData(
        "How much do you care about the use of the word \"fewer\" on the signs in a shop or on a train?",
        "\"fewer\""
    )]
    [InlineData(
        "How much do you care about the noise of motorbikes on the signs in a shop or on a train?",
        "motorbikes"
    )]
    [InlineData("Given the opportunity, would you abolish parking charges in a shop or on a train?", "abolish parking")]
    [InlineData(
        "Please rank these fruits in order with 1 being your favourite and 6 being your least favourite.",
        "1 being your favourite"
    )]
    public void A_shortened_question_keeps_its_subject(string question, string subject)
    {
        string[] others =
        [
            "How much do you care about the colour of the signs in a shop or on a train?",
            "How much do you care about the size of the signs in a shop or on a train?",
        ];
        string cut = new Abridger([question, .. others]).Within(question, 44);
        Assert.Contains(subject, cut);
        Assert.DoesNotContain("least", cut);
        Assert.InRange(cut.Length, 1, 44);
    }

    [Theory]
    [InlineData("--quick")]
    [InlineData("--auto")]
    public void No_title_fits_another_group(string mode)
    {
        // Two small groups share their rarest answers, and differ only in one that is common overall.
        string[][] groups =
        [
            ["no", "no", "no", "yes", "yes"],
            ["yes", "yes", "yes", "yes", "yes"],
            ["yes", "yes", "yes", "no", "no"],
        ];
        string[] names = ["drives", "parks", "refuels", "walks", "cycles"];
        var random = new Random(1);
        string Answer(string usual) => random.NextDouble() < 0.03 ? random.GetItems(["yes", "no"], 1)[0] : usual;
        string path = Write(string.Join(',', names), 600, i => [.. groups[Math.Max(0, (i % 6) - 3)].Select(Answer)]);
        int Fitting(string title) =>
            groups.Count(group =>
                title
                    .Split("; ")
                    .Select(clause => clause.Split(": "))
                    .All(clause => clause[0].Split(", ").All(name => group[Array.IndexOf(names, name)] == clause[1]))
            );
        Assert.Equal([1, 1, 1], Titles(Kscc("fit", path, mode, "--k", "3", "--json").Json).Select(Fitting));
    }

    [Fact]
    public void A_title_prefers_words_to_codes()
    {
        var random = new Random(2);
        string Answer(int i, double noise) =>
            (random.NextDouble() < noise ? random.Next(2) : i % 2) == 0 ? "left" : "right";
        string path = Write("Q1,Q2,Q3,hand,foot", 400, i =>
            [Answer(i, 0.1), Answer(i, 0.1), Answer(i, 0.1), Answer(i, 0.2), Answer(i, 0.2)]
        );
        Assert.All(Titles(Kscc("fit", path, "--k", "2", "--quick", "--json").Json), title =>
            Assert.Matches(@"^(hand|foot): \w+; (hand|foot): \w+$", title)
        );
    }

    [Fact]
    public void Grids_over_the_same_items_have_their_stem_once()
    {
        string[] items = ["Sailing", "Rowing", "Diving", "Surfing"];
        string path = Survey(
            [
                .. items.Select(item => $"Which have you tried? [{item}]"),
                .. items.Select(item => $"How much do you like these? [{item}]"),
            ],
            (j, value) =>
                j >= 4 ? Rating(value)
                : value > -0.5 ? items[j]
                : ""
        );
        var dimensions = Dimensions(path);
        var tried = Assert.Single(dimensions, one =>
            one.Title.StartsWith("Which have you tried? ", StringComparison.Ordinal)
        );
        var liked = Assert.Single(dimensions, one =>
            one.Title.StartsWith("How much do you like these? ", StringComparison.Ordinal)
        );
        Assert.Equal(items.Order(), tried.Title.Split("? ")[1].Split(", ").Order());
        Assert.Matches(@"^(\w+, ){3}\w+: not chosen$", tried.Low);
        Assert.Equal(tried.Low.Replace("not ", ""), tried.High);
        Assert.Matches(@"^(\w+, ){3}\w+: 1( or 2)? \(of 1 to 5\)$", liked.Low);
        Assert.Matches(@"^(\w+, ){3}\w+: (4 or )?5 \(of 1 to 5\)$", liked.High);
    }

    [Fact]
    public void An_item_that_runs_the_other_way_has_its_own_answers()
    {
        string path = Survey(["calm", "quiet", "still", "loud"], (j, value) =>
            (j == 3 ? -value : value) > 0 ? "yes" : "no"
        );
        var (title, low, high) = Assert.Single(Dimensions(path));
        Assert.Matches(@"^\w+, \w+, \w+ vs\. loud$", title);
        Assert.Contains("loud: yes", low);
        Assert.Contains("loud: no", high);
    }

    [Fact]
    public void An_end_has_typical_answers_and_no_rare_extreme()
    {
        string path = Survey(["tea", "coffee", "cocoa", "milk"], (_, value) => value < -2.6 ? "1"
            : value < -2.2 ? "2"
            : Rating(value) is "1" or "2" ? "3"
            : value < 0.5 ? "4"
            : "5");
        var (_, low, high) = Assert.Single(Dimensions(path));
        Assert.Matches(@"^[a-z, ]+: 3 \(of 1 to 5\)$", low);
        Assert.Matches(@"^[a-z, ]+: 5 \(of 1 to 5\)$", high);
    }

    [Fact]
    public void Both_ends_cut_a_long_question_alike()
    {
        string[] subjects = ["espresso", "cappuccino", "chocolate", "lemonade"];
        string[] names =
        [
            .. subjects.Select(subject =>
                $"Would you be glad to be served {subject} at the end of a long meal with friends?"
            ),
        ];
        var (_, low, high) = Assert.Single(
            Dimensions(Survey(names, (_, value) => value > 0 ? "Yes indeed" : "Hardly"))
        );
        Assert.Contains("...", low);
        Assert.Equal(low.Replace("Hardly", ""), high.Replace("Yes indeed", ""));
    }

    [Fact]
    public void A_title_is_high_on_what_it_names_first_even_if_the_strongest_question_falls()
    {
        string path = Survey(["loud", "calm", "quiet", "still"], (j, value) =>
            j == 0 ? Rating(-value) : Rating(value > 1.2 ? 0 : value)
        );
        var (title, _, high) = Assert.Single(Dimensions(path));
        string first = title.Split(' ', ',')[0];
        Assert.Contains(" vs. ", title);
        Assert.Matches($"{first}[a-z, ]*: [345]", high);
    }

    [Fact]
    public void The_terminal_has_questions_in_full_and_a_stem_once()
    {
        const string Stem = "How glad would you be to be served each of these at the end of a long meal with friends?";
        string[] drinks = ["espresso", "cappuccino", "chocolate", "lemonade"];
        string[] sports = ["football", "badminton", "basketball", "volleyball"];
        string[] asked =
        [
            .. sports.Select(one => $"{one} is something that I would recommend to anyone who has never heard of it"),
        ];
        string path = Survey([.. drinks.Select(one => $"{Stem} [{one}]"), .. asked], (_, value) => Rating(value));
        string[] lines = Kscc("fit", path, "--auto").Lines;
        Assert.Single(lines, line => line.EndsWith(Stem, StringComparison.Ordinal));
        Assert.All(drinks.Concat(asked), item =>
            Assert.Matches(":  [12].* → .*[45]", Assert.Single(lines, line => line.Contains($"- {item}:")))
        );
        Assert.Equal(2, lines.Count(line => line.EndsWith("(of 1 to 5)", StringComparison.Ordinal)));
    }

    [Theory]
    [InlineData("1,2", 4)]
    [InlineData("1:3,2", 6)]
    [InlineData("1:5,2", 10)]
    public void A_segment_names_its_part_of_each_cut_dimension(string split, int segments)
    {
        string[] names = ["tea", "coffee", "cocoa", "milk", "rugby", "golf", "chess", "darts"];
        var json = Kscc("fit", Survey(names, (_, value) => Rating(value)), "--auto", "--split", split, "--json").Json;
        string[] titles = Titles(json);
        Assert.Equal(segments, titles.Distinct().Count());
        Assert.All(titles, title => Assert.Matches("tea|coffee|cocoa|milk", title));
        Assert.All(titles, title => Assert.Matches("rugby|golf|chess|darts", title));

        // The second dimension is cut at its middle, so its answer must be on the side of the segment's mean.
        var second = json["dimensions"][1];
        string columns = string.Join('|', second["columns"].AsArray().Select(column => (string)column["name"]));
        foreach (var (title, mean) in titles.Zip(second["means"].AsArray()))
            Assert.Matches($"({columns}): {((double)mean > 0 ? "[345]" : "[12]")}", title);
    }

    [Fact]
    public void A_segment_with_long_questions_keeps_the_subject_of_each()
    {
        string[] subjects =
        [
            "espresso",
            "cappuccino",
            "chocolate",
            "lemonade",
            "football",
            "badminton",
            "basketball",
            "volleyball",
        ];
        string[] names =
        [
            .. subjects.Select(subject =>
                $"How strongly would you recommend {subject} to someone who has never heard of it?"
            ),
        ];
        var json = Kscc("fit", Survey(names, (_, value) => Rating(value)), "--auto", "--split", "1,2", "--json").Json;
        Assert.All(Titles(json), title =>
        {
            Assert.Contains(subjects[..4], title.Contains);
            Assert.Contains(subjects[4..], title.Contains);
        });
    }

    private static string Rating(double value) => $"{Math.Clamp((int)Math.Round(3 + (1.2 * value)), 1, 5)}";

    private static string[] Titles(JsonNode json) =>
        [.. json["clusters"].AsArray().Select(one => (string)one["title"])];

    private static (string Title, string Low, string High)[] Dimensions(string path) =>
        [
            .. Kscc("fit", path, "--auto", "--k", "2", "--json")
                .Json["dimensions"]
                .AsArray()
                .Select(one => ((string)one["title"], (string)one["low"], (string)one["high"])),
        ];

    /// <summary>Writes a survey in which each four columns follow one hidden value of the person.</summary>
    private string Survey(string[] names, Func<int, double, string> answer)
    {
        var random = new Random(3);
        double Normal() => Enumerable.Range(0, 12).Sum(_ => random.NextDouble()) - 6;
        return Write(string.Join(',', names), 900, _ =>
        {
            double[] hidden = [Normal(), Normal()];
            return [.. names.Select((_, j) => answer(j, (0.8 * hidden[j / 4]) + (0.6 * Normal())))];
        });
    }
}
