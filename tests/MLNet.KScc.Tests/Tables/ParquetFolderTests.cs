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
    [InlineData("_delta_log/0.json", "{}", "Delta Lake")]
    public void A_folder_whose_rows_would_be_wrong_is_refused(string name, string content, string message)
    {
        Part("1.parquet", "select 'x' a");
        Directory.CreateDirectory(Path.GetDirectoryName(PathOf($"table/{name}")));
        Write(content, $"table/{name}");
        Assert.Contains(message, Refusal());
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
