using Microsoft.ML.OnnxRuntime;
using Microsoft.ML.OnnxRuntime.Tensors;
using MLNet.KScc.Interop;

namespace MLNet.KScc.Tests;

/// <summary>
/// The columns that a program's classes get. The program in tests/Consumer has a class that clashes with some of them,
/// which would affect every engine here.
/// </summary>
public class EngineColumnTests
{
    private readonly MLContext _ml = new(seed: 1);

    public static TheoryData<string, bool> Fits
    {
        get
        {
            TheoryData<string, bool> fits = [];
            foreach (string fit in "plain weights blanks lists grades conditions auto retrained".Split(' '))
            {
                fits.Add(fit, false);
                fits.Add(fit, true);
            }

            return fits;
        }
    }

    [Theory]
    [MemberData(nameof(Fits))]
    public void An_engine_gives_what_Explain_does_and_no_cluster_to_an_empty_row(string fit, bool reloaded)
    {
        Visitor[] visitors = Visitors(blanks: fit is "blanks" or "auto");
        var data = _ml.Data.LoadFromEnumerable(visitors);
        var options = fit == "auto" ? KSccTrainer.Options.Auto() : new();
        options.MaxClusters = 4;
        options.Method = fit is "plain" or "grades" or "weights" ? Method.KScc : options.Method;
        options.Method = fit is "blanks" or "lists" or "conditions" ? Method.LatentClass : options.Method;
        options.MissingCells = fit == "blanks" ? MissingCells.Ignore : options.MissingCells;
        options.ExampleWeightColumnName = fit == "weights" ? "Weight" : null;
        var features = new CategoricalToKeyEstimator.Options { InputColumnNames = ["Plan", "Device", "Town"] };
        if (fit is "lists" or "auto")
        {
            features.InputColumnNames = [.. features.InputColumnNames, "Drinks"];
            features.Roles["Drinks"] = ColumnRole.Multi;
        }

        if (fit is "grades" or "auto")
            features.InputColumnNames = [.. features.InputColumnNames, "Spend"];
        if (fit == "conditions")
            features.Where = [new("Town", ["t0"], isNegated: true)];
        if (fit == "retrained")
        {
            var earlier = new Fitted(_ml.Data.TakeRows(data, 100), options, features).Model;
            options.PreviousModel = earlier.WithNames([.. earlier.Clusters.Select(cluster => $"Group {cluster.Id}")]);
        }

        var fitted = new Fitted(data, options, features);
        var chain = reloaded ? fitted.Reloaded() : fitted.Chain;
        using var engine = _ml.Model.CreatePredictionEngine<Visitor, Result>(chain);
        Result[] expected =
        [
            .. _ml.Data.CreateEnumerable<Result>(fitted.Model.Explain(fitted.Keyed), false, ignoreMissingColumns: true),
        ];
        Assert.True(expected.Count(result => result is { KnownShare: > 0, RunnerUp: > 0 }) > 150);
        Assert.Equal(options.Method == Method.LatentClass, expected[0].Probabilities is not null);
        string none = $"0 0 [] [] NaN {string.Join(',', expected[0].Probabilities?.Select(_ => "NaN") ?? [])} 0";
        Assert.Equal(
            expected.Select(result => result.KnownShare == 0 ? none : result.ToString()),
            visitors.Select(visitor => engine.Predict(visitor).ToString())
        );

        Visitor[] strangers = [new() { Town = "new" }, new() { Plan = "new", Town = "new", Drinks = "rum;gin" }];
        Assert.All(strangers, stranger => Assert.Equal(none, engine.Predict(stranger).ToString()));
        var batch = chain.Transform(_ml.Data.LoadFromEnumerable(strangers));
        Assert.DoesNotContain(0u, batch.GetColumn<uint>("PredictedLabel"));
    }

    [Theory]
    [InlineData(typeof(OwnProbabilities), "Probabilities")]
    [InlineData(typeof(Renamed), "KnownShare")]
    [InlineData(typeof(Inherited), "Probabilities RunnerUp")]
    [InlineData(typeof(Result), "")]
    [InlineData(typeof(Unbound), "")]
    [InlineData(typeof(Race), "")]
    [InlineData(typeof(Response), "")]
    public void A_column_is_withheld_only_for_a_class_that_ML_NET_would_refuse(Type type, string withheld)
    {
        var fitted = new Fitted(Table.Frame(Table.Clear(100)), new() { Method = Method.LatentClass });
        List<string> log = [];
        fitted.Ml.Log += (_, entry) => log.Add(entry.RawMessage);
        string[] found =
        [
            .. from column in fitted.Model.Explain(fitted.Keyed).Schema
            where fitted.Model.IsWithheld(new(column), [type])
            orderby column.Name
            select column.Name,
        ];
        Assert.Equal(withheld, string.Join(' ', found));
        Assert.Equal(found.Length, log.Count(line => line.Contains(type.Name)));
    }

    [Fact]
    public void Our_own_classes_are_never_taken_for_a_programs() =>
        Assert.DoesNotContain(OutputClasses.Loaded(), type => type == typeof(OwnProbabilities));

