namespace MLNet.KScc.Tests;

public class TrainerTests
{
    private readonly MLContext _ml = new(seed: 0);

    [Theory]
    [InlineData("a,x / a,x / a,x / a,x", "All 4 rows are the same")]
    [InlineData("a,x", "only one row")]
    [InlineData("a,x / b,y", "No k from 2 to 10 is possible: the data has 2 rows")]
    public void Too_few_distinct_rows_are_named(string rows, string message) =>
        Assert.Contains(message, Assert.Throws<ArgumentException>(() => new Fitted(Table.Frame(rows))).Message);

    [Fact]
    public void A_null_catalog_is_refused_by_name()
    {
        var frame = new Microsoft.Data.Analysis.DataFrame();
        Assert.Throws<ArgumentNullException>("catalog", () => KSccCatalog.CategoricalToKey(null, "Features"));
        Assert.Throws<ArgumentNullException>("catalog", () => KSccCatalog.KSccAuto(null));
        Assert.Throws<ArgumentNullException>("catalog", () => KSccCatalog.Silhouette(null, frame));
        Assert.Throws<ArgumentNullException>("catalog", () => KSccCatalog.Cluster(null, frame));
    }

    [Fact]
    public void No_rows_are_named() =>
        Assert.Contains("no rows", Assert.Throws<ArgumentException>(() => new Fitted(Table.Frame([], ["c1"]))).Message);

    [Theory]
    [InlineData(1, 5, "MinClusters is 1")]
    [InlineData(5, 3, "MaxClusters is 3, but must be from 5")]
    [InlineData(2, 20_000, "MaxClusters is 20000")]
    public void A_bad_range_of_k_is_named(int least, int most, string message) =>
        Assert.Contains(
            message,
            Assert
                .Throws<ArgumentOutOfRangeException>(() =>
                    _ml.Clustering.Trainers.KScc(minClusters: least, maxClusters: most)
                )
                .Message
        );

    [Fact]
    public void A_model_too_large_is_refused_before_the_search()
    {
        var frame = Table.Frame([.. Enumerable.Range(0, 3000).Select(i => new[] { $"id{i}" })]);
        Assert.Contains(
            "too large",
            Assert.Throws<ArgumentException>(() => new Fitted(frame, new() { MaxClusters = 2000 })).Message
        );
    }

    [Fact]
    public void A_missing_column_and_a_wrong_type_are_named_directly_and_in_a_pipeline()
    {
        var frame = Table.Frame(Table.Base);
        var copy = _ml.Transforms.CopyColumns("copy", "c1");
        foreach (
            var (column, message) in new[]
            {
                ("Features", "no column 'Features'"),
                ("c1", "'c1' has type String, but keys are needed. Add Transforms.Categorical.CategoricalToKey"),
            }
        )
        {
            Assert.Contains(
                message,
                Assert.Throws<ArgumentException>(() => _ml.Clustering.Trainers.KScc(column).Fit(frame)).Message
            );
            Assert.Contains(
                message,
                Assert
                    .Throws<ArgumentException>(() => copy.Append(_ml.Clustering.Trainers.KScc(column)).Fit(frame))
                    .Message
            );
        }
    }

    [Theory]
    [InlineData(-1, "Row 3 has the weight -1")]
    [InlineData(double.NaN, "weight NaN")]
    [InlineData(double.PositiveInfinity, "weight Infinity")]
    public void A_bad_row_weight_is_named(double weight, string message) =>
        Assert.Contains(
            message,
            Assert
                .Throws<ArgumentException>(() =>
                    new Fitted(
                        Table.Frame(Table.Base).With("w", [1, 1, weight, 1]),
                        new() { ExampleWeightColumnName = "w" }
                    )
                )
                .Message
        );

    [Theory]
    [InlineData("c1", -1, "'c1' has the weight -1")]
    [InlineData("c9", 1, "no column 'c9'")]
    public void A_bad_column_weight_is_named(string column, double weight, string message) =>
        Assert.Contains(
            message,
            Assert
                .Throws<ArgumentException>(() =>
                    new Fitted(Table.Frame(Table.Base), new() { ColumnWeights = { [column] = weight } })
                )
                .Message
        );

    [Fact]
    public void A_weight_of_three_is_the_row_three_times() =>
        Assert.Equal(
            new Fitted(Table.Frame("a,x / a,x / " + Table.Base)).Figures,
            new Fitted(
                Table.Frame(Table.Base).With("w", [3f, 1, 1, 1]),
                new() { ExampleWeightColumnName = "w" }
            ).Figures
        );

    [Fact]
    public void A_row_with_an_unseen_value_goes_by_its_other_values()
    {
        var fitted = new Fitted(Table.Frame(Table.Base));
        var rows = Table.Frame("a,new / b,w");
        Assert.Equal([fitted.Training.Labels[0], fitted.Training.Labels[3]], fitted.Score(rows).Labels);
        Assert.Equal(fitted.Training.Silhouettes[3], fitted.Score(Table.Frame("b,w")).Silhouettes[0]);
        Assert.Equal([1f, 2f], fitted.Score(rows).Scores[0]);
        Assert.Equal(new Dictionary<string, long> { ["c2"] = 1 }, fitted.Featurizer.CountUnseenValues(rows));
    }

