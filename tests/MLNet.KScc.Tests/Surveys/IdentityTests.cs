namespace MLNet.KScc.Tests;

/// <summary>
/// Ids, names and designs, each beside a near miss. The columns' names say nothing unless a case gives one.
/// </summary>
public class IdentityTests : Scratch
{
    private const int Rows = 300;

    private static readonly string[] Syllables =
    [
        "ba",
        "ke",
        "lo",
        "mi",
        "nu",
        "ra",
        "so",
        "ti",
        "ve",
        "zu",
        "da",
        "po",
    ];

    private static readonly Dictionary<string, (string Name, string Outcome, Func<int, Random, object> Cell)> Cases =
        new()
        {
            ["falling numbers with gaps"] = ("x", "ids", (i, r) => 660_000 - (6 * i) - r.Next(5)),
            ["shuffled numbers that never repeat"] = ("x", "ids", (i, _) => 4000 + (i * 37 % 1009)),
            ["a count that starts again"] = ("x", "ids", (i, _) => 1 + (i % 260)),
            ["scattered numbers, named"] = ("Mitgliedsnummer", "ids", (_, r) => r.Next(1_000_000)),
            ["long numbers of one length"] = ("x", "ids", (_, r) => 4_900_000_000L + r.Next(90_000_000)),
            ["phone numbers that recur"] = ("x", "ids", (i, _) => $"+44 20 7946 {1000 + (i * i % 61)}"),
            ["addresses that recur"] = ("x", "ids", (_, r) => $"p{r.Next(25)}@example.org"),
            ["surnames by their values"] = ("x", "ids", (_, r) => Word(r.Next(260))),
            ["common surnames, named"] = ("Apellido", "ids", (_, r) => Word(r.Next(3) == 0 ? 0 : r.Next(60))),
            ["a shuffled order"] = ("x", "a randomised design", (_, r) => string.Join('|', Shuffled(r))),
            ["an arm, named as random"] = ("random_group", "a randomised design", (_, r) => r.Next(3)),
            ["plain digits under phone"] = ("phone", "ids", (_, r) => 5_550_001 + (7919 * r.Next(40))),

            ["bar codes of a few products"] = ("product_code", "categorical", (_, r) =>
                4_006_381_000_003L + (7919 * r.Next(40))
            ),
            ["a phone's age in months"] = ("phone age", "numeric", (_, r) => 10 + r.Next(40)),
            ["numbered bands"] = ("x", "categorical", (_, r) =>
                10 + r.Next(15) is var band ? $"({band}) ${band},000-${band},499" : ""
            ),
            ["amounts with spaces"] = ("x", "numeric", (_, r) =>
                $"{r.Next(10, 999)} {r.Next(100, 999)} {r.Next(100, 999)}"
            ),
            ["prices of one length"] = ("price", "numeric", (_, r) => r.Next(150_000, 900_000)),
            ["counts that the rows are sorted by"] = ("guest", "numeric", (i, _) => i / 15),
            ["prices that all differ"] = ("price", "numeric", (i, _) => 4000 + (i * 37 % 1009)),
            ["a tariff in even steps"] = ("x", "numeric", (i, _) => 100 + (5 * (i * 37 % Rows))),
            ["a day of a term"] = ("x", "numeric", (i, _) => 1 + (i % 140)),
            ["a sweep of temperatures"] = ("x", "numeric", (i, _) => -40 + (i % 220)),
            ["an age"] = ("x", "numeric", (_, r) => 18 + r.Next(30) + r.Next(35)),
            ["an age in turn"] = ("x", "numeric", (i, _) => 18 + (i % 70)),
            ["an age that the rows are sorted by"] = ("x", "numeric", (i, _) => 18 + (i / 5)),
            ["a year"] = ("x", "numeric", (i, _) => 1870 + (i % 150)),
            ["rooms"] = ("Number of rooms", "numeric", (_, r) => 1 + r.Next(8) + r.Next(9)),
            ["followers"] = ("number of followers", "numeric", (_, r) => (int)Math.Exp(4 + (9 * r.NextDouble()))),
            ["amounts that the rows are sorted by"] = ("x", "numeric", (i, _) => (int)(20_000 * Math.Exp(i / 90.0))),
            ["round prices of one length"] = ("x", "numeric", (_, r) => 1000 * r.Next(100_000, 999_999)),
            ["first languages"] = ("first language", "categorical", (_, r) =>
                Word(r.Next(2) == 0 ? r.Next(3) : r.Next(90))
            ),
            ["products"] = ("product name", "categorical", (_, r) => Word(r.Next(25))),
            ["shops"] = ("store_id", "categorical", (_, r) => 100 + r.Next(20)),
            ["bands"] = ("x", "categorical", (_, r) =>
                r.Next(15) is var band ? $"{1000 * band}-{(1000 * band) + 999}" : ""
            ),
            ["a ranking with a favourite"] = ("x", "categorical", (_, r) =>
                string.Join('|', r.Next(2) == 0 ? [1, 2, 3] : Shuffled(r))
            ),
            ["bands with spaces"] = ("x", "categorical", (_, r) =>
                10 + r.Next(20) is var band ? $"{band} 000-{band} 999" : ""
            ),
            ["a budget for a phone"] = ("phone budget", "numeric", (_, r) => 1000 * r.Next(1000, 1030)),
            ["a household's size"] = ("household", "numeric", (_, r) => 1 + r.Next(7) + r.Next(9)),
            ["routes"] = ("x", "categorical", (_, r) => r.Next(2) == 0 ? "NYC-LON" : "LON-NYC"),
            ["an even test result"] = ("random glucose", "categorical", (_, r) => r.Next(2)),
            ["an uneven condition"] = ("condition", "categorical", (_, r) => r.Next(5) == 0 ? "worn" : "good"),
        };

