namespace MLNet.KScc.Tests;

public class ProfileTests
{
    [Fact]
    public void A_profile_has_the_values_worked_by_hand()
    {
        var rows = Table.Parse("same,a,x,p / same,a,x,q / same,a,x,p / same,a,,q / same,b,y,p / same,b,y,q");
        var model = new Fitted(Table.Frame(rows), new() { MaxClusters = 2 }).Model;
        var first = model.Clusters[0];
        Assert.Equal((1, 4, "c2: a, c3: x"), (first.Id, first.Size, first.Name));
        Assert.Equal(
            [("c2", "a", 1, 4.0 / 6), ("c3", "x", 0.75, 0.5)],
            first.Traits.Select(t => (t.Column, t.Category, t.Share, t.OverallShare))
        );
        Assert.Equal(["same", "a", "x", "p"], first.TypicalRow.Values);
        Assert.Equal(0.25, first.Shares["c3"]["(missing)"]);
        Assert.Equal(["c2", "c3", "c4", "c1"], model.Columns.Select(column => column.Name));
        Assert.Equal(1, model.Columns[0].Separation, 1e-9);
    }

    [DatasetFact]
    public void On_votes_the_profiles_are_the_positions_of_the_two_parties()
    {
        var (names, rows, parties) = Datasets.Read("votes");
        var fitted = new Fitted(Table.Frame(rows, names));
        int[] labels = fitted.Training.Labels;
        foreach (var cluster in fitted.Model.Clusters)
        {
            int party = parties.Where((_, i) => labels[i] == cluster.Id - 1).CountBy(p => p).MaxBy(p => p.Value).Key;
            string Position(int of, string vote) =>
                rows.Where((_, i) => parties[i] == of)
                    .CountBy(row => row[Array.IndexOf(names, vote)])
                    .MaxBy(p => p.Value)
                    .Key;
            Assert.Equal(5, cluster.Traits.Count);
            Assert.All(cluster.Traits, trait =>
                Assert.Equal(
                    (true, false),
                    (
                        Position(party, trait.Column) == trait.Category,
                        Position(1 - party, trait.Column) == trait.Category
                    )
                )
            );
        }
    }

    [Fact]
    public void Notices_point_out_the_end_of_the_range_a_close_rival_and_a_tiny_cluster()
    {
        static string Notices(string[][] rows, int least, int most) =>
            string.Join(
                "\n",
                new Fitted(Table.Frame(rows), new() { MinClusters = least, MaxClusters = most }).Model.Notices
            );
        Assert.Empty(Notices(Table.Clear(), 2, 10));
        Assert.Contains("k = 3 is the top of the range", Notices(Table.Clear(), 2, 3));
        Assert.Contains("k = 5 is the bottom of the range", Notices(Table.Clear(), 5, 10));
        Assert.Contains(
            "is nearly as good",
            Notices(Table.Planted(400, [4, 4, 4, 4, 4, 4, 4, 4, 4, 4], 1, 0, 1).Rows, 8, 10)
        );
        Assert.Contains(
            "Cluster 3 is tiny (size 1)",
            Notices([.. Table.Repeat(Table.Parse("a,x / b,y"), 50), ["c", "z"]], 3, 3)
        );
    }
}
