namespace MLNet.KScc.Tests;

public class SqlExportTests : Scratch
{
    public SqlExportTests() =>
        _ = Kscc("fit", Customers, "--quick", "--model", Model, "--out", PathOf("rows.csv")).Text;

    private string Model => PathOf("m.zip");

    [Fact]
    public void The_printed_query_is_the_librarys_and_repeats_the_fit()
    {
        var printed = Kscc("export", Model, "--sql", "duckdb", "--table", "customers");
        Assert.Equal(
            KSccPipeline.Load(new MLContext(), Model).ToSql(SqlDialect.DuckDb, "customers").Text + "\n",
            printed.Text
        );
        Assert.Contains("DuckDB folds", printed.Error);
        var differing = DuckDb.Run(
            $"""
            CREATE TABLE customers AS FROM '{Customers}';
            SELECT count(*), count(*) FILTER (a.cluster <> b.cluster OR abs(a.silhouette - b.silhouette) > 1e-5)
            FROM ({printed.Text}) AS a POSITIONAL JOIN '{PathOf("rows.csv")}' AS b
            """
        );
        Assert.Equal([600L, 0L], differing[0]);
    }

    [Theory]
    [InlineData("")]
    [InlineData("--sql sqlite")]
    [InlineData("--table t --onnx m.onnx")]
    [InlineData("--sql sqlite --table t --onnx m.onnx")]
    public void One_kind_of_export_is_needed(string flags) =>
        Kscc(["export", Model, .. flags.Split(' ', StringSplitOptions.RemoveEmptyEntries)])
            .AssertFails(2, "either --onnx FILE, or --sql DIALECT with --table NAME");

    [Fact]
    public void The_export_points_to_its_check_and_takes_other_names()
    {
        string[] export = ["export", Model, "--sql", "duckdb", "--table", "customers"];
        var renamed = Kscc([.. export, "--details", "--rename", "cluster=segment,known=share"]);
        Assert.Contains("(--check)", renamed.Error);
        string load = $"CREATE TABLE customers AS FROM '{Customers}';";
        Assert.Equal(
            [4L, 1.0],
            DuckDb.Run($"{load} SELECT count(DISTINCT segment), max(share) FROM ({renamed.Text})")[0]
        );
        Assert.Equal(
            [0.0, 600L, 0.0],
            DuckDb.Run(
                $"{load} SELECT max(unseen_share), min(checked_rows), max(usual_share) FROM ({Kscc([.. export, "--check"]).Text})"
            )[0]
        );
        Kscc([.. export, "--rename", "label=x"]).AssertFails(2, "takes cluster, silhouette, cluster_name or known");
        Kscc([.. export, "--rename", "cluster=plan"]).AssertFails(2, "two columns called 'plan'");
        Kscc([.. export, "--rename", "known=share"]).AssertFails(2, "only with the details");
        Kscc([.. export, "--check", "--details"]).AssertFails(2, "takes no --details");
        Kscc("export", Model, "--onnx", PathOf("m.onnx"), "--check").AssertFails(2, "need --sql");
    }

    [Fact]
    public void Other_dialects_are_not_offered() =>
        Kscc("export", Model, "--sql", "oracle", "--table", "t")
            .AssertFails(2, "one of postgres, sqlite, duckdb, clickhouse");
}
