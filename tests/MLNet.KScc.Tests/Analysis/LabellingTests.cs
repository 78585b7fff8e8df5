namespace MLNet.KScc.Tests;

public class LabellingTests
{
    private static readonly MLContext Ml = new(seed: 0);

    [Fact]
    public void A_row_is_not_counted_against_itself() =>
        Assert.Equal(0.5, Matching(Table.Base, [1, 1, 2, 2]).Silhouette, 1e-9);

    [Fact]
    public void A_cluster_of_one_row_has_silhouette_zero()
    {
        var found = Matching("a,x / a,y / b,z", [1, 1, 2]);
        Assert.Equal([0.5f, 0.5f, 0], found.Rows.GetColumn<float>("Silhouette"));
        Assert.Equal([("1", 2, 0.5), ("2", 1.0, 0)], found.Clusters.Select(c => (c.Label, c.Size, c.Silhouette)));
    }

    [Fact]
    public void Each_row_has_its_nearest_other_cluster_as_neighbour()
    {
        var rows = Matching("a,x,p / a,x,q / a,y,r / b,y,r", [7, 7, 8, 9]).Rows;
        Assert.Equal(["8", "8", "9", "8"], rows.GetColumn<string>("Neighbour"));
        Assert.Equal(
            ["c1", "c2", "c3", "label", "Features", "Silhouette", "Neighbour"],
            rows.Schema.Select(column => column.Name)
        );
    }

    [Fact]
    public void One_label_and_missing_labels_are_refused()
    {
        Assert.Contains(
            "1 distinct label",
            Assert.Throws<ArgumentException>(() => Matching(Table.Base, [1, 1, 1, 1])).Message
        );
        Assert.Contains(
            "no label",
            Assert.Throws<ArgumentException>(() => Matching(Table.Base, [1, 1, 2, float.NaN])).Message
        );
    }

    [Fact]
    public void The_labels_of_KMeans_have_the_literal_silhouette()
    {
        string[][] rows = Table.Clear(150);
        var frame = Table.Frame(rows);
        var scored = Ml
            .Transforms.Categorical.CategoricalToKey("Keys")
            .Append(Ml.Transforms.Conversion.MapKeyToVector("Features", "Keys"))
            .Append(Ml.Clustering.Trainers.KMeans(numberOfClusters: 3))
            .Fit(frame)
            .Transform(frame);
        int[] labels = [.. scored.GetColumn<uint>("PredictedLabel").Select(label => (int)label)];
        Assert.Equal(
            new Literal(rows).Silhouettes(Dissimilarity.Lin, labels).Average(),
            Ml.Clustering.Silhouette(scored, featureColumnName: "Keys").Silhouette,
            1e-6
        );
    }

    [Theory]
    [InlineData("a,x / a,x / b,y / b,y / c,", 1, 1)]
    [InlineData("a,x / a,y / b,x / b,y", -0.5, 0)]
    [InlineData("a,x / a,x / b,y / c,y", 4.0 / 7, 0.8)]
    public void Agreement_has_the_values_worked_by_hand(string rows, double rand, double information)
    {
        var agreement = Ml.Clustering.CompareLabels(Table.Frame(rows), "c1", "c2");
        Assert.Equal(rand, agreement.AdjustedRandIndex, 1e-12);
        Assert.Equal(information, agreement.NormalizedMutualInformation, 1e-12);
        Assert.Equal(4, agreement.Counts.Values.Sum());
    }

    [Fact]
    public void A_DataFrame_comes_back_with_its_clusters()
    {
        var frame = Table.Frame(Table.Clear());
        var fitted = new Fitted(frame);
        var result = Ml.Clustering.Cluster(frame);
        Assert.Equal(fitted.Training.Labels.Select(label => label + 1), result["cluster"].Cast<int>());
        Assert.Equal(fitted.Training.Silhouettes, result["silhouette"].Cast<float>());
        Assert.Equal(12, frame.Columns.Count);
        Assert.Equal(
            result["cluster"].Cast<int>(),
            Ml.Clustering.Cluster(result, fitted.Reloaded())["cluster_2"].Cast<int>()
        );
    }

    private static SilhouetteMetrics Matching(string rows, float[] labels)
    {
        var frame = Table.Frame(rows).With("label", labels);
        var keyed = Ml
            .Transforms.Categorical.CategoricalToKey("Features", Table.Names(Table.Parse(rows)))
            .Fit(frame)
            .Transform(frame);
        return Ml.Clustering.Silhouette(
            keyed,
            new SilhouetteOptions { LabelColumnName = "label", Dissimilarity = Dissimilarity.SimpleMatching }
        );
    }
}
