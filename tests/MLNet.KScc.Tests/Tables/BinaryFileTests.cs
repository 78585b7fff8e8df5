using ClosedXML.Excel;
using MLNet.KScc.Tables;
using Parquet;
using Parquet.Schema;

namespace MLNet.KScc.Tests;

public class BinaryFileTests : Scratch
{
    internal static byte[] Workbook()
    {
        using var workbook = new XLWorkbook();
        workbook.AddWorksheet("Cover").Cell(1, 1).Value = "About this survey";
        var sheet = workbook.AddWorksheet("Answers");
        sheet.Cell(1, 2).Value = "Wave 2";
        XLCellValue[][] rows =
        [
            ["code", "amount", "yes", "day"],
            [7, 0.1 + 0.2, true, new DateTime(2024, 3, 1)],
            ["7", 1234567890123, false, XLError.DivisionByZero],
            ["x", -2, true],
        ];
        foreach (var (i, row) in rows.Index())
        {
            foreach (var (j, value) in row.Index())
                sheet.Cell(i + 3, j + 2).Value = value;
        }

        sheet.Cell(4, 2).Style.NumberFormat.Format = "000";
        using var bytes = new MemoryStream();
        workbook.SaveAs(bytes);
        return bytes.ToArray();
    }

    internal static async Task<byte[]> Parquet()
    {
        DataField text = new DataField<string>("text"),
            code = new DataField<long>("code"),
            amount = new DataField<double?>("amount");
        using var bytes = new MemoryStream();
        await using (var writer = await ParquetWriter.CreateAsync(new ParquetSchema(text, code, amount), bytes))
        {
            foreach (string first in (string[])["a", "b"])
            {
                using var group = writer.CreateRowGroup();
                await group.WriteAsync(text, new[] { first, null });
                await group.WriteAsync<long>(code, new[] { 9007199254740993, 7 }.AsMemory());
                await group.WriteAsync<double>(amount, new double?[] { null, 1.5 }.AsMemory());
            }
        }

        return bytes.ToArray();
    }

    [Fact]
    public void A_workbook_gives_its_data_sheet_as_it_shows()
    {
        using var file = TableFile.Open(Write(Workbook(), "misnamed.csv"));
        Assert.Equal(
            "column1|code|amount|yes|day / |007|0.3|TRUE|2024-03-01 / |7|1234567890123|FALSE| / |x|-2|TRUE|",
            TextFileTests.Show(file)
        );
        Assert.Contains("Read the sheet 'Answers'", file.Notes[0]);
        Assert.Contains("Took row 3 for the header", file.Notes[1]);
        Assert.Equal(["code", "amount", "yes", "day"], file.Prepare().Columns.Select(column => column.Name));
    }

    [Theory]
    [InlineData("cover")]
    [InlineData("1")]
    public void A_sheet_can_be_chosen(string sheet)
    {
        using var file = TableFile.Open(Write(Workbook()), new TableOptions { Sheet = sheet });
        Assert.Equal("About this survey", TextFileTests.Show(file));
    }

    [Fact]
    public void A_wrong_sheet_gets_the_list_of_sheets() =>
        Assert.Contains(
            "no sheet 'Data'. It has 'Cover', 'Answers'",
            Assert
                .Throws<ArgumentException>(() => TableFile.Open(Write(Workbook()), new TableOptions { Sheet = "Data" }))
                .Message
        );

    [Fact]
    public async Task Parquet_is_read_across_row_groups_with_its_nulls_and_long_codes()
    {
        using var file = TableFile.Open(Write(await Parquet()));
        Assert.Equal(
            "text|code|amount / a|9007199254740993| / |7|1.5 / b|9007199254740993| / |7|1.5",
            TextFileTests.Show(file)
        );
    }

    [Fact]
    public async Task A_cut_workbook_or_Parquet_file_is_named()
    {
        foreach (var (bytes, format) in new[] { (Workbook(), "an Excel workbook"), (await Parquet(), "Parquet") })
            Assert.Contains(
                $"cannot be read as {format}",
                Assert.Throws<InvalidDataException>(() => TableFile.Open(Write(bytes[..^40]))).Message
            );
    }
}
