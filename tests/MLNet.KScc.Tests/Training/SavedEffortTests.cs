namespace MLNet.KScc.Tests;

/// <summary>The work that <c>--auto</c> leaves out, and the steps of a fit that run side by side.</summary>
public class SavedEffortTests : Scratch
{
    /// <summary>A table of this many rows and 60 columns is large enough for every saving to apply.</summary>
    private const int LargeRows = 3_500;

    [Fact]
    public void Replicability_without_auto_gives_the_figures_of_the_release_that_introduced_it()
    {
        string survey = Path.Combine(Datasets.Root, "examples", "library-survey.csv");
        var candidates = Kscc("fit", survey, "--criterion", "replicability", "--quick", "--json").Json["candidates"];
        Assert.Equal(16609.1783716508, (double)candidates[2]["cost"], 6);
        Assert.Equal(0.43010741392461643, (double)candidates[2]["replicability"], 9);
        Assert.Equal(14841.515643204497, (double)candidates[7]["cost"], 6);
        Assert.Equal(0.6824624137162965, (double)candidates[7]["replicability"], 9);
    }

    /// <summary>The figures are a release's. From k = 13, a fit depends on which k were fitted before it.</summary>
    [Fact]
    public void Replicability_without_auto_keeps_its_figures_for_many_classes()
    {
        var json = Kscc("fit", Customers, "--criterion", "replicability", "--k", "2..14", "--quick", "--json").Json;
        Assert.Equal(
            [0.440945, 0.389987, 0.3928],
            json["candidates"].AsArray().TakeLast(3).Select(one => Math.Round((double)one["replicability"], 6))
        );
    }

    [Fact]
    public void The_comparisons_of_mere_cuts_wait_until_they_are_asked_for()
    {
        var fitted = new Fitted(new Pitfalls(1, 3, 900).Trend(20, ticks: false).Frame, KSccTrainer.Options.Auto());
        using var source = new CancellationTokenSource();
        var late = fitted.Ml.Clustering.Diagnose(fitted.Model, fitted.Keyed, 2, source.Token);
        source.Cancel();
        Assert.Equal(KSccAnswer.Dimensions, late.Answer);
        Assert.False(late.Comparisons.IsValueCreated);
        Assert.StartsWith("A second opinion (k-SCC)", late.SecondOpinion);
        Assert.Equal(1, late.SecondOpinionOverlap.Sum(row => row.Sum()), 9);
        Assert.Equal(Enumerable.Range(2, 9), late.ShuffledSilhouettes.Keys.Order());
    }

    [Theory]
    [InlineData("--auto")]
    [InlineData("--auto --k 3")]
    public void The_json_has_the_comparisons_whether_or_not_they_waited(string flags)
    {
        var json = Kscc(["fit", HolidaySurvey, "--json", .. flags.Split(' ')]).Json;
        Assert.InRange((int)json["secondOpinion"]["k"], 2, 10);
        Assert.Equal(9, json["structure"]["shuffled"].AsArray().Count);
    }

    [Theory]
    [InlineData(3)]
    [InlineData(9)]
    public void A_large_table_gets_its_true_k_and_figures_for_every_k(int k)
    {
        var (rows, truth) = Table.Planted(LargeRows, [.. Enumerable.Repeat(4, 60)], k, 0.3, 1);
        var fitted = new Fitted(Table.Frame(rows), KSccTrainer.Options.Auto());
        var overlap = truth.Zip(fitted.Training.Labels).CountBy(pair => pair).OrderByDescending(pair => pair.Value);
        Assert.Equal(k, fitted.Model.NumberOfClusters);
        Assert.InRange(overlap.Take(k).Sum(pair => pair.Value), 0.9 * LargeRows, LargeRows);
        Assert.All(fitted.Model.Candidates, candidate => Assert.NotNull(candidate.Replicability));
    }

