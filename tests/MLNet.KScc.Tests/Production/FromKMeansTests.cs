using Microsoft.Data.Sqlite;

namespace MLNet.KScc.Tests;

/// <summary>What a program that used KMeans runs into.</summary>
public class FromKMeansTests : Scratch
{
    private static readonly string[][] Rows = Table.Clear(120, clusters: 3);

    private readonly MLContext _ml = new(seed: 1);

    [Fact]
    public void A_vector_is_a_column_for_each_slot_and_scores_in_any_order_or_as_columns()
    {
        var (frame, names) = (Table.Frame(Rows), Table.Names(Rows));
        IDataView Packed(string[] order) =>
            _ml
                .Transforms.Concatenate("all", order)
                .Append(_ml.Transforms.SelectColumns("all"))
                .Fit(frame)
                .Transform(frame);
        var (plain, packed) = (new Fitted(frame), new Fitted(Packed(names)));
        Assert.Equal(plain.Figures, packed.Figures);
        foreach (var data in (IDataView[])[packed.Data, Packed([.. names.Reverse()]), frame])
            new Scored(packed.Reloaded().Transform(data)).AssertSameAs(plain.Training);
        Assert.Contains(
            "a vector of 12 values",
            Assert.Throws<ArgumentException>(() => packed.Score(Packed(names[1..]))).Message
        );
    }

    [Fact]
    public void Without_names_the_notices_and_the_log_tell_what_was_passed_over_or_looks_wrong()
    {
        var data = _ml.Data.LoadFromEnumerable([
            .. Rows.Select(
                (row, i) =>
                    new Order
                    {
                        A = row[0],
                        B = row[1],
                        OrderId = 7 * i,
                        Day = new DateTime(2024, 1, 1 + (i % 5)),
                        Label = i % 2,
                        Tags = [row[2]],
                    }
            ),
        ]);
        List<string> log = [];
        _ml.Log += (_, entry) => log.Add(entry.RawMessage);
        var pipeline = _ml.Transforms.Categorical.CategoricalToKey("Features").Append(_ml.Clustering.Trainers.KScc());
        var again = pipeline.Fit(pipeline.Fit(data).Transform(data));
        _ml.Model.Save(again, null, PathOf("m.zip"));
        string notices = string.Join("\n", KSccPipeline.Load(_ml, PathOf("m.zip")).Model.Notices);
        string[] expected =
        [
            "'Tags' (it is a list, which is clustered only if it is named)",
            "'Score' (it is a model's output)",
            "'OrderId' (it looks like an id)",
            "'Day' looks like a date",
            "'Label' looks like a label",
            "'PredictedLabel' looks like a clustering's output",
        ];
        Assert.All(expected, words => Assert.Contains(words, notices));
        Assert.All(expected, words => Assert.Contains(log, line => line.Contains(words)));
        Assert.DoesNotContain(
            new Fitted(data, null, new() { InputColumnNames = ["A", "Label"] }).Model.Notices,
            notice => notice.Contains("looks like")
        );
    }

    [Fact]
    public void Without_names_a_one_hot_vector_does_not_count_its_columns_twice()
    {
        var frame = Table.Frame(Rows);
        var encoded = _ml
            .Transforms.Categorical.OneHotEncoding("hot", "c1")
            .Append(_ml.Transforms.Concatenate("Features", "hot"))
            .Fit(frame)
            .Transform(frame);
        Assert.Equal(new Fitted(frame).Figures, new Fitted(encoded).Figures);
    }

    [Fact]
    public void Values_that_mean_the_same_match_across_types()
    {
        DataFrame Of(Func<string, IEnumerable<bool>, DataFrameColumn> column) =>
            new(Table.Names(Rows).Select((name, j) => column(name, Rows.Select(row => row[j] is "v0" or "v2"))));
        DataFrame Words(string no, string yes) =>
            Of((name, cells) => new StringDataFrameColumn(name, cells.Select(cell => cell ? yes : no)));
        DataFrame[] forms =
        [
            Of((name, cells) => new BooleanDataFrameColumn(name, cells)),
            Of((name, cells) => new SingleDataFrameColumn(name, cells.Select(cell => cell ? 1f : 0))),
            Of((name, cells) => new Int64DataFrameColumn(name, cells.Select(cell => cell ? 1L : 0))),
            Words("0.0", "1.0"),
            Words("false", "true"),
            Words("No", "Yes"),
        ];
        foreach (var fitted in forms.Select(form => new Fitted(form)))
            Assert.All(forms, form => fitted.Score(form).AssertSameAs(fitted.Training));
    }

