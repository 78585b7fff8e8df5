using System.Text.RegularExpressions;

namespace MLNet.KScc.Tests;

/// <summary>The report on a survey, as a client uses it.</summary>
public class ReadingTests : Scratch
{
    private string Report => PathOf("report.html");

    [BrowserTheory]
    [InlineData("--auto", 5)]
    [InlineData("--k 2..6 --quick", 3)]
    [InlineData("--criterion bic --k 2..5 --quick", 2)]
    [InlineData("--method latent-class --k 2..6 --quick", 6)]
    public async Task Another_k_can_be_named_and_its_command_takes_it(string flags, int k)
    {
        string[] line = ["fit", LibrarySurvey, .. flags.Split(' ')];
        _ = Kscc([.. line, "--report", Report]).Text;
        await Browser.Visit(Report, 1300, async page =>
        {
            await page.ClickAsync($".switch input[value='{k}']");
            const string Shown = ".solution:not([hidden])";
            Assert.Equal(k, await page.Count($"{Shown} .card"));
            Assert.Contains($"{k} groups", Assert.Single(await page.Texts($"{Shown} .holds")));
            string[] titles = await page.Texts($"{Shown} .title");

            const string Name = "<b>Ann's</b>, \"late\" $HOME";
            await page.ClickAsync($"{Shown} .title [data-group='2']");
            await page.Keyboard.TypeAsync(Name + "\n");
            string[] words = ManualPage.WordsOf(Assert.Single(await page.Texts($"{Shown} .command")));
            Assert.Equal(["kscc", "fit", "library-survey.csv"], words[..3]);
            titles[1] = Name;
            Assert.Equal(titles, await page.Texts($"{Shown} .title"));
            Assert.Equal(
                titles,
                Kscc(["fit", LibrarySurvey, .. words[3..], "--json"])
                    .Json["clusters"]
                    .AsArray()
                    .Select(one => (string)one["title"])
            );
        });
    }

    [BrowserTheory]
    [InlineData(1300)]
    [InlineData(390)]
    public async Task Names_show_everywhere_and_a_search_finds_items(int width)
    {
        _ = Kscc("fit", LibrarySurvey, "--auto", "--names", ",,Students,", "--report", Report).Text;
        await Browser.Visit(Report, width, async page =>
        {
            await page.ClickAsync(".picture [data-echo='1']");
            await page.Keyboard.TypeAsync("Students");
            Assert.StartsWith("Two groups are called", (await page.Texts(".command"))[0]);
            await page.Keyboard.TypeAsync(" too\n");
            Assert.Equal(
                "kscc fit library-survey.csv --auto --names \"Students too,,Students,\"",
                (await page.Texts(".command"))[0]
            );
            Assert.Equal(
                ["Students too"],
                (await page.Texts("[data-echo='1'], [data-k='4'][data-group='1']")).Distinct()
            );

            // A name that shells would interpret is quoted as the tool quotes it.
            await page.ClickAsync(".overview [data-group='2']");
            await page.Keyboard.TypeAsync("Ann's $5\n");
            Assert.EndsWith(
                $" {FlagName.Names.With("Students too,Ann's $5,Students,")}",
                (await page.Texts(".command"))[0]
            );

            await page.TypeAsync("#search", "QUIET agree");
            Assert.Equal(
                ["How far do you agree with these statements?"],
                await page.Texts(".question:not([hidden]) h3")
            );
            Assert.Equal(
                ["I need a quiet desk more than I need books"],
                await page.Texts(".question:not([hidden]) div.rated:not([hidden]) .name")
            );
            Assert.Equal(1, await page.Count(".question:not([hidden]) details[open] tbody:not([hidden])"));
            Assert.Equal(["1 of 6 questions"], await page.Texts("#found"));
        });
    }

    [BrowserTheory]
    [InlineData(1300, false)]
    [InlineData(390, false)]
    [InlineData(1300, true)]
    [InlineData(390, true)]
    public async Task Nothing_is_clipped_or_overlaps_and_all_is_accessible(int width, bool isAwkward)
    {
        WriteReport(isAwkward);
        await Browser.Visit(Report, width, async page =>
        {
            await page.EvaluateExpressionAsync("document.querySelectorAll('details').forEach(one => one.open = true)");
            Assert.Empty(await page.ClippedOrOverlapping());
            Assert.Empty(await page.Inaccessible());
            Assert.InRange(
                await page.EvaluateExpressionAsync<double>(
                    "Math.max(...[...document.querySelectorAll('.title')].map(one => one.offsetHeight / parseFloat(getComputedStyle(one).lineHeight)))"
                ),
                0.9,
                2.1
            );

            // The check itself must be able to fail.
            await page.EvaluateExpressionAsync("document.querySelector('.answer').style.marginTop = '-30px'");
            Assert.NotEmpty(await page.ClippedOrOverlapping());
        });
    }

