using System.Text.RegularExpressions;

namespace MLNet.KScc.Tests;

/// <summary>Stems, items, ranges and titles.</summary>
public class QuestionTests : Scratch
{
    // Names are parted by |, and each expected stem from its item by >.
    [Theory]
    [InlineData("How good is it? [Tea]|How good is it? [Ale]", "How good is it?>Tea|How good is it?>Ale")]
    [InlineData("Q1[a]|Q1[b]|size [cm]", "Q1>a|Q1>b|>size [cm]")]
    [InlineData(
        "Rate these drinks - Tea - hot|Rate these drinks - Ale",
        "Rate these drinks>Tea - hot|Rate these drinks>Ale"
    )]
    [InlineData(
        "Which do you own? Pick two. A bike|Which do you own? Pick two. A van",
        "Which do you own? Pick two.>A bike|Which do you own? Pick two.>A van"
    )]
    [InlineData(
        "Which do you own? - Selected Choice Bike|Which do you own? - Selected Choice Van",
        "Which do you own?>Bike|Which do you own?>Van"
    )]
    [InlineData(
        "Symptoms today (choice=Cough)|Symptoms today (choice=Rash)",
        "Symptoms today>Cough|Symptoms today>Rash"
    )]
    [InlineData("3、请评价：—价格|3、质量|4、年龄", "3、请评价：>价格|3、请评价：>质量|>4、年龄")]
    [InlineData(
        "Is it rude to sing on a bus?|Is it rude to eat on a bus?",
        ">Is it rude to sing on a bus?|>Is it rude to eat on a bus?"
    )]
    [InlineData(
        "Do you trust the U.S. Senate?|Do you trust the U.S. Army?|Your monthly net income [EUR]",
        ">Do you trust the U.S. Senate?|>Do you trust the U.S. Army?|>Your monthly net income [EUR]"
    )]
    [InlineData(
        "Number of visits (2019 - 2020)|Number of visits (2019 - 2021)",
        ">Number of visits (2019 - 2020)|>Number of visits (2019 - 2021)"
    )]
    [InlineData("Q2_1|Q2_2|No. of cats|No. of dogs", ">Q2_1|>Q2_2|>No. of cats|>No. of dogs")]
    public void Names_part_into_stems_and_items(string names, string expected) =>
        Assert.Equal(
            expected,
            string.Join('|', QuestionStems.Split(names.Split('|'), _ => null).Select(one => $"{one.Stem}>{one.Item}"))
        );

    [Theory]
    [InlineData("1|2|3|4|5", 3, 2, "4 or 5")]
    [InlineData("1|2|3|4|5|6|7", 4, 3, "5 to 7")]
    [InlineData(
        "Very unfavourable|Somewhat unfavourable|Neutral|Somewhat favourable|Very favourable",
        3,
        2,
        "favourable"
    )]
    [InlineData("Strongly disagree|Disagree|Neither agree nor disagree|Agree|Strongly agree", 0, 2, "disagree")]
    [InlineData("Strongly disagree|Disagree|Neither agree nor disagree|Agree|Strongly agree", 2, 2, "neutral or agree")]
    [InlineData("Not at all useful|Slightly useful|Very useful|Extremely useful", 2, 2, "very or extremely useful")]
    [InlineData(
        "Not at all useful|Slightly useful|Very useful|Extremely useful",
        0,
        2,
        "not at all or slightly useful"
    )]
    [InlineData("Leek|Bude|York|Looe|Stone|Ely", 0, 3, "Leek, Bude or York")]
    public void A_range_reads_as_people_say_it(string scale, int first, int count, string expected) =>
        Assert.Equal(expected, RatingScale.Say(scale.Split('|')[first..(first + count)], scale.Split('|')));

    [Theory]
    [InlineData("完全不同意|不同意|一般|同意|完全同意")]
    [InlineData("非常不满意|不太满意|比较满意|非常满意")]
    [InlineData("Trifft gar nicht zu|Trifft eher nicht zu|Teils/teils|Trifft eher zu|Trifft voll zu")]
    [InlineData("Muy en desacuerdo|En desacuerdo|De acuerdo|Muy de acuerdo")]
    public void Scales_in_other_languages_have_their_order(string scale)
    {
        string[] sorted = [.. scale.Split('|').Order(StringComparer.Ordinal)];
        Assert.Equal(scale.Split('|'), RatingScale.Points(sorted).Select(v => sorted[v]));
    }

