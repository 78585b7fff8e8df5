using MLNet.KScc.Tables;

namespace MLNet.KScc.Tests;

public class ParquetFolderTests : Scratch
{
    [Fact]
    public void Parts_are_read_in_order_with_their_partition_columns()
    {
        Part("year=10/_city=__HIVE_DEFAULT_PARTITION__/000000_0", "select 'z' a, true late");
        Part("year=9/_city=S%C3%A3o Paulo%2FSP/part-10.parquet", "select 2 b, 'y' a");
        Part("year=9/_city=S%C3%A3o Paulo%2FSP/part-3.parquet", "select 'none' a where false");
        Part("year=9/_city=S%C3%A3o Paulo%2FSP/part-2.parquet", "select 'x' a, 1 b");
        Part("_temporary/0/part-0.parquet", "select 'unfinished' a");
        Part(".hidden.parquet", "select 'hidden' a");
        Part("year=9/part-4.parquet._COPYING_", "select 'half copied' a");
        Write("{}", "table/_SUCCESS");
        Write("sum", "table/year=9/part-2.parquet.crc");
        Write("", "table/year=9_$folder$");
        using var file = TableFile.Open(PathOf("table"));
        Assert.Equal(
            "a~b~late~year~_city / x~1~~9~São Paulo/SP / y~2~~9~São Paulo/SP / z~~True~10~",
            FormatTests.Cells(file)
        );
        Assert.Empty(file.Notes);
    }

    [Fact]
    public void A_column_that_one_part_cannot_give_is_left_out_with_that_parts_name()
    {
        Part("1.parquet", "select 'x' a, 1 b");
        Part("2.parquet", "select 'y' a, {c: 1} b");
        using var file = TableFile.Open(PathOf("table"));
        Assert.Equal("a / x / y", FormatTests.Cells(file));
        Assert.EndsWith("(in '2.parquet').", Assert.Single(file.Notes));
    }

    [Theory]
    [InlineData("rows.csv", "a\nx\n", "'rows.csv' is none")]
    [InlineData("2.parquet", "PAR1\0 cut short", "In the part '2.parquet': The file cannot be read as Parquet")]
    public void A_folder_whose_rows_would_be_wrong_is_refused(string name, string content, string message)
    {
        Part("1.parquet", "select 'x' a");
        Directory.CreateDirectory(Path.GetDirectoryName(PathOf($"table/{name}")));
        Write(content, $"table/{name}");
        Assert.Contains(message, Refusal());
    }

    [Theory]
    [InlineData("_delta_log/0.json", "Delta Lake")]
    [InlineData(".hoodie/hoodie.properties", "Hudi")]
    [InlineData("_spark_metadata/0", "Spark stream")]
    [InlineData("metadata/v2.metadata.json", "Iceberg")]
    [InlineData("metadata/00001-9c12d441.gz.metadata.json", "Iceberg")]
    public void A_log_is_found_above_and_below_the_folder(string log, string kind)
    {
        Part("orders/data/year=1/1.parquet", "select 'x' a");
        Part("plain/1.parquet", "select 'y' a");
        Directory.CreateDirectory(Path.GetDirectoryName(PathOf($"table/orders/{log}")));
        Write("{}", $"table/orders/{log}");
        Directory.CreateSymbolicLink(PathOf("link"), "table/orders/data");
        Assert.All(["table", "table/orders/", "table/orders/data/year=1", "link/year=1"], folder =>
            Assert.Matches(
                $"orders' is .*{kind}.*'{log.Split('/')[0]}'",
                Assert.Throws<InvalidDataException>(() => TableFile.Open(PathOf(folder))).Message
            )
        );
        using var beside = TableFile.Open(PathOf("table/plain"));
        Assert.Equal("a / y", FormatTests.Cells(beside));
    }

    [Fact]
    public void An_ordinary_folder_named_metadata_is_no_log()
    {
        Part("metadata/1.parquet", "select 'x' a");
        Directory.CreateDirectory(PathOf("metadata"));
        Write("{}", "metadata/survey.metadata.json");
        using var file = TableFile.Open(PathOf("table"));
        Assert.Equal("a / x", FormatTests.Cells(file));
    }

    [Theory]
    [InlineData("fit", "--out", "table/rows.csv")]
    [InlineData("fit", "--model", "link/m.zip")]
    [InlineData("compare", "--report", "table/year=1/../_r.html")]
    [InlineData("inspect", "--labels-out", "table/year=1/1.parquet")]
    public void Nothing_is_written_into_the_folder_that_is_read(string command, string flag, string output)
    {
        Part("year=1/1.parquet", "select i % 3 a, i % 3 b from range(60) t(i)");
        Directory.CreateSymbolicLink(PathOf("link"), PathOf("table/year=1"));
        Kscc(command, PathOf("table/"), flag, PathOf(output)).AssertFails(2, "inside the input folder");
        Assert.Single(Directory.GetFiles(PathOf("table"), "*", SearchOption.AllDirectories));
        Assert.Equal(0, Kscc(command, PathOf("table"), flag, PathOf("table-out")).Code);
    }

    [Fact]
    public void A_folder_of_no_table_or_of_two_is_refused()
    {
        Directory.CreateDirectory(PathOf("table"));
        Write("", "table/_SUCCESS");
        Assert.Contains("is a folder with no Parquet parts", Refusal());
        Part("orders/1.parquet", "select 'x' a");
        Part("people/1.parquet", "select 'y' b");
        Assert.Contains("'people/1.parquet' shares no column", Refusal());
    }

    private string Refusal() => Assert.Throws<InvalidDataException>(() => TableFile.Open(PathOf("table"))).Message;

    private void Part(string name, string query)
    {
        string path = PathOf($"table/{name}");
        Directory.CreateDirectory(Path.GetDirectoryName(path));
        DuckDb.Run($"copy ({query}) to '{path}' (format parquet)");
    }
}