    [Fact]
    public void Transform_offers_the_name_before_the_three_other_columns()
    {
        var data = _ml.Data.LoadFromEnumerable(Visitors());
        var pipeline = _ml
            .Transforms.Categorical.CategoricalToKey("Features", "Plan", "Device")
            .Append(_ml.Clustering.Trainers.KScc(numberOfClusters: 3));
        var named = KSccPipeline.From(pipeline.Fit(data)).WithNames("One", "", "Three");
        var scored = named.Transformer.Transform(data);
        string[] added = ["ClusterName", "PredictedLabel", "Score", "Silhouette"];
        Assert.Equal(added, scored.Schema.TakeLast(4).Select(column => column.Name));
        Assert.Equal(added, named.Transformer.GetOutputSchema(data.Schema).TakeLast(4).Select(column => column.Name));
        Assert.All(_ml.Data.CreateEnumerable<Named>(scored, reuseRowObject: false), row =>
            Assert.Equal(named.Model.Clusters[(int)row.PredictedLabel - 1].Name, row.ClusterName)
        );

        // The estimator declares the column, so a later step can read it.
        var copied = pipeline.Append(_ml.Transforms.CopyColumns("Copy", "ClusterName")).Fit(data).Transform(data);
        Assert.Equal(copied.GetColumn<string>("ClusterName"), copied.GetColumn<string>("Copy"));

        var later = _ml.Transforms.Categorical.CategoricalToKey("Again").Fit(scored);
        Assert.DoesNotContain("ClusterName", later.Columns.Select(column => column.Name));
    }

    [Theory]
    [InlineData("ClusterName", "PredictedLabel", "String")]
    [InlineData("Region", "ClusterName", "Key<UInt32, 0-1>")]
    public void Transform_leaves_the_name_ClusterName_to_the_user(string input, string label, string type)
    {
        var frame = Table.Frame(Table.Repeat(Table.Parse("north,x / south,y"), 5), [input, "Other"]);
        var scored = _ml
            .Transforms.Categorical.CategoricalToKey("Features")
            .Append(_ml.Clustering.Trainers.KScc(new() { PredictedLabelColumnName = label }))
            .Fit(frame)
            .Transform(frame);
        Assert.Equal(type, Assert.Single(scored.Schema, column => column.Name == "ClusterName").Type.ToString());
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void ONNX_has_the_name_unless_the_outputs_are_listed(bool listed)
    {
        var frame = Table.Frame(Table.Repeat(Table.Parse("a,x / b,y / a,x"), 5));
        var named = KSccPipeline.From(new Fitted(frame).Chain).WithNames("Zoë's", "Rest");
        using var onnx = new MemoryStream();
        _ml.Model.ConvertToOnnx(named.Transformer, frame, onnx, listed ? ["PredictedLabel"] : null);
        using var session = new InferenceSession(onnx.ToArray());
        static NamedOnnxValue Input(string name, params string[] cells) =>
            NamedOnnxValue.CreateFromTensor(name, new DenseTensor<string>(cells, [cells.Length, 1]));
        using var results = session.Run([Input("c1", "b", "a"), Input("c2", "y", "x")]);
        if (listed)
            Assert.Equal([2u, 1u], Assert.Single(results).AsEnumerable<uint>());
        else
            Assert.Equal(
                ["Rest", "Zoë's"],
                results.Single(result => result.Name == "ClusterName.output").AsEnumerable<string>()
            );
    }

    private static Visitor[] Visitors(bool blanks = false)
    {
        var random = new Random(2);
        Visitor Draw(int i)
        {
            int Kind() => random.Next(10) == 0 ? random.Next(3) : i % 3;
            string Cell(string text) => blanks && random.Next(5) == 0 ? null : text;
            return new()
            {
                Plan = Cell($"p{Kind()}"),
                Device = Cell($"d{Kind()}"),
                Town = Cell($"t{Kind()}"),
                Drinks = Cell(((string[])["tea;ale", "wine", "ale"])[Kind()]),
                Spend = (100 * Kind()) + random.Next(90),
                Weight = 0.5f + (i % 4),
            };
        }

        return [.. Enumerable.Range(0, 300).Select(Draw)];
    }

    private sealed class Visitor
    {
        public string Plan { get; set; }
        public string Device { get; set; }
        public string Town { get; set; }
        public string Drinks { get; set; }
        public float Spend { get; set; } = float.NaN;
        public float Weight { get; set; }
    }

    private class Named
    {
        public uint PredictedLabel { get; set; }
        public string ClusterName { get; set; }
    }

    private sealed class Result : Named
    {
        public uint RunnerUp { get; set; }
        public string Reasons { get; set; }
        public float Silhouette { get; set; }
        public float KnownShare { get; set; }
        public float[] Probabilities { get; set; }

        public override string ToString() =>
            $"{PredictedLabel} {RunnerUp} [{ClusterName}] [{Reasons}] {Silhouette} "
            + $"{string.Join(',', Probabilities ?? [])} {KnownShare}";
    }

    private class OwnProbabilities : Named
    {
        public double[] Probabilities { get; set; }
    }

    private sealed class Inherited : OwnProbabilities
    {
        public int RunnerUp { get; set; }
    }

    private sealed class Renamed
    {
        [ColumnName("PredictedLabel")]
        public uint Segment { get; set; }

        [ColumnName("KnownShare")]
        public double Known { get; set; }
    }

    private sealed class Unbound : Named
    {
        [NoColumn]
        public double[] Probabilities { get; set; }

        [ColumnName("Second")]
        public int RunnerUp { get; set; }

        public double KnownShare => PredictedLabel;
    }

    private sealed class Race
    {
        public string RunnerUp { get; set; }
    }

    private sealed class Response : Named
    {
        public int? RunnerUp { get; set; }
    }
}