    [Fact]
    public void Titles_are_short_and_distinct_and_no_word_is_cut()
    {
        string[] words =
        [
            "apples",
            "because",
            "considerably",
            "do",
            "everybody's",
            "frequently",
            "go",
            "house-boats",
            "1,000",
        ];
        for (int seed = 0; seed < 25; seed++)
        {
            var random = new Random(seed);
            string Text(int most) => string.Join(' ', random.GetItems(words, 1 + random.Next(most)));
            var (start, answer) = (Text(16), Text(9));
            string[] names =
            [
                .. Enumerable
                    .Range(0, 6)
                    .Select(j =>
                        $"{(seed % 2 == 0 ? "What do you think of this? - " : "")}{start} {words[j]} {Text(8)}"
                    ),
            ];
            var (rows, _) = Table.Planted(200, [3, 3, 3, 3, 3, 3], 4, 0.7, seed);
            string[] codes = [.. rows.SelectMany(row => row).Distinct()];
            var frame = Table.Frame(
                [.. rows.Select(row => Array.ConvertAll(row, cell => $"{answer} {words[Array.IndexOf(codes, cell)]}"))],
                names
            );
            string[] titles =
            [
                .. new Fitted(frame, new() { MinClusters = 8, MaxClusters = 8 }).Model.Clusters.Select(cluster =>
                    cluster.Title
                ),
            ];
            Assert.Equal(titles, titles.Distinct());
            Assert.All(titles, title => Assert.InRange(title.Length, 1, 80));
            Assert.Subset(
                words.Concat("What do you think of this?".Split(' ')).ToHashSet(),
                titles
                    .Where(title => !title.StartsWith("Group ", StringComparison.Ordinal))
                    .SelectMany(title =>
                        Regex
                            .Replace(title, @"\(\d+%\)", "")
                            .Split([", ", " ", "...", ":", ";"], StringSplitOptions.RemoveEmptyEntries)
                    )
                    .ToHashSet()
            );
        }
    }

    [Theory]
    [InlineData("How much do you dislike each of these? [Shopping at the big supermarket out of town #]", "dislike")]
    [InlineData(
        "Which of these would you never, under any circumstances, buy? [A holiday of kind # that I have seen no reviews of]",
        "never"
    )]
    [InlineData(
        "Is it true that the fees that bank # charges on its credit cards are not fair given the service that you receive from it?",
        "not fair"
    )]
    public void No_title_or_sentence_loses_a_negation(string name, string kept)
    {
        string path = Write(
            string.Join(',', Enumerable.Range(0, 3).Select(j => $"\"{name.Replace("#", $"{j}")}\"")),
            20,
            i => [.. Enumerable.Repeat(i % 2 == 0 ? "A lot" : "A little", 3)]
        );
        Assert.All(Kscc("fit", path, "--quick", "--json").Json["clusters"].AsArray(), cluster =>
        {
            Assert.Contains(kept, (string)cluster["title"]);
            Assert.Contains(kept, (string)cluster["summary"]);
        });
    }

    [Theory]
    [InlineData("1|2|3|4|5", "3.00")]
    [InlineData("1 - Poor|2|3|4 - Good|Don't know", "2.50")]
    [InlineData("Never|Sometimes|Often|Not applicable", "2.00")]
    [InlineData("Never|Once a year|Every three months|Once a month|Once a week", null)]
    [InlineData("0|1|2|3 to 5|6 or more", null)]
    public void A_mean_needs_every_real_answer_on_the_scale(string answers, string mean)
    {
        string[] points = answers.Split('|');
        string path = Write("a,b,c", 120, i => [i % 2, i % 2, points[i / 2 % points.Length]]);
        _ = Kscc("fit", path, "--describe", "c", "--quick", "--report", PathOf("r.html")).Text;
        var line = Regex.Match(File.ReadAllText(PathOf("r.html")), @"Mean[^<]*</th>\s*<td>(.*?)</td>");
        Assert.Equal(mean, line.Success ? line.Groups[1].Value : null);
    }

    [Fact]
    public void A_screen_gets_whole_items_under_their_stem_within_its_width()
    {
        const string Stem =
            "Thinking of the last twelve months, and of your own household only, how much did you enjoy these?";
        const string Item = "A long and rather cold day out on the water with everybody from the office, spent";
        string path = Write($"\"{Stem} [{Item} sailing]\",\"{Stem} [{Item} rowing]\"", 20, i =>
            [i % 2 == 0 ? "good" : "bad", i % 2]
        );
        string text = Regex.Replace(Kscc(null, onScreen: true, "fit", path, "--quick").Text, @"\e\[[0-9;]*m", "");
        Assert.All(text.Split('\n'), line => Assert.InRange(line.Length, 0, 80));
        Assert.Contains(
            $"{Stem} 100% (50%) {Item} sailing: good 100% (50%) {Item} rowing: 0",
            Regex.Replace(text, @"\s+", " ")
        );
    }
}