    public static TheoryData<string> Names => [.. Cases.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void A_column_is_left_out_only_if_it_is_no_answer(string name)
    {
        var (column, outcome, cell) = Cases[name];
        string path = Table(column, cell);
        Assert.Equal($"{column}: {outcome}", Roles(path)[1]);
        Assert.Equal(outcome is "numeric" or "categorical", Notices(path) is []);
        Assert.Equal($"{column}: categorical", Roles(path, "--categorical", column)[1]);
    }

    [Theory]
    [InlineData("x", "may be ids", "--ignore x")]
    [InlineData("code word", "may be names or ids", "--ignore 'code word'")]
    [InlineData("condition", "may be the arms of an experiment", "--ignore condition")]
    [InlineData("teacher", "may be codes rather than amounts", "--categorical teacher")]
    [InlineData("weight", "may be survey weights", "--survey-weights --weight weight")]
    public void A_doubtful_column_is_kept_with_a_warning_unless_it_was_asked_for(
        string column,
        string doubt,
        string remedy
    )
    {
        string path = Table(
            column,
            (_, r) =>
                column switch
                {
                    "x" => r.Next(1_000_000, 9_999_999),
                    "code word" => $"k{r.Next(3000)}",
                    "condition" => r.Next(2),
                    "teacher" => 400 + (r.Next(8) == 0 ? r.Next(60) : 2 * r.Next(30)),
                    _ => 900.25 + (100 * r.Next(40)),
                },
            rows: 2000
        );
        Assert.Matches(": (numeric|categorical)$", Roles(path)[1]);
        Assert.Contains(Notices(path), notice =>
            notice.Contains(doubt) && notice.EndsWith($"({remedy}).", StringComparison.Ordinal)
        );
        Assert.Empty(Notices(path, "--columns", column));
    }

    [Theory]
    [InlineData(true, false, "a randomised design")]
    [InlineData(false, false, "categorical")]
    [InlineData(true, true, "categorical")]
    public void Columns_that_hold_one_order_are_a_design_if_it_is_even_and_unrelated(
        bool isEven,
        bool isRelated,
        string outcome
    )
    {
        var random = new Random(2);
        object[] Row(int[] order, int other) => [.. order, isRelated && other > 0 ? order[0] : other];
        string path = Write("a,b,c,likes", Rows, i => Row(isEven || i % 2 == 0 ? Shuffled(random) : [1, 2, 3], i % 5));
        Assert.Equal([$"a: {outcome}", $"b: {outcome}", $"c: {outcome}", "likes: categorical"], Roles(path));
    }

    [Theory]
    [InlineData(true, "ids")]
    [InlineData(false, "numeric")]
    public void Sorted_numbers_with_an_attribute_are_ids_only_if_they_are_spread_evenly(bool areEven, string outcome)
    {
        var random = new Random(4);
        int Number() => 150 + (areEven ? random.Next(50) : random.Next(25) + random.Next(26));
        int[] numbers = [.. Enumerable.Range(0, 2000).Select(_ => Number()).Order()];
        Assert.Equal($"x: {outcome}", Roles(Write("x,band", 2000, i => [numbers[i], numbers[i] / 25]))[0]);
    }

    [Fact]
    public void Answers_before_and_after_are_offered_as_a_pivot()
    {
        string path = Write("patient,when,felt", 200, i => [$"P{i / 2}", i % 2 == 0 ? "before" : "after", i % 5]);
        Assert.Contains(Notices(path), notice => notice.Contains("--by patient --pivot when=felt"));
    }

    [Fact]
    public void A_category_of_a_few_rows_never_leads_a_groups_traits()
    {
        // Only 8 of the 400 rows have a note, and the two groups differ little in the other columns' single categories.
        var random = new Random(3);
        string path = Write("note,a,b,c,d,e,f", 400, i => [
                i >= 8 ? "" : i % 2 == 0 ? "odd" : "rare",
                .. Enumerable.Range(0, 6).Select(object (_) => $"v{(i % 2 * 30) + random.Next(30)}"),
            ]);
        var clusters = Kscc("fit", path, "--auto", "--k", "2", "--quick", "--json").Json["clusters"].AsArray();
        Assert.All(clusters, cluster =>
        {
            Assert.InRange((double)cluster["size"], 150, 250);
            Assert.NotEqual("note", (string)cluster["traits"].AsArray().FirstOrDefault()?["column"]);
        });
    }

    private static string Word(int number) =>
        "S" + Syllables[number % 12] + Syllables[number / 12 % 12] + Syllables[number / 144];

    private static int[] Shuffled(Random random)
    {
        int[] order = [1, 2, 3];
        random.Shuffle(order);
        return order;
    }

    private static string[] Notices(string path, params string[] flags) =>
        [.. Kscc(["inspect", path, "--json", .. flags]).Json["warnings"].AsArray().Select(warning => (string)warning)];

    private string Table(string column, Func<int, Random, object> cell, int rows = Rows)
    {
        var random = new Random(1);
        return Write($"likes,{column}", rows, i => [random.Next(4), cell(i, random)]);
    }
}
