using System.Globalization;
using MLNet.KScc.Tables;
using MLNet.KScc.Workflow;

namespace MLNet.KScc.Tests;

/// <summary>Tables with several rows for each person.</summary>
public class FoldTests : Scratch
{
    private const string Header = "customer_id,line,day,region,wt,item,paid,shop";

    private static readonly string[] Items =
    [
        "ale",
        "crisps",
        "cola",
        "kale",
        "oats",
        "tofu, firm",
        "milk",
        "wipes",
        "bibs",
    ];

    private readonly Purchase[] _purchases = Purchases(seed: 1);
    private readonly string _path;

    public FoldTests() => _path = Write(_purchases, "purchases.csv");

    [Fact]
    public void Each_person_gets_what_a_plain_grouping_of_the_rows_gives()
    {
        using var file = TableFile.Open(_path);
        using var folded = file.Fold(new() { By = "customer_id" });
        string[] items = [.. Items.Order(StringComparer.Ordinal)];
        Assert.Equal(
            [
                "customer_id",
                "region",
                "wt",
                .. items.Select(item => $"item [{item}]"),
                "paid (mean)",
                "shop [town]",
                "shop [web]",
                "rows",
            ],
            folded.Schema.Select(column => column.Name)
        );
        var people = _purchases.GroupBy(row => row.Person).ToArray();
        string[] Column(string name) => [.. folded.GetColumn<string>(name)];
        Assert.Equal(people.Select(person => $"C{person.Key}"), Column("customer_id"));
        Assert.Equal(people.Select(person => $"r{person.Key % 4}"), Column("region"));
        Assert.Equal(people.Select(person => $"{person.Count()}"), Column("rows"));
        foreach (string item in items)
            Assert.Equal(
                people.Select(person => person.Any(row => row.Item == item) ? "yes" : "no"),
                Column($"item [{item}]")
            );
        Seeded.Close(
            people.Select(person => person.Average(row => row.Paid).Value),
            Column("paid (mean)").Select(text => float.Parse(text, CultureInfo.InvariantCulture)),
            1e-3
        );
        Assert.Contains("Dropped 'line', 'day'", folded.Notes[^1]);
    }

    [Theory]
    [InlineData("--auto --ignore wt,day")]
    [InlineData("--auto --weight wt --describe region,shop --column-weight paid=2")]
    [InlineData("--columns item --k 3 --names A,B,C --sample 100")]
    [InlineData("--auto --ignore wt --where shop=web --where region!=r0 --missing-values item=cola")]
    public void The_model_folds_again_in_the_tool_and_the_library_and_takes_folded_rows_in_SQL(string flags)
    {
        string[] outputs = ["--model", PathOf("m.zip"), "--out", PathOf("rows.csv"), "--report", PathOf("r.html")];
        var json = Kscc(["fit", _path, "--by", "customer_id", "--json", .. flags.Split(' '), .. outputs]).Json;
        Assert.Equal(3, (int)json["k"]);
        Assert.Contains("--by customer_id", File.ReadAllText(PathOf("r.html")));
        string rows = File.ReadAllText(PathOf("rows.csv"));
        Assert.Equal(151, rows.Count('\n'));
        Assert.Equal(rows, Kscc("predict", PathOf("m.zip"), _path).Text);

        // One person alone has no column that varies and no common value, and must be folded alike all the same.
        var alone = Array.FindAll(_purchases, row => row.Person == _purchases[0].Person);
        Assert.Equal(rows.Split('\n')[..2], Kscc("predict", PathOf("m.zip"), Write(alone, "alone.csv")).Lines);

        var pipeline = KSccPipeline.Load(new MLContext(), PathOf("m.zip"));
        using TableFile file = TableFile.Open(_path),
            again = TableFile.Open(_path),
            written = TableFile.Open(PathOf("rows.csv"));
        using var writer = new StringWriter();
        again.WriteClusters(writer, pipeline.Transformer.Transform(file.PrepareFor(pipeline.Featurizer)));
        Assert.Equal(rows, writer.ToString());

        string[] clusters = [.. written.GetColumn<string>("cluster")];
        Assert.Equal(
            clusters,
            written.Score(pipeline).Rows.GetColumn<uint>("PredictedLabel").Select(key => key == 0 ? "" : $"{key}")
        );
        var sql = Kscc("export", PathOf("m.zip"), "--sql", "duckdb", "--table", "t");
        var inSql = DuckDb.Run(
            $"""
            CREATE TABLE t AS SELECT * EXCLUDE (cluster, silhouette), row_number() OVER () AS place
            FROM read_csv('{PathOf("rows.csv")}', all_varchar = true);
            SELECT cluster FROM ({sql.Text}) ORDER BY place
            """
        );
        Assert.Equal(clusters, inSql.Select(row => $"{row[0]}"));
        Assert.Contains("expects the folded table", sql.Error);
        Assert.Contains("expects the folded table", Kscc("export", PathOf("m.zip"), "--onnx", PathOf("m.onnx")).Error);
    }

