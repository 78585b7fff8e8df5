using System.Globalization;
using System.IO.Compression;
using System.Xml.Linq;
using ClosedXML.Excel;
using MLNet.KScc.Tables;

namespace MLNet.KScc.Tests;

public class TypingWorkbookTests : Scratch
{
    private const string Header = "code,=sum,Own? [a],Own? [b],Own? [c],kit,spend,why,r1,r2,r3,r4";

    private static readonly string[] Codes = ["=1+1", "*", "007", "7", "a?c", "abc", "Äpfel", "~x", "<>", "TRUE"];
    private static readonly string[] Kit = ["Yes, a tent", "map*", "Yes", "rope"];

    private string Book => PathOf("typing.xlsx");

    [SpreadsheetTheory]
    [InlineData("--method k-modes --k 4 --columns code,=sum,spend", false)]
    [InlineData("--k 3 --missing-values spend=-99", false)]
    [InlineData("--auto --k 4 --relative --names =A1,*,007,", false)]
    [InlineData("--k 3 --cuts spend=0,10.5,20,30.7,500", false)]
    [InlineData("--auto --split 1:3", false)]
    [InlineData("--criterion bic --k 3 --join =sum,spend", false)]
    [InlineData("--criterion bic --k 3 --case-sensitive", true)]
    public void LibreOffice_gives_the_segments_of_predict(string flags, bool shortens)
    {
        string model = PathOf("m.zip"),
            training = Write(Header, 600, People(1, strays: false)),
            fresh = Write(Header, 500, People(2, strays: true), "fresh.csv");
        _ = Kscc([
            "fit",
            training,
            .. flags.Split(' '),
            .. flags.Contains("--columns") ? [] : new[] { "--multi", "kit" },
            "--quick",
            "--model",
            model,
        ]).Text;
        if (shortens)
            File.Move(Shortened(model, training), model, overwrite: true);
        _ = Kscc("export", model, "--xlsx", Book).Text;
        _ = Kscc("predict", model, fresh, "--details", "--keep-formulas", "--out", PathOf("scored.csv")).Text;
        using var scored = TableFile.Open(PathOf("scored.csv"));
        string[] names = Header.Split(',');
        string[][] cells = Array.ConvertAll(names, name => scored.GetColumn<string>(name).ToArray());

        // The columns come in another order, and every other row has its plain numbers as numbers.
        Put(
            "sheet2",
            Enumerable
                .Range(0, 501)
                .SelectMany(row =>
                    names
                        .Reverse()
                        .Select(
                            (name, j) =>
                                (row + 1, 6 + j, row == 0 ? name : cells[names.Length - 1 - j][row - 1], row % 2 == 1)
                        )
                )
        );
        using var workbook = Recalculated();
        var rows = workbook.Worksheet("Rows");
        Assert.Equal(
            scored.GetColumn<string>("cluster"),
            Enumerable.Range(2, 500).Select(row => rows.Cell(row, 1).CachedValue.ToString(CultureInfo.InvariantCulture))
        );
        Assert.Equal("", rows.Cell(502, 1).CachedValue.ToString(CultureInfo.InvariantCulture));
        string[] flagged =
        [
            .. Enumerable
                .Range(2, 500)
                .Select(row => rows.Cell(row, 4).CachedValue.ToString(CultureInfo.InvariantCulture)),
        ];
        Assert.All(Enumerable.Range(0, 500).Where(i => cells[0][i] is "" or "new"), i =>
            Assert.Contains(cells[0][i] == "" ? "blank" : "unknown", flagged[i])
        );
        Assert.Contains("", flagged);
        double[] sure = [.. Enumerable.Range(2, 500).Select(row => rows.Cell(row, 3).CachedValue.GetNumber())];
        if (scored.Schema.GetColumnOrNull("probability_1") is null)
        {
            Assert.True(!flags.Contains("k-modes") || sure.Count(lead => lead < 1e-6) > 10, "There are no ties.");
            return;
        }

        string[][] probabilities =
        [
            .. scored
                .Schema.Where(column => column.Name.StartsWith("probability_", StringComparison.Ordinal))
                .Select(column => scored.GetColumn<string>(column).ToArray()),
        ];
        Assert.All(Enumerable.Range(0, 500), i =>
            Assert.Equal(probabilities.Max(own => double.Parse(own[i], CultureInfo.InvariantCulture)), sure[i], 1e-3)
        );
    }