    [PrintingTheory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task No_card_or_chart_is_split_between_pages_of_A4(bool isAwkward)
    {
        WriteReport(isAwkward);
        int parts = 0;
        string[] pages = [];
        await Browser.Visit(Report, 1300, async page =>
        {
            // Each part gets a word in its first corner and one in its last.
            parts = await page.EvaluateExpressionAsync<int>(
                """
                [...document.querySelectorAll(".solution:not([hidden]) .card, .chart, .ratings, .group")].map((part, i) => {
                    part.style.position = "relative";
                    for (const place of ["top:1px;left:1px", "bottom:1px;right:1px"])
                        part.insertAdjacentHTML("beforeend", `<span style="position:absolute;${place};font:9px/1 serif">@${i}@</span>`);
                }).length
                """
            );
            pages = await page.Print(PathOf("report.pdf"));
        });
        Assert.True(pages.Length > 3 && parts > 15);
        Assert.All(Enumerable.Range(0, parts), i =>
            Assert.Equal([2], pages.Select(text => Regex.Count(text, $"@{i}@")).Where(count => count > 0))
        );
    }

    [BrowserTheory]
    [InlineData("--auto", "replicability", "replicability")]
    [InlineData("--criterion bic --k 2..5", "BIC", "bic")]
    [InlineData("--method latent-class --k 2..5", "ICL", "icl")]
    [InlineData("--k 2..5", "silhouette", "silhouette")]
    public async Task The_groups_come_first_and_then_the_figure_that_chose_k(string flags, string axis, string field)
    {
        // The other methods miss the survey's groups, and their page then has none.
        string path = field is "replicability" or "bic" ? LibrarySurvey : Customers;
        var json = Kscc(["fit", path, .. flags.Split(' '), "--report", Report, "--json"]).Json;
        await Browser.Visit(Report, 1300, async page =>
        {
            Assert.Equal(
                json["clusters"].AsArray().Select(one => (string)one["summary"]),
                await page.Texts(".group .title + p")
            );
            Assert.InRange(
                await page.EvaluateExpressionAsync<double>(
                    "document.querySelector('.picture .key').getBoundingClientRect().bottom"
                ),
                1,
                800
            );
            Assert.Equal([axis], await page.Texts("#chart-0 .ytitle"));
            Assert.Equal(
                json["candidates"]
                    .AsArray()
                    .Where(one => field is "bic" or "icl" || (int)one["k"] > 1)
                    .Select(one => Math.Round((double)one[field], 4)),
                await page.EvaluateExpressionAsync<double[]>("document.getElementById('chart-0').data[0].y")
            );
        });
    }

    /// <summary>The awkward survey has ten groups, long statements that differ late, and large amounts.</summary>
    private void WriteReport(bool isAwkward)
    {
        const string Stem =
            "Thinking back over the last twelve months, and about your own household only, how far do you agree?";
        const string Start =
            "When the weather turns cold and the evenings draw in, everybody at home would much rather";
        string[] points =
        [
            "Strongly disagree",
            "Somewhat disagree",
            "Neither agree nor disagree",
            "Somewhat agree",
            "Strongly agree",
        ];
        var random = new Random(1);
        string header = string.Join(
            ',',
            Enumerable.Range(0, 24).Select(j => $"\"{Stem} - {Start} follow plan {j} than go out\"")
        );
        string path = !isAwkward
            ? LibrarySurvey
            : Write(
                header + ",income,https://example.org/a_very_long_name_without_any_space_in_it_at_all_0123456789",
                1500,
                i =>
                    [
                        .. Enumerable
                            .Range(0, 24)
                            .Select(
                                object (j) =>
                                    points[random.Next(4) == 0 ? random.Next(5) : (1 + (i % 10)) * (j + 1) % 11 % 5]
                            ),
                        100_000 + random.Next(90_000) + (9000 * (i % 10)),
                        i % 10 < 5
                            ? "とても満足している"
                            : "Donaudampfschifffahrtsgesellschaftskapitänsmützenabzeichenhersteller",
                    ]
            );
        string[] flags = isAwkward ? ["--k", "8..10", "--describe", "income,http*"] : ["--auto"];
        _ = Kscc(["fit", path, .. flags, "--report", Report]).Text;
    }
}
