using System.Globalization;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using ClosedXML.Excel;
using static MLNet.KScc.Tests.PrintedTable;

namespace MLNet.KScc.Tests;

/// <summary>
/// Every size, share, base and mean of every output is a plain count of the rows in <c>--out</c>, unless it is labelled
/// as an estimate. Set KSCC_TIE_OUT_CASES to run more cases.
/// </summary>
public class TieOutTests : Scratch
{
    private Pivot _rows;
    private JsonNode _json;

    public static TheoryData<int> Seeds { get; } =
    [
        .. Enumerable.Range(
            0,
            int.TryParse(Environment.GetEnvironmentVariable("KSCC_TIE_OUT_CASES"), out int cases) ? cases : 36
        ),
    ];

    private JsonNode[] Clusters => [.. _json["clusters"].AsArray()];

    [Theory]
    [MemberData(nameof(Seeds))]
    public void Every_figure_counts_the_rows(int seed)
    {
        var table = new AwkwardTable(seed);
        string[] fit = ["fit", Write(table.Csv), .. table.Flags];
        try
        {
            _json = Kscc([.. fit, "--json", "--out", PathOf("rows.csv"), "--report", PathOf("page.html")]).Json;
            _rows = new Pivot(PathOf("rows.csv"), table);
            string text = Kscc([.. fit, "--out", PathOf("rows.xlsx")]).Text;
            string page = All(File.ReadAllText(PathOf("page.html")), "<main>(.*)</main>")[0];
            using var book = Workbooks.Open(PathOf("rows.xlsx"));

            CheckJson();
            CheckGroupsInTerminal(text);
            CheckGroupsInPage(page);
            CheckGroupsInWorkbook(book, new Pivot(PathOf("rows.csv"), table, allRows: true));
            CheckTable("terminal", OfTerminal(text, Clusters.Length));
            CheckTable("page", OfPage(page));
            CheckTable("workbook", OfSheet(book.Worksheet("Questions"), Clusters.Length));

            Assert.All([text, All(page, "<p class=\"about\">(.*?)</p>")[0]], output =>
                Assert.Equal(table.Weights != "none", output.Contains("Weighted by w"))
            );
            bool mayEstimate = table.Flags.Contains("--criterion");
            Assert.True(
                mayEstimate || !OfPage(page).Concat(OfTerminal(text, Clusters.Length)).Any(line => line.IsEstimate)
            );
        }
        catch (Exception error)
        {
            throw new InvalidOperationException(
                $"{seed}, {string.Join(' ', table.Flags.Skip(4))}: {error.Message}",
                error
            );
        }
    }

    private static Printed Exact(JsonNode figure) => new((double?)figure ?? double.NaN, 0);

    private static void CheckBase(Printed printed, double people, string what)
    {
        printed.Is(people, what);
        Assert.Equal(people is > 0 and < 30, printed.IsMarkedSmall);
    }

    private static IEnumerable<string> Answers(JsonNode trait) =>
        (trait["range"]?.AsArray().ToArray() ?? [trait["category"]]).Select(answer => (string)answer);

    private void CheckJson()
    {
        double total = Clusters.Sum(cluster => (double)cluster["size"]);
        foreach (var (l, cluster) in Clusters.Select(cluster => ((int)cluster["id"], cluster)))
        {
            new Printed((double)cluster["size"] / total, 0).Is(_rows.Size(l), $"The size of {l}");
            Exact(cluster["share"]).Is(_rows.Size(l), $"The share of {l}");
            Exact(cluster["base"]).Is(_rows.Base(l), $"The base of {l}");
            foreach (
                var (column, trait) in cluster["traits"].AsArray().Select(trait => ((string)trait["column"], trait))
            )
            {
                Exact(trait["share"]).Is(_rows.Share(l, column, Answers(trait)), $"The trait {column} of {l}");
                Exact(trait["overallShare"]).Is(_rows.Share(0, column, Answers(trait)), $"The trait {column} overall");
                Exact(trait["base"]).Is(_rows.Base(l, column), $"The base of the trait {column} of {l}");
            }
        }

        foreach (var described in _json["described"].AsArray())
            CheckDescribed(described, (string)described["name"]);
    }