    [SpreadsheetTheory]
    [InlineData("Students", "Study rooms=yes|Free Wi-Fi=yes|I need a quiet desk more than I need books=Strongly agree")]
    [InlineData("Remote", "How often do you come to the library?=Never|Travel=By car|E-books and audiobooks=yes")]
    public void The_form_has_a_list_for_each_question_and_places_one_person(string name, string answers)
    {
        string labels = Write("column,value,label\nQ4,,Travel\nQ4,4,By car\n", "labels.csv");
        _ = Kscc(
            "fit",
            LibrarySurvey,
            "--auto",
            "--k",
            "4",
            "--quick",
            "--labels",
            labels,
            "--names",
            "Readers,Parents,Students,Remote",
            "--model",
            PathOf("m.zip")
        ).Text;
        _ = Kscc("export", PathOf("m.zip"), "--xlsx", Book).Text;
        Dictionary<string, int> lines;
        using (var empty = Workbooks.Open(Book))
        {
            var form = empty.Worksheet("Form");
            lines = form.Column(1).CellsUsed().ToDictionary(cell => cell.GetText(), cell => cell.Address.RowNumber);
            Assert.Equal(17, form.DataValidations.Sum(list => list.Ranges.Sum(range => range.RowCount())));
            Assert.Equal(
                ["Never", "A few times a year", "Once a month", "Once a week"],
                empty
                    .Range(form.Cell(lines["How often do you come to the library?"], 2).GetDataValidation().Value)
                    .Cells()
                    .Select(cell => cell.GetText())
            );
        }

        Put(
            "sheet1",
            answers.Split('|').Select(answer => answer.Split('=')).Select(pair => (lines[pair[0]], 2, pair[1], false))
        );
        using var workbook = Recalculated();
        Assert.Equal(name, workbook.Worksheet("Form").Cell("B4").CachedValue.GetText());
        Assert.InRange(workbook.Worksheet("Form").Cell("B5").CachedValue.GetNumber(), 0.9, 1);
        Assert.Matches(@"^\d+ blank$", workbook.Worksheet("Form").Cell("B6").CachedValue.GetText());
    }

    [SpreadsheetTheory]
    [InlineData("Why,Why", "a|b|c", "a|b|c")]
    [InlineData("x,X", "1|2|3.5", "1.0|2.00|3.50")]
    [InlineData("x,y", "a b|c|d", "a b\u00a0|\tc|d\n")]
    [InlineData("x,y", "2024-01-01|2024-01-02|2024-01-03", "45292|45293|45294")]
    [InlineData("x,y --numeric x,y", "10%|50%|90%", "0.1|0.5|0.9")]
    public void Pasted_cells_are_read_as_a_spreadsheet_holds_them(string header, string inFile, string pasted)
    {
        var (words, answers, cells) = (header.Split(' '), inFile.Split('|'), pasted.Split('|'));
        string path = Write(words[0], 90, i => [answers[i % 3], answers[(i + 1) % 3]]);
        _ = Kscc([
            "fit",
            path,
            .. words[1..],
            "--k",
            "3",
            "--quick",
            "--model",
            PathOf("m.zip"),
            "--out",
            PathOf("rows.csv"),
        ]).Text;
        _ = Kscc("export", PathOf("m.zip"), "--xlsx", Book).Text;
        Put(
            "sheet2",
            words[0]
                .Split(',')
                .SelectMany(
                    (name, j) =>
                        Enumerable
                            .Range(0, 3)
                            .Select(i => (i + 2, 6 + j, cells[(i + j) % 3], true))
                            .Append((1, 6 + j, name, false))
                )
        );
        using var workbook = Recalculated();
        using var scored = TableFile.Open(PathOf("rows.csv"));
        var rows = workbook.Worksheet("Rows");
        Assert.Equal(
            scored.GetColumn<string>("cluster").Take(3),
            rows.Range("A2:A4").Cells().Select(cell => $"{cell.CachedValue}")
        );
        Assert.All(rows.Range("D2:D4").Cells(), cell => Assert.Equal("", $"{cell.CachedValue}"));
    }

