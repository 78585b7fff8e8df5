using System.Text.Json.Nodes;
using Microsoft.ML;
using MLNet.KScc.Tables;
using MLNet.KScc.Workflow;
using static System.FormattableString;

namespace MLNet.KScc.Tests;

/// <summary>Columns that were computed from others, each beside a near miss that is a real answer.</summary>
public class DerivedColumnTests : Scratch
{
    private const int Rows = 600;

    private static readonly Dictionary<string, Func<Func<string, int>, int, string>> Formulas = new()
    {
        ["a flag"] = (of, _) => of("item1") > 4 ? "top" : "rest",
        ["a flag of the middle"] = (of, _) => of("item2") == 4 ? "1" : "0",
        ["bands"] = (of, _) => new[] { "kurz", "mittel", "lang" }[(of("years") - 18) / 21],
        ["other units"] = (of, _) => $"{2020 - of("years")}",
        ["a cell"] = (of, _) => $"{of("side")}-{of("zone")}",
        ["a numbered cell with bands"] = (of, _) => $"{(3 * of("side")) + ((of("years") - 18) / 21)}",
        ["a sum"] = (of, _) => $"{of("item1") + of("item3") + of("item4") + of("item6")}",
        ["a sum with reversed items"] = (of, _) => $"{of("item1") - of("item2") + of("item3") - of("item4") + 16}",
        ["a rounded mean"] = (of, _) => Invariant($"{(of("item1") + of("item2") + of("item5")) / 3.0:0.0}"),
        ["a sum with blanks"] = (of, i) => i % 9 == 0 ? "" : $"{of("item1") + of("item3") + of("item5")}",
        ["a mean of amounts, rounded"] = (of, _) => Invariant($"{(of("years") + of("months")) / 2.0:0}"),
        ["no sum"] = (of, i) => $"{of("item1") + of("item3") + of("item4") + (i * 7 % 3)}",
        ["no bands"] = (of, i) => new[] { "kurz", "mittel", "lang", "lang" }[(of("years") - 18 + (i % 9)) / 21],
        ["no cell"] = (of, i) => $"{of("side")}-{(of("zone") + (i % 5 == 0 ? 1 : 0)) % 3}",
    };

    public static TheoryData<string> Kinds => [.. Formulas.Keys];

    [Theory, MemberData(nameof(Kinds))]
    public void It_is_found_by_its_values_in_any_order_of_the_rows(string kind)
    {
        string[] lines = Survey(kind).Csv.Split('\n');
        foreach (string[] rows in new[] { lines[1..], Table.Shuffled(lines[1..], 1) })
        {
            using var file = TableFile.Open(Write(string.Join('\n', [lines[0], .. rows])));
            var columns = file.Prepare(new() { DescribeDerived = true }).Columns;
            string[] expected = kind.StartsWith("no ", StringComparison.Ordinal) ? [] : ["x"];
            Assert.Equal(expected, columns.Where(column => column.IsDescribed).Select(column => column.Name));
        }
    }

    [Theory]
    [InlineData("", true)]
    [InlineData("--weight w", true)]
    [InlineData("--relative", true)]
    [InlineData("--where zone=0,1", true)]
    [InlineData("--split 1", true)]
    [InlineData("--quick", true)]
    [InlineData("--cuts x=10,20", true)]
    [InlineData("--numeric x", false)]
    [InlineData("--columns item*,x", false)]
    [InlineData("--describe item1,item3,item4,item6", false)]
    public void Auto_only_describes_it_unless_it_is_asked_for(string flags, bool isDescribed)
    {
        string path = Write(Survey("a sum").With("w", i => $"{1 + (i % 7 / 5)}").Csv);
        string[] fit = ["fit", path, "--auto", .. flags.Split(' ', StringSplitOptions.RemoveEmptyEntries)];
        var json = Kscc([.. fit, "--json", "--model", PathOf("m.zip"), "--out", PathOf("fit.csv")]).Json;
        Assert.Equal(isDescribed ? ["x"] : [], Concerned(json, "derived"));
        Assert.Equal(!isDescribed, KSccPipeline.Load(new(), PathOf("m.zip")).Model.Columns.Any(one => one.Name == "x"));
        _ = Kscc("predict", PathOf("m.zip"), path, "--out", PathOf("new.csv")).Text;
        Assert.Equal(File.ReadAllText(PathOf("fit.csv")), File.ReadAllText(PathOf("new.csv")));
        Assert.Equal(
            flags.Contains("--describe"),
            Kscc(fit).Text.Contains("Described, as") || Kscc(fit).Text.Contains("to describe")
        );
    }

