using System.Text.RegularExpressions;

namespace MLNet.KScc.Tests;

/// <summary>The report on a phone and on paper, with few groups and with many.</summary>
public class LayoutTests : Scratch
{
    private string Report => PathOf("report.html");

    private string Pdf => PathOf("report.pdf");

    [BrowserTheory]
    [InlineData(2)]
    [InlineData(6)]
    [InlineData(12)]
    public async Task On_a_phone_a_mark_is_beside_its_own_figure_and_every_figure_is_whole(int k)
    {
        WriteReport(k);
        await Browser.Visit(Report, 390, async page =>
        {
            // For each mark, the distance to its own share, and to the nearest text of another cell.
            double[][] gaps = await page.EvaluateExpressionAsync<double[][]>(
                """
                [...document.querySelectorAll(".crosstab td i")].map(mark => {
                    const distance = node => {
                        const range = document.createRange();
                        range.selectNodeContents(node);
                        const [a, b] = [mark.getBoundingClientRect(), range.getBoundingClientRect()];
                        return Math.max(0, a.left - b.right, b.left - a.right, a.top - b.bottom, b.top - a.bottom);
                    };
                    const others = [...mark.closest("tr").querySelectorAll("td")].filter(td => !td.contains(mark));
                    return [distance(mark.nextSibling), Math.min(...others.map(distance))];
                })
                """
            );
            Assert.InRange(gaps.Length, 2 * k, int.MaxValue);
            Assert.All(gaps, gap => Assert.True(gap[0] <= 1 && gap[1] >= 7, $"own {gap[0]}, other {gap[1]}"));
            Assert.Empty(await page.ClippedOrOverlapping());
            Assert.Empty(
                await page.EvaluateExpressionAsync<string[]>(
                    """
                    [...document.querySelectorAll(".crosstab :is(.mean, .base) td")].filter(cell => {
                        const range = document.createRange();
                        range.selectNodeContents(cell.firstChild);
                        return range.getClientRects().length > 1;
                    }).map(cell => cell.textContent)
                    """
                )
            );
        });
    }

    [BrowserTheory]
    [InlineData(12)]
    public async Task A_table_in_parts_keeps_each_figure_under_its_group_and_follows_names_and_searches(int k)
    {
        const string Figures = """
            [...document.querySelectorAll(".question tbody:not([hidden]) td")].map(cell => [
                cell.closest("tbody").rows[0].cells[0],
                cell.parentElement.cells[0],
                cell.closest("table").rows[0].cells[cell.cellIndex],
                cell,
            ].map(part => part.textContent).join("|"))
            """;
        WriteReport(k);
        await Browser.Visit(Report, 1300, async page =>
        {
            await page.ClickAsync($".overview [data-group='{k}']");
            await page.Keyboard.TypeAsync("Owls\n");
            await page.Search("statement 3");
            string[] wide = await page.EvaluateExpressionAsync<string[]>(Figures);
            Assert.Contains(wide, figure => figure.Contains("Owls"));

            await page.SetViewportAsync(new() { Width = 390, Height = 800 });
            await page.WaitForSelectorAsync(".question table + table", new() { Timeout = 10_000 });
            Assert.Equal(wide.ToHashSet(), (await page.EvaluateExpressionAsync<string[]>(Figures)).ToHashSet());
        });
    }

    [PrintingTheory]
    [InlineData(10, 1300)]
    [InlineData(20, 1300)]
    [InlineData(20, 390)]
    public async Task Every_group_is_printed_at_full_size(int k, int width)
    {
        WriteReport(k);
        await Browser.Visit(Report, width, async page =>
        {
            string[] cells = await page.Texts(".outcomes td.number, .probabilities td.number, .crosstab .mean td");
            await page.EvaluateExpressionAsync("document.querySelectorAll('details').forEach(one => one.open = true)");
            string printed = string.Concat(await page.Print(Pdf));
            var words = printed.Split().ToHashSet();
            Assert.InRange(cells.Length, 40 * k, int.MaxValue);
            Assert.DoesNotContain(cells.SelectMany(cell => cell.Split()), word => !words.Contains(word));

            // A browser shrinks every sheet for a table that is too wide, so the tables must also end within the page.
            await page.EvaluateExpressionAsync("dispatchEvent(new Event('beforeprint'))");
            await page.EmulateMediaTypeAsync(PuppeteerSharp.Media.MediaType.Print);
            await page.SetViewportAsync(new() { Width = 703, Height = 1032 });
            Assert.Empty(await page.ClippedOrOverlapping());
        });
    }

