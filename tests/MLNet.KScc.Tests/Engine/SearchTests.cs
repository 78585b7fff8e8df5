using CsCheck;
using MLNet.KScc.Engine.Methods;
using MLNet.KScc.Engine.Runs;

namespace MLNet.KScc.Tests;

public class SearchTests
{
    [Fact]
    public void Three_patterns_three_times_give_three_perfect_clusters_and_skip_the_rest()
    {
        var model = new Fitted(Table.Frame(Table.Repeat(Table.Parse("a,x / b,y / c,z"), 3))).Model;
        Assert.Equal((3, 1.0), (model.NumberOfClusters, model.Silhouette));
        Assert.Equal([4, 5, 6, 7, 8, 9, 10], model.SkippedClusterCounts);
        Assert.Contains("k = 4..10 skipped", Assert.Single(model.Notices));
    }

    [Theory]
    [InlineData(Method.KScc)]
    [InlineData(Method.KModes)]
    [InlineData(Method.Modified3)]
    public void Five_distinct_rows_always_give_four_non_empty_clusters(Method method)
    {
        var frame = Table.Frame("a,x / a,y / b,x / b,z / c,z");
        for (int seed = 0; seed < 100; seed++)
        {
            var options = new KSccTrainer.Options
            {
                Method = method,
                MinClusters = 4,
                MaxClusters = 4,
                Restarts = 1,
                Seed = seed,
                StartRule = (StartRule)(seed % 2),
            };
            Assert.Equal([0, 1, 2, 3], new Fitted(frame, options).Training.Labels.Distinct().Order());
        }
    }