    private void CheckDescribed(JsonNode described, string column)
    {
        bool isEstimate = (bool?)described["corrected"] == true;
        for (int l = 0; l <= Clusters.Length; l++)
        {
            JsonNode Figure(string ofCluster, string overall) =>
                l == 0 ? described[overall] : described[ofCluster][l - 1];
            if (l > 0)
                Exact(described["bases"][l - 1]).Is(_rows.Base(l, column), $"The base of {column} in {l}");
            if (_rows.Base(l, column) == 0)
                continue;
            var shares = Figure(isEstimate ? "assignedShares" : "shares", "overallShares").AsArray();
            foreach (var (answer, share) in described["categories"].AsArray().Zip(shares))
                Exact(share).Is(_rows.Share(l, column, (string)answer), $"{column} {answer} in {l}");
            if (described["means"] is not null)
                Exact(Figure(isEstimate ? "assignedMeans" : "means", "overallMean"))
                    .Is(_rows.Mean(l, column), $"The mean {column} in {l}");
            if (described["medians"] is not null)
                Exact(Figure("medians", "overallMedian")).Is(_rows.Median(l, column), $"The median {column} in {l}");
        }

        foreach (var shares in described["correctedShares"]?.AsArray() ?? [])
        {
            Assert.All(shares.AsArray(), share => Assert.InRange((double)share, 0, 1));
            Assert.Equal(1, shares.AsArray().Sum(share => (double)share), 1e-5);
        }

        foreach (var mean in described["correctedMeans"]?.AsArray() ?? [])
            Assert.InRange((double)mean, _rows.Range(column).Least, _rows.Range(column).Most);
        if (described["waldOfShares"] is { } wald)
            Assert.Equal((double)described["pValue"], (double)wald["pValue"]);
    }

    /// <summary>Checks that some trait of a cluster has a printed share and base. The JSON's traits are checked apart.</summary>
    private void CheckTrait(int l, string share, string overall, string ownBase)
    {
        bool Shows(string text, JsonNode figure) => Math.Abs(Printed.Parse(text).Value - (double)figure) < 0.00501;
        var people = ownBase == "" ? new(_rows.Base(l), 0, _rows.Base(l) < 30) : Printed.Parse(ownBase);
        Assert.Contains(Clusters[l - 1]["traits"].AsArray(), trait =>
            Shows(share, trait["share"])
            && Shows(overall, trait["overallShare"])
            && people.Value == (double)trait["base"]
        );
        Assert.Equal(people.Value < 30, people.IsMarkedSmall);
    }

    private void CheckGroupsInTerminal(string text)
    {
        // A group starts with a line of a table, or with a title over its size.
        var groups = Regex.Matches(
            text,
            @"^ ?(?<id>\d)(?: +(?<base>[\d,]+\*?) +| .*\n +(?<base>[\d,]+\*?) (?:rows|cases), )(?<share>\d+%)(?<rest>.*\n(?:  .*\n)*)",
            RegexOptions.Multiline
        );
        Assert.Equal(Clusters.Length, groups.Count);
        foreach (var group in groups.Select(match => match.Groups))
        {
            int l = int.Parse(group["id"].Value, CultureInfo.InvariantCulture);
            CheckBase(Printed.Parse(group["base"].Value), _rows.Base(l), $"The terminal's base of {l}");
            Printed.Parse(group["share"].Value).Is(_rows.Size(l), $"The terminal's share of {l}");
            foreach (Match trait in Regex.Matches(group["rest"].Value, @"(\d+%) +\((\d+%)\).*?(?:\(base (\S+)\))?\n"))
                CheckTrait(l, trait.Groups[1].Value, trait.Groups[2].Value, trait.Groups[3].Value);
        }
    }