    [Fact]
    public void A_condition_chooses_the_rows_before_they_are_folded()
    {
        using var file = TableFile.Open(_path);
        using var folded = file.Fold(new() { By = "customer_id", Where = ["item=ale,tofu, firm"] });
        var counts = _purchases
            .GroupBy(row => row.Person)
            .Select(rows => rows.Count(row => row.Item is "ale" or "tofu, firm"));
        Assert.Equal(counts.Select(count => $"{count}"), folded.GetColumn<string>("rows"));
        var table = file.Prepare(new() { By = "customer_id", Where = ["item=ale,tofu, firm"] });
        Assert.Equal(counts.Count(count => count == 0), table.ExcludedRowCount);
        Assert.Null(table.Columns.Single(column => column.Name == "item").Role);
    }

    [Fact]
    public void A_retrain_folds_the_new_file()
    {
        using TableFile first = TableFile.Open(_path),
            second = TableFile.Open(Write(Purchases(seed: 2), "later.csv"));
        var result = Segmentation
            .Fit(first, new(auto: true) { Columns = { By = "customer_id", Include = ["item"] } })
            .Retrain(second);
        Assert.Equal([1, 2, 3], result.Model.Clusters.Select(cluster => cluster.PreviousId));
        Assert.Equal(150, result.Table.RowCount);
    }

    [Fact]
    public void Common_values_are_found_in_a_file_that_is_sorted_by_its_rare_ones_first()
    {
        // There are more codes than a column learns, so the amounts and the codes outgrow their dictionaries too.
        string path = Write("person,product,receipt,paid", 60_000, i => [
                i % 1000,
                i < 3000 ? $"rare {i / 2}" : $"common {i % 7}",
                $"x{i}",
                i + 0.5,
            ]);
        using var file = TableFile.Open(path);
        using var folded = file.Fold(new() { By = "person" });
        Assert.Equal(
            ["person", .. Enumerable.Range(0, 7).Select(v => $"product [common {v}]"), "paid (mean)", "rows"],
            folded.Schema.Select(column => column.Name)
        );
        Assert.Equal(
            Enumerable.Range(0, 1000).Select(person => $"{29_500 + person}.5"),
            folded.GetColumn<string>("paid (mean)")
        );
    }

