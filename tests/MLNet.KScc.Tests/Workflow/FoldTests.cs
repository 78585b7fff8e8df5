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
        string first = rows.Split('\n')[1].Split(',')[0];
        var alone = Array.FindAll(_purchases, row => $"C{row.Person}" == first);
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

    [Theory]
    [InlineData("--auto --ignore wt", "item!=ale")]
    [InlineData("--k 3 --weight wt --describe region --missing-values item=kale", "item=ale,tofu, firm,kale,milk,cola")]
    [InlineData("--k 3 --columns item,paid --sample 100 --where region!=r0", "shop=web", "item!=ale")]
    [InlineData("--k 2 --pivot item=paid --ignore wt", "item!=ale")]
    public void A_condition_on_single_rows_gives_the_result_of_a_file_without_the_others(
        string flags,
        params string[] conditions
    )
    {
        bool Holds(Purchase row) =>
            conditions.All(condition =>
                condition switch
                {
                    "item!=ale" => row.Item != "ale",
                    "shop=web" => row.Shop == "web",
                    _ => row.Item is "ale" or "tofu, firm" or "kale" or "milk" or "cola",
                }
            );

        // Person 99 has no row that meets the conditions.
        Purchase[] all = [new(99, conditions[^1] == "item!=ale" ? "ale" : "bibs", 1, "web"), .. _purchases];
        string whole = Write(all, "whole.csv"),
            wanted = Write(Array.FindAll(all, Holds), "wanted.csv");
        string[] fit = ["--by", "customer_id", .. flags.Split(' '), "--json", "--out"],
            where = [.. conditions.SelectMany(condition => (string[])["--where", condition])];
        var some = Kscc(["fit", whole, .. fit, PathOf("some.csv"), .. where, "--model", PathOf("m.zip")]).Json;
        var only = Kscc(["fit", wanted, .. fit, PathOf("only.csv")]).Json;
        foreach (string field in (string[])["rows", "columns", "verdict", "candidates", "clusters", "described"])
            Assert.Equal(only[field]?.ToJsonString(), some[field]?.ToJsonString());
        string rows = File.ReadAllText(PathOf("only.csv"));
        Assert.Equal(rows, File.ReadAllText(PathOf("some.csv")));
        var scored = Kscc("predict", PathOf("m.zip"), whole);
        Assert.Equal(rows, scored.Text);
        Assert.Contains($"Left out the {all.Count(row => !Holds(row)):N0} row(s) that fail", scored.Error);
    }

    [Fact]
    public void A_condition_on_whole_people_leaves_the_others_without_a_cluster()
    {
        using var file = TableFile.Open(_path);
        var table = file.Prepare(new() { By = "customer_id", Where = ["region=r1,r9", "rows!=14"] });
        Assert.Equal(
            _purchases.GroupBy(row => row.Person).Count(rows => rows.Key % 4 != 1 || rows.Count() == 14),
            table.ExcludedRowCount
        );
        Assert.Equal(2, table.GetFeaturizerOptions().Where.Count);
        Assert.Single(table.GetNotices(), notice => notice.Kind == "absent-value");
    }

    [Theory]
    [InlineData("Coast", 200, 1)]
    [InlineData("", 200, 60)]
    [InlineData("NA", 200, 60)]
    [InlineData("hills", 200, 2)]
    [InlineData("hills", 30_000, 250)]
    public void A_few_slips_do_not_make_a_condition_on_people_one_on_rows(string slip, int people, int slips)
    {
        // The slips come first, so that in the long file the first rows alone would suggest a column that varies.
        string Area(int person, int row) =>
            person % 2 == 1 ? "hills"
            : row == 1 && person < 2 * slips ? slip
            : "coast";
        using var file = TableFile.Open(Write("id,area,item", 2 * people, i => [i / 2, Area(i / 2, i % 2), i % 3]));
        var table = file.Prepare(new() { By = "id", Where = ["area=coast"] });
        Assert.Equal((people, people / 2), (table.RowCount, table.ExcludedRowCount));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Written_rows_are_scored_alike_with_the_decimal_mark_of_the_fit(bool savedWithCommas)
    {
        string path = Write("id,span,load", 120, i => [i % 40, $"1,{500 + (i % 40 * 7)}", $"{i % 7},{i % 9}"]);
        string[] outputs = ["--quick", "--model", PathOf("m.zip"), "--out", PathOf("rows.csv")];
        Assert.Equal(0, Kscc(["fit", path, "--by", "id", "--decimal", "comma", "--k", "2", .. outputs]).Code);
        using var written = TableFile.Open(PathOf("rows.csv"));
        string[] spans = [.. written.GetColumn<string>("span")],
            loads = [.. written.GetColumn<string>("load (mean)")];
        string again = Write(
            "span,load (mean),rows",
            40,
            i => [spans[i], savedWithCommas ? loads[i].Replace('.', ',') : loads[i], 3],
            "again.csv"
        );
        Assert.Equal(
            File.ReadAllLines(PathOf("rows.csv")).Select(line => line.Split(',')[^2..]),
            Kscc("predict", PathOf("m.zip"), again, "--decimal", "comma").Lines.Select(line => line.Split(',')[^2..])
        );
    }

    [Theory]
    [InlineData("pet", "7")]
    [InlineData("a", "")]
    public void A_missing_code_of_a_pivot_is_no_option_and_hides_no_person(string column, string onlyCode)
    {
        using var file = TableFile.Open(
            Write("id,q,a\n1,pet,2\n1,pet,7\n1,pet,3\n2,pet,7\n2,pet,4\n3,pet,7\n3,pet,7\n7,pet,1\n")
        );
        using var folded = file.Fold(
            new()
            {
                By = "id",
                Pivot = "q=a",
                ColumnMissingValues = { [column] = ["7"] },
            }
        );
        Assert.Equal(["1", "2", "3", "7"], folded.GetColumn<string>("id"));
        Assert.Equal(["2;3", "4", onlyCode, "1"], folded.GetColumn<string>("pet"));
    }

    [Fact]
    public void A_pivot_keeps_an_answer_that_is_repeated_as_it_was_typed_and_averages_no_codes()
    {
        string Rows(int i) =>
            $"{i},area,0{310 + i}\n{i},area,0{(i == 1 ? 400 : 310 + i)}\n{i},fee,{i}.50\n{i},fee,{i}.50\n";
        using var file = TableFile.Open(Write("id,q,a\n" + string.Concat(Enumerable.Range(0, 20).Select(Rows))));
        using var folded = file.Fold(new() { By = "id", Pivot = "q=a" });
        Assert.Equal(["0310", "0311;0400"], folded.GetColumn<string>("area").Take(2));
        Assert.Equal(["0.50", "1.50"], folded.GetColumn<string>("fee").Take(2));
    }

    [Fact]
    public void Shortening_knows_the_missing_codes_in_columns_that_the_model_lacks()
    {
        // In "tier", one group has the missing code and the other a blank. In "score", one has a real mean of 77.
        string path = Write("id,item,tier,score", 240, i =>
            [
                $"p{i % 80}",
                $"kind {i % 2}",
                i % 80 < 8 ? $"t{i % 80 / 4}" : ((string[])["77", ""])[i % 2],
                i % 2 == 0 ? ((int[])[75, 76, 80])[i / 80] + (i % 80 == 0 ? 5 : 0) : 77,
            ]
        );
        string[] flags = ["--by", "id", "--columns", "item", "--missing-values", "77", "--k", "2", "--quick"];
        Assert.Equal(0, Kscc(["fit", path, .. flags, "--model", PathOf("m.zip")]).Code);
        using var file = TableFile.Open(path);
        var pipeline = KSccPipeline.Load(new MLContext(), PathOf("m.zip"));
        double Agreement(string column) =>
            file.Shorten(pipeline, new() { Columns = [column], Questions = 1 }).Steps[0].Agreement;
        Assert.InRange(Agreement("tier"), 0, 0.7);
        Assert.InRange(Agreement("score"), 0.95, 1);
    }

    [Theory]
    [InlineData(';', "", "", null)]
    [InlineData(';', " m", " €", null)]
    [InlineData('\t', " m", "", null)]
    [InlineData(',', "", " €", null)]
    [InlineData(',', "", "", true)]
    public void Decimal_commas_and_units_give_the_same_model_as_plain_numbers(
        char separator,
        string length,
        string currency,
        bool? decimalComma
    )
    {
        // Three decimals can be read as thousands, so only the fee shows the mark, unless the user names it.
        static string Comma(double number, string format) =>
            number.ToString(format, CultureInfo.InvariantCulture).Replace('.', ',');
        double Span(int person) => 1 + (person * 37 % 90 / 100.0) + 0.001;
        double Fee(int i) => 10 + (i % 90 % 2 * 40) + (i * 7 % 23 / 4.0);
        string Both(string name, char between, Func<int, string[]> row) =>
            Write(
                string.Concat(
                    from cells in Enumerable.Range(0, 270).Select(row).Prepend(["who", "kind", "span", "fee"])
                    select string.Join(between, cells.Select(cell => $"\"{cell}\"")) + "\n"
                ),
                name
            );
        string plain = Both("plain.csv", ',', i =>
                [$"p{i % 90}", $"k{i % 2}", Comma(Span(i % 90), "F3").Replace(',', '.'), CellText.Of(Fee(i))]
            ),
            local = Both("local.csv", separator, i =>
                [
                    $"p{i % 90}",
                    $"k{i % 2}",
                    Comma(Span(i % 90), "F3") + length,
                    Comma(Fee(i), decimalComma is null ? "F2" : "F3") + currency,
                ]
            );
        using TableFile expected = TableFile.Open(plain),
            actual = TableFile.Open(local, new() { DecimalComma = decimalComma });
        Segmentation Fit(TableFile file, params string[] described) =>
            Segmentation.Fit(
                file,
                new(auto: false)
                {
                    Columns = { By = "who", Describe = described },
                    Search = { MinClusters = 2, MaxClusters = 2 },
                    RunChecks = false,
                }
            );
        Segmentation want = Fit(expected),
            got = Fit(actual);
        Assert.Equal(
            want.Pipeline.Featurizer.Columns.SelectMany(column => column.Cuts),
            got.Pipeline.Featurizer.Columns.SelectMany(column => column.Cuts)
        );
        Assert.InRange(got.Pipeline.Featurizer.Columns.Single(column => column.Name == "span").Cuts[0], 1, 2);
        Assert.DoesNotContain(got.Table.GetNotices(), notice => notice.Kind == NoticeKind.DecimalMark);
        Assert.Equal(
            Fit(expected, "span", "fee").Descriptions.SelectMany(column => column.Means),
            Fit(actual, "span", "fee").Descriptions.SelectMany(column => column.Means)
        );

        // The reloaded model reads the file, and also the folded rows that were written, which mix both marks.
        got.Save(PathOf("m.zip"));
        got.WriteRows(PathOf("rows.csv"));
        var loaded = KSccPipeline.Load(new MLContext(), PathOf("m.zip"));
        float[] silhouettes = [.. expected.Score(want.Pipeline).Rows.GetColumn<float>("Silhouette")];
        foreach (string path in (string[])[local, PathOf("rows.csv")])
        {
            using var again = TableFile.Open(path);
            Assert.Equal(silhouettes, again.Score(loaded).Rows.GetColumn<float>("Silhouette"));
        }
    }

    [Fact]
    public void A_guess_at_the_decimal_mark_is_told_and_can_be_overruled()
    {
        string path = Write("id,paid", 60, i => [i % 20, $"{1 + (i % 7)},{100 + i}"]);
        Assert.Contains("Read the numbers of 'paid' with a decimal point", Kscc("inspect", path, "--by", "id").Error);
        using var file = TableFile.Open(path, new() { DecimalComma = true });
        using var folded = file.Fold(new() { By = "id" });
        Assert.Equal("4.7867", folded.GetColumn<string>("paid (mean)").First());
    }

    [Fact]
    public void A_pivot_reads_each_question_by_its_own_mark_unit_and_missing_codes()
    {
        string Rows(int i) => $"{i};span;1,{500 + i}\n{i};load;{i},5 kg\n{i};load;{i + 1},25 kg\n{i};load;999 kg\n";
        string path = Write("id;q;a\n" + string.Concat(Enumerable.Range(0, 30).Select(Rows)));
        string[] flags = ["--by", "id", "--pivot", "q=a", "--missing-values", "load=999 kg", "--k", "2", "--quick"];
        Assert.Equal(0, Kscc(["fit", path, .. flags, "--model", PathOf("m.zip")]).Code);
        var columns = KSccPipeline.Load(new MLContext(), PathOf("m.zip")).Featurizer.Columns;
        Assert.All(columns[0].Cuts, cut => Assert.InRange(cut, 1.5, 1.53));
        Assert.All(columns[1].Cuts, cut => Assert.InRange(cut, 0.875, 29.875));

        // In this file a question that nobody repeated is repeated too, so its mean stands among typed numbers.
        var scored = Kscc("predict", PathOf("m.zip"), Write($"id;q;a\n{Rows(0)}0;span;1,503\n{Rows(7)}", "new.csv"));
        Assert.StartsWith("0,\"1,5015\",0.875,", scored.Lines[1]);
        Assert.StartsWith("7,\"1,507\",7.875,", scored.Lines[2]);
        Assert.DoesNotContain("outside the training range", scored.Error);
    }

    [Theory]
    [InlineData("3")]
    [InlineData("score=3")]
    [InlineData("no,3")]
    public void A_missing_code_does_not_blank_a_mean_a_count_or_a_no(string missing)
    {
        // Everybody has three rows, and the even ids have the scores 2, 4 and the code 3.
        string path = Write("id,score,shop", 120, i =>
            [$"p{i % 40}", i < 40 ? 3 : (2 * (i / 40)) + (i % 2), i < 40 ? "web" : $"shop{i % 2}"]
        );
        string[] flags = ["--by", "id", "--missing-values", missing, "--k", "2", "--quick", "--model", PathOf("m.zip")];
        Assert.Equal(0, Kscc(["fit", path, .. flags]).Code);
        var columns = KSccPipeline.Load(new MLContext(), PathOf("m.zip")).Featurizer.Columns;
        Assert.Equal((3, 5), columns.Single(column => column.Name == "score (mean)").Range);
        Assert.All(columns, column => Assert.Equal(0, column.MissingCount));
    }

    [Fact]
    public void What_a_column_becomes_does_not_depend_on_the_order_of_the_rows()
    {
        // In the order of i, the first rows have no tip, no list, no code, no decimals and only rare products.
        // Cards vary only among the people of the first rows, and there are more cards than a column learns at first.
        const int People = 22_000;
        object[] Row(int i) =>
            [
                $"p{i % People}",
                i + 1,
                i < 24_000 ? $"a{i}" : (i % 50 == 0 ? "COMMON " : "common ") + (i % 3),
                i < 21_000 ? "" : i % 97 / 4.0,
                i < 24_000 ? "tea" : ((string[])["ale;tea", "gin;ale", "tea;gin", "ale", "gin;tea;ale", "gin"])[i % 6],
                i >= 24_000 && i % 11 == 0 ? 99 : 1 + (i % 3),
                i >= 24_000 && i % 13 == 0 ? 99 : 1 + (i % 7),
                i < 24_000 ? $"{i % 9}" : $"{i % 9},5",
                $"card{i % People}{(i < 300 ? "old" : "")}",
            ];
        int[] rows = [.. Enumerable.Range(0, 2 * People)];
        (string[] Names, string[] Rows) Folded(int[] some)
        {
            string path = Write("id,line,product,tip,tags,a,b,fee,card", some.Length, i => Row(some[i]), "in.csv");
            using var file = TableFile.Open(path);
            using var folded = file.Fold(new() { By = "id", DetectMissingValues = true });
            string[] names = [.. folded.Schema.Select(column => column.Name)];
            string[][] cells = [.. names.Except(["card"]).Select(name => folded.GetColumn<string>(name).ToArray())];
            Assert.All(folded.GetColumn<string>("card"), card => Assert.StartsWith("card", card));
            return (names, [.. cells[0].Select((_, i) => string.Join(',', cells.Select(one => one[i]))).Order()]);
        }

        var expected = Folded(rows);
        Assert.Equal(
            "id, product [common 0], product [common 1], product [common 2], tip (mean), tags [ale], tags [gin], "
                + "tags [tea], a (mean), b (mean), fee (mean), card, rows",
            string.Join(", ", expected.Names)
        );
        Assert.Contains("p2002,no,no,yes,10.75,no,yes,yes,2,4,6.25,2", expected.Rows);

        new Random(1).Shuffle(rows);
        int[] byProduct = [.. rows.OrderByDescending(i => (string)Row(i)[2], StringComparer.Ordinal)];
        foreach (int[] order in (int[][])[rows, byProduct])
        {
            var actual = Folded(order);
            Assert.Equal(expected.Names, actual.Names);
            Assert.Equal(expected.Rows, actual.Rows);
        }
    }

    [Fact]
    public void A_recipe_of_format_3_folds_as_it_did()
    {
        const string Recipe = """
            {"By":"id","Question":"q","Answer":"a","Folding":"All","MissingValues":["NA"],
            "Where":[{"Column":"wave","Values":["0"],"IsNegated":true}],
            "Sources":{"sex":{"MissingValues":["NA"],"Style":null,"IsList":false,"Codes":null}},
            "Steps":[{"Name":"wave","Column":"wave","Rule":"Tested","Value":""},
            {"Name":"sex","Column":"sex","Rule":"First","Value":""},
            {"Name":"paid","Column":"a","Rule":"MeanAnswer","Value":"paid"}]}
            """;
        string path = Write(
            "id,wave,sex,q,a\n1,0,f,paid,9\n1,1,f,paid,$1.50\n1,2,f,paid,2\n2,0,m,paid,4\n3,1,m,paid,ask\n3,1,m,paid,7\n"
                + "4,1,f,paid,05\n4,1,f,paid,05\n"
        );
        using var file = TableFile.Open(path);
        var featurizer = new MLContext()
            .Transforms.Categorical.CategoricalToKey(
                new CategoricalToKeyEstimator.Options { InputColumnNames = ["wave", "sex"], Fold = new("id", Recipe) }
            )
            .Fit(file);
        using var rows = Tables.Grouping.FoldedTable.For(new(path, null), featurizer).ReadRows();
        List<string> lines = [];
        while (rows.Read())
            lines.Add($"{rows[0]},{rows[1]},{rows[2]},{rows[3]}");
        Assert.Equal(["1,1,f,1.75", "2,0,,", "3,1,m,7;ask", "4,1,f,5"], lines);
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
        string path = Write("person,product,receipt,paid", 60_000, i =>
            [i % 1000, i < 3000 ? $"rare {i / 2}" : $"common {i % 7}", $"x{i}", i + 0.5]
        );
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
        string path = Write("who,sex,asked,said,secs", cells.Length, i =>
            [
                7000 + cells[i].Person,
                cells[i].Person % 2,
                $"Q{cells[i].Question}",
                cells[i].Cell,
                i * 7919 % 1000 / 7.0 + i,
            ]
        );
        string plain = Write(
            "who,sex,Q0,Q1,Q2,Q3,Q4,Q5",
            120,
            i => [7000 + i, i % 2, .. wide[i].Select((cell, j) => (i + j) % 17 > 0 || i == 0 ? cell : "")],
            "wide.csv"
        );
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
        string path = Write("id,a,b,paid,tags", 400, i =>
            [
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
        var options = new ColumnOptions
        {
            By = "id",
            Pivot = "q=a",
            Where = ["q!=x"],
        };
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
            "1 further answer(s) to a question were joined into lists, or averaged if they are amounts. Skipped 1 row(s) without an id.",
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

    [Theory]
    [InlineData("item {0}")]
    [InlineData("{0}")]
    public void Questions_that_are_asked_repeatedly_are_offered_as_a_pivot_and_averaged(string item)
    {
        string path = BestAndWorst(item, hasTastes: true);
        Assert.Contains("(--by id --pivot shown=pick)", Kscc("inspect", path).Error);
        string[] fold = ["--by", "id", "--pivot", "shown=pick"];
        Assert.Equal(6, Roles(path, fold).Count(role => role.EndsWith(": numeric", StringComparison.Ordinal)));
        Assert.Equal(0, Kscc(["fit", path, "--quick", "--ignore", "place", .. fold]).Code);
    }

    [Fact]
    public void Options_that_many_people_tick_are_not_averaged()
    {
        using var file = TableFile.Open(Write("id,q,a", 100, i => [i / 2, "pets", 1 + (i % 3)]));
        using var folded = file.Fold(new() { By = "id", Pivot = "q=a" });
        Assert.Equal(["1;2", "1;3"], folded.GetColumn<string>("pets").Take(2));
    }

    [Fact]
    public void A_fold_that_would_fail_is_not_offered()
    {
        Assert.Matches("single rows that are grouped", Kscc("inspect", BestAndWorst("item {0}", false)).Error);
        Assert.DoesNotContain("--by", Kscc("fit", _path, "--quick", "--label", "shop").Error);
        Assert.Contains("(--by customer_id)", Kscc("fit", _path, "--quick", "--label", "region").Error);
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

    /// <summary>100 people see each of six items four times, three at a time, and pick the best and worst.</summary>
    private string BestAndWorst(string item, bool hasTastes)
    {
        var random = new Random(1);
        int[] order = [1, 2, 3, 4, 5, 6];
        List<object[]> rows = [];
        for (int id = 1; id <= 100; id++)
        {
            for (int task = 0; task < 8; task++)
            {
                if (task % 2 == 0)
                    random.Shuffle(order);
                int[] shown = [.. order.Skip(task % 2 * 3).Take(3)];
                int[] ranked = [.. shown.OrderBy(one => hasTastes ? (one + id) % 6 : random.Next())];
                foreach (var (place, one) in shown.Index())
                    rows.Add([id, task + 1, place + 1, string.Format(null, item, one), ranked.IndexOf(one) - 1]);
            }
        }

        return Write("id,task,place,shown,pick", rows.Count, i => rows[i]);
    }

    private string Write(Purchase[] rows, string name) =>
        Write(
            Header,
            rows.Length,
            i =>
                [
                    $"C{rows[i].Person}",
                    i + 1,
                    $"2025-03-{10 + (i % 19)}",
                    $"r{rows[i].Person % 4}",
                    0.5 + (rows[i].Person % 5 / 4.0),
                    rows[i].Item,
                    rows[i].Paid,
                    rows[i].Shop,
                ],
            name
        );

    private sealed record Purchase(int Person, string Item, double? Paid, string Shop);
}