    [Fact]
    public void A_recode_of_a_described_column_is_described_but_the_answers_that_a_class_gives_are_not()
    {
        var table = new Pitfalls(1, 4, Rows).Answers(6, 0.7).With("town", i => $"t{i * 7 % 23}");
        table.With("kreis", i => $"k{i * 7 % 23 * 5 % 4}").With("kind", i => $"c{table.Truth[i]}");
        foreach (int mask in (int[])[3, 5, 6])
            table.With($"has{mask}", i => (mask >> table.Truth[i]) % 2 == 1 ? "yes" : "no");
        var json = Kscc("fit", Write(table.Csv), "--auto", "--describe", "town,kind", "--json").Json;
        Assert.Equal(["kreis"], Concerned(json, "derived"));
    }

    [Fact]
    public void A_long_scale_and_other_summaries_of_a_scale_are_found()
    {
        var table = new Pitfalls(1, 1, 300).Attitudes(70, 0, levels: 0.5).Attitudes(5, 0, levels: 0.7, name: "s");
        int[] Answers(string scale, int i) =>
            [
                .. table
                    .Columns.Where(one => one.Name.TrimEnd("0123456789".ToCharArray()) == scale)
                    .Select(one => int.Parse(one.Cells[i], null)),
            ];
        table
            .With("total", i => $"{Answers("item", i).Sum()}")
            .With("mean", i => Invariant($"{Answers("s", i).Average()}"));
        table
            .With("median", i => $"{Answers("s", i).Order().ElementAt(2)}")
            .With("range", i => $"{Answers("s", i).Max() - Answers("s", i).Min()}");
        Assert.Equal(["total", "mean", "median", "range"], Described(table));
    }

    [Theory, InlineData(true), InlineData(false)]
    public void Saved_latent_classes_are_found_with_their_probabilities_but_shares_alone_are_answers(bool hasClass)
    {
        var random = new Random(1);
        var table = new Pitfalls(1, 3, Rows).Answers(6, 0.7);
        double[][] parts = Array.ConvertAll(table.Truth, _ =>
            new[] { random.NextDouble(), random.NextDouble(), random.NextDouble() }
        );
        for (int l = 0; l < 3; l++)
            table.With($"p{l}", i => Invariant($"{parts[i][l] / parts[i].Sum():0.000}"));
        table.With("c", i => $"{(hasClass ? Array.IndexOf(parts[i], parts[i].Max()) : i % 3)}");
        Assert.Equal(hasClass ? ["p0", "p1", "p2", "c"] : [], Described(table));
    }

    [Fact]
    public void Repeated_rows_and_nearly_empty_columns_do_not_make_an_answer_look_derived()
    {
        var people = new Pitfalls(1, 2, 300).Attitudes(30, 0.3).Attitudes(1, 0, name: "other");
        people.With("total", i => $"{people.Columns.Take(30).Sum(one => int.Parse(one.Cells[i], null))}");
        people.With("age", i => $"{18 + (i % 60)}").With("why", i => i < 19 ? $"w{i * 7 % 19}" : "");
        var table = new Pitfalls(1, 1, 450);
        people.Columns.ForEach(column => table.With(column.Name, i => column.Cells[^(1 + (i % 300))]));
        using var file = TableFile.Open(Write(table.Csv));
        var columns = file.Prepare(new() { DescribeDerived = true, Describe = ["age"] }).Columns;
        Assert.Equal(["total", "age"], columns.Where(one => one.IsDescribed).Select(one => one.Name));
    }