    [PrintingTheory]
    [InlineData(3)]
    [InlineData(12)]
    public async Task A_heading_is_printed_whole_and_with_what_it_heads(int k)
    {
        WriteReport(k);
        await Browser.Visit(Report, 1300, async page =>
        {
            // A word goes at both ends of each heading, and into the first chart, card or line of figures after it.
            await page.EvaluateExpressionAsync(
                """
                addEventListener("beforeprint", () => {
                    document.querySelectorAll(".probe").forEach(probe => probe.remove());
                    const headings = ".part > h2, .question h3, summary, th[colspan], thead th:first-child";
                    const content = ".chart, .card, div.rated, td, .warnings li, .methods, pre, .key li";
                    const parts = [...document.querySelectorAll(`${headings}, ${content}`)]
                        .filter(part => !part.closest("[hidden], .controls, details:not([open])"));
                    const probe = (part, edge, i) => {
                        part.style.position = "relative";
                        const style = `position:absolute;${edge}:1px;left:${i % 3 * 40}px;font:9px/1 serif`;
                        part.insertAdjacentHTML("beforeend", `<span class="probe" style="${style}">@${i}@</span>`);
                    };
                    parts.forEach((part, i) => {
                        const next = parts.slice(i).find(one => one.matches(content));
                        if (!part.matches(headings) || !next || part.textContent.startsWith("Why")) return;
                        probe(part, "top", i);
                        probe(part, "bottom", i);
                        probe(next, "top", i);
                    });
                })
                """
            );

            // Each offset puts the ends of the sheets at other places.
            foreach (int offset in (int[])[0, 170, 340, 510, 680])
            {
                await page.EvaluateExpressionAsync($"document.querySelector('h1').style.paddingTop = '{offset}px'");
                var sheetsByHeading = (await page.Print(Pdf))
                    .SelectMany((text, sheet) => Regex.Matches(text, @"@\d+@").Select(word => (word.Value, sheet)))
                    .ToLookup(found => found.Value, found => found.sheet);
                Assert.InRange(sheetsByHeading.Count, 25, int.MaxValue);

                // A table's header comes again on later sheets, so only the first three words count.
                Assert.All(sheetsByHeading, sheets => Assert.Equal(3, sheets.Count(sheet => sheet == sheets.First())));
            }
        });
    }

    [PrintingTheory]
    [InlineData(390)]
    public async Task A_search_changes_nothing_on_paper_and_is_still_there_afterwards(int width)
    {
        _ = Kscc("fit", LibrarySurvey, "--auto", "--report", Report).Text;
        await Browser.Visit(Report, width, async page =>
        {
            string[] whole = await page.Print(Pdf);
            await page.Search("quiet desk");
            Assert.Equal(whole, await page.Print(Pdf));
            Assert.Single(await page.ShownTexts(".question h3"));
        });
    }

    /// <summary>Latent classes of k planted groups, with a large amount and a region to describe them.</summary>
    private void WriteReport(int k)
    {
        string[] points = ["Strongly disagree", "Disagree", "Neutral", "Agree", "Strongly agree"];
        var random = new Random(1);
        var items = Enumerable.Range(0, 8);
        int[][] usual = [.. Enumerable.Range(0, k).Select(_ => items.Select(_ => random.Next(5)).ToArray())];
        string path = Write(
            string.Join(',', items.Select(j => $"How far do you agree? - Statement {j}")) + ",turnover,region",
            100 * k,
            i =>
                [
                    .. usual[i % k].Select(object (point) => points[random.Next(6) == 0 ? random.Next(5) : point]),
                    1_000_000 + random.Next(900_000) + (200_000 * (i % k)),
                    i % k % 2 == 0 ? "north" : "south",
                ]
        );
        string[] flags = ["--criterion", "bic", "--k", $"{k}", "--restarts", "2", "--describe", "turnover,region"];
        _ = Kscc(["fit", path, .. flags, "--quick", "--report", Report]).Text;
    }
}
