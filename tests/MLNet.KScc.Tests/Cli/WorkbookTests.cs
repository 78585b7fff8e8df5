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
        using var workbook = new XLWorkbook(PathOf("rows.xlsx"));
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
