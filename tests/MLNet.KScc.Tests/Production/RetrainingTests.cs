using CsCheck;
using MLNet.KScc.Engine;
using MLNet.KScc.Engine.Agreement;

namespace MLNet.KScc.Tests;

public class RetrainingTests : Scratch
{
    [Fact]
    public void The_assignment_gains_as_much_as_the_best_of_all_matchings()
    {
        static double Most(double[][] gains, int row, int taken) =>
            row == gains.Length
                ? 0
                : gains[row]
                    .Select((gain, j) => (taken >> j & 1) == 1 ? 0 : gain + Most(gains, row + 1, taken | (1 << j)))
                    .Append(Most(gains, row + 1, taken))
                    .Max();
        Gen.Int[1, 5]
            .SelectMany(columns => Gen.Int[-4, 9].Select(gain => (double)gain).Array[columns].Array[1, 5])
            .Check(300, gains =>
            {
                var pairs = HungarianMethod.Match(gains).Index().Where(pair => pair.Item >= 0).ToArray();
                Assert.Distinct(pairs.Select(pair => pair.Item));
                Assert.Equal(Most(gains, 0, 0), pairs.Sum(pair => gains[pair.Index][pair.Item]));
            });
    }

    [Theory]
    [InlineData("--quick")]
    [InlineData("--quick --auto")]
    public void Twelve_refits_on_resamples_keep_the_numbers_and_the_names(string flags)
    {
        string[] lines = File.ReadAllLines(Customers);
        string model = PathOf("m.zip");
        string[] Results() =>
            [
                .. Kscc("predict", model, Customers)
                    .Lines[1..]
                    .Select(line => line.Split(',') is [.., var id, _, var name] ? $"{id} {name}" : ""),
            ];
        _ = Kscc([
            "fit",
            Customers,
            "--model",
            model,
            "--names",
            "Families,Night owls,Fans,Seniors",
            .. flags.Split(' '),
        ]).Text;
        string[] first = Results();
        HashSet<int> moved = [];
        for (int seed = 1; seed <= 12; seed++)
        {
            string resample = Write(string.Join('\n', [lines[0], .. new Random(seed).GetItems(lines[1..], 600)]));
            var clusters = Kscc(["fit", resample, "--like", model, "--model", model, "--json", .. flags.Split(' ')])
                .Json["clusters"]
                .AsArray();
            Assert.Equal(
                ["Families", "Night owls", "Fans", "Seniors"],
                clusters.Take(4).Select(cluster => (string)cluster["name"])
            );
            moved.UnionWith(Results().Index().Where(row => row.Item != first[row.Index]).Select(row => row.Index));
        }

        Assert.InRange(moved.Count, 0, 30);
    }

    [Theory]
    [InlineData(new[] { 0, 1, 2 }, new[] { 0, 1, 2 }, "A1 B2 C3", "Cluster 1 (A) went from 37% to 30% of the rows.")]
    [InlineData(new[] { 0, 1, 2 }, new[] { 1, 2 }, "C3 B2", "Cluster 1 (C) was number 3, and went")]
    [InlineData(new[] { 0, 1 }, new[] { 0, 1, 2 }, "A1 B2 ", "Cluster 3 is new")]
    [InlineData(new[] { 0, 1, 2 }, new[] { 0, 3, 2 }, "A1  C3", "The former cluster 2 (B) is gone")]
    public void Clusters_come_and_go(int[] before, int[] after, string expected, string change)
    {
        // The sizes fall in the first table, and rise in the second.
        Fitted Fit(int[] kinds, int step, KSccModel previous)
        {
            var random = new Random(step);
            string[][] rows =
            [
                .. kinds.SelectMany(
                    (kind, i) =>
                        Enumerable
                            .Range(0, 100 + (step * (i - 1)))
                            .Select(_ =>
                                Enumerable
                                    .Range(0, 8)
                                    .Select(_ => $"v{(random.Next(20) == 0 ? random.Next(4) : kind)}")
                                    .ToArray()
                            )
                ),
            ];
            return new(
                Table.Frame(rows).With("n", rows.Select(row => (row[0][1] * 10) + (9 * random.NextDouble()))),
                new()
                {
                    PreviousModel = previous,
                    MinClusters = kinds.Length,
                    MaxClusters = kinds.Length,
                    ColumnWeights = { ["n"] = 0.1 },
                }
            );
        }

        var old = Fit(before, -10, null).Model.WithNames(((string[])["A", "B", "C"])[..before.Length]);
        var (fresh, plain) = (Fit(after, 10, old), Fit(after, 10, null));
        var model = KSccPipeline.From(fresh.Reloaded()).Model;
        Assert.Equal(
            expected,
            string.Join(' ', model.Clusters.Select(cluster => $"{cluster.GivenName}{cluster.PreviousId}"))
        );
        Assert.Contains(model.Changes, sentence => sentence.StartsWith(change, StringComparison.Ordinal));
        Assert.DoesNotContain(model.GetNotices(), notice => notice.Kind == "regrouped");
        Assert.Equal(plain.Training.Silhouettes, fresh.Training.Silhouettes);
        Assert.Equal(after.Length, plain.Training.Labels.Zip(fresh.Training.Labels).Distinct().Count());
    }