    [Theory, InlineData(1), InlineData(2), InlineData(3)]
    public void A_total_is_found_although_strong_groups_cancel_out_in_it(int seed)
    {
        var table = new Pitfalls(seed, 2, Rows).Attitudes(10, 2);
        table.With("total", i => $"{table.Columns.Sum(one => int.Parse(one.Cells[i], null))}");
        Assert.Equal(["total"], Described(table));
    }

    [Fact]
    public void Bands_of_ones_own_do_not_make_a_demographic_clustered()
    {
        string path = Write(new Pitfalls(1, 2, Rows).Attitudes(8, 1).With("age", i => $"{18 + (i % 61)}").Csv);
        Assert.Contains("age: described", Roles(path, "--auto", "--cuts", "age=30,45"));
        Assert.Contains("age: numeric", Roles(path, "--auto", "--cuts", "age=30,45", "--numeric", "age"));
    }

    [Fact]
    public void Auto_knows_a_weight_by_its_values_alone()
    {
        string path = Write(Survey("no sum").With("f_2", i => Invariant($"{0.55 + (i % 30 * 0.9 / 29):0.00}")).Csv);
        Assert.Contains("f_2: survey weights", Roles(path, "--auto"));
        Assert.Contains("f_2: numeric", Roles(path));
        path = Write(Survey("no sum").With("ratio", i => Invariant($"{0.56 + (i % 30 * 0.9 / 29):0.00}")).Csv);
        Assert.Contains("ratio: numeric", Roles(path, "--auto"));
    }

    [Fact]
    public void Ranks_are_not_taken_for_sums_of_each_other()
    {
        var table = new Pitfalls(1, 1, Rows);
        int[][] ranks = [.. Enumerable.Range(0, Rows).Select(i => Table.Shuffled([1, 2, 3, 4, 5], i))];
        for (int i = 0; i < Rows; i += 3)
            ranks[i] = [1, 2, 3, 4, 5];
        for (int j = 0; j < 5; j++)
            table.With($"rank{j}", i => $"{ranks[i][j]}");
        Assert.Empty(Described(table));
    }

    [Theory, InlineData("--auto"), InlineData("--k 2..4"), InlineData("--criterion bic --k 1..4")]
    public void An_index_of_noise_is_no_structure(string flags)
    {
        var json = Kscc(["fit", Write(IndexOfNoise().Csv), "--json", .. flags.Split(' ')]).Json;
        Assert.Equal(("nothing", "none"), ((string)json["answer"], (string)json["trust"]));

        // Where the flags are clustered, they count as coarser copies of their items.
        string[] found = [.. Concerned(json, "derived"), .. Concerned(json, "copy").Where(name => name[0] == 't')];
        Assert.Equal(["top1", "top2", "top3", "total"], found.Order());
    }

    [Fact]
    public void A_pipeline_finds_them_among_its_keys_and_a_saved_model_remembers()
    {
        var ml = new MLContext(0);
        var rows = IndexOfNoise().Frame;
        var chain = ml
            .Transforms.Categorical.CategoricalToKey("Features")
            .Append(ml.Clustering.Trainers.KSccAuto())
            .Fit(rows);
        ml.Model.Save(chain, ((IDataView)rows).Schema, PathOf("m.zip"));
        var model = KSccPipeline.Load(ml, PathOf("m.zip")).Model;
        Assert.Equal(1, model.NumberOfClusters);
        var columns = model.GetNotices().ToLookup(notice => notice.Kind, notice => notice.Columns);
        Assert.Equal(["total"], columns["derived"].Single());
        Assert.Equal(["top1", "top2", "top3"], columns["copy"].Single().Where(name => name[0] == 't').Order());
    }

