using ClosedXML.Excel;

namespace MLNet.KScc.Tests;

/// <summary>The sheets Summary and Profiles against a plain count of the sheet Rows.</summary>
public class WorkbookFigureTests : Scratch
{
    private const string Header = "a,b,c,d,e,kit,spend,w";

    [Theory]
    [InlineData("--k 3", null)]
    [InlineData("--k 3 --weight w", null)]
    [InlineData("--auto --k 3 --weight w --survey-weights", null)]
    [InlineData("--criterion bic --k 3 --missing ignore --where b!=v0", null)]
    [InlineData("--k 3 --sample 100 --weight w", null)]
    [InlineData("--auto --k 3 --sample 100", null)]
    [InlineData("--k 3 --missing ignore", Header)]
    [InlineData("--auto --k 3 --weight w --survey-weights", Header)]
    [InlineData("--k 3 --weight w", "a,b,c,d,e,kit,spend,other")]
    public void Sizes_shares_and_bases_count_the_rows_of_the_workbook(string flags, string predictedHeader)
    {
        string book = PathOf("rows.xlsx"),
            model = PathOf("m.zip"),
            path = Write(Header, 300, People(seed: 1, firstShare: 0.33));
        string[] fit = ["fit", path, "--columns", "a..spend", "--multi", "kit", "--quick", .. flags.Split(' ')];
        var clusters = Kscc([.. fit, "--json", "--model", model, "--out", book]).Json["clusters"].AsArray();
        if (predictedHeader is not null)
            _ = Kscc("predict", model, Write(predictedHeader, 90, People(2, 0.8), "new.csv"), "--out", book).Text;

        using var workbook = Workbooks.Open(book);
        var (summary, profiles) = (Table(workbook, "Summary"), Table(workbook, "Profiles"));
        bool hadWeights = flags.Contains("--weight"),
            isWeighted = hadWeights && predictedHeader is null or Header;
        double Size(IEnumerable<Dictionary<string, IXLCell>> some) =>
            some.Sum(row => isWeighted ? row["w"].GetDouble() : 1);
        var rows = Table(workbook, "Rows").FindAll(row => !row["cluster"].IsEmpty());
        bool isOwn = predictedHeader is null && !flags.Contains("--sample");
        Assert.Equal(flags.Contains("--auto"), rows[0].ContainsKey("counted"));
        var all = rows;
        rows = rows.FindAll(row => row.GetValueOrDefault("counted")?.GetString() != "no");
        Assert.True(!flags.Contains("--auto") || rows.Count < all.Count);
        foreach (var (l, cluster) in clusters.Index())
        {
            var own = rows.FindAll(row => row["cluster"].GetDouble() == l + 1);
            double Line(string label, string category = null) =>
                profiles
                    .Single(line =>
                        line["column"].GetString() == label
                        && (category is null || line["category"].GetString() == category)
                    )[$"cluster {l + 1}"]
                    .GetDouble();
            int listed = all.Count(row => row["cluster"].GetDouble() == l + 1);
            Assert.Equal(listed, summary[l]["Rows in this file"].GetDouble());
            Assert.Equal(listed, Line("rows in this file"));
            Assert.Equal(own.Count, summary[l]["Base in this file"].GetDouble());
            Assert.Equal(own.Count, Line("base in this file"));
            Assert.Equal(Size(own) / Size(rows), summary[l]["Share of this file"].GetDouble(), 1e-6);
            Assert.Equal(Size(own) / Size(rows), Line("share of this file"), 1e-6);
            Assert.Equal(
                (double)cluster["size"] / clusters.Sum(one => (double)one["size"]),
                summary[l][isOwn ? "Share of this file" : "Share in the fit"].GetDouble(),
                1e-6
            );
            if (isWeighted)
                Assert.Equal(Size(own), summary[l]["Weighted size in this file"].GetDouble(), 1e-3);

            bool ignoresBlanks = !profiles.Exists(line => line["category"].GetString() == "(missing)");
            var answered = own.FindAll(row => !(ignoresBlanks && row["a"].IsEmpty()));
            Assert.Equal(answered.Count, Line("base of the shares", "a"));
            foreach (string answer in (string[])["v0", "v1", "v2"])
                Assert.Equal(
                    Size(answered.Where(row => row["a"].GetString() == answer)) / Size(answered),
                    Line("a", answer),
                    1e-6
                );
        }

        string notes = string.Join(' ', summary.Select(line => line["Group"].GetString()));
        Assert.Equal(!isOwn, summary[0].ContainsKey("Share in the fit"));
        Assert.Equal(!isOwn && !hadWeights, summary[0].ContainsKey("Rows fitted"));
        Assert.Equal(isWeighted, notes.Contains("shares are weighted by w"));
        Assert.Equal(hadWeights && !isWeighted, notes.Contains("lacks valid weights"));
        Assert.True(predictedHeader is null || notes.Contains("marks a base under 30"));
    }

    [Fact]
    public void A_mean_has_a_base_without_those_off_the_scale_or_of_weight_0()
    {
        string[] answers = ["Strongly disagree", "Disagree", "Agree", "Strongly agree", "Don't know"];
        string path = Write("a,b,view,w", 105, i => [i % 2, i % 2, answers[i % 5], i < 100 ? 0.5 + (i % 3) : 0]);
        var fit = Kscc("fit", path, "--k", "2", "--describe", "view", "--weight", "w", "--out", PathOf("rows.xlsx"));
        Assert.Contains("5 row(s) have the weight 0", fit.Error);

        using var workbook = Workbooks.Open(PathOf("rows.xlsx"));
        var lines = PrintedTable.OfSheet(workbook.Worksheet("Questions"), 2).Where(line => line.Heading == "view");
        double[] Figures(string label) =>
            [.. lines.Single(line => line.Label == label).Figures.Select(one => one.Value)];
        Assert.Equal([80, 40, 40], Figures("Base of the mean"));
        Assert.Equal([100, 50, 50], Figures("Base"));
    }

    /// <summary>People of three kinds, of whom some answer almost nothing.</summary>
    private static Func<int, object[]> People(int seed, double firstShare)
    {
        var random = new Random(seed);
        return i =>
        {
            int kind = random.NextDouble() < firstShare ? 0 : random.Next(1, 3);
            string Answer() => random.Next(12) == 0 ? "" : $"v{(random.Next(5) == 0 ? random.Next(3) : kind)}";
            double weight = 0.25 + (random.Next(8) * 0.3 * (kind + 1));
            int spend = random.Next(40) + (30 * kind);
            return i % 15 == 0
                ? [$"v{kind}", "", "", "", "", "", "", weight]
                : [Answer(), Answer(), Answer(), Answer(), Answer(), $"x;y{kind}", spend, weight];
        };
    }

    private static List<Dictionary<string, IXLCell>> Table(XLWorkbook workbook, string name)
    {
        var sheet = workbook.Worksheet(name);
        IXLCell[] header = [.. sheet.Row(1).CellsUsed()];
        return
        [
            .. from row in sheet.RowsUsed().Skip(1)
            select header.ToDictionary(cell => cell.GetText(), cell => row.Cell(cell.Address.ColumnNumber)),
        ];
    }
}