    private void CheckGroupsInPage(string page)
    {
        Printed.Parse(All(page, "<p class=\"about\">(.*?)</p>")[0]).Is(_rows.Base(0), "The page's total");
        if (Clusters.Length == 1)
            return;
        string[] lines = All(page, "<li class=\"group\"[^>]*>(.*?)</li>");
        string solution = page.Split("<div class=\"solution\"")
            .Single(part => part.StartsWith($" data-k=\"{Clusters.Length}\"", StringComparison.Ordinal));
        string[] cards = All(solution, "<article[^>]*>(.*?)</article>");
        for (int l = 1; l <= Clusters.Length; l++)
        {
            Printed.Parse(All(lines[l - 1], "<b>(.*?)</b>")[0]).Is(_rows.Size(l), $"The first screen's share of {l}");
            CheckBase(
                Printed.Parse(All(lines[l - 1], "</b><span class=\"aside\">(.*?)<")[0]),
                _rows.Base(l),
                $"The first screen's base of {l}"
            );
            foreach (
                Match who in Regex.Matches(
                    Text(lines[l - 1]),
                    @"[:;] (\w+): ([^;:]+), (\d+%)(?: of (\d+))? \((\d+%) overall"
                )
            )
            {
                string[] parts = [.. who.Groups.Values.Select(group => group.Value)];
                var (column, answer) = Column(parts[1], parts[2]);
                Printed.Parse(parts[3]).Is(_rows.Share(l, column, answer), who.Value);
                Printed.Parse(parts[5]).Is(_rows.Share(0, column, answer), who.Value);
                Assert.Equal(_rows.Base(l, column), parts[4] == "" ? _rows.Base(l) : Printed.Parse(parts[4]).Value);
            }

            string[] facts = All(cards[l - 1], "<dd>(.*?)</dd>");
            Printed.Parse(facts[1]).Is(_rows.Size(l), $"The card's share of {l}");
            CheckBase(Printed.Parse(facts[2]), _rows.Base(l), $"The card's base of {l}");
            string[] traits = All(cards[l - 1], "<div class=\"trait\"[^>]*>(.*?)</div>");
            Assert.Equal(Clusters[l - 1]["traits"].AsArray().Count, traits.Length);
            foreach (string trait in traits)
                CheckTrait(
                    l,
                    All(trait, "<b>(.*?)</b>")[^1],
                    All(trait, "aria-label=\"(.*?)\"")[0],
                    All(trait, "<small.*?>(.*?)<")[0]
                );
        }
    }

    /// <param name="book">The workbook.</param>
    /// <param name="all">Every row that has a cluster, which only "Rows in this file" counts.</param>
    private void CheckGroupsInWorkbook(XLWorkbook book, Pivot all)
    {
        Dictionary<string, Func<int, double>> figures = new(StringComparer.OrdinalIgnoreCase)
        {
            ["Rows in this file"] = all.Rows,
            ["Share of this file"] = _rows.Size,
            ["Base in this file"] = _rows.Base,
            ["Weighted size in this file"] = _rows.Weight,
            ["training rows"] = l => _rows.Size(l) * _rows.Base(0),
        };
        var (summary, sheet) = (book.Worksheet("Summary"), book.Worksheet("Profiles"));
        string[] others = ["Group", "Name", "Stability", "What set it apart in the fit"];
        var headings = summary.Row(1).CellsUsed().ExceptBy(others, cell => cell.GetString()).ToArray();
        Assert.Equal(figures.Keys.Take(Math.Max(3, headings.Length)), headings.Select(cell => cell.GetString()));
        Assert.DoesNotContain("training share", sheet.Column(1).CellsUsed().Select(cell => cell.GetString()));
        foreach (int l in Enumerable.Range(1, Clusters.Length))
        {
            foreach (var (label, column) in headings.Select(cell => (cell.GetString(), cell.Address.ColumnNumber)))
                Of(summary.Cell(l + 1, column)).Is(figures[label](l), $"{label} of {l}");
            foreach (var row in sheet.RowsUsed())
            {
                var (label, column) = (row.Cell(1).GetString(), row.Cell(2).GetString());
                if (figures.TryGetValue(label, out var figure))
                    Of(row.Cell(l + 2)).Is(figure(l), $"The profiles' {label} of {l}");
                else if (label == "base of the shares")
                    CheckBase(Of(row.Cell(l + 2)), _rows.Base(l, column), $"The profiles' base of {column} in {l}");
            }
        }

        var profiles = sheet
            .RowsUsed()
            .Skip(1)
            .Where(row => row.Cell(3).Style.NumberFormat.Format == "0.0%" && !row.Cell(2).IsEmpty())
            .ToArray();
        Assert.NotEmpty(profiles);
        foreach (var row in profiles)
        {
            var (column, answer) = (row.Cell(1).GetString(), row.Cell(2).GetString());
            foreach (int l in Enumerable.Range(1, Clusters.Length).Where(l => _rows.Base(l, column) > 0))
                Of(row.Cell(l + 2)).Is(_rows.Share(l, column, answer), $"The profile {column}: {answer} of {l}");
        }
    }