    [Fact]
    public void The_keys_of_MapValueToKey_give_the_same_clusters_as_vector_or_as_columns()
    {
        string[][] rows = Table.Planted(300, [3, 4, 5, 6], 3, 0.4, 1).Rows;
        string[] names = Table.Names(rows);
        var expected = new Fitted(Table.Frame(rows));
        IEstimator<ITransformer>[] pipelines =
        [
            _ml
                .Transforms.Concatenate("Texts", names)
                .Append(_ml.Transforms.Conversion.MapValueToKey("Features", "Texts"))
                .Append(_ml.Clustering.Trainers.KScc()),
            _ml
                .Transforms.Conversion.MapValueToKey([.. names.Select(name => new InputOutputColumnPair(name))])
                .Append(_ml.Clustering.Trainers.KScc(new KSccTrainer.Options { FeatureColumnNames = names })),
        ];
        foreach (var pipeline in pipelines)
        {
            var model = (IEnumerable<ITransformer>)pipeline.Fit(Table.Frame(Table.Shuffled(rows, 3)));
            new Scored(((ITransformer)model).Transform(expected.Data)).AssertSameAs(expected.Training);
            Assert.Equal(expected.Model.Clusters[0].Name, ((KSccModel)model.Last()).Clusters[0].Name);
        }
    }

    [Fact]
    public void The_order_of_the_columns_and_a_constant_column_change_no_cluster()
    {
        string[][] rows = Table.Planted(300, [3, 4, 5, 6], 3, 0.3, 1).Rows;
        var frame = Table.Frame(rows);
        var other = new DataFrame([
            new StringDataFrameColumn("a", rows.Select(_ => "same")),
            .. frame.Columns.Reverse(),
        ]);
        Assert.Equal(
            new Fitted(frame, new() { Restarts = 1 }).Training.Labels,
            new Fitted(other, new() { Restarts = 1 }).Training.Labels
        );
    }

    [Fact]
    public void A_model_matches_keys_by_their_text_and_refuses_other_columns()
    {
        var fitted = new Fitted(Table.Frame(Table.Base));
        IDataView Keyed(DataFrame frame, params string[] names) =>
            _ml.Transforms.Categorical.CategoricalToKey("Features", names).Fit(frame).Transform(frame);
        Assert.Equal([fitted.Training.Labels[3]], new Scored(fitted.Model.Transform(Keyed(Table.Frame("b,w")))).Labels);
        Assert.Contains(
            "in training it was 'c1'",
            Assert
                .Throws<ArgumentException>(() => fitted.Model.Transform(Keyed(Table.Frame("b,w"), "c2", "c1")))
                .Message
        );
    }

    [Fact]
    public void Options_are_copied_and_name_the_output_columns()
    {
        var options = new KSccTrainer.Options
        {
            PredictedLabelColumnName = "Segment",
            ScoreColumnName = "Distances",
            SilhouetteColumnName = "Fit",
        };
        var trainer = _ml.Clustering.Trainers.KScc(options);
        options.PredictedLabelColumnName = "Changed";
        var keyed = new Fitted(Table.Frame(Table.Base)).Keyed;
        Assert.Equal(
            ["Segment", "Distances", "Fit"],
            trainer.Fit(keyed).Transform(keyed).Schema.Select(column => column.Name).TakeLast(3)
        );
    }

    [Fact]
    public void FitAll_gives_a_model_for_each_candidate()
    {
        var fitted = new Fitted(Table.Frame(Table.Clear()));
        var models = _ml.Clustering.Trainers.KScc().FitAll(fitted.Keyed);
        Assert.Equal(
            fitted.Model.Candidates.Select(c => (c.NumberOfClusters, c.Silhouette)),
            models.Select(m => (m.NumberOfClusters, m.Silhouette))
        );
        new Scored(models[fitted.Model.NumberOfClusters - 2].Transform(fitted.Keyed)).AssertSameAs(fitted.Training);
    }

    [Fact]
    public void Progress_rises_from_reading_to_one()
    {
        List<double?> seen = [];
        _ = new Fitted(
            Table.Frame(Table.Clear()),
            new() { Progress = new Listener(progress => seen.Add(progress.Searched)) }
        );
        Assert.Equal((null, 0, 1), (seen[0], seen[1], seen[^1]));
        Assert.Equal(seen.Order(), seen);
    }

    [Fact]
    public void Cancellation_stops_the_search()
    {
        using var source = new CancellationTokenSource();
        double? last = null;
        var listener = new Listener(progress =>
        {
            if ((last = progress.Searched) > 0.1)
                source.Cancel();
        });
        Assert.Throws<OperationCanceledException>(() =>
            new Fitted(Table.Frame(Table.Clear()), new() { Progress = listener, CancellationToken = source.Token })
        );
        Assert.InRange(last.Value, 0.1, 0.2);
    }

    [Fact]
    public void Scoring_allocates_nothing_for_a_row()
    {
        var fitted = new Fitted(Table.Frame(Table.Clear(5000)), features: new() { TextFolding = TextFolding.All });
        var shouted = Table.Frame([
            .. Table.Clear(5000).Select(row => row.Select(cell => cell.ToUpperInvariant()).ToArray()),
        ]);
        var scored = fitted.Chain.Transform(shouted);
        using var cursor = scored.GetRowCursorSet(scored.Schema, 1).Single();
        var (getScore, getSilhouette) = (
            cursor.GetGetter<VBuffer<float>>(scored.Schema["Score"]),
            cursor.GetGetter<float>(scored.Schema["Silhouette"])
        );
        VBuffer<float> score = default;
        float silhouette = 0;
        long before = 0;
        while (cursor.MoveNext())
        {
            getScore(ref score);
            getSilhouette(ref silhouette);
            before = cursor.Position == 10 ? GC.GetAllocatedBytesForCurrentThread() : before;
        }

        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 4000);
    }

    private sealed class Listener(Action<KSccProgress> hear) : IProgress<KSccProgress>
    {
        public void Report(KSccProgress value) => hear(value);
    }
}
