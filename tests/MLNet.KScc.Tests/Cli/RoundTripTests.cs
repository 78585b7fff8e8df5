using MLNet.KScc.Tables;

namespace MLNet.KScc.Tests;

/// <summary>What we write, we can read.</summary>
public class RoundTripTests : Scratch
{
    private const string Header = "=mood,'@place,gain,kit,w";

    private static readonly string[] Moods = ["- bad", "'- bad", "'tis", "''=x", "'", "+ good"];

    [Theory]
    [InlineData("--k 3", "o.csv")]
    [InlineData("--k 3 --weight w --names =a,b,c --details", "o.tsv")]
    [InlineData("--auto --k 3", "o.csv")]
    [InlineData("--k 3 --where gain!=+7", "o.xlsx")]
    public void Our_rows_give_the_same_results_as_the_file_they_came_from(string flags, string name)
    {
        string path = Write(Header, 300, Person),
            ours = PathOf(name),
            model = PathOf("m.zip");
        string[] columns = ["--columns", "=mood,'@place,gain,kit", "--multi", "kit"],
            fit = [.. columns, "--quick", .. flags.Split(' '), "--model", model, "--out"];
        var first = Kscc(["fit", path, .. fit, ours, "--json"]).Json;
        Assert.Equal(Cells(path, 5), Cells(ours, 5));

        var (before, after) = (Kscc("predict", model, path), Kscc("predict", model, ours));
        Assert.DoesNotContain("unseen", after.Error);
        Assert.Equal(Clusters(before), Clusters(after));
        string Field(string field, params string[] args) => Kscc([.. args, "--json"]).Json[field].ToJsonString();
        Assert.Equal(Field("steps", "shorten", model, path), Field("steps", "shorten", model, ours));
        Assert.Equal(
            Field("clusters", ["evaluate", path, "--clusters", "w", .. columns]),
            Field("clusters", ["evaluate", ours, "--clusters", "w", .. columns])
        );
        Assert.Equal(first["clusters"].ToJsonString(), Field("clusters", ["fit", ours, .. fit, PathOf("again.csv")]));
    }

    [Fact]
    public void A_large_file_of_ours_is_read_alike_in_all_its_parts()
    {
        string path = Write("a,cluster,silhouette\n" + string.Concat(Enumerable.Repeat("'-x,1,0.5\n", 400_000)));
        string columns = Kscc("inspect", path, "--json").Json["columns"][0].ToJsonString();
        Assert.Contains("\"-x\"", columns);
        Assert.DoesNotMatch("'|u0027", columns);
    }

    /// <summary>
    /// A file whose added columns were cut off keeps its apostrophes. So did any file of ours for an earlier version,
    /// whose models therefore know the guarded names and values.
    /// </summary>
    [Theory]
    [InlineData("'", "")]
    [InlineData("", "'")]
    public void A_model_knows_a_value_with_or_without_its_guard(string fitted, string scored)
    {
        string File(string guard, string name) =>
            Write($"{guard}=a,b", 90, i => [$"{guard}-{i % 3} x", $"{guard}@{i % 3};z{i % 2}"], name);
        string path = File(fitted, "fitted.csv");
        _ = Kscc("fit", path, "--k", "3", "--multi", "b", "--quick", "--model", PathOf("m.zip")).Text;
        var other = Kscc("predict", PathOf("m.zip"), File(scored, "scored.csv"));
        Assert.Equal("", other.Warnings);
        Assert.Equal(Clusters(Kscc("predict", PathOf("m.zip"), path)), Clusters(other));
    }

    [Fact]
    public void A_workbook_holds_any_text()
    {
        string[] texts =
        [
            "a_x0020_b",
            "_x005F_",
            "_x0041_x0042_",
            "_x00e9_",
            "_x0041\u0001",
            "a\0\u0008\u001f\u007f\u0085b",
            "a\rb\r\nc\td",
            "\ufffe\uffff",
            "half\ud83d",
            "\ude00half\ud83d\ude00",
        ];
        var rows = Enumerable
            .Range(0, 100)
            .Select(i => texts.Index().ToDictionary(one => one.Item, one => texts[(i + one.Index) % texts.Length]));
        using var file = TableFile.FromObjects(rows);
        var ml = new MLContext();
        var table = file.Prepare(new() { Include = [.. file.Schema.Select(column => column.Name)] });
        var keys = ml.Transforms.Categorical.CategoricalToKey(table.GetFeaturizerOptions());
        var pipeline = KSccPipeline.From(keys.Append(ml.Clustering.Trainers.KScc(numberOfClusters: 2)).Fit(table));
        using (var stream = File.Create(PathOf("rows.xlsx")))
            file.WriteWorkbook(stream, file.Score(pipeline, details: true).Rows, pipeline.Model);
        using (var stream = File.Create(PathOf("typing.xlsx")))
            TypingWorkbook.Write(stream, pipeline);

        Workbooks.Validate(PathOf("rows.xlsx"));
        Workbooks.Validate(PathOf("typing.xlsx"));
        Assert.Equal(
            [.. texts.Select((text, j) => string.Join('|', rows.Select(row => row[text]).Prepend(text)))],
            Cells(PathOf("rows.xlsx"), texts.Length)
        );
    }

    [Theory]
    [InlineData(20, "20 of 200 rows have an unseen value, and were left out")]
    [InlineData(150, "150 of 200 rows have an unseen value, so")]
    public void Shortening_gives_no_figure_that_rests_on_unseen_values(int reworded, string message)
    {
        static object[] Row(int i) => [i % 2, i % 2, i % 7 == 0 ? 2 : i % 2];
        string model = PathOf("m.zip");
        _ = Kscc("fit", Write("a,b,c", 200, Row), "--k", "2", "--quick", "--model", model).Text;
        string mixed = Write("a,b,c", 200, i => i < reworded ? ["yes!", "no!", Row(i)[2]] : Row(i), "mixed.csv");
        var outcome = Kscc("shorten", model, mixed, "--json");
        Assert.Contains(message, outcome.Error);
        Assert.Contains($"'a' has {reworded} unseen values", outcome.Error);
        if (reworded > 100)
            outcome.AssertFails(2, "fit again");
        else
            Assert.Equal((180, 1), ((int)outcome.Json["rows"], (double)outcome.Json["agreement"]));
    }

    private static object[] Person(int i) =>
        [
            i % 17 == 0 ? "" : Moods[i % 6],
            i % 3 == 0 ? "@home" : "'out'",
            $"+{(i % 3 * 20) + (i % 19)}",
            i % 3 == 1 ? "-a;-b"
            : i % 5 == 0 ? "-b;c"
            : "c;-a",
            1 + (i % 4),
        ];

    /// <summary>Each row's cluster and silhouette, as predict printed them.</summary>
    private string[] Clusters(Outcome scored)
    {
        using var file = TableFile.Open(Write(scored.Text, "printed.csv"));
        IEnumerable<string> Last(string name) =>
            file.GetColumn<string>(file.Schema.Last(column => column.Name.StartsWith(name, StringComparison.Ordinal)));
        return [.. Last("cluster"), .. Last("silhouette")];
    }

    private static string[] Cells(string path, int columns)
    {
        using var file = TableFile.Open(path, new() { HeaderRows = 1 });
        return
        [
            .. file.Schema.Take(columns).Select(one => string.Join('|', file.GetColumn<string>(one).Prepend(one.Name))),
        ];
    }
}