    [SpreadsheetTheory]
    [InlineData("{0}.5", "7,5|70%|4 5|1-2|2024-01-01|12:30|0,500|,500|1,23,456|1.2,3|1.2.3|$70|5h30|- 5|--5|e|.|true")]
    [InlineData("{0},5 kg", "7.5|70%|4 5|70 lb|7kg0|1.23|1,2,3")]
    [InlineData("${0}.5", "7,5|70%|7$0|€70")]
    public void A_cell_is_a_number_only_if_predict_takes_it_for_one(string style, string strays)
    {
        string[] numbers = ["70", "+70", "-70", "(70)", "70-", "\u221270", "7e1", "7E-1", "1 070", "1'070", " 70 "];
        numbers = [.. numbers, .. style.Contains(',') ? new[] { "1.070,5", ",5" } : ["1,070.5", ".5"]];
        numbers = [.. numbers, style.Replace("{0}", "70"), "-" + style.Replace("{0}", "70")];
        object[] Usual(int i) => [style.Replace("{0}", $"{i % 90}"), i % 90 / 30];
        string[] cells = [.. numbers, .. strays.Split('|')];
        string model = PathOf("m.zip");
        _ = Kscc("fit", Write("hours,b", 180, Usual), "--criterion", "bic", "--k", "3", "--model", model).Text;
        string fresh = Write("hours,b", 900, i => i < cells.Length ? [cells[i], ""] : Usual(i), "fresh.csv");
        var predicted = Kscc("predict", model, fresh);
        Assert.Contains($"Took {cells.Length - numbers.Length} such cell(s) as missing", predicted.Error);

        _ = Kscc("export", model, "--xlsx", Book).Text;
        Put("sheet2", cells.Select((cell, i) => (i + 2, 6, cell, false)));
        using var workbook = Recalculated();
        var rows = workbook.Worksheet("Rows");
        string Shown(int i, int column) => $"{rows.Cell(i + 2, column).CachedValue}";
        Assert.Equal(
            cells.Select((cell, i) => (cell, predicted.Lines[i + 1].Split(',')[^2], i >= numbers.Length)),
            cells.Select((cell, i) => (cell, Shown(i, 1), Shown(i, 4).Contains("unknown")))
        );
    }

    [SpreadsheetTheory]
    [InlineData("=a_x0020_b", "x_x0041_y|u\u001bv|o\ufffe", "'=a_x005F_x0020_b", "x_x005F_x0041_y|u_x001B_v|o_xFFFE_")]
    [InlineData("@a", "-1 year|+3 years|'tis", "'@a", "'-1 year|'+3 years|'tis")]
    public void Escaped_and_guarded_texts_are_found(string name, string inFile, string header, string pasted)
    {
        string[] answers = inFile.Split('|');
        string path = Write($"{name},b", 90, i => [answers[i % 3], i % 3]);
        _ = Kscc("fit", path, "--k", "3", "--quick", "--model", PathOf("m.zip")).Text;
        _ = Kscc("export", PathOf("m.zip"), "--xlsx", Book).Text;
        Put("sheet2", pasted.Split('|').Prepend(header).Select((cell, i) => (i + 1, 6, cell, false)));
        using var workbook = Recalculated();
        var rows = workbook.Worksheet("Rows");
        Assert.Equal(
            Kscc("predict", PathOf("m.zip"), path).Lines[1..4].Select(line => line.Split(',')[^2]),
            rows.Range("A2:A4").Cells().Select(cell => $"{cell.CachedValue}")
        );
        Assert.All(rows.Range("D2:D4").Cells(), cell => Assert.Equal("1 blank", $"{cell.CachedValue}"));
    }

