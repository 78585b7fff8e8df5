using System.IO.Compression;
using System.Text.RegularExpressions;
using ClosedXML.Excel;
using MLNet.KScc.Tables;

namespace MLNet.KScc.Tests;

public class ExcelTests : Scratch
{
    [Theory]
    [InlineData("0%", "7.5%")]
    [InlineData("0.00%;[Red]-0.00%", "7.5%")]
    [InlineData("0.0\"%\"", "0.075")]
    [InlineData("0.0\\%", "0.075")]
    public void A_percent_format_multiplies_unless_it_only_prints_the_sign(string format, string cell)
    {
        using var file = TableFile.Open(
            Book(
                [
                    ["a", "b"],
                    ["x", 0.075],
                ],
                sheet => sheet.Cell(2, 2).Style.NumberFormat.Format = format
            )
        );
        Assert.Equal($"a~b / x~{cell}", FormatTests.Cells(file));
    }

    [Fact]
    public void A_merged_cell_fills_its_rows_but_a_note_and_a_tall_row_stay_single()
    {
        string path = Book(
            [
                ["a", "b", "c"],
                [],
                ["red", "x", "y"],
                [Blank.Value, "none"],
                ["blue", "p", "q"],
                [],
                ["A note"],
            ],
            sheet =>
            {
                foreach (string range in "A1:A2 A3:A4 B4:C4 A5:A6 B5:B6 C5:C6 A7:C7".Split(' '))
                    sheet.Range(range).Merge();
            }
        );
        using var file = TableFile.Open(path);
        Assert.Equal("a~b~c / red~x~y / red~none~none / blue~p~q / A note~~", FormatTests.Cells(file));
        Assert.Contains("Gave 2 cell(s) the value of the merged cell that covers them.", file.Inspect().Notes);
    }

    [Theory]
    [InlineData("schemas.openxmlformats.org/(spreadsheetml|officeDocument)/2006/", "purl.oclc.org/ooxml/$1/")]
    [InlineData(" width=\"[^\"]*\"", "")]
    public void Strict_workbooks_and_columns_without_a_width_are_read(string pattern, string replacement)
    {
        string path = Book(
            [
                ["a", "b"],
                ["x", 1],
            ],
            sheet => sheet.Column(2).Hide()
        );
        using var file = TableFile.Open(Rewritten(path, pattern, replacement));
        Assert.Equal("a~b / x~1", FormatTests.Cells(file));
    }

    [Theory]
    [InlineData("<x:row r=\"1048576\"><x:c r=\"XFD1048576\" s=\"0\"></x:c></x:row>", "")]
    [InlineData("<x:row r=\"2000000000\" ht=\"20\" />", "")]
    [InlineData("<x:row r=\"9999\"><x:c r=\"A9999\"/><x:c><x:v>7</x:v></x:c><x:c r=\"XFD9999\"/></x:row>", " / ~7")]
    public void Empty_cells_far_from_the_table_cost_nothing(string rows, string more)
    {
        using var file = TableFile.Open(WithRows(rows));
        Assert.Equal("a~b / x~1" + more, FormatTests.Cells(file));
    }

    [Fact]
    public void A_long_run_of_empty_rows_is_dropped_whole()
    {
        var rows = Enumerable.Range(1_000_000, 40_000).Select(i => $"<x:row r=\"{i}\"><x:c r=\"XFD{i}\"/></x:row>");
        using var file = TableFile.Open(WithRows(string.Concat(rows)));
        Assert.Equal("a~b / x~1", FormatTests.Cells(file));
    }

    [Theory]
    [InlineData("A", 2_000_000_000, 2)]
    [InlineData("XFD", 1_048_576, 16_384)]
    public void A_value_absurdly_far_from_the_table_is_refused_with_its_place(string letters, int row, int column) =>
        Kscc("fit", WithRows($"<x:row r=\"{row}\"><x:c r=\"{letters}{row}\"><x:v>7</x:v></x:c></x:row>"))
            .AssertFails(1, $"as far out as row {row} and column {column}");

    [Theory]
    [InlineData("xl/workbook.bin", "(.xlsb), which cannot be read. Save it as .xlsx or CSV.")]
    [InlineData("content.xml", "(.ods)")]
    [InlineData("rows.csv", "unpack it first")]
    public void Another_kind_of_archive_is_named(string part, string message)
    {
        using (var archive = ZipFile.Open(PathOf("book"), ZipArchiveMode.Create))
            archive.CreateEntry(part);
        Kscc("fit", PathOf("book")).AssertFails(1, message);
    }

    private static string Rewritten(string path, string pattern, string replacement)
    {
        using var archive = ZipFile.Open(path, ZipArchiveMode.Update);
        foreach (var part in archive.Entries)
        {
            using var stream = part.Open();
            string xml = Regex.Replace(new StreamReader(stream).ReadToEnd(), pattern, replacement);
            stream.SetLength(0);
            stream.Write(System.Text.Encoding.UTF8.GetBytes(xml));
        }

        return path;
    }

    /// <summary>A workbook of two rows, with the XML of some more after them.</summary>
    private string WithRows(string xml) =>
        Rewritten(Book([["a", "b"], ["x", 1]], _ => { }), "</x:sheetData>", xml + "$0");

    private string Book(XLCellValue[][] rows, Action<IXLWorksheet> change)
    {
        using var workbook = new XLWorkbook();
        var sheet = workbook.AddWorksheet();
        foreach (var (i, row) in rows.Index())
        {
            foreach (var (j, value) in row.Index())
                sheet.Cell(i + 1, j + 1).Value = value;
        }

        change(sheet);
        workbook.SaveAs(PathOf("book.xlsx"));
        return PathOf("book.xlsx");
    }
}