    /// <summary>Under the stem of some tick boxes or of a list, each line is a column of its own.</summary>
    private (string Column, string Answer) Column(string heading, string label)
    {
        bool isStem =
            _json["columns"].AsArray().FirstOrDefault(column => (string)column["name"] == heading) is not { } own
            || (string)own["role"] == "multi"
            || _json["described"].AsArray().Any(column => (string)column["stem"] == heading);
        return isStem ? ($"{heading} [{label}]", "yes") : (heading, label);
    }

    private void CheckTable(string output, IEnumerable<PrintedLine> table)
    {
        // The lines since the last base. That base must hold for all of them.
        List<(string Column, string Answer)> answers = [];
        int bases = 0;
        bool lacksMeanBase = false;
        foreach (var line in table)
        {
            string label = line.Label.ToLowerInvariant();
            string column = line.Heading;
            string what = $"In the {output}, {line.Heading}: {line.Label}";
            void Check(Func<int, double> count, bool mayBeEstimate = true)
            {
                for (int l = 0; l < (line.IsEstimate && mayBeEstimate ? 1 : line.Figures.Length); l++)
                    line.Figures[l].Is(count(l), $"{what} of {l}");
            }

            var points = answers.Select(one => one.Answer).Where(answer => answer != "(missing)");
            switch (label.Split(' ', ',')[0])
            {
                case "base" when label == "base of the mean":
                    Assert.True(lacksMeanBase, $"{what} only repeats the base.");
                    foreach (var (l, figure) in line.Figures.Index())
                        CheckBase(figure, _rows.MeanBase(l, column), $"{what} of {l}");
                    lacksMeanBase = false;
                    break;
                case "base":
                    Assert.False(lacksMeanBase, $"{what} is not the base of the mean.");
                    var cells = answers.SelectMany(one => line.Figures.Select((_, l) => (one.Column, l)));
                    foreach (var (asked, l) in cells)
                        CheckBase(line.Figures[l], _rows.Base(l, asked), $"{what} of {l}");
                    if (label.Contains("(p"))
                        Printed.Parse(label).Is(Math.Max(0.001, PValue(column)), what);
                    answers.Clear();
                    bases++;
                    break;
                case "p-value":
                    line.Figures[0].Is(PValue(column), what);
                    break;
                case "mean":
                    Check(l => _rows.Mean(l, column));
                    lacksMeanBase = _rows.MeanBase(0, column) < _rows.Base(0, column);
                    break;
                case "median":
                    Check(l => _rows.Median(l, column), mayBeEstimate: false);
                    break;
                case "first":
                    Check(l => _rows.Share(l, column, points.Take((int)Printed.Parse(label).Value)));
                    break;
                case "last":
                    Check(l => _rows.Share(l, column, points.TakeLast((int)Printed.Parse(label).Value)));
                    break;
                case "standard":
                    Assert.True(line.IsEstimate, what);
                    break;
                default:
                    answers.Add(Column(line.Heading, line.Label));
                    (column, string answer) = answers[^1];
                    Check(l => _rows.Share(l, column, answer));
                    foreach (var (l, index) in line.Indexes.Select((index, i) => (i + 1, index)))
                    {
                        if (_rows.Base(l, column) < 30)
                            index.Is(double.NaN, $"{what}: the index of {l}");
                        else if (!line.IsEstimate)
                            index.Is(
                                100 * _rows.Share(l, column, answer) / _rows.Share(0, column, answer),
                                $"{what}: the index of {l}"
                            );
                    }

                    break;
            }
        }

        Assert.Empty(answers);
        Assert.InRange(bases, 4, int.MaxValue);
    }

    private double PValue(string column) =>
        (double?)_json["described"].AsArray().Single(one => (string)one["name"] == column)["pValue"] ?? double.NaN;
}
