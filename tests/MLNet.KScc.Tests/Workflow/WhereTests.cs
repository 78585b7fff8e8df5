using MLNet.KScc.Tables;
using MLNet.KScc.Workflow;

namespace MLNet.KScc.Tests;

/// <summary>A fit on the rows that meet some conditions must be the fit on a file that has only those.</summary>
public class WhereTests : Scratch
{
    private const string Header = "uses,region,fee,wt,gear,a,b,c,d,e";

    private readonly string[][] _rows;
    private readonly string _path;

    public WhereTests()
    {
        var random = new Random(1);
        string[] Row(int i)
        {
            bool uses = i % 10 < 7;
            string Asked(string answer) => uses && random.Next(30) > 0 ? answer : "";
            return
            [
                uses ? (i % 20 == 0 ? " Yes" : "yes") : "no",
                new[] { "north", "south", "east, far", "" }[random.Next(4)],
                i % 9 == 0 ? "$0" : $"${10 + (i % 2 * 40) + random.Next(50)}",
                uses ? $"{1 + random.Next(3)}.5" : "",
                Asked(
                    string.Join(
                        ';',
                        ((string[])["map", "rope", "tent"]).Where((_, o) => o == i % 2 || random.Next(3) == 0)
                    )
                ),
                .. Enumerable
                    .Range(0, 5)
                    .Select(_ =>
                        Asked(
                            random.Next(10) == 0 ? "z"
                            : i % 2 == 0 ? "x"
                            : "y"
                        )
                    ),
            ];
        }

        _rows = [.. Enumerable.Range(0, 400).Select(Row)];
        _path = Write(Header, _rows.Length, i => _rows[i]);
    }

    [Theory]
    [InlineData("--auto --weight wt --ignore uses", "uses=yes")]
    [InlineData("--ignore wt,uses --describe region --names A,B --k 2", "uses!=no")]
    [InlineData("--criterion bic --k 2..3 --missing ignore --ignore wt,uses", "uses=YES", "region=north,east, far")]
    [InlineData("--auto --ignore wt --label uses", "fee!=$0", "region!=")]
    public void It_fits_scores_and_exports_only_those_rows(string flags, params string[] conditions)
    {
        bool Holds(string[] row) =>
            conditions.All(condition =>
                condition switch
                {
                    "region=north,east, far" => row[1] is "north" or "east, far",
                    "fee!=$0" => row[2] != "$0",
                    "region!=" => row[1] != "",
                    _ => row[0] != "no",
                }
            );
        string[][] wanted = Array.FindAll(_rows, Holds);
        string[] Outputs(string name) =>
            [
                "--json",
                "--details",
                "--out",
                PathOf($"{name}.csv"),
                "--model",
                PathOf($"{name}.zip"),
                "--report",
                PathOf($"{name}.html"),
            ];
        string[] where = [.. conditions.SelectMany(condition => (string[])["--where", condition])];
        var some = Kscc(["fit", _path, .. flags.Split(' '), .. where, .. Outputs("some")]).Json;
        var only = Kscc([
            "fit",
            Write(Header, wanted.Length, i => wanted[i], "wanted.csv"),
            .. flags.Split(' '),
            .. Outputs("only"),
        ]).Json;
        foreach (
            string field in (string[])["rows", "verdict", "candidates", "clusters", "described", "label", "stability"]
        )
            Assert.Equal(only[field]?.ToJsonString(), some[field]?.ToJsonString());
        Assert.Equal(_rows.Length - wanted.Length, (int)some["excludedRows"]);
        Assert.Contains("--where", File.ReadAllText(PathOf("some.html")));

        string[] lines = File.ReadAllLines(PathOf("some.csv"))[1..];
        Assert.Equal(File.ReadAllLines(PathOf("only.csv"))[1..], lines.Where((_, i) => Holds(_rows[i])));
        var scored = Kscc("predict", PathOf("some.zip"), _path, "--details");
        Assert.Equal(WithoutCounted(File.ReadAllText(PathOf("some.csv"))), scored.Text);
        Assert.Equal(
            $"warning: {some["excludedRows"]} of 400 rows do not meet the model's conditions, and get no cluster.",
            scored.Warnings.Trim().Split('\n')[^1]
        );
        Assert.StartsWith(
            $"{400 - (int)some["excludedRows"]} of 400 rows got a segment.",
            Kscc("predict", PathOf("some.zip"), _path, "--details", "--out", PathOf("some.xlsx")).Text
        );
        Workbooks.Validate(PathOf("some.xlsx"));

        using TableFile file = TableFile.Open(_path),
            written = TableFile.Open(PathOf("some.csv")),
            workbook = TableFile.Open(PathOf("some.xlsx"), new() { Sheet = "Rows" });
        string[] clusters = [.. written.GetColumn<string>("cluster")];
        Assert.Equal(_rows.Select(Holds), clusters.Select(cluster => cluster != ""));
        Assert.Equal(clusters, workbook.GetColumn<string>("cluster"));
        var loaded = KSccPipeline.Load(new MLContext(), PathOf("some.zip"));
        Assert.Equal(
            clusters,
            loaded.Transformer.Transform(file).GetColumn<uint>("PredictedLabel").Select(key => key == 0 ? "" : $"{key}")
        );
        var inSql = DuckDb.Run(
            $"""
            CREATE TABLE t AS SELECT * REPLACE (if(fee = '$0' AND {conditions[0] == "fee!=$0"}, fee, fee[2:]) AS fee),
            row_number() OVER () AS line FROM read_csv('{_path}', all_varchar = true);
            SELECT cluster FROM ({loaded.ToSql(SqlDialect.DuckDb, "t")}) ORDER BY line
            """
        );
        Assert.Equal(clusters, inSql.Select(row => $"{row[0]}"));
    }