    [Fact]
    public void One_row_for_each_answer_becomes_the_table_that_it_came_from()
    {
        string[][] wide = Table.Planted(120, [3, 3, 3, 3, 3, 3], 3, 0.9, 1).Rows;
        var cells = wide.SelectMany((row, i) => row.Select((cell, j) => (Person: i, Question: j, Cell: cell)))
            .Where(one => (one.Person + one.Question) % 17 > 0 || one.Person == 0)
            .ToArray();
        string path = Write("who,sex,asked,said,secs", cells.Length, i => [
                7000 + cells[i].Person,
                cells[i].Person % 2,
                $"Q{cells[i].Question}",
                cells[i].Cell,
                i * 7919 % 1000 / 7.0 + i,
            ]);
        string plain = Write("who,sex,Q0,Q1,Q2,Q3,Q4,Q5", 120, i => [
                7000 + i,
                i % 2,
                .. wide[i].Select((cell, j) => (i + j) % 17 > 0 || i == 0 ? cell : ""),
            ], "wide.csv");
        Assert.Contains("(--by who --pivot asked=said)", Kscc("inspect", path).Error);
        Assert.Contains("(--pivot asked=ANSWER)", Kscc("inspect", path, "--by", "who").Error);

        string[] flags = ["--auto", "--describe", "sex", "--missing-values", $"Q1={wide[0][1]}"];
        Kscc(["fit", plain, .. flags, "--out", PathOf("plain.csv")]);
        Kscc([
            "fit",
            path,
            .. flags,
            "--by",
            "who",
            "--pivot",
            "asked=said",
            "--out",
            PathOf("rows.csv"),
            "--model",
            PathOf("m.zip"),
        ]);
        Assert.Equal(File.ReadAllText(PathOf("plain.csv")), File.ReadAllText(PathOf("rows.csv")));
        Assert.Equal(File.ReadAllText(PathOf("plain.csv")), Kscc("predict", PathOf("m.zip"), path).Text);
        Assert.Equal(File.ReadAllText(PathOf("plain.csv")), Kscc("predict", PathOf("m.zip"), plain).Text);
    }

    [Fact]
    public void Codes_text_and_lists_are_understood_before_they_are_folded()
    {
        string path = Write("id,a,b,paid,tags", 400, i => [
                i % 40,
                i < 40 ? 99 : 1 + (i / 40 % 2 * 2),
                i % 7 == 0 ? 99 : 1 + (i % 3),
                i / 40 % 5 == 0 ? "ask" : i / 2.0,
                i % 40 == 3
                    ? "tea"
                    : ((string[])["ale;tea", "gin;ale", "tea;gin", "ale", "gin;tea;ale", "tea", "gin"])[i % 7],
            ]
        );
        using var file = TableFile.Open(path);
        using var folded = file.Fold(new() { By = "id", DetectMissingValues = true });
        Assert.Equal(
            ["id", "a (mean)", "b (mean)", "paid (mean)", "tags [ale]", "tags [gin]", "tags [tea]", "rows"],
            folded.Schema.Select(column => column.Name)
        );
        Assert.All(folded.GetColumn<string>("a (mean)"), mean => Assert.Equal("2.1111", mean));
        Assert.Equal("100", folded.GetColumn<string>("paid (mean)").First());
        Assert.Equal(
            Enumerable.Range(0, 40).Select(id => id == 3 ? "no" : "yes"),
            folded.GetColumn<string>("tags [gin]")
        );
        Assert.Contains("Read '99' as answers", Kscc("inspect", path, "--by", "id", "--multi", "tags").Error);
        Kscc("inspect", path, "--by", "id", "--order", "tags=ale,gin").AssertFails(2, "folded into yes/no columns");
    }

    [Fact]
    public void A_pivot_passes_over_missing_answers_and_averages_repeated_amounts()
    {
        string rows = string.Concat(
            Enumerable.Range(0, 20).Select(i => $"{i},level,{i}.5\n{i},ok,NA\n{i},ok,yes\n{i},x,1\n")
        );
        using var file = TableFile.Open(Write($"id,q,a\n{rows}0,level,0.5\n0,level,5\n"));
        var options = new ColumnOptions { By = "id", Pivot = "q=a", Where = ["q!=x"] };
        using var folded = file.Fold(options);
        Assert.Equal(["2", "1.5"], folded.GetColumn<string>("level").Take(2));
        Assert.All(folded.GetColumn<string>("ok"), answer => Assert.Equal("yes", answer));
        Assert.DoesNotContain(file.Prepare(options).GetNotices(), notice => notice.Kind == "absent-value");
    }

