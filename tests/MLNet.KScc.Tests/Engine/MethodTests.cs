namespace MLNet.KScc.Tests;

public class MethodTests : Scratch
{
    [DatasetFact]
    public void The_rival_methods_give_their_published_results_on_sake()
    {
        var methods = Kscc("compare", Datasets.PathOf("sake"), "--restarts", "100", "--k", "2..3", "--json")
            .Json["methods"]
            .AsArray()
            .ToDictionary(method => (string)method["method"], method => method["candidates"]);
        Assert.Equal(0.2014, (double)methods["kscc-plus"][0]["silhouette"], 4);
        Assert.Equal(0.2501, (double)methods["kscc-plus"][0]["linSilhouette"], 4);
        Assert.InRange((double)methods["k-modes"][0]["cost"], 0, 243);
        Assert.InRange((double)methods["k-modes"][1]["cost"], 0, 215);
    }

    [Fact]
    public void Compare_shows_every_method_under_three_dissimilarities()
    {
        string text = Kscc("compare", Customers, "--label", "Plan", "--k", "3..5").Text;
        Assert.Matches(@"chosen k( +4){5}\n", text);
        Assert.Equal(3, text.Split("kscc-plus").Length - 2);
        Assert.Contains("adjusted Rand index", text);
        Assert.Contains("Column weights: ", Kscc("fit", Customers, "--method", "modified-3", "--quick").Text);
    }

    [Fact]
    public void The_dissimilarity_of_the_silhouette_can_be_chosen_on_its_own()
    {
        var frame = Table.Frame(Table.Clear());
        Assert.Equal(
            new Fitted(frame, new() { Method = Method.KSccPlus }).Figures,
            new Fitted(frame, new() { SilhouetteDissimilarity = Dissimilarity.SimpleMatching }).Figures
        );
    }

    [Fact]
    public void Latent_classes_can_answer_one()
    {
        var fitted = new Fitted(
            Table.Frame(Table.Planted(500, [3, 4, 5, 6, 3, 4], 1, 0.3, 1).Rows),
            new() { Method = Method.LatentClass }
        );
        Assert.Equal(
            (1, 0, "all rows"),
            (fitted.Model.NumberOfClusters, fitted.Model.Silhouette, fitted.Model.Clusters[0].Name)
        );
        Assert.All(fitted.Training.Silhouettes, silhouette => Assert.Equal(0, silhouette));
    }

    [Fact]
    public void Latent_scores_turn_into_membership_probabilities()
    {
        var frame = Table.Frame(Table.Repeat(Table.Parse("a,x / a,x / b,y"), 10));
        var fitted = new Fitted(frame, new() { Method = Method.LatentClass });

        // By hand: each cluster's smoothed share of the rows, of a, and of y.
        double first = 20.5 * (20.5 / 21) * (0.5 / 21),
            second = 10.5 * (0.5 / 11) * (10.5 / 11);
        Seeded.Close(
            [first / (first + second), second / (first + second)],
            fitted.Model.GetMembershipProbabilities(fitted.Score(Table.Frame("a,y")).Scores[0]),
            1e-5
        );
        Assert.Throws<InvalidOperationException>(() => new Fitted(frame).Model.GetMembershipProbabilities([1, 2]));
    }
}