    [SpreadsheetTheory]
    [InlineData("0", "none")]
    [InlineData("1", "one")]
    public void The_form_means_a_label_that_is_another_code_and_a_missing_column_is_named(string label, string name)
    {
        string path = Write("kids,cars", 50, i => i < 30 ? [1, 1] : [2, 2]),
            labels = Write("column,value,label\nkids,1,0\nkids,2,1\n", "labels.csv");
        _ = Kscc(
            "fit",
            path,
            "--k",
            "2",
            "--quick",
            "--labels",
            labels,
            "--names",
            "none,one",
            "--model",
            PathOf("m.zip")
        ).Text;
        _ = Kscc("export", PathOf("m.zip"), "--xlsx", Book).Text;
        Put("sheet1", [(9, 2, label, false)]);
        Put("sheet2", [(1, 6, "age", false), (1, 7, "sex", false), (2, 6, "1", true)]);
        using var workbook = Recalculated();
        Assert.Equal(name, $"{workbook.Worksheet("Form").Cell("B4").CachedValue}");
        Assert.EndsWith("such as kids", $"{workbook.Worksheet("Rows").Cell("E1").CachedValue}");
        Assert.Equal("", $"{workbook.Worksheet("Rows").Cell("A2").CachedValue}");
    }

    [Fact]
    public void No_formula_has_a_users_text_and_what_the_workbook_leaves_out_is_said()
    {
        string path = Write("=marker,b,c", 60, i => [i % 2 == 0 ? "=marker()" : "\"\"marker", i % 2, i % 3]);
        _ = Kscc(
            "fit",
            path,
            "--where",
            "c!=0",
            "--names",
            "=marker,@marker",
            "--k",
            "2",
            "--quick",
            "--model",
            PathOf("m.zip")
        ).Text;
        Assert.Contains("only for those with c!=0", Kscc("export", PathOf("m.zip"), "--xlsx", Book).Error);
        using var workbook = Workbooks.Open(Book);
        var cells = workbook.Worksheets.SelectMany(sheet => sheet.CellsUsed()).ToLookup(cell => cell.HasFormula);
        Assert.DoesNotContain(cells[true], cell => cell.FormulaA1.Contains("marker"));
        Assert.Contains(cells[false], cell => cell.GetString() == "=marker()");
    }

    [Fact]
    public void The_workbook_of_the_largest_model_is_small_enough_to_mail()
    {
        string path = Write(new Pitfalls(1, 3, 200).Answers(150, 0.5).Csv);
        _ = Kscc("fit", path, "--k", "3", "--quick", "--model", PathOf("m.zip")).Text;
        _ = Kscc("export", PathOf("m.zip"), "--xlsx", Book).Text;
        Assert.InRange(new FileInfo(Book).Length, 10_000, 1_000_000);
    }

    [Fact]
    public void A_model_that_is_too_large_is_refused()
    {
        string path = Write(string.Join(',', Enumerable.Range(0, 151).Select(j => $"q{j}")), 20, i =>
            [.. Enumerable.Repeat<object>(i % 2, 151)]
        );
        _ = Kscc("fit", path, "--k", "2", "--quick", "--model", PathOf("m.zip")).Text;
        Kscc("export", PathOf("m.zip"), "--xlsx", Book)
            .AssertFails(1, "'kscc shorten' makes a model of fewer questions");
        Assert.DoesNotContain("typing.xlsx", Files);
    }

    /// <summary>
    /// People of four kinds, with blanks. Strays are answers and spellings that training did not have.
    /// </summary>
    private static Func<int, object[]> People(int seed, bool strays)
    {
        var random = new Random(seed);
        return i =>
        {
            int Leaning(int count, int shift) => random.Next(2) == 0 ? random.Next(count) : ((i % 4) + shift) % count;
            object Or(object answer, params string[] odd) =>
                random.Next(10) == 0 ? ""
                : strays && random.Next(8) == 0 ? odd[random.Next(odd.Length)]
                : answer;
            return
            [
                Or(Codes[Leaning(10, 4 * random.Next(2))], "new", "ABC", " 007 ", "äpfel", "axc"),
                Or($"v{Leaning(3, 0)}", "V1", "v*", "NA"),
                .. "abc".Select(object (box, j) => Leaning(4, j) == 0 ? $"{box}" : ""),
                Or(
                    string.Join("; ", Kit.Where((_, j) => Leaning(3, j) == 0)),
                    "rope;rope",
                    "Yes|axe",
                    "maps",
                    "NA",
                    "ROPE, Yes, a tent"
                ),
                Or($"${(10 * Leaning(4, 1)) + random.Next(10)}.{random.Next(10)}", "20", "-99", "1e3", "$1,200.50"),
                Or(
                    random.Next(6) == 0 ? $"Other: thing {i}" : $"cause {Leaning(3, 1)}",
                    "Other (please specify): kites",
                    "Other people"
                ),
                .. Enumerable.Range(0, 4).Select(j => Or(1 + Leaning(5, j), "9")),
            ];
        };
    }

