using Microsoft.ML.OnnxRuntime;
using Microsoft.ML.OnnxRuntime.Tensors;

namespace MLNet.KScc.Tests;

public class OnnxTests : Scratch
{
    public static TheoryData<Method> Methods => [.. Enum.GetValues<Method>()];

    [DatasetTheory]
    [MemberData(nameof(Methods))]
    public void Mushroom_and_car_score_the_same(Method method)
    {
        foreach (var frame in (DataFrame[])[Datasets.Frame("mushroom"), Datasets.Frame("car")])
        {
            AssertSame(new Fitted(frame, new() { Method = method }).Chain, frame);
            AssertSame(
                new Fitted(
                    frame,
                    new()
                    {
                        Method = method,
                        MinClusters = 5,
                        MaxClusters = 5,
                    }
                ).Chain,
                frame
            );
        }
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void A_mixed_table_with_missing_and_unseen_values_scores_the_same(Method method)
    {
        foreach (var missing in Enum.GetValues<MissingCells>())
        {
            var features = new CategoricalToKeyEstimator.Options
            {
                MissingValues = ["?", "-999"],
                Roles = { ["numerals"] = ColumnRole.Numeric },
                Orders = { ["size"] = ["S", "M", "L", "XL"] },
            };
            var options = new KSccTrainer.Options
            {
                Method = method,
                MissingCells = missing,
                ColumnWeights = { ["size"] = 2 },
            };
            AssertSame(new Fitted(Mixed(seed: 1, spread: 3), options, features).Chain, Mixed(seed: 2, spread: 5));
        }
    }

    [Fact]
    public void Classes_by_maximum_likelihood_score_the_same()
    {
        AssertSame(new Fitted(Mixed(seed: 1, spread: 3), MixtureTests.Bic()).Chain, Mixed(seed: 2, spread: 5));
        var crowded = MixtureTests.WithAClassWithoutRows();
        AssertSame(crowded.Chain, (DataFrame)crowded.Data);
    }

    [Fact]
    public void Ties_and_clusters_of_one_row_score_the_same()
    {
        var fitted = new Fitted(Table.Frame(Table.Base), new() { MinClusters = 3, MaxClusters = 3 });
        AssertSame(fitted.Chain, Table.Frame(Table.Base + " / new,new / a,new / b,new / , / new,x"));
    }

    [Fact]
    public void The_keys_of_MapValueToKey_score_the_same()
    {
        var (ml, frame) = (new MLContext(seed: 0), Table.Frame(Table.Clear(200)));
        var keys = ml.Transforms.Conversion.MapValueToKey([new("k1", "c1"), new("k2", "c2"), new("k3", "c3")]);
        AssertSame(
            keys.Append(
                    ml.Clustering.Trainers.KScc(new KSccTrainer.Options { FeatureColumnNames = ["k1", "k2", "k3"] })
                )
                .Fit(frame),
            frame
        );
        AssertSame(
            keys.Append(ml.Transforms.Categorical.CategoricalToKey("Features", "k1", "k2", "c4"))
                .Append(ml.Clustering.Trainers.KScc())
                .Fit(frame),
            frame
        );
    }

    [Fact]
    public void The_tool_exports_a_saved_model_and_says_what_the_caller_must_do()
    {
        string[][] rows =
        [
            .. Table
                .Clear(100)
                .Select(
                    (row, i) => new[] { row[0].ToUpperInvariant(), i % 9 == 0 ? "N/A" : row[1], $"{i * i % 47}.5" }
                ),
        ];
        Assert.Equal(0, Kscc("fit", Write(Csv("c1,c2,c3", rows)), "--model", PathOf("m.zip"), "--quick").Code);
        var run = Kscc("export", PathOf("m.zip"), "--onnx", PathOf("m.onnx"));
        Assert.Contains("c2 (String), c3 (Double)", run.Text);
        Assert.Contains(
            "Before passing text to the ONNX model, trim it, normalise it to NFC, make it lower case.",
            run.Error
        );

        var model = new MLContext().Model.Load(PathOf("m.zip"), out _);
        DataFrame Frame(Func<string, string> fold) =>
            Table
                .Frame([.. rows.Select(row => row[..2].Select(fold).ToArray())])
                .With(
                    "c3",
                    rows.Select(row => double.Parse(row[2], System.Globalization.CultureInfo.InvariantCulture))
                );
        AssertSame(model, Frame(text => text), File.ReadAllBytes(PathOf("m.onnx")));
        AssertSame(model, Frame(text => text.ToLowerInvariant()), File.ReadAllBytes(PathOf("m.onnx")));
    }

    [Fact]
    public void Text_in_the_lower_case_of_other_languages_scores_the_same()
    {
        var frame = Table.Frame(Table.Repeat(Table.Parse("ΟΔΌΣ,İnce / Λόφος,Kalın / Άλλο,İri"), 5));
        var fitted = new Fitted(frame, new(), new() { TextFolding = TextFolding.All });
        using var onnx = new MemoryStream();
        fitted.Ml.Model.ConvertToOnnx(fitted.Chain, frame, onnx);
        using var session = new InferenceSession(onnx.ToArray());
        static NamedOnnxValue Input(string name, params string[] cells) =>
            NamedOnnxValue.CreateFromTensor(name, new DenseTensor<string>(cells, [cells.Length, 1]));
        using var results = session.Run([
            Input("c1", "οδός", "λόφος", "άλλο"),
            Input("c2", "i\u0307nce", "kalın", "i\u0307ri"),
        ]);
        Assert.Equal(
            fitted.Training.Scores[..3].SelectMany(row => row),
            results.Single(result => result.Name == "Score.output").AsEnumerable<float>()
        );
    }

    [Fact]
    public void Tick_boxes_pools_and_a_columns_own_missing_values_score_the_same()
    {
        var random = new Random(4);
        string Maybe(string text) => random.Next(3) == 0 ? text : "";
        DataFrame Rows(int jobs) =>
            Table.Frame([
                .. Enumerable
                    .Range(0, 200)
                    .Select(i =>
                        new[]
                        {
                            Maybe("x"),
                            Maybe("1"),
                            Maybe($"typed {i}"),
                            $"job {random.Next(jobs)}",
                            $"{random.Next(4) * 33}",
                        }
                    ),
            ]);
        var fitted = new Fitted(
            Rows(4),
            features: new()
            {
                TickBoxes = { ["q"] = ["c1", "c2", "c3"] },
                Answers = { ["c3"] = [], ["c4"] = ["job 0", "job 1"] },
                ColumnMissingValues = { ["c5"] = ["99"] },
            }
        );
        AssertSame(fitted.Chain, Rows(9));
    }

    [Fact]
    public void Lists_are_exported_as_one_input_for_each_option_and_that_is_said()
    {
        string[] cells = ["oar;sail", "sail", "oar", "mast;sail", "", "mast;oar;sail", "mast"];
        string Job(int i) => i % 5 == 0 ? $"Other: job {i}" : $"job {i % 2}";
        string path = Write("gear,job", 70, i => [cells[i % 7], Job(i)]);
        Assert.Equal(0, Kscc("fit", path, "--model", PathOf("m.zip"), "--quick").Code);
        var run = Kscc("export", PathOf("m.zip"), "--onnx", PathOf("m.onnx"));
        Assert.Contains("gear [mast] (String), gear [oar] (String), gear [sail] (String), job (String)", run.Text);
        Assert.Contains("ONNX cannot split a cell with several answers, so it takes 'gear'", run.Error);
        Assert.Contains("ONNX cannot pool write-ins. In 'job', pass '(other)'", run.Error);

        // The caller does as the warnings say, and gets the clusters of the raw cells.
        var model = new MLContext().Model.Load(PathOf("m.zip"), out _);
        string Has(int i, string option) =>
            cells[i % 7] == "" ? ""
            : cells[i % 7].Contains(option) ? "yes"
            : "no";
        var raw = Table.Frame(
            [.. Enumerable.Range(0, 70).Select(i => new[] { cells[i % 7], Job(i) })],
            ["gear", "job"]
        );
        var split = Table.Frame(
            [
                .. Enumerable
                    .Range(0, 70)
                    .Select(i =>
                        new[] { Has(i, "mast"), Has(i, "oar"), Has(i, "sail"), i % 5 == 0 ? "(other)" : Job(i) }
                    ),
            ],
            ["gear [mast]", "gear [oar]", "gear [sail]", "job"]
        );
        new Scored(model.Transform(split)).AssertSameAs(new Scored(model.Transform(raw)));
        AssertSame(model, split, File.ReadAllBytes(PathOf("m.onnx")));
        Assert.Contains(
            "cannot split the cells of column 'gear'",
            Assert.ThrowsAny<Exception>(() => AssertSame(model, raw)).GetBaseException().Message
        );
    }

    [Fact]
    public void Slots_of_a_vector_and_synonyms_score_the_same()
    {
        var (ml, frame) = (new MLContext(seed: 1), Mixed(1, 5));
        var model = ml.Transforms.Concatenate("both", "amount", "rating")
            .Append(ml.Transforms.Categorical.CategoricalToKey("Features", "both", "flag"))
            .Append(ml.Clustering.Trainers.KScc()).Fit(frame);
        AssertSame(model, frame);
        frame["flag"] = new SingleDataFrameColumn("flag", frame["flag"].Cast<bool>().Select(flag => flag ? 1f : 0));
        AssertSame(model, frame);
    }

    private static DataFrame Mixed(int seed, int spread)
    {
        var random = new Random(seed);
        T[] Column<T>(Func<int, T> value, T missing) =>
            [
                .. Enumerable
                    .Range(0, 400)
                    .Select(i =>
                        random.Next(12) == 0 ? missing : value(random.Next(4) == 0 ? random.Next(spread) : i % 3)
                    ),
            ];
        return new DataFrame(
            new StringDataFrameColumn("text", Column(v => $"é{v}", "")),
            new StringDataFrameColumn("size", Column(v => new[] { "S", "M", "L", "XL", "XXL" }[v], "?")),
            new StringDataFrameColumn("numerals", Column(v => $"{(v * 10) + random.Next(12)}.25", "?")),
            new SingleDataFrameColumn("amount", Column(v => v + random.NextSingle(), float.NaN)),
            new DoubleDataFrameColumn("code", Column(v => v / 10.0, double.NaN)),
            new SingleDataFrameColumn("rating", Column(v => v / 10f, -999f)),
            new Int32DataFrameColumn("age", Column(v => (v * 20) + random.Next(25), -999)),
            new Int64DataFrameColumn("account", Column(v => 9007199254740992 + v, -999)),
            new BooleanDataFrameColumn("flag", Column(v => v == 1, false))
        );
    }

    [Fact]
    public void Other_spellings_of_a_value_match_as_they_do_in_the_library()
    {
        string[] names = ["price", "member", "since", "dose"];
        string[][] typed =
        [
            ["9.9", "true", "2024-01-01", "0.00001"],
            ["19.50", "false", "2024-02-01 10:00:00+02", "1E+20"],
        ];
        string[][] others =
        [
            ["9.900", "t", "2024-01-01T00:00:00Z", "1e-05"],
            ["19.5", "f", "2024-02-01 08:00:00.000", "1e20"],
        ];
        var fitted = new Fitted(
            Table.Frame([.. Enumerable.Range(0, 20).Select(i => typed[i % 2])], names),
            new() { MaxClusters = 2 }
        );
        var scored = fitted.Score(Table.Frame(others, names));
        scored.AssertSameAs(fitted.Score(Table.Frame(typed, names)));
        AssertSame(fitted.Chain, Table.Frame(others, names));
    }

    [Fact]
    public void Shrunken_classes_on_relative_ratings_take_raw_answers()
    {
        var table = RelativeTests.Survey();
        AssertSame(
            new Fitted(table.Frame, KSccTrainer.Options.Auto(), RelativeTests.Features(table)).Chain,
            table.Frame
        );
    }

    [Fact]
    public void Joined_columns_come_raw()
    {
        var frame = AnalysisTests.People(300).Frame;
        var options = new KSccTrainer.Options
        {
            Method = Method.LatentClass,
            Criterion = Criterion.Bic,
            MaxClusters = 2,
        };
        AssertSame(
            new Fitted(
                frame,
                options,
                new()
                {
                    InputColumnNames = ["q1", "q2", "q3", "q4", "q5"],
                    Joins =
                    [
                        ["q1", "q3", "q4"],
                    ],
                }
            ).Chain,
            frame
        );
    }

    [Fact]
    public void Rows_that_fail_a_condition_get_no_cluster()
    {
        var frame = Table.Frame(Table.Planted(200, [3, 4, 3, 3], 2, 0.7, 1).Rows);
        string[] names = [.. frame.Columns.Select(column => column.Name)];
        frame.Columns.Add(new Int32DataFrameColumn("wave", Enumerable.Range(0, 200).Select(i => i % 3)));
        RowCondition[] where = [new("wave", ["0", "2"]), new(names[1], [(string)frame[0, 1]], isNegated: true)];
        var fitted = new Fitted(frame, new() { MaxClusters = 3 }, new() { InputColumnNames = names, Where = where });
        Assert.InRange(fitted.Training.Labels.Count(label => label < 0), 70, 170);
        AssertSame(fitted.Reloaded(), frame);
    }

    internal static void AssertSame(ITransformer model, DataFrame data, byte[] onnx = null)
    {
        using var stream = new MemoryStream();
        if (onnx is null)
            new MLContext().Model.ConvertToOnnx(model, data, stream);
        using var session = new InferenceSession(onnx ?? stream.ToArray());
        static NamedOnnxValue Input<T>(DataFrameColumn column) =>
            NamedOnnxValue.CreateFromTensor(
                column.Name,
                new DenseTensor<T>(column.Cast<T>().ToArray(), [(int)column.Length, 1])
            );
        using var results = session.Run([
            .. data.Columns.Select(column =>
                column[0] switch
                {
                    string => Input<string>(column),
                    float => Input<float>(column),
                    double => Input<double>(column),
                    int => Input<int>(column),
                    long => Input<long>(column),
                    _ => Input<bool>(column),
                }
            ),
        ]);

        T[] Output<T>(string name) => [.. results.Single(result => result.Name == name + ".output").AsEnumerable<T>()];
        var expected = new Scored(model.Transform(data));
        Assert.Equal(expected.Labels, Output<uint>("PredictedLabel").Select(label => (int)label - 1).ToArray());
        Assert.Equal(expected.Scores.SelectMany(row => row).ToArray(), Output<float>("Score"));
        float[] silhouettes = Output<float>("Silhouette");
        Assert.Equal(expected.Labels.Select(label => label < 0), silhouettes.Select(float.IsNaN));
        Seeded.Close(
            expected.Silhouettes.Where(float.IsFinite).Select(value => (double)value),
            silhouettes.Where(float.IsFinite),
            1e-4
        );
    }
}