    [Fact]
    public void Without_auto_groups_that_rest_on_them_are_not_firm()
    {
        // The number has a gap, and two real answers go with it. Only its many flags let it outweigh the questions.
        var table = new Pitfalls(1, 2, Rows)
            .Answers(4, 0.8)
            .With("years", i => $"{(i % 4 < 2 ? 18 : 50) + (i * 37 % 25)}");
        table
            .With("car", i => (i % 4 < 2) == (i % 23 > 0) ? "yes" : "no")
            .With("kids", i => (i % 4 < 2) == (i % 19 > 0) ? "yes" : "no");
        foreach (int cut in (int[])[39, 40, 41, 51, 52, 53])
            table.With($"over{cut}", i => int.Parse(table["years"][i], null) > cut ? "yes" : "no");
        using var file = TableFile.Open(Write(table.Csv));
        var checks = Segmentation.Fit(file, new() { Search = { MaxClusters = 2 } }).Diagnostics;
        Assert.Equal(Trust.Rough, checks.Trust);
        Assert.Contains(checks.Findings, found => found.Kind == "derived" && found.Message.Contains("rest on"));
    }

    [Fact]
    public void Auto_leaves_out_all_that_earlier_runs_added_and_keeps_a_column_that_only_has_such_a_name()
    {
        var table = new Pitfalls(1, 2, Rows).Attitudes(8, 1).Blank((i, name) => i % 30 == 0 && name != "item1");
        string path = Write(table.With("cluster", i => $"{1 + (i * 7 % 3)}").Csv);
        _ = Kscc("fit", path, "--auto", "--k", "4", "--details", "--names", "A,B,C,D", "--out", PathOf("1.csv")).Text;
        _ = Kscc("fit", PathOf("1.csv"), "--k", "3", "--quick", "--out", PathOf("2.csv")).Text;
        using var file = TableFile.Open(PathOf("2.csv"));
        var result = Segmentation.Fit(file, new(auto: true));
        Assert.Equal(
            table.Columns.Select(column => column.Name).Order(),
            result.Model.Columns.Select(column => column.Name).Order()
        );
        Assert.Equal(2, result.Model.NumberOfClusters);
    }

    [
        Theory,
        InlineData("--auto", "described"),
        InlineData("--auto --numeric rows", "numeric"),
        InlineData("--k 2", "numeric")
    ]
    public void Auto_only_describes_the_count_of_rows_of_a_fold(string flags, string role)
    {
        var visits = Enumerable
            .Range(0, 200)
            .SelectMany(id =>
                Enumerable.Range(0, 2 + (id % 7)).Select(visit => new[] { $"p{id}", $"i{(id % 2 * 3) + (visit % 3)}" })
            );
        var json = Kscc([
            "fit",
            Write(Csv("person,item", visits)),
            "--by",
            "person",
            "--json",
            .. flags.Split(' '),
        ]).Json;
        Assert.Equal(
            role,
            (string)json["columns"].AsArray().Single(column => (string)column["name"] == "rows")["role"]
        );
    }

    private string[] Described(Pitfalls table)
    {
        using var file = TableFile.Open(Write(table.Csv));
        return
        [
            .. file.Prepare(new() { DescribeDerived = true })
                .Columns.Where(one => one.IsDescribed)
                .Select(one => one.Name),
        ];
    }

    private static string[] Concerned(JsonNode json, string kind) =>
        [
            .. json["notices"]
                .AsArray()
                .Where(notice => (string)notice["kind"] == kind)
                .SelectMany(notice => notice["columns"].AsArray().Select(name => (string)name))
                .Distinct(),
        ];

    private static Pitfalls Survey(string kind)
    {
        var random = new Random(1);
        var table = new Pitfalls(1, 2, Rows).Attitudes(7, 0.8);
        table
            .With("years", _ => $"{random.Next(18, 80)}")
            .With("months", _ => $"{random.Next(300)}")
            .With("side", _ => $"{random.Next(2)}")
            .With("zone", _ => $"{random.Next(3)}");
        return table.With("x", i => Formulas[kind](name => int.Parse(table[name][i], null), i));
    }

    private static Pitfalls IndexOfNoise()
    {
        var table = new Pitfalls(1, 1, Rows).Attitudes(3, 0);
        int Item(int j, int i) => int.Parse(table[$"item{j}"][i], null);
        for (int j = 1; j <= 3; j++)
            table.With($"top{j}", i => Item(j, i) > 4 ? "1" : "0");
        return table.With("total", i => $"{Item(1, i) + Item(2, i) + Item(3, i)}");
    }
}
