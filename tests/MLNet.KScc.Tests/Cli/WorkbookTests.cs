using ClosedXML.Excel;
using MLNet.KScc.Tables;

namespace MLNet.KScc.Tests;

public class WorkbookTests : Scratch
{
    [Fact]
    public void Cells_stay_as_typed_and_none_is_a_formula()
    {
        string[] typed = ["007", "=1+1", "1.50", " x ", "12345678901234567890", "<b>&", "1e5", "-2.5", "12"];
        string path = Write("=name,b,c", 90, i => [typed[i % 9], i % 3, i % 3 == 0 ? "@p" : "q"]);
        Assert.Equal(0, Kscc("fit", path, "--quick", "--out", PathOf("rows.xlsx"), "--model", PathOf("m.zip")).Code);
        using var workbook = Workbooks.Open(PathOf("rows.xlsx"));
        var (rows, profiles) = (workbook.Worksheet("Rows"), workbook.Worksheet("Profiles"));
        Assert.Equal(
            ["=name", "b", "c", "cluster", "silhouette"],
            rows.Row(1).CellsUsed().Select(cell => cell.GetText())
        );
        Assert.Equal(typed[..7], Enumerable.Range(2, 7).Select(row => rows.Cell(row, 1).GetText()));
        Assert.Equal((-2.5, 12.0), (rows.Cell(9, 1).GetDouble(), rows.Cell(10, 1).GetDouble()));
        Assert.DoesNotContain(rows.CellsUsed().Concat(profiles.CellsUsed()), cell => cell.HasFormula);

        string[] csv = Kscc("predict", PathOf("m.zip"), path).Lines;
        Assert.Equal(
            csv[1..].Select(line => line.Split(',')[^2]),
            rows.Column(4).CellsUsed().Skip(1).Select(cell => $"{cell.GetDouble()}")
        );
        Assert.Equal(
            1,
            profiles.RowsUsed().Where(row => row.Cell(1).GetText() == "b").Sum(row => row.Cell(3).GetDouble()),
            1e-9
        );
        Assert.Equal(csv.Length, Kscc("predict", PathOf("m.zip"), PathOf("rows.xlsx")).Lines.Length);
    }

    [Fact]
    public void A_client_gets_a_summary_and_every_question_by_group()
    {
        var json = Kscc("fit", LibrarySurvey, "--auto", "--out", PathOf("rows.xlsx"), "--json").Json;
        using var workbook = Workbooks.Open(PathOf("rows.xlsx"));
        Assert.Equal(
            ["Rows", "Profiles", "Summary", "Questions", "Dimensions"],
            workbook.Worksheets.Select(sheet => sheet.Name)
        );
        var (summary, table) = (workbook.Worksheet("Summary"), workbook.Worksheet("Questions"));
        Assert.Equal((string)json["clusters"][0]["title"], summary.Cell(2, 2).GetText());
        Assert.Equal((string)json["verdict"], summary.Cell(7, 1).GetText());
        Assert.Equal((2, 1), (table.SheetView.SplitRow, table.SheetView.SplitColumn));

        IXLRow Row(string label) => table.RowsUsed().Last(row => row.Cell(1).GetString() == label);
        var (gender, women) = (json["described"][1], Row("Female"));
        Assert.Equal((double)gender["overallShares"][0], women.Cell(2).GetDouble(), 1e-12);
        Assert.Equal(
            Math.Round(100 * women.Cell(3).GetDouble() / women.Cell(2).GetDouble()),
            women.Cell(8).GetDouble()
        );
        Assert.Equal((double)json["clusters"][0]["size"], Row("Base").Cell(3).GetDouble());
        Assert.Equal((double)json["described"][0]["medians"][3], Row("Median").Cell(6).GetDouble());
        Assert.Equal((double)gender["pValue"], Row("p-value").Cell(2).GetDouble(), 1e-12);

        // The students are young, and use the study rooms. Only the first is a finding.
        string[] Formats(IXLRow row) => [.. row.Cells(3, 6).Select(cell => cell.Style.NumberFormat.Format)];
        Assert.Contains("\"▲ \"0%", Formats(Row((string)json["described"][0]["answers"][0])));
        Assert.DoesNotContain(Formats(Row("Study rooms")), format => format.Contains('▲'));
    }

    [Fact]
    public void After_a_fit_on_a_sample_all_questions_count_the_sample()
    {
        _ = Kscc(
            "fit",
            Customers,
            "--describe",
            "Region",
            "--sample",
            "150",
            "--quick",
            "--out",
            PathOf("rows.xlsx")
        ).Text;
        using var workbook = Workbooks.Open(PathOf("rows.xlsx"));
        var bases = workbook.Worksheet("Questions").RowsUsed().Where(row => row.Cell(1).GetString() == "Base");
        Assert.Equal([150.0], bases.Select(row => row.Cell(2).GetDouble()).Distinct());
        Assert.Equal(600, workbook.Worksheet("Summary").Column(3).CellsUsed().Skip(1).Sum(cell => cell.GetDouble()));
    }

    [SpreadsheetTheory]
    [InlineData(18, 1)]
    [InlineData(30, 2)]
    public void Sheets_print_at_the_width_of_a_page_under_repeated_headers(int columns, int pagesWide)
    {
        string header = string.Join(',', Enumerable.Range(0, columns).Select(j => $"q{j}"));
        string path = Write(header, 150, i =>
            [.. Enumerable.Range(0, columns).Select(j => $"v{(i % 10 == j % 10 ? j : i) % 3}")]
        );
        _ = Kscc("fit", path, "--k", "3", "--quick", "--out", PathOf("rows.xlsx")).Text;
        Workbooks.Validate(PathOf("rows.xlsx"));
        string pdf = Workbooks.Converted(PathOf("rows.xlsx"), "pdf");
        using var reader = System.Diagnostics.Process.Start("pdftotext", ["-layout", pdf, PathOf("pages.txt")]);
        reader.WaitForExit();

        string[][] tops =
        [
            .. File.ReadAllText(PathOf("pages.txt"))
                .Split('\f', StringSplitOptions.RemoveEmptyEntries)
                .Select(page => page.Trim().Split('\n')[0].Split("  ", StringSplitOptions.RemoveEmptyEntries)),
        ];
        var ends = tops.ToLookup(top => top[0].Trim(), top => top[^1].Trim());
        Assert.Equal(["q0", "column", "Group", "Question and answer"], ends.Select(pages => pages.Key));
        Assert.Equal([pagesWide, 1, 1, 1], ends.Select(pages => pages.Distinct().Count()));
        Assert.Equal(
            ["silhouette", "cluster 3", "What set it apart in the fit", "Index"],
            ends.Select(pages => pages.Last())
        );
        Assert.True(ends["q0"].Count() > pagesWide && ends["Question and answer"].Count() > 1);
    }

    [Fact]
    public void What_a_sheet_cannot_hold_is_refused_and_nothing_is_written()
    {
        string many = Write(
            "a,b\n" + string.Concat(Enumerable.Repeat("x,p\ny,q\n", (TableFile.MostWorkbookRows / 2) + 1))
        );
        Kscc("fit", many, "--out", PathOf("rows.xlsx"))
            .AssertFails(2, "A sheet holds 1,048,575 rows, but the file has 1,048,576.");
        string wide = Write("a,b", 30, i => [i % 2, i == 7 ? new string('z', 40_000) : "q"]);
        Kscc("fit", wide, "--out", PathOf("rows.xlsx")).AssertFails(1, "32,767 characters");
        Assert.Equal(["data.csv"], Files);
    }
}