    [Theory]
    [InlineData("--k 3 --names A,B,C", "--k 4", "cluster 4 seems to have been part of the former cluster 1 (A).")]
    [InlineData("--auto --k 3", "--auto", "cluster 4 seems to have been part of the former cluster 1.")]
    [InlineData("--auto --names A,B,C,D", "--auto --k 2", "(D) seems to be part of cluster 1 now.")]
    [InlineData("--k 3 --names A,B,C", "--k 2", "the former cluster 3 (C) seems to be part of cluster 2 now.")]
    [InlineData("--auto --names A,B,C,D", "--auto --seed 5", null)]
    public void A_name_that_now_stands_for_other_rows_gets_a_warning(string first, string second, string expected)
    {
        string old = PathOf("old.zip");
        _ = Kscc(["fit", Customers, "--quick", "--model", old, .. first.Split(' ')]).Text;
        var run = Kscc(["fit", Customers, "--like", old, "--model", PathOf("new.zip"), .. second.Split(' ')]);
        var saved = KSccPipeline.Load(new MLContext(), PathOf("new.zip")).Model;
        string message = saved.GetNotices().SingleOrDefault(notice => notice.Kind == "regrouped")?.Message;
        Assert.Equal(expected is null, message is null);
        Assert.Contains(expected ?? "", message ?? "");
        Assert.Contains(message ?? "", run.Warnings);
    }

    [Theory]
    [InlineData("--auto", "To make its segments again, split as before (--split '1:3,2').")]
    [InlineData("--auto --k 6", "ask for no k, and split as before")]
    [InlineData("--auto --split 2", "so check their names: the former cluster")]
    [InlineData("--auto --split 1:3,2", null)]
    public void Constructed_segments_that_are_not_made_again_get_a_warning(string flags, string expected)
    {
        _ = Kscc("fit", HolidaySurvey, "--auto", "--split", "1:3,2", "--model", PathOf("old.zip")).Text;
        string warnings = Kscc(["fit", HolidaySurvey, "--like", PathOf("old.zip"), .. flags.Split(' ')]).Warnings;
        if (expected is null)
            Assert.Empty(warnings);
        else
            Assert.Contains(expected, warnings);
    }

    [Fact]
    public void A_model_of_another_table_is_refused()
    {
        _ = Kscc("fit", Write("x,y", 20, i => [i % 2, i % 2]), "--model", PathOf("m.zip")).Text;
        Kscc("fit", Customers, "--like", PathOf("m.zip")).AssertFails(1, "no column in common");
        Kscc("fit", Customers, "--like", PathOf("m.zip"), "--out", PathOf("m.zip")).AssertFails(2, "is an input");
    }

    [Fact]
    public void Names_reach_every_output_as_text_and_can_be_changed()
    {
        string model = PathOf("m.zip");
        string text = Kscc(
            "fit",
            Customers,
            "--names",
            "=A1,<b>,\"Young, urban\",",
            "--model",
            model,
            "--out",
            PathOf("rows.csv"),
            "--report",
            PathOf("r.html")
        ).Text;
        Assert.Contains("Young, urban", text);
        Assert.Contains("data-given>&lt;b&gt;</span>", File.ReadAllText(PathOf("r.html")));
        string[] rows = File.ReadAllLines(PathOf("rows.csv"));
        Assert.EndsWith(",cluster,silhouette,name", rows[0]);
        Assert.All([",'=A1", ",\"Young, urban\""], end =>
            Assert.Contains(rows, row => row.EndsWith(end, StringComparison.Ordinal))
        );
        Assert.Equal(rows, Kscc("predict", model, Customers).Lines);

        byte[] before = File.ReadAllBytes(model);
        Kscc("rename", model, "--names", "a,b").AssertFails(2, "2 name(s) for 4 cluster(s)");
        Kscc("rename", model, "--names", "a,b,a,").AssertFails(2, "'a' is given to more than one");
        Assert.Equal(before, File.ReadAllBytes(model));
        Assert.Contains("  d  ", Kscc("rename", model, "--names", "a,b,c,d").Text);
        var ml = new MLContext();
        var named = ml.Clustering.Cluster(DataFrame.LoadCsv(Customers), KSccPipeline.Load(ml, model).Transformer);
        Assert.Equal(
            named["cluster"].Cast<int>().Select(id => $"{(char)('a' + id - 1)}"),
            named["name"].Cast<string>()
        );
    }

    [Fact]
    public void A_renamed_model_of_format_1_is_still_of_that_format()
    {
        string path = Write(File.ReadAllBytes(Path.Combine(FixtureTests.Folder, "v1", "kscc.zip")), "m.zip");
        var old = KSccPipeline.Load(new(), path);
        _ = Kscc(
            "rename",
            path,
            "--names",
            string.Join(',', old.Model.Clusters.Select(cluster => $"n{cluster.Id}"))
        ).Text;
        var renamed = KSccPipeline.Load(new(), path);
        Assert.Equal(
            (1, "n1", old.Model.Silhouette),
            (renamed.Featurizer.FormatVersion, renamed.Model.Clusters[0].Name, renamed.Model.Silhouette)
        );
    }
}
