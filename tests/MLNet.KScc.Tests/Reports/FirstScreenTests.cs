using MLNet.KScc.Reports;
using MLNet.KScc.Workflow;

namespace MLNet.KScc.Tests;

/// <summary>What the top of the report shows for groups, for dimensions and for nothing.</summary>
public class FirstScreenTests : Scratch
{
    private const string AboutGroups = ".overview, .picture, .solution, .badge, [data-kind=silhouettes]";

    private string Report => PathOf("report.html");

    [BrowserTheory]
    [InlineData(1200)]
    [InlineData(390)]
    public async Task Without_groups_it_has_the_dimensions_and_the_command_that_splits_them(int width)
    {
        string path = Write(TraitSurvey.Csv(traits: 3).Replace("b2", "<i>b2</i>"));
        var json = Kscc("fit", path, "--auto", "--report", Report, "--json").Json;
        var dimensions = json["dimensions"].AsArray();
        Assert.Equal(("dimensions", 3), ((string)json["answer"], dimensions.Count));
        await Browser.Visit(Report, width, async page =>
        {
            Assert.Equal(["Patterns in data.csv"], await page.Texts("h1"));
            Assert.Equal(["●●● Sound dimensions"], await page.Texts(".trust"));
            Assert.Equal(["kscc fit data.csv --auto --split 1,2"], await page.Texts(".next pre"));
            Assert.Equal(["Dimension 1", "Dimension 2", "Dimension 3"], await page.Texts(".dimension h2"));
            Assert.Equal(
                dimensions.SelectMany(one =>
                    new[] { $"{(double)one["share"]:0%}", $"{(double)one["replicability"]:0.00}" }
                ),
                await page.Texts(".dimension p b")
            );
            Assert.All(dimensions.Zip(await page.Texts(".leading")), pair =>
                Assert.Contains((string)pair.First["columns"][0]["name"], pair.Second)
            );
            Assert.All(await page.Texts(".leading li"), line => Assert.Matches(@"\S → \S", line));
            Assert.Equal(0, await page.Count($"{AboutGroups}, main i"));
            Assert.Contains("<i>b2</i>", await page.Texts(".question :is(h3, th)"));
            Assert.Empty(await page.ClippedOrOverlapping());
            Assert.Empty(await page.Inaccessible());
        });
    }

    [BrowserTheory]
    [InlineData(390)]
    public async Task Noise_gets_neither_groups_nor_dimensions(int width)
    {
        _ = Kscc("fit", Write(TraitSurvey.Csv(traits: 0)), "--auto", "--report", Report).Text;
        await Browser.Visit(Report, width, async page =>
        {
            Assert.Equal(["○○○ Nothing dependable was found"], await page.Texts(".trust"));
            Assert.Contains("Do not report segments", Assert.Single(await page.Texts(".next")));
            Assert.Equal(0, await page.Count($"{AboutGroups}, .dimension"));
            Assert.Contains("Every question", await page.Texts("h2"));
        });
    }

    [BrowserTheory]
    [InlineData(1, ".bars", 1200)]
    [InlineData(3, ".pies", 1200)]
    [InlineData(3, ".pies", 390)]
    public async Task The_picture_has_the_means_of_the_groups(int traits, string plot, int width)
    {
        string path = Write(TraitSurvey.Csv(traits));
        var json = Kscc("fit", path, "--auto", "--k", "3", "--report", Report, "--json").Json;
        double[][] means =
        [
            .. json["dimensions"].AsArray().Select(one => one["means"].AsArray().GetValues<double>().ToArray()),
        ];
        double[] shares = [.. json["clusters"].AsArray().Select(one => (double)one["share"])];
        double[] widest = means.MaxBy(own => own.Zip(shares, (mean, share) => share * mean * mean).Sum());
        await Browser.Visit(Report, width, async page =>
        {
            Assert.Contains("○ Sound dimensions, but", Assert.Single(await page.Texts(".trust")));
            Assert.Equal(
                means.SelectMany(own => own.Select(mean => $"{mean:+0.0;−0.0;0.0}")),
                await page.Texts(".picture .heat td")
            );
            Assert.Contains(
                $"Across: {json["dimensions"][Array.IndexOf(means, widest)]["title"]}",
                await page.Texts(".map b")
            );
            double[] lefts = await page.EvaluateExpressionAsync<double[]>(
                $"[...document.querySelectorAll('{plot} .badge')].map(badge => badge.getBoundingClientRect().left)"
            );
            Assert.Equal(Array.IndexOf(widest, widest.Min()), Array.IndexOf(lefts, lefts.Min()));
            Assert.Equal(Array.IndexOf(widest, widest.Max()), Array.IndexOf(lefts, lefts.Max()));
            Assert.InRange(await page.Count($"{plot} i"), 8, PlaceCounts.Bins * PlaceCounts.Bins);
            Assert.Empty(await page.ClippedOrOverlapping());
        });
    }

    [BrowserTheory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_plain_pipeline_gets_a_heat_map_for_every_k(bool isLoaded)
    {
        var frame = DataFrame.LoadCsv(Customers);
        var fitted = new Fitted(frame, new() { MaxClusters = 10 });
        var dimensions = fitted.Ml.Clustering.Diagnose(fitted.Model, fitted.Keyed).Dimensions;
        Assert.NotEmpty(dimensions);
        KSccReport.Write(Report, isLoaded ? fitted.Reloaded() : fitted.Chain, frame);
        await Browser.Visit(Report, 390, async page =>
        {
            Assert.Equal(dimensions.Select(one => one.Title), await page.Texts(".picture .heat b .name"));
            foreach (int k in Enumerable.Range(2, 9))
            {
                await page.ClickAsync($".switch input[value='{k}']");
                Assert.Equal(k * dimensions.Count, await page.Count(".solution:not([hidden]) .heat td"));
            }

            Assert.Empty(await page.ClippedOrOverlapping());
            Assert.DoesNotContain("silhouette", string.Concat(await page.Texts(".verdict, .overview, .solution")));
        });
    }

    [BrowserTheory]
    [InlineData("A,B,C,D", 0)]
    [InlineData("A,,C,D", 1)]
    public async Task Once_all_groups_have_names_it_opens_without_instructions(string names, int steps)
    {
        const string Title = "Who uses <b>our</b> library?";
        _ = Kscc("fit", LibrarySurvey, "--auto", "--names", names, "--title", Title, "--report", Report).Text;
        await Browser.Visit(Report, 1200, async page =>
        {
            Assert.Equal([Title], await page.Texts("h1"));
            Assert.Equal(["●●● Firm groups"], await page.Texts(".trust"));
            Assert.Equal(
                steps,
                await page.EvaluateExpressionAsync<int>(
                    """
                    [...document.querySelectorAll(".next, .controls, pre")]
                        .filter(part => !part.closest(".part") && part.checkVisibility()).length
                    """
                )
            );
        });
    }

    [Fact]
    public void Rows_from_memory_get_the_option_in_place_of_a_command()
    {
        var frame = DataFrame.LoadCsv(Write(TraitSurvey.Csv(traits: 2)));
        Segmentation.Fit(frame, new(auto: true) { Title = "Our panel" }).WriteReport(Report);
        string page = File.ReadAllText(Report);
        Assert.Contains("<h1>Our panel</h1>", page);
        Assert.Contains("<code>--split 1,2</code> to the tool, or set KSccTrainer.Options.Split", page);
        Assert.DoesNotContain("kscc fit", page);
    }
}
