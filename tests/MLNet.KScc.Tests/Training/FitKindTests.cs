using MLNet.KScc.Tables;
using MLNet.KScc.Workflow;

namespace MLNet.KScc.Tests;

public class FitKindTests : Scratch
{
    public static TheoryData<Criterion> Criteria => [.. Enum.GetValues<Criterion>()];

    [Theory]
    [MemberData(nameof(Criteria))]
    public void Every_criterion_reaches_the_JSON_the_report_and_the_saved_model(Criterion criterion)
    {
        using var file = TableFile.Open(Write(new Pitfalls(1, 3, 240).Answers(6, 0.8).Csv));
        var result = Segmentation.Fit(
            file,
            new()
            {
                Search = { Method = Method.LatentClass, Criterion = criterion, MaxClusters = 4, Restarts = 3 },
                RunChecks = false,
            }
        );
        Assert.Equal(3, result.Model.NumberOfClusters);

        string name = criterion.ToString().ToLowerInvariant();
        var json = result.Json();
        Assert.Equal(name, (string)json["criterion"]);
        Assert.All(json["candidates"].AsArray(), candidate => Assert.NotNull(candidate[name]));

        result.WriteReport(PathOf("report.html"));
        string report = File.ReadAllText(PathOf("report.html"));
        Assert.Contains($"{name} by number of groups", report, StringComparison.OrdinalIgnoreCase);

        result.Save(PathOf("model.zip"));
        var loaded = KSccPipeline.Load(new MLContext(), PathOf("model.zip")).Model;
        Assert.Equal(criterion, loaded.GetOptions().Criterion);
        Assert.Equal(
            result.Model.Candidates.Select(candidate => result.Model.State.Kind.Figure(candidate.Figures)),
            loaded.Candidates.Select(candidate => loaded.State.Kind.Figure(candidate.Figures))
        );
    }

    [Theory]
    [InlineData("recommended", true)]
    [InlineData("without a usable k", true)]
    [InlineData("without discounting", true)]
    [InlineData("by hand", true)]
    [InlineData("only the criterion", false)]
    public void Auto_is_one_fact_that_outlasts_changed_options_saving_and_refitting(string how, bool isAuto)
    {
        var search = isAuto && how != "by hand"
            ? KSccTrainer.Options.Auto()
            : new() { Method = Method.LatentClass, Criterion = Criterion.Replicability };
        search.PreferUsableK = isAuto && how != "without a usable k";
        search.FoldRedundantColumns = isAuto && how != "without discounting";
        search.MaxClusters = 3;

        // Only auto's handling of input describes a demographic column instead of clustering it.
        var table = new Pitfalls(1, 2, 120).Answers(10, 0.8).With("gender", i => i % 7 < 3 ? "male" : "female");
        using var file = TableFile.Open(Write(table.Csv));
        for (int fit = 0; fit < 2; fit++)
        {
            var result = Segmentation.Fit(file, new() { Search = search, RunChecks = false });
            Assert.Equal(isAuto, result.Descriptions.Any(column => column.Name == "gender"));
            Assert.Equal(isAuto, result.Json().ContainsKey("auto"));
            result.Save(PathOf("model.zip"));
            search = KSccPipeline.Load(new MLContext(), PathOf("model.zip")).Model.GetOptions();
        }
    }

    [Fact]
    public void An_older_model_is_auto_if_it_has_the_settings_that_only_auto_turned_on()
    {
        var plans = Directory
            .GetFiles(Path.Combine(FixtureTests.Folder, "v3"), "*.zip")
            .Select(path => FixtureTests.Load(path).Model.State.Plan)
            .ToArray();
        Assert.Equal([false, true], plans.Select(plan => plan.IsAuto).Distinct().Order());
        Assert.All(plans, plan =>
            Assert.Equal(plan.DiscountsRedundantColumns && plan.Search.PrefersUsableK, plan.IsAuto)
        );
    }
}
