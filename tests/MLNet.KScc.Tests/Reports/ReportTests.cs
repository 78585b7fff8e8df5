using MLNet.KScc.Reports;

namespace MLNet.KScc.Tests;

public class ReportTests : Scratch
{
    private string Report => PathOf("report.html");

    [BrowserTheory]
    [InlineData(1200)]
    [InlineData(375)]
    public async Task Every_chart_is_drawn_with_its_data(int width)
    {
        var json = Kscc("fit", Customers, "--label", "Region", "--report", Report, "--json").Json;
        await Browser.Visit(Report, width, async page =>
        {
            Assert.Equal([(string)json["verdict"]], await page.Texts(".answer"));
            Assert.Equal(
                json["candidates"].AsArray().Select(candidate => Math.Round((double)candidate["silhouette"], 4)),
                await page.EvaluateExpressionAsync<double[]>("document.getElementById('chart-0').data[0].y")
            );

            // Nine k for the data and nine shuffled, and a ring; a bar and its tick for five traits of four clusters.
            Assert.Equal(19, await page.Count("[data-kind=curves] .scatterlayer .point"));
            Assert.Equal(40, await page.Count(".solution:not([hidden]) .bar > *"));
            Assert.Equal(54, await page.Count("[data-kind=silhouettes] .scatterlayer .js-fill"));
            Assert.Equal(4 * 4, await page.Count(".classes tr:not(.base) td"));
            Assert.Equal(54, await page.Count("[data-kind=splits] .sankey-node"));
            Assert.Equal(["kscc fit customers.csv --label Region"], await page.Texts("pre:not(.command)"));

            string[] cards = await page.EvaluateExpressionAsync<string[]>(
                "[...document.querySelectorAll('.solution:not([hidden]) .facts .badge')].map(badge => badge.getAttribute('style').slice(-7))"
            );
            Assert.Equal(4, cards.Distinct().Count());
            Assert.Equal(
                cards,
                await page.EvaluateExpressionAsync<string[]>(
                    "document.querySelector('[data-kind=silhouettes]').data.map(band => band.fillcolor)"
                )
            );
            Assert.Equal(
                cards,
                await page.EvaluateExpressionAsync<string[]>(
                    "document.querySelector('[data-kind=splits]').data[0].node.color.slice(5, 9)"
                )
            );
        });
    }

    [BrowserTheory]
    [InlineData(1200)]
    [InlineData(375)]
    public async Task A_fit_by_maximum_likelihood_has_its_two_tables(int width)
    {
        string path = Write(Csv("a,b,<i>c</i>", MixtureTests.Crowded));
        var json = Kscc("fit", path, "--criterion", "bic", "--k", "6", "--report", Report, "--json").Json;
        await Browser.Visit(Report, width, async page =>
        {
            Assert.Contains($"{(double)json["candidates"][0]["bic"]:0.00}", await page.Texts(".fits .chosen td"));
            Assert.Contains("<i>c</i>", await page.Texts(".probabilities th"));
            Assert.Equal(8 * 6, await page.Count(".probabilities td.number"));
        });
    }

    [BrowserTheory]
    [InlineData(1200)]
    [InlineData(375)]
    public async Task Users_text_shows_as_typed(int width)
    {
        string[] names =
        [
            "</script><script>document.title='run'</script>",
            "<b>x</b>",
            "好きな色",
            "{0} &amp; %{y} <!--",
        ];
        string[][] patterns =
        [
            ["</script>", "<b>&\"x\"", "とても満足している", "it's \"so\""],
            [
                string.Join(' ', Enumerable.Repeat("a long answer", 12)),
                "=1+1",
                "راضٍ جدًا",
                "<a href=\"x\">y</a><br>$x$",
            ],
        ];
        var frame = Table.Frame(Table.Repeat(patterns, 10), names);
        var fitted = new Fitted(frame, new() { MinClusters = 2, MaxClusters = 2 });
        KSccReport.Write(
            Report,
            fitted.Chain,
            frame,
            new ReportOptions
            {
                Title = names[0],
                LabelColumnName = names[1],
                Notes = [names[1]],
            }
        );

        await Browser.Visit(Report, width, async page =>
        {
            string[] labels = [.. patterns.SelectMany(row => row.Select((cell, j) => $"{names[j]}: {cell}"))];
            Assert.Subset((await page.Texts(".trait .name")).ToHashSet(), labels.ToHashSet());
            Assert.Equal(names, await page.Texts(".question h3"));
            Assert.Equal(patterns.SelectMany(row => row).Order(), (await page.Texts(".question th.name")).Order());
            Assert.Equal(fitted.Model.Clusters.Select(cluster => cluster.Title), await page.Texts(".overview .title"));
            Assert.Equal(names.Order(), (await page.Texts("td.name")).Order());
            Assert.Equal(names[0], await page.GetTitleAsync());
            Assert.Equal(0, await page.Count("main a, main script"));
        });
    }

    [BrowserTheory]
    [InlineData("compare --k 2..4", 3)]
    [InlineData("fit --quick --k 30", 2)]
    [InlineData("fit --method latent-class --columns Region,Plan", 1)]
    public async Task Other_kinds_of_page_draw_all_their_charts(string line, int leastCharts)
    {
        string[] words = line.Split(' ');
        Assert.Equal(0, Kscc([words[0], Customers, .. words[1..], "--report", Report]).Code);
        await Browser.Visit(Report, 800, async page =>
        {
            Assert.InRange(await page.Count(".chart"), leastCharts, leastCharts + 1);
            Assert.Equal(
                await page.Count(".chart"),
                await page.Count(".chart:has(.point, .js-fill, .sankey-node)")
            );
        });
    }

    [BrowserTheory]
    [InlineData(1200)]
    [InlineData(375)]
    public async Task Scales_are_in_their_order_and_described_columns_are_shown(int width)
    {
        string[] points = ["Never", "Rarely", "Often", "Always"];
        string path = Write("walks,a,b,<i>team</i>", 80, i =>
            [points[i % 4], i % 4 / 2, i % 4 / 2, i % 4 < 2 ? "<b>red</b>" : "blue"]
        );
        Assert.Equal(0, Kscc("fit", path, "--k", "2", "--describe", "*team*", "--report", Report).Code);
        await Browser.Visit(Report, width, async page =>
        {
            Assert.Equal(["walks", "a", "b", "<i>team</i>"], await page.Texts(".question h3"));
            string[] labels = await page.Texts(".question th.name");
            Assert.Equal([.. points, "0", "1", "0", "1", "<b>red</b>", "blue"], labels);
            Assert.Equal(["▲100%200", "▲100%200"], await page.Texts(".question .higher"));
            Assert.Equal(4, await page.Count(".question:last-of-type :is(.higher, .lower)"));
            Assert.Contains("only described", await page.Texts("td"));
        });
    }

    [Fact]
    public void The_page_does_not_grow_with_the_rows_and_follows_their_weights()
    {
        static string Page(int rows)
        {
            var frame = Table.Frame(Table.Clear(rows)).With("w", Enumerable.Repeat(2, rows));
            return KSccReport.Render(
                new Fitted(frame, new() { ExampleWeightColumnName = "w" }).Chain,
                frame,
                new ReportOptions { RunChecks = false }
            );
        }

        string small = Page(2000),
            large = Page(20_000);
        Assert.InRange(large.Length, 1_000_000, small.Length + 5000);
        Assert.Contains("40,000 cases", large);
        Assert.Contains("Whether they are real was not checked.", large);
    }
}