    [Fact]
    public void The_warning_on_people_who_were_screened_out_offers_the_flag()
    {
        var notices = Kscc("fit", _path, "--auto", "--ignore", "wt,fee", "--json", "--model", PathOf("m.zip"))
            .Json["notices"]
            .AsArray();
        Assert.Equal(
            "--where uses=yes",
            (string)notices.Single(notice => (string)notice["kind"] == "sparse-rows")["remedy"]
        );
        Assert.Contains(KSccPipeline.Load(new MLContext(), PathOf("m.zip")).Model.GetNotices(), notice =>
            notice.Remedy == "--where uses=yes"
        );

        // Without the question that screened them, there is nothing to offer.
        Assert.DoesNotContain("--where", Kscc("fit", _path, "--auto", "--ignore", "wt,uses,fee", "--json").Text);
    }

    [Fact]
    public void A_retrain_and_a_sample_keep_the_conditions()
    {
        using var file = TableFile.Open(_path);
        var first = Segmentation.Fit(
            file,
            new(auto: true) { Columns = { Where = ["uses=yes"], Weight = "wt" }, SampleRows = 300 }
        );
        var second = first.Retrain(file);
        second.WriteRows(PathOf("rows.csv"));
        using var written = TableFile.Open(PathOf("rows.csv"));
        Assert.Equal(120, written.GetColumn<string>("cluster").Count(cluster => cluster == ""));
        Assert.Equal("uses=yes", Assert.Single(second.Pipeline.Featurizer.GetOptions().Where).ToString());
        Assert.Equal([1, 2], second.Model.Clusters.Select(cluster => cluster.PreviousId));
    }

    [Fact]
    public void The_plain_pipeline_takes_conditions_on_a_column_of_any_type()
    {
        var (ml, frame) = (new MLContext(seed: 0), Table.Frame(Table.Planted(200, [3, 3, 3, 3], 2, 0.9, 1).Rows));
        string[] names = [.. frame.Columns.Select(column => column.Name)];
        frame.Columns.Add(
            new Int32DataFrameColumn("wave", Enumerable.Range(0, 200).Select(i => i % 4 == 0 ? null : (int?)(i % 4)))
        );
        IEstimator<ITransformer> Pipeline(RowCondition condition) =>
            ml
                .Transforms.Categorical.CategoricalToKey(
                    new CategoricalToKeyEstimator.Options { InputColumnNames = names, Where = [condition] }
                )
                .Append(ml.Clustering.Trainers.KScc(minClusters: 2, maxClusters: 2));
        var model = Pipeline(new("wave", ["1", "3"])).Fit(frame);
        var result = ml.Clustering.Cluster(frame, model);
        Assert.Equal(
            Enumerable.Range(0, 200).Select(i => i % 2 == 0),
            result["cluster"].Cast<int?>().Select(id => id is null)
        );
        Assert.Equal(
            KSccPipeline.From(model).Model.Silhouette,
            ml.Clustering.Silhouette(model.Transform(frame)).Silhouette,
            1e-9
        );
        Assert.Equal(
            150,
            KSccPipeline.From(Pipeline(new("wave", [""], isNegated: true)).Fit(frame)).Model.Clusters.Sum(c => c.Size)
        );
        Assert.Contains(
            "No row has wave=7",
            Assert.Throws<ArgumentException>(() => Pipeline(new("wave", ["7"])).Fit(frame)).Message
        );
    }

    [Fact]
    public void A_condition_that_cannot_be_meant_is_named()
    {
        Kscc("fit", _path, "--where", "uses=yse")
            .AssertFails(2, "No row has 'yse' in column 'uses'. Its values are 'yes', 'no'");
        Kscc("fit", _path, "--where", "usse=yes").AssertFails(2, "The nearest name is 'uses'");
        Kscc("fit", _path, "--where", "fee>=20").AssertFails(2, "must be COLUMN=A,B or COLUMN!=A,B");
        Kscc("fit", _path, "--where", "uses").AssertFails(2, "must be COLUMN=A,B or COLUMN!=A,B");
        Kscc("fit", _path, "--where", "uses=no", "--where", "a=x").AssertFails(2, "No row has uses=no and a=x");
        Assert.Contains("No row has 'suoth'", Kscc("inspect", _path, "--where", "region=north,suoth").Error);
        Kscc("fit", _path, "--where", "uses=yes", "--ignore", "wt", "--quick", "--model", PathOf("m.zip"));
        string lacking = Write(Header.Replace("uses", "other"), 5, i => _rows[i], "lacking.csv");
        Kscc("predict", PathOf("m.zip"), lacking).AssertFails(1, "has no column 'uses'");
    }
}
