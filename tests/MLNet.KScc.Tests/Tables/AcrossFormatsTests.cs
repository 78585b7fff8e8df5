using System.Text;
using ClosedXML.Excel;
using MLNet.KScc.Tables;

namespace MLNet.KScc.Tests;

/// <summary>One table in several files, and models that go from one to another.</summary>
public class AcrossFormatsTests : Scratch
{
    private const int Rows = 90;

    private static readonly string Released = Path.Combine(
        Datasets.Root,
        "tests",
        "MLNet.KScc.Tests",
        "Tables",
        "Released"
    );

    [Fact]
    public void A_mixed_table_has_the_same_clusters_in_every_format_and_under_every_model()
    {
        string csv = Write("plan,code,amount,member,visits", Rows, Mixed);
        string typed = $"select * from read_csv('{csv}', types = {{code: varchar, amount: double, member: boolean}})";
        DuckDb.Run($"copy ({typed}) to '{PathOf("t.parquet")}' (parquet_version V2)");
        DuckDb.Run($"copy ({typed}) to '{PathOf("t.jsonl")}' (format json)");
        string[] names = ["plan", "code", "amount", "member", "visits"];
        string[] files = [csv, PathOf("t.parquet"), PathOf("t.jsonl"), Workbook(names, Mixed, _ => { }), Spss(names)];

        string[] expected = null;
        foreach (string fitted in files)
        {
            Assert.Equal(3, (int)Kscc("fit", fitted, "--json", "--model", PathOf("m.zip")).Json["k"]);
            foreach (var scored in files.Select(file => Kscc("predict", PathOf("m.zip"), file)))
            {
                Assert.Equal(expected ??= Results(scored.Lines), Results(scored.Lines));
                Assert.Equal("", scored.Warnings);
            }
        }
    }

    [Fact]
    public void A_workbook_with_percentages_and_merged_cells_is_the_table_that_it_shows()
    {
        var (book, csv) = (ShownWorkbook(), ShownCsv());
        string[] Scored(string fitted, string scored)
        {
            _ = Kscc("fit", fitted, "--model", PathOf("m.zip")).Text;
            return Kscc("predict", PathOf("m.zip"), scored).Lines;
        }

        string[] expected = Scored(csv, csv);
        Assert.Equal(expected, Scored(csv, book));
        Assert.Equal(expected, Scored(book, csv));
    }

    [Theory]
    [InlineData("workbook", true)]
    [InlineData("csv", false)]
    public void A_model_of_format_1_gets_a_workbook_in_the_form_that_it_learned(string fitted, bool asStored)
    {
        var scored = Kscc("predict", Path.Combine(Released, fitted + ".zip"), ShownWorkbook());
        Assert.Equal(File.ReadLines(Path.Combine(Released, fitted + ".out.csv")), Results(scored.Lines));
        Assert.Equal(asStored, scored.Error.Contains("as it was when this model was fitted"));
    }

    [Theory]
    [InlineData("spss")]
    [InlineData("decimals")]
    public void A_model_of_format_2_gets_labels_boxes_and_decimals_as_it_learned_them(string fitted)
    {
        string path = fitted == "spss" ? Write(SpssDeclarationTests.Survey()) : Decimals();
        var scored = Kscc("predict", Path.Combine(Released, fitted + ".zip"), path);
        Assert.Equal(File.ReadLines(Path.Combine(Released, fitted + ".out.csv")), Results(scored.Lines));
        Assert.Contains("as it was when this model was fitted", scored.Error);
    }

    [Theory]
    [InlineData(100, "90 of 90 values lie outside the training range, 1 to 90.")]
    [InlineData(0.01, "90 of 90 values lie outside")]
    [InlineData(0.1, "all 90 values are in the lowest grade")]
    [InlineData(1.2, null)]
    public void Predict_warns_of_numbers_in_another_unit(double factor, string warning)
    {
        string File(double by) => Write("a,b,n", Rows, i => [i / 30, i / 30, (i + 1) * by + (by == 0.1 ? 1 : 0)]);
        _ = Kscc("fit", File(1), "--numeric", "n", "--model", PathOf("m.zip")).Text;
        string error = Kscc("predict", PathOf("m.zip"), File(factor)).Error;
        Assert.Equal(warning is not null, error.Contains("Is the unit the same"));
        Assert.Contains(warning ?? "", error);
    }