    [Fact]
    public void Several_answers_to_one_question_become_a_list()
    {
        using var file = TableFile.Open(
            Write("id,q,a\n1,pets,dog\n1,pets,cat\n,pets,eel\n2,pets,cat\n2,Pets ,cat\n2,car,no\n")
        );
        using var folded = file.Fold(new() { By = "id", Pivot = "q=a" });
        Assert.Equal(["cat;dog", "cat"], folded.GetColumn<string>("pets"));
        Assert.Equal(["", "no"], folded.GetColumn<string>("car"));
        Assert.EndsWith(
            "1 further answer(s) to a question were joined into lists, or averaged if they are amounts. Passed over 1 row(s) without an id.",
            folded.Notes[^1]
        );
    }

    [Theory]
    [InlineData("customer_id", "C{0}", 1, "ids", true)]
    [InlineData("会員番号", "{0}", 1, "ids", true)]
    [InlineData("x", "{0}", 5001, "ids", true)]
    [InlineData("x", "{0}", 1900, "numeric", false)]
    [InlineData("x", "{0}", 18, "numeric", false)]
    [InlineData("price", "{0}", 5001, "numeric", false)]
    [InlineData("town", "Town number {0}", 1, "categorical", false)]
    public void Several_rows_for_each_person_are_noticed(
        string name,
        string pattern,
        int first,
        string outcome,
        bool offers
    )
    {
        var random = new Random(1);
        string path = Write($"{name},item", 800, i =>
            [string.Format(null, pattern, first + (i * 37 % 100)), Items[random.Next(9)]]
        );
        Assert.Equal($"{name}: {outcome}", Roles(path)[0]);
        Assert.Equal(offers, Kscc("inspect", path).Error.Contains($"(--by {name})"));
    }

    [Fact]
    public void A_fold_that_cannot_be_made_is_named()
    {
        Kscc("fit", _path, "--by", "custmer_id").AssertFails(2, "The nearest name is 'customer_id'");
        Kscc("fit", _path, "--pivot", "item=paid").AssertFails(2, "needs the column that names the person (--by)");
        Kscc("fit", _path, "--by", "customer_id", "--pivot", "item").AssertFails(2, "QUESTION=ANSWER");
        Kscc("fit", _path, "--by", "customer_id", "--pivot", "item=item").AssertFails(2, "three different columns");
        Kscc("fit", _path, "--by", "customer_id", "--label", "day").AssertFails(2, "'day' is not in the folded table");
        Kscc("fit", _path, "--by", "customer_id", "--quick", "--model", PathOf("m.zip"));
        Kscc("predict", PathOf("m.zip"), Customers).AssertFails(1, "folds the rows by 'customer_id'");
    }

    /// <summary>150 people of three kinds, each of whom buys three of the items. The rows are in no order.</summary>
    private static Purchase[] Purchases(int seed)
    {
        var random = new Random(seed);
        Purchase[] all =
        [
            .. from person in Enumerable.Range(100, 150)
            from time in Enumerable.Range(0, 14 + random.Next(5))
            select new Purchase(
                person,
                Items[random.Next(40) == 0 ? random.Next(9) : (person % 3 * 3) + random.Next(3)],
                time == 3 ? null : random.Next(100, 900) / 100.0,
                random.Next(3) == 0 ? "town" : "web"
            ),
        ];
        random.Shuffle(all);
        return all;
    }

    private string Write(Purchase[] rows, string name) =>
        Write(Header, rows.Length, i => [
                $"C{rows[i].Person}",
                i + 1,
                $"2025-03-{10 + (i % 19)}",
                $"r{rows[i].Person % 4}",
                0.5 + (rows[i].Person % 5 / 4.0),
                rows[i].Item,
                rows[i].Paid,
                rows[i].Shop,
            ], name);

    private sealed record Purchase(int Person, string Item, double? Paid, string Shop);
}
