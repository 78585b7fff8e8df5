namespace MLNet.KScc.Tests;

/// <summary>The report's search box, given what a reader copies from the groups' descriptions.</summary>
public class SearchBoxTests : Scratch
{
    private const string Drinks = "Which of these do you drink at least once a week?";
    private const string Habit = "When the evenings draw in (e.g. in late autumn), I don’t like to leave the house "
        + "unless somebody has asked me to come along";

    private string Report => PathOf("report.html");

    [BrowserTheory]
    [InlineData("--auto")]
    [InlineData("--k 2..4 --quick --missing ignore")]
    public async Task Whatever_is_copied_from_a_card_finds_its_questions(string flags)
    {
        WriteReport(flags);
        await Browser.Visit(Report, 1300, async page =>
        {
            string[] texts = await page.Texts(".title, .group p.name, .trait, .trait .name, .traits");
            Assert.Contains(texts, text => text.Contains("...") || text.Contains("; "));
            Assert.Contains(texts, text => text.Contains("% of "));
            foreach (string text in texts.Distinct())
            {
                await page.Search(text);
                string shown = string.Join('|', await page.ShownTexts(".question :is(h3, th.name)"));
                string[] named = ["Café", "Tea", "Juice", "Plan", "evenings", "Noise", "Pet"];
                Assert.True(shown != "", text);
                Assert.All(named.Where(text.Contains), name => Assert.True(shown.Contains(name), $"{name}: {text}"));
                Assert.DoesNotContain("Shoe", shown);
            }
        });
    }

    [BrowserTheory]
    [InlineData(1300)]
    [InlineData(390)]
    public async Task A_search_keeps_the_heading_and_the_base_and_forgives_punctuation(int width)
    {
        WriteReport("--k 3 --quick");
        await Browser.Visit(Report, width, async page =>
        {
            foreach (string text in (string[])["cafe", "“CAFÉ”:  yes 86%", "Which of…week? Café: no (12%)"])
            {
                await page.Search(text);
                Assert.Equal([Drinks, "Café", "Base"], await page.ShownTexts(".question :is(h3, tbody th)"));
            }

            await page.Search("I don't like...the house");
            Assert.Equal([Habit], await page.ShownTexts(".question h3"));
            await page.Search("50%");
            Assert.Contains("Plan", await page.ShownTexts(".question h3"));
            await page.Search("★");
            Assert.Equal(["Plan"], await page.ShownTexts(".question h3"));
            await page.Search("tea zebra");
            Assert.Empty(await page.ShownTexts(".question h3"));
            await page.Search(" ");
            Assert.Equal(await page.Texts(".question th"), await page.ShownTexts(".question th"));
        });
    }

    /// <summary>Three groups differ on tick boxes, a field, scales and a pet. Nobody differs on shoes.</summary>
    private void WriteReport(string flags)
    {
        string[] points = ["Strongly disagree", "Disagree", "Neither agree nor disagree", "Agree", "Strongly agree"];
        var random = new Random(1);
        string boxes = $"{Drinks} [Café],{Drinks} [Tea],{Drinks} [Juice]";
        string path = Write($"{boxes},Plan,\"{Habit}\",Noise,Pet,Shoe", 600, i =>
        {
            int Group() => random.Next(12) == 0 ? random.Next(3) : i % 3;
            return
            [
                .. Enumerable.Range(0, 3).Select(object (box) => Group() == box ? "Yes" : "No"),
                ((string[])["50% off", "★ Gold", "Pay-as-you-go"])[Group()],
                points[Math.Min(4, (Group() * 3 / 2) + random.Next(2))],
                i % 7 == 0 ? "" : 1 + (3 * Group()) + random.Next(3),
                i % 11 == 0 ? "" : ((string[])["cat", "dog", "fish"])[Group()],
                i / 3 % 2 == 0 ? "boot" : "sandal",
            ];
        });
        _ = Kscc(["fit", path, .. flags.Split(' '), "--describe", "Pet,Shoe", "--report", Report]).Text;
    }
}