    [Fact]
    public void An_empty_cluster_gets_the_row_farthest_from_its_centre()
    {
        var rows = Table.Labelled(Table.Parse("a,x,p / a,x,p / a,x,q / b,y,r / a,x,p"), [0, 0, 0, 0, 1]).Rows;
        int common = Enumerable.Range(0, rows.Count).First(row => rows.Weight(row) == 2);
        var partition = new Run(rows, 2, new KSccMethod(), new SearchSettings(), new Workers(1)).Converge(
            rows.Singletons([common, common])
        );
        Assert.Equal([4, 1], partition.Members.Sizes.ToArray());
        Assert.Equal([0, 1], partition.Members.Categories(0, 1));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void After_the_cap_transform_still_gives_the_training_clusters(int iterations)
    {
        var fitted = new Fitted(
            Table.Frame(Table.Planted(500, [3, 4, 5, 3, 4], 3, 0.1, 2).Rows),
            new() { MaxIterations = iterations }
        );
        var scored = fitted.Training;
        Assert.False(fitted.Model.State.Fitted.Basis.SameAs(fitted.Model.State.Fitted.Members));
        Assert.Equal(
            fitted.Model.Clusters.Select(c => (int)c.Size),
            scored.Labels.CountBy(l => l).OrderBy(c => c.Key).Select(c => c.Value)
        );
        Assert.Equal(fitted.Model.Silhouette, scored.Silhouettes.Average(s => (double)s), 1e-6);
        new Scored(fitted.Reloaded().Transform(fitted.Data)).AssertSameAs(scored);
    }

    [Fact]
    public void The_result_for_a_k_does_not_depend_on_the_range()
    {
        var frame = Table.Frame(Table.Clear());
        Assert.Equal(
            new Fitted(frame).Model.Candidates[5].Cost,
            new Fitted(frame, new() { MinClusters = 7, MaxClusters = 7 }).Model.Candidates[0].Cost
        );
    }

    [Fact]
    public void Restarts_on_a_sample_find_the_clusters_of_the_full_search()
    {
        var (rows, _) = Table.Planted(115_000, [8, 8, 8, 8, 8, 8, 8, 8, 8, 8, 8, 8, 8, 8], 3, 0.5, 3);
        Assert.True(rows.DistinctBy(row => string.Concat(row)).Count() > Restarts.SampleRows);
        Fitted Fit(string[][] data, bool sample, int threads) =>
            new(
                Table.Frame(data),
                new()
                {
                    MaxClusters = 4,
                    Restarts = 3,
                    SampleRestarts = sample,
                    NumberOfThreads = threads,
                }
            );

        var sampled = Fit(rows, true, 2);
        Assert.Equal(3, sampled.Model.NumberOfClusters);
        Assert.Equal(rows.Length, sampled.Model.Clusters.Sum(cluster => cluster.Size));
        Seeded.Close(Fit(rows, false, 2).Model.Candidates[1].Cost, sampled.Model.Candidates[1].Cost, 1e-5);
        Assert.Equal(sampled.Figures, Fit(Table.Shuffled(rows, 1), true, 1).Figures);
    }

    [Theory]
    [InlineData(Method.KScc)]
    [InlineData(Method.LatentClass)]
    public void Whole_weights_equal_repeated_rows(Method method) =>
        (
            from rows in Seeded.Tables(blanks: true)
            from weights in Gen.Int[0, 4].Array[rows.Length]
            from ignore in Gen.Bool
            where
                rows.Where((row, i) => weights[i] > 0 && !row.Contains(""))
                    .DistinctBy(row => string.Join(',', row))
                    .Count() >= 3
            select (rows, weights, ignore)
        ).Check(30, drawn =>
        {
            var (rows, weights, ignore) = drawn;
            var missing = ignore ? MissingCells.Ignore : MissingCells.AsCategory;
            double[] amounts = [.. rows.Select((_, i) => i * 37 % 23 / 4.0)];
            int[] copies = [.. weights.SelectMany((weight, i) => Enumerable.Repeat(i, weight))];
            var repeated = new Fitted(
                Table.Frame([.. copies.Select(i => rows[i])]).With("amount", copies.Select(i => amounts[i])),
                new() { Method = method, MissingCells = missing }
            );
            var weighted = new Fitted(
                Table.Frame(rows).With("amount", amounts).With("w", weights),
                new()
                {
                    Method = method,
                    MissingCells = missing,
                    ExampleWeightColumnName = "w",
                }
            );
            Assert.Equal(repeated.Figures, weighted.Figures);
            weighted.Score(repeated.Data).AssertSameAs(repeated.Training);
        });

    [Fact]
    public void Fractional_weights_are_scaled_to_a_mean_of_one_in_any_row_order()
    {
        var random = new Random(1);
        var rows = Table.Clear().Select(row => (Row: row, Weight: random.NextDouble())).ToArray();
        Fitted Fit((string[] Row, double Weight)[] data, double factor) =>
            new(
                Table.Frame([.. data.Select(d => d.Row)]).With("w", data.Select(d => d.Weight * factor)),
                new() { ExampleWeightColumnName = "w" }
            );
        var fitted = Fit(rows, 1);
        Assert.Equal(rows.Length, fitted.Model.Clusters.Sum(cluster => cluster.Size), 1e-3);
        Assert.Equal(fitted.Figures, Fit(Table.Shuffled(rows, 2), 1.0 / 1024).Figures);
    }

    [Theory]
    [InlineData(1, 0, new[] { 0, 0, 1, 1 })]
    [InlineData(0, 1, new[] { 0, 1, 0, 1 })]
    public void The_split_follows_the_weighted_column(double first, double second, int[] expected) =>
        Assert.Equal(
            expected,
            new Fitted(
                Table.Frame("a,x / a,y / b,x / b,y"),
                new() { ColumnWeights = { ["c1"] = first, ["c2"] = second } }
            )
                .Training
                .Labels
        );

    [Fact]
    public void Ignored_blanks_do_not_make_rows_alike()
    {
        var frame = Table.Frame("a,,, / b,,, / a,x,y,z / b,p,q,r");
        int[] Labels(MissingCells missing) =>
            new Fitted(frame, new() { MaxClusters = 2, MissingCells = missing }).Training.Labels;
        Assert.Equal([0, 1, 0, 1], Labels(MissingCells.Ignore));
        Assert.Equal(Labels(MissingCells.AsCategory)[0], Labels(MissingCells.AsCategory)[1]);
    }

    [Fact]
    public void A_column_of_ids_is_taken_without_a_table_of_its_pairs()
    {
        // As a square table of doubles, 60,000 categories would take 29 GB.
        string[][] rows = [.. Table.Clear(60_000, 3).Select((row, i) => row.Append($"id{i}").ToArray())];
        CategoricalToKeyEstimator.Options named = new() { InputColumnNames = Table.Names(rows) };
        var model = new Fitted(Table.Frame(rows), new() { MaxClusters = 4, Restarts = 2 }, named).Model;
        Assert.Equal(3, model.NumberOfClusters);
        Assert.Equal(60_000, model.State.Columns[12].Categories.Length);
        Assert.Equal(0, Profiles.ColumnProfiles.Separation(model.State, 12));
    }
}
