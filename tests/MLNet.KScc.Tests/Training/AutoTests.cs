using System.Text.Json;

namespace MLNet.KScc.Tests;

/// <summary>The recommended settings, one by one and together.</summary>
public class AutoTests : Scratch
{
    [Fact]
    public void Sparse_rows_are_left_out_as_if_they_were_not_there_and_still_scored()
    {
        var table = new Pitfalls(1, 3)
            .Answers(10, 0.6)
            .Blank((i, name) => i < 40 && string.CompareOrdinal(name, i < 30 ? "q4" : "q5") >= 0);
        var fitted = new Fitted(table.Frame, new() { MinAnswers = 0.5 });
        Assert.Equal(new Fitted(table.Frame.Tail(370)).Figures, fitted.Figures);
        Assert.Contains("Left 30 of 400 rows out of the fit", string.Join(' ', fitted.Model.Notices));
        Assert.Equal(400, fitted.Training.Labels.Length);
        Assert.Contains(
            "MinAnswers is 2",
            Assert.Throws<ArgumentException>(() => new Fitted(table.Frame, new() { MinAnswers = 2 })).Message
        );
    }

    [Fact]
    public void Rows_without_any_answer_are_counted()
    {
        var frame = new Pitfalls(1, 3).Answers(6, 0.7).Blank((i, _) => i < 7).Frame;
        Assert.Contains(
            "7 of 400 rows have no answer",
            string.Join(' ', new Fitted(frame, new() { MissingCells = MissingCells.Ignore }).Model.Notices)
        );
    }

    [Fact]
    public void A_copy_counts_once_unless_it_is_given_a_weight()
    {
        var table = new Pitfalls(1, 3).Answers(8, 0.5);
        var without = new Fitted(table.Frame, KSccTrainer.Options.Auto());
        table.With("q3 again", i => table["q3"][i].ToUpperInvariant() + "!");
        new Fitted(table.Frame, KSccTrainer.Options.Auto()).Training.AssertSameAs(without.Training);

        var options = KSccTrainer.Options.Auto();
        options.ColumnWeights["q3 again"] = 1;
        Assert.All(new Fitted(table.Frame, options).Model.Columns, column => Assert.Equal(1, column.Weight));
    }

    [Fact]
    public void One_call_gives_an_ordinary_model_that_repeats_for_any_order_and_threads()
    {
        var table = new Pitfalls(2, 3)
            .Answers(9, 0.6)
            .OneHot((column, answer) => $"{column}_{answer}")
            .Blank((i, name) => i % 10 == 0 && name[1] > '2');
        var ml = new MLContext(seed: 0);
        var fitted = new Fitted(table.Frame, KSccTrainer.Options.Auto());
        var loaded = ((TransformerChain<ITransformer>)fitted.Reloaded()).LastTransformer;
        Assert.Equal((3, 2), (fitted.Model.NumberOfClusters, fitted.Model.Notices.Count));
        Assert.Equal(JsonSerializer.Serialize(fitted.Model), JsonSerializer.Serialize((KSccModel)loaded));
        Assert.Equal(
            JsonSerializer.Serialize(fitted.Model),
            JsonSerializer.Serialize(ml.Clustering.Trainers.KSccAuto().Fit(fitted.Keyed))
        );

        var options = ((KSccModel)loaded).GetOptions();
        options.NumberOfThreads = 1;
        Assert.Equal(
            fitted.Figures,
            new Fitted(table.Frame[Table.Shuffled([.. Enumerable.Range(0, 400)], 1)], options).Figures
        );
    }

    [Fact]
    public void A_usable_k_stops_where_the_likelihood_goes_on()
    {
        // Two strong groups, and pairs of columns that lean on each other within them.
        var random = new Random(1);
        var table = new Pitfalls(1, 2, 3000).Answers(12, 0.8);
        foreach (string block in (string[])["a", "b"])
        {
            int[] mood = [.. table.Truth.Select(_ => random.Next(2))];
            for (int j = 0; j < 4; j++)
                table.With($"{block}{j}", i => $"{(random.Next(10) == 0 ? 1 - mood[i] : mood[i])}");
        }

        Assert.InRange(
            new Fitted(table.Frame, new() { Method = Method.LatentClass, MaxClusters = 6 }).Model.NumberOfClusters,
            6,
            6
        );
        Assert.Equal(2, new Fitted(
                table.Frame,
                new()
                {
                    Method = Method.LatentClass,
                    MaxClusters = 6,
                    PreferUsableK = true,
                }
            ).Model.NumberOfClusters);
    }

    [Fact]
    public void Large_whole_weights_get_a_warning_unless_they_are_survey_weights()
    {
        string path = Write(new Pitfalls(1, 3, 150).Answers(8, 0.7).With("w", i => $"{700 + (i * 37 % 600)}").Csv);
        string[] flags = ["fit", path, "--weight", "w", "--method", "latent-class", "--json"];
        var counted = Kscc(flags);
        Assert.Contains("(--survey-weights)", counted.Error);
        Assert.NotEqual("firm", (string)counted.Json["trust"]);

        var scaled = Kscc([.. flags, "--survey-weights"]).Json;
        Assert.Equal((3, "firm", 0), ((int)scaled["k"], (string)scaled["trust"], scaled["warnings"].AsArray().Count));
        Assert.Equal(150, scaled["clusters"].AsArray().Sum(cluster => (double)cluster["size"]), 1e-3);
        Kscc("fit", path, "--survey-weights").AssertFails(2, "needs --weight");
    }

    [Fact]
    public void The_tool_says_what_auto_chose_and_a_flag_beside_it_wins()
    {
        Assert.Contains(
            "Auto chose: latent class; k by replicability; blanks ignored; copies",
            Kscc("fit", Customers, "--auto", "--quick", "--verbose").Text
        );
        var json = Kscc(
            "fit",
            Customers,
            "--auto",
            "--quick",
            "--json",
            "--method",
            "k-modes",
            "--missing",
            "category",
            "--min-answers",
            "0",
            "--k",
            "3"
        ).Json;
        Assert.Equal(
            ["k-modes", "blanks as a category", "copies and one-hot blocks counted once"],
            json["auto"].AsArray().Select(choice => (string)choice)
        );
        Assert.Equal(3, (int)json["k"]);
    }

    [Fact]
    public void Every_method_has_a_name_and_an_id_of_its_own()
    {
        var methods = Array.ConvertAll(Enum.GetValues<Method>(), MethodDescription.Of);
        Assert.Equal(
            ["kscc", "kscc-plus", "k-modes", "modified-3", "latent-class"],
            methods.Select(method => method.Id)
        );
        Assert.Distinct(methods.Select(method => method.Name));
    }
}