    [Fact]
    public void The_featurizer_takes_percentages_straight_from_a_file()
    {
        using var file = TableFile.Open(ShownWorkbook());
        var options = new CategoricalToKeyEstimator.Options { Roles = { ["share"] = ColumnRole.Numeric } };
        Assert.Equal(
            (0, 44),
            new MLContext().Transforms.Categorical.CategoricalToKey(options).Fit(file).Columns[1].Range
        );

        var (chain, _) = FixtureTests.Load(Path.Combine(Released, "workbook.zip"));
        var grades = chain.First().Transform(file).GetColumn<uint[]>("Features").Select(keys => keys[1]);
        Assert.Equal(Enumerable.Range(0, Rows).Select(i => (uint)(i / 18) + 1), grades);
    }

    private string ShownWorkbook() =>
        Workbook(
            ["region", "share", "rate", "kind"],
            i => [i % 10 == 0 ? $"r{i / 30}" : "", i / 2 / 100.0, (1 + (i / 30)) / 20.0, $"k{i / 45}"],
            sheet =>
            {
                sheet.Range(2, 2, Rows + 1, 3).Style.NumberFormat.Format = "0%";
                for (int row = 2; row <= Rows; row += 10)
                    sheet.Range(row, 1, row + 9, 1).Merge();
            }
        );

    private string Decimals()
    {
        DuckDb.Run(
            "copy (select (i // 30 / 2)::decimal(4, 2) fee, (i // 45)::decimal(12, 1) rate, 'k' || (i + 5) // 30 kind "
                + $"from range({Rows}) t(i)) to '{PathOf("d.parquet")}'"
        );
        return PathOf("d.parquet");
    }

    private string ShownCsv() =>
        Write("region,share,rate,kind", Rows, i => [$"r{i / 30}", $"{i / 2}%", $"{5 + (i / 30 * 5)}%", $"k{i / 45}"]);

    private static string[] Results(string[] lines) =>
        [.. lines.Select(line => string.Join(',', line.Split(',')[^2..]))];

    private static object[] Mixed(int i) =>
        [
            i % 17 == 0 ? "" : new[] { "Café", "Tea", "Both" }[i % 3],
            $"00{i % 3}",
            i % 13 == 0 ? "" : (i % 3 * 100) + (i * 0.25),
            i % 3 == 0,
            i % 11 == 0 ? 9 : i % 3,
        ];

    private string Workbook(string[] names, Func<int, object[]> row, Action<IXLWorksheet> change)
    {
        using var workbook = new XLWorkbook();
        var sheet = workbook.AddWorksheet();
        sheet.Cell(1, 1).InsertData(Enumerable.Range(0, Rows).Select(row).Prepend(names));
        change(sheet);
        workbook.SaveAs(PathOf("t.xlsx"));
        return PathOf("t.xlsx");
    }

    /// <summary>Uncompressed, with texts of eight bytes.</summary>
    private string Spss(string[] names)
    {
        using var writer = new BinaryWriter(File.Create(PathOf("t.sav")));
        void Text(string text, int bytes) => writer.Write(Encoding.UTF8.GetBytes(text.PadRight(bytes))[..bytes]);
        void Ints(params int[] values) => Array.ForEach(values, writer.Write);
        bool IsText(int j) => j is 0 or 1 or 3;

        Text("$FL2", 64);
        Ints(2, names.Length, 0, 0, Rows);
        writer.Write(100.0);
        Text("", 84);
        foreach (var (j, name) in names.Index())
        {
            Ints(2, IsText(j) ? 8 : 0, 0, 0, IsText(j) ? 0x010800 : 0x050802, 0);
            Text(name, 8);
        }

        Ints(7, 20, 1, 5);
        Text("UTF-8", 5);
        Ints(999, 0);
        foreach (var (j, cell) in Enumerable.Range(0, Rows).SelectMany(i => Mixed(i).Index()))
        {
            if (IsText(j))
                Text($"{cell}", 8);
            else
                writer.Write(cell is "" ? double.MinValue : Convert.ToDouble(cell, null));
        }

        return PathOf("t.sav");
    }
}