    [Fact]
    public void A_type_that_cannot_match_is_refused_before_any_row_is_read()
    {
        var fitted = new Fitted(Table.Frame(Rows).With("n", Rows.Select((_, i) => i * 1.5)));
        string Error(DataFrameColumn column)
        {
            var frame = ((DataFrame)fitted.Data).Head(1);
            frame[column.Name] = column;
            return Assert
                .Throws<ArgumentException>(() => fitted.Chain.GetRowToRowMapper(((IDataView)frame).Schema))
                .Message;
        }

        Assert.Contains(
            "'c1' has type Boolean, which cannot match what it held in training: 'v0'",
            Error(new BooleanDataFrameColumn("c1", [true]))
        );
        Assert.Contains("'c1' has type Single", Error(new SingleDataFrameColumn("c1", [1f])));
        Assert.Contains("amounts", Error(new BooleanDataFrameColumn("n", [true])));
    }

    [Fact]
    public void NumberOfClusters_is_one_k_and_a_bare_number_is_still_the_least()
    {
        var (trainers, keyed) = (_ml.Clustering.Trainers, new Fitted(Table.Frame(Rows)).Keyed);
        int[] Tried(KSccTrainer trainer) =>
            [.. trainer.Fit(keyed).Candidates.Select(candidate => candidate.NumberOfClusters)];
        Assert.All(
            [
                trainers.KScc(numberOfClusters: 4),
                trainers.KScc("Features", numberOfClusters: 4),
                trainers.KScc("Features", null, 4),
            ],
            trainer => Assert.Equal([4], Tried(trainer))
        );
        Assert.Equal([8, 9, 10], Tried(trainers.KScc("Features", 8)));
    }

    [Fact]
    public void Evaluate_and_ToDataFrame_work_as_the_manual_says()
    {
        var frame = new DataFrame(
            Table
                .Names(Rows)
                .Select((name, j) => new SingleDataFrameColumn(name, Rows.Select(row => (float)(row[j][1] - '0'))))
        );
        var scored = _ml
            .Transforms.Concatenate("Features", Table.Names(Rows))
            .Append(_ml.Transforms.Categorical.CategoricalToKey("Keys", "Features"))
            .Append(_ml.Clustering.Trainers.KScc("Keys", numberOfClusters: 3))
            .Append(_ml.Transforms.Conversion.MapKeyToValue("PredictedLabel"))
            .Fit(frame)
            .Transform(frame);
        Assert.InRange(_ml.Clustering.Evaluate(scored, featureColumnName: "Features").DaviesBouldinIndex, 0.1, 3);
        Assert.Equal([1u, 2u, 3u], scored.ToDataFrame(maxRows: -1)["PredictedLabel"].Cast<uint>().Distinct().Order());
    }

    [Fact]
    public void Blank_numbers_are_missing_with_the_manuals_remedies_and_doubted_without()
    {
        string path = Write(
            Csv("age,kind", Enumerable.Range(0, 60).Select(i => new[] { i % 6 == 0 ? "" : $"{20 + i}", $"k{i / 20}" }))
        );
        Fitted FromText(bool remedy) =>
            new(
                _ml.Data.LoadFromTextFile(
                    path,
                    new TextLoader.Options
                    {
                        Columns = [new("age", DataKind.Single, 0), new("kind", DataKind.String, 1)],
                        Separators = [','],
                        HasHeader = true,
                        MissingRealsAsNaNs = remedy,
                    }
                ),
                null,
                new() { InputColumnNames = ["age", "kind"] }
            );
        Assert.Contains("'age' has zeros, and then nothing below 21", FromText(false).Model.Notices[0]);
        Assert.Equal(10, FromText(true).Featurizer.Columns[0].MissingCount);

        double Missing(System.Data.DbType type) =>
            _ml
                .Transforms.Categorical.CategoricalToKey("Features")
                .Fit(
                    _ml.Data.CreateDatabaseLoader(new DatabaseLoader.Column("n", type, 0))
                        .Load(
                            new DatabaseSource(
                                SqliteFactory.Instance,
                                "Data Source=:memory:",
                                "select 1 union all select null"
                            )
                        )
                )
                .Columns[0]
                .MissingCount;
        Assert.Equal(
            [0, 1, 1],
            new[] { System.Data.DbType.Int32, System.Data.DbType.Double, System.Data.DbType.String }.Select(Missing)
        );
    }

    [Fact]
    public void A_missing_featurizer_is_named()
    {
        var (frame, trainer) = (Table.Frame(Rows), _ml.Clustering.Trainers.KScc());
        Assert.All(
            (Func<object>[])
                [() => trainer.Fit(frame), () => _ml.Transforms.CopyColumns("x", "c1").Append(trainer).Fit(frame)],
            fit =>
                Assert.Contains(
                    "Make it with Transforms.Categorical.CategoricalToKey(\"Features\"",
                    Assert.Throws<ArgumentException>(fit).Message
                )
        );
    }

    private sealed class Order
    {
        public string A { get; set; }

        public string B { get; set; }

        public int OrderId { get; set; }

        public DateTime Day { get; set; }

        public float Label { get; set; }

        public string[] Tags { get; set; }
    }
}
