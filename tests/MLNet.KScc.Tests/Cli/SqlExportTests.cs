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
    public void Other_dialects_are_not_offered() =>
        Kscc("export", Model, "--sql", "oracle", "--table", "t")
            .AssertFails(2, "one of postgres, sqlite, duckdb, clickhouse");
}