    [Theory]
    [InlineData("--auto --k 2..4")]
    [InlineData("--auto --k 2..4 --weight w --describe coin,kit --multi kit --numeric spend")]
    [InlineData("--auto --k 2..4 --weight w --survey-weights --describe spend --multi kit")]
    [InlineData("--criterion bic --k 2..3 --restarts 2 --describe coin --ignore w,kit,spend")]
    public void The_threads_change_nothing(string flags)
    {
        var table = new Pitfalls(1, 3, LargeRows)
            .Answers(60, 0.4)
            .Blank((row, name) => row % 7 == 0 && name.EndsWith('1'))
            .Coin("coin")
            .With("w", row => $"{1 + (row % 3)}")
            .With("kit", row => row % 2 == 0 ? "map;rope" : "tent")
            .With("spend", row => $"{row % 97}.5");
        string path = Write(table.Csv);
        string Json(int threads) => Kscc(["fit", path, .. flags.Split(' '), "--threads", $"{threads}", "--json"]).Text;
        Assert.Equal(Json(1), Json(4));
    }

    [Fact]
    public void Restarts_that_the_user_asks_for_are_all_run()
    {
        string path = Write(new Pitfalls(1, 3, 700).Answers(10, 0.5).Csv);
        string Costs(params string[] flags) =>
            string.Join(' ', Kscc(["fit", path, "--auto", "--quick", "--json", .. flags]).Json["candidates"].AsArray());
        Assert.Equal(Costs(), Costs("--restarts", "3"));
        Assert.NotEqual(Costs(), Costs("--restarts", "9"));
    }

    /// <summary>The least of the items is too far from their sum to be found by it, but is near their greatest.</summary>
    [Fact]
    public void A_derived_column_is_found_through_another_that_the_same_rule_found()
    {
        var random = new Random(3);
        object[] Row(int _)
        {
            int[] cells = [.. Enumerable.Range(0, 620).Select(_ => random.Next(1, 6))];
            int[] items = cells[400..404];
            cells[404] = items.Sum();
            cells[280] = items.Max();
            cells[150] = items.Min();
            return [.. cells.Cast<object>()];
        }

        string path = Write(string.Join(',', Enumerable.Range(0, 620).Select(j => $"q{j}")), 600, Row);
        Assert.Equal(
            ["q150: described", "q280: described", "q404: described"],
            Roles(path, "--auto").Where(role => role.EndsWith("described", StringComparison.Ordinal))
        );
    }

    [Fact]
    public void A_reloaded_model_is_checked_with_the_same_effort()
    {
        var fitted = new Fitted(new Pitfalls(1, 3, 900).Trend(20, ticks: false).Frame, KSccTrainer.Options.Auto());
        fitted.Ml.Model.Save(fitted.Model, fitted.Keyed.Schema, PathOf("m.zip"));
        var loaded = (KSccModel)fitted.Ml.Model.Load(PathOf("m.zip"), out _);
        var before = fitted.Ml.Clustering.Diagnose(fitted.Model, fitted.Keyed);
        var after = fitted.Ml.Clustering.Diagnose(loaded, fitted.Keyed);
        Assert.True(loaded.State.Plan.Search.SavesEffort);
        Assert.Equal((before.StructureGap, before.Replicability), (after.StructureGap, after.Replicability));
    }

    [Theory]
    [InlineData(0.0, false)]
    [InlineData(0.7, true)]
    public void Only_a_clear_structure_test_ends_early(double keep, bool endsEarly)
    {
        var frame = new Pitfalls(1, 3).Answers(10, keep).Frame;
        double Gap(KSccTrainer.Options options)
        {
            var fitted = new Fitted(frame, options);
            return fitted.Ml.Clustering.Diagnose(fitted.Model, fitted.Keyed).StructureGap;
        }

        var auto = KSccTrainer.Options.Auto();
        auto.Seed = 1;
        double full = Gap(new() { Seed = 1 });
        double saving = Gap(auto);
        Assert.Equal(endsEarly, full != saving);
        Assert.Equal((endsEarly, endsEarly), (full > 5, saving > 5));
    }
}
