namespace MLNet.KScc.Tests;

/// <summary>The colours of the groups, from one k to another.</summary>
public class ColourTests : Scratch
{
    [BrowserTheory]
    [InlineData(4, "2..7")]
    [InlineData(12, "10..14")]
    public async Task A_group_keeps_its_colour_for_every_k_in_cards_and_charts(int planted, string range)
    {
        var random = new Random(1);
        string report = PathOf("report.html");
        string path = Write("a,b,c,d,e,f", 60 * planted, i =>
            [.. Enumerable.Range(0, 6).Select(_ => $"kind {(char)('A' + (random.Next(9) == 0 ? i / 7 : i) % planted)}")]
        );
        int[] Groups(int k, params string[] flags)
        {
            _ = Kscc(["fit", path, "--quick", "--out", PathOf($"{k}.csv"), .. flags]).Text;
            string[][] rows = [.. File.ReadLines(PathOf($"{k}.csv")).Select(line => line.Split(','))];
            return [.. rows.Skip(1).Select(row => int.Parse(row[6], provider: null) - 1)];
        }

        int[] chosen = Groups(0, "--k", range, "--report", report);
        await Browser.Visit(report, 1300, async page =>
        {
            Task<string[]> Colours(string selector) =>
                page.EvaluateFunctionAsync<string[]>(
                    """
                    selector => [...document.querySelectorAll(selector)]
                        .map(part => part.getAttribute("style").match(/#\w{6}/)[0])
                    """,
                    selector
                );
            string[] first = await Colours(".overview .badge");
            Assert.Equal(first, await Colours(".question:first-of-type table:first-child .badge"));
            List<string> all = [];
            foreach (int k in await page.EvaluateExpressionAsync<int[]>(
                "[...document.querySelectorAll('.solution')].map(one => +one.dataset.k)"
            ))
            {
                string[] cards = await Colours($".solution[data-k='{k}'] .facts .badge");
                all.AddRange(cards);
                Assert.Equal(k, cards.Distinct().Count());
                Assert.Subset(cards.ToHashSet(), (await Colours($".solution[data-k='{k}'] .bar i")).ToHashSet());
                Assert.Equal(
                    cards,
                    await page.EvaluateExpressionAsync<string[]>(
                        $"""
                        [...document.querySelectorAll("[data-kind=silhouettes]")]
                            .find(chart => chart.data.length === {k}).data.map(band => band.fillcolor)
                        """
                    )
                );

                // Two groups that each hold most of the other's rows are the same group to a reader.
                int[] own = Groups(k, "--k", $"{k}");
                var same = own.Zip(chosen)
                    .CountBy(pair => pair)
                    .Where(pair => 2 * pair.Value > Math.Max(own.Count(pair.Key.First), chosen.Count(pair.Key.Second)));
                Assert.NotEmpty(same);
                Assert.All(same, pair => Assert.Equal(first[pair.Key.Second], cards[pair.Key.First]));
            }

            Assert.Equal(
                all,
                await page.EvaluateExpressionAsync<string[]>(
                    "document.querySelector('[data-kind=splits]').data[0].node.color"
                )
            );
        });
    }
}