    [SpreadsheetTheory, InlineData(true, ""), InlineData(false, ""), InlineData(true, "--numeric q1 --missing ignore")]
    public void Pasted_variable_names_and_codes_give_the_segments_of_their_labels(bool hasCodes, string flags)
    {
        var wave = new Wave();
        string[] fit = ["fit", Write(wave.Sav), "--k", "3", "--quick", "--ignore", "wave,wt"];
        string[] outputs = ["--model", PathOf("m.zip"), "--out", PathOf("rows.csv")];
        _ = Kscc([.. fit, .. flags.Split(' ', StringSplitOptions.RemoveEmptyEntries), .. outputs]).Text;
        _ = Kscc("export", PathOf("m.zip"), "--xlsx", Book).Text;
        using var scored = TableFile.Open(PathOf("rows.csv"));
        using var pasted = TableFile.Open(hasCodes ? Write(wave.Codes(), "codes.csv") : PathOf("rows.csv"));
        Put(
            "sheet2",
            pasted.Schema.SelectMany(column =>
                pasted
                    .GetColumn<string>(column.Name)
                    .Prepend(column.Name)
                    .Select((cell, row) => (row + 1, 6 + column.Index, cell, row % 2 == 1))
            )
        );
        using var workbook = Recalculated();
        var rows = workbook.Worksheet("Rows");
        string Shown(int row, int column) =>
            rows.Cell(row + 2, column).CachedValue.ToString(CultureInfo.InvariantCulture);
        Assert.Equal(scored.GetColumn<string>("cluster"), Enumerable.Range(0, Wave.Rows).Select(row => Shown(row, 1)));
        Assert.StartsWith("Paste rows", Shown(-1, 5));
    }

    private string Shortened(string model, string path)
    {
        _ = Kscc(
            "shorten",
            model,
            path,
            "--questions",
            "6",
            "--keep",
            "code,kit,spend",
            "--model",
            PathOf("short.zip")
        ).Text;
        return PathOf("short.zip");
    }

    /// <summary>Types into a sheet, and leaves every other part of the file as the tool wrote it.</summary>
    private void Put(string sheet, IEnumerable<(int Row, int Column, string Text, bool MayBeNumber)> cells)
    {
        Workbooks.Validate(Book);
        using var archive = ZipFile.Open(Book, ZipArchiveMode.Update);
        using var part = archive.GetEntry($"xl/worksheets/{sheet}.xml").Open();
        var document = XDocument.Load(part);
        var space = document.Root.Name.Namespace;
        var rows = document.Descendants(space + "row").ToDictionary(row => (int)row.Attribute("r"));
        foreach (var (row, column, text, mayBeNumber) in cells)
        {
            var cell =
                text == "" ? new XElement(space + "c")
                : mayBeNumber
                && double.TryParse(text, CultureInfo.InvariantCulture, out double number)
                && number.ToString(CultureInfo.InvariantCulture) == text
                    ? new XElement(space + "c", new XElement(space + "v", text))
                : new XElement(
                    space + "c",
                    new XAttribute("t", "inlineStr"),
                    new XElement(
                        space + "is",
                        new XElement(space + "t", new XAttribute(XNamespace.Xml + "space", "preserve"), text)
                    )
                );
            while (rows[row].Elements().Count() < column)
                rows[row].Add(new XElement(space + "c"));
            rows[row].Elements().ElementAt(column - 1).ReplaceWith(cell);
        }

        part.SetLength(0);
        document.Save(part, System.Xml.Linq.SaveOptions.DisableFormatting);
    }

    private XLWorkbook Recalculated() => new(Workbooks.Converted(Book, "xlsx"));
}

public sealed class SpreadsheetTheoryAttribute : TheoryAttribute
{
    public SpreadsheetTheoryAttribute() =>
        Skip = Executable is null ? "Needs LibreOffice's soffice on the PATH." : null;

    public static string Executable { get; } = Browser.OnPath("soffice");
}
