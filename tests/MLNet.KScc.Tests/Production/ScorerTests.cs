using System.Text.Json;
using System.Text.Json.Nodes;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.ML;
using MLNet.KScc.Tables;
using MLNet.KScc.Workflow;

namespace MLNet.KScc.Tests;

/// <summary>Scoring single rows in a service, and following a model that is replaced.</summary>
public class ScorerTests : Scratch
{
    private static readonly List<Customer> Rows = Customer.Many();

    [Theory]
    [InlineData("--ignore kind,wt")]
    [InlineData("--auto --label kind --weight wt --k 3 --names A,B,C")]
    [InlineData("--criterion bic --k 3 --columns shop..spend --join pays,day")]
    [InlineData("--ignore kind,wt --where region!=region1")]
    [InlineData("--criterion bic --k 1 --ignore kind,wt")]
    public void A_row_of_any_form_gets_what_predict_writes_on_any_thread(string flags)
    {
        Assert.Equal(0, Kscc(["fit", Write(Shoppers.Csv()), "--model", PathOf("m.zip"), .. flags.Split(' ')]).Code);
        var scorer = KSccScorer.Load(PathOf("m.zip"));
        using var file = TableFile.Open(Write(Shoppers.Csv(seed: 2).Replace("shop2", "market"), "new.csv"));
        var batch = file.Score(scorer.Pipeline, details: true).Rows;
        T[] Column<T>(string name) =>
            batch.Schema.GetColumnOrNull(name) is null ? new T[450] : [.. batch.GetColumn<T>(name)];
        uint[] labels = Column<uint>("PredictedLabel"),
            runnersUp = Column<uint>("RunnerUp");
        float[] silhouettes = Column<float>("Silhouette"),
            known = Column<float>("KnownShare");
        string[] names = Column<string>("ClusterName"),
            reasons = Column<string>("Reasons");
        float[][] probabilities = Column<float[]>("Probabilities");
        var cells = file.Schema.ToDictionary(column => column.Name, column => file.GetColumn<string>(column).ToArray());

        Parallel.For(0, 450, new() { MaxDegreeOfParallelism = 8 }, i =>
        {
            var texts = cells.ToDictionary(column => column.Key.ToUpperInvariant(), column => column.Value[i]);
            string json = JsonSerializer.Serialize(texts);
            object[] forms =
            [
                texts,
                JsonNode.Parse(json),
                JsonSerializer.Deserialize<JsonElement>(json),
                JsonSerializer.Deserialize<Dictionary<string, object>>(json),
            ];
            foreach (var score in forms.Select(scorer.Score))
            {
                Assert.DoesNotContain("NaN", JsonSerializer.Serialize(score));
                Assert.Equal((labels[i], known[i]), ((uint)(score.Cluster ?? 0), score.KnownShare ?? float.NaN));
                if (labels[i] == 0)
                    continue;
                Assert.Equal(
                    (runnersUp[i], silhouettes[i]),
                    ((uint)(score.RunnerUp ?? 0), score.Silhouette ?? float.NaN)
                );
                Assert.Equal((names[i], reasons[i]), (score.Name, score.Reasons));
                Assert.Equal(probabilities[i], score.Probabilities);
            }
        });
    }

    [Theory]
    [InlineData("{}")]
    [InlineData("""{"plan": null, "device": "", "buys": []}""")]
    [InlineData("""{"plan": "Platinum", "buys": ["caviar", "wine, alcohol-free"], "colour": {"red": 1}}""")]
    public void A_row_with_nothing_known_has_no_cluster(string row)
    {
        foreach (bool auto in (bool[])[false, true])
            Assert.Equal(
                """{"Cluster":null,"Name":null,"Silhouette":null,"KnownShare":0,"RunnerUp":null,"Probabilities":null,"Reasons":null}""",
                JsonSerializer.Serialize(new KSccScorer(Fit(auto).Pipeline).Score(JsonNode.Parse(row)))
            );
    }

    [Fact]
    public void Names_match_loosely_but_never_another_question()
    {
        string path = Write("Monthly plan,Q1_1,a,A", 90, i => [$"p{i % 3}", $"q{i % 3}", $"x{i % 3}", $"y{i % 3}"]);
        using var file = TableFile.Open(path);
        var scorer = new KSccScorer(Segmentation.Fit(file).Pipeline);
        float? Known(string json) => scorer.Score(JsonNode.Parse(json)).KnownShare;
        Assert.Equal(
            1,
            scorer
                .Score(
                    new
                    {
                        MonthlyPlan = "p0",
                        q1_1 = "q0",
                        a = "x0",
                        A = "y0",
                    }
                )
                .KnownShare
        );
        Assert.Equal(0.25f, Known("""{"monthly_plan": "p0", "Q11": "q0"}"""));
        Assert.Equal(0.25f, Known("""{"Monthly plan": "p0", "monthlyPlan": "other"}"""));
        Assert.Equal(0.25f, Known("""{"monthlyPlan": "other", "Monthly plan": "p0"}"""));
    }

    [Fact]
    public void A_symbol_is_part_of_a_name()
    {
        using var file = TableFile.Open(Write("C#,Role", 90, i => [$"p{i % 3}", $"q{i % 3}"]));
        var scorer = new KSccScorer(Segmentation.Fit(file).Pipeline);
        Assert.Null(scorer.Score(JsonNode.Parse("""{"C++": "p0", "C": "p0"}""")).Cluster);
        Assert.NotNull(scorer.Score(JsonNode.Parse("""{"c#": "p0"}""")).Cluster);
    }

    [Fact]
    public void A_typed_number_is_not_read_with_the_decimal_comma_of_the_training_file()
    {
        using var file = TableFile.Open(Write("Spend,Plan", 200, i => [$"{(i * 100) + 1},5", i < 100 ? "a" : "b"]));
        var scorer = new KSccScorer(Segmentation.Fit(file).Pipeline);
        string Scored(object spend) => JsonSerializer.Serialize(scorer.Score(new { Spend = spend, Plan = "a" }));
        object[] twelve =
        [
            12.125,
            12.125m,
            12.125f,
            JsonValue.Create(12.125),
            JsonDocument.Parse("12.125").RootElement,
        ];
        Assert.All(twelve, spend => Assert.Equal(Scored("12,125"), Scored(spend)));
        Assert.NotEqual(Scored("12,125"), Scored("12.125"));
    }

    [Fact]
    public void A_record_with_a_repeated_name_is_read_as_it_was_fitted()
    {
        using var database = new RealDatabase(SqlDialect.Sqlite);
        Customer.Load(database, SqlDialect.Sqlite, Rows);
        using var command = database.Connection.CreateCommand();
        command.CommandText = "SELECT Plan AS name, Region AS name FROM customers";
        KSccScorer scorer;
        using (var training = command.ExecuteReader())
            scorer = new(Segmentation.Fit(training).Pipeline);
        using var reader = command.ExecuteReader();
        Assert.True(reader.Read());
        Assert.Equal(1, scorer.Score(reader).KnownShare);
    }

    [Fact]
    public void A_bad_row_is_refused_with_its_cause_and_harms_no_other()
    {
        var scorer = new KSccScorer(Fit(auto: true).Pipeline);
        string before = JsonSerializer.Serialize(scorer.Score(Rows[0]));
        void Refused(string cause, object row) =>
            Assert.Contains(cause, Assert.Throws<ArgumentException>(() => scorer.Score(row)).Message);
        Refused("needs the column 'Device'", new { Plan = "Basic" });
        Refused("'Spend'", JsonNode.Parse("""{"spend": "lots"}"""));
        Refused("'Device' has the type Customer", new Dictionary<string, object> { ["Device"] = Rows[0] });
        Refused("has the type List<Customer>", Rows);
        Refused("has the type String", "{}");
        Assert.Equal(before, JsonSerializer.Serialize(scorer.Score(Rows[0])));
    }

    [Fact]
    public void A_folded_model_refuses_a_row_that_is_not_folded()
    {
        var purchases = Rows.SelectMany(row =>
            row.Buys.Select(item => new
            {
                row.Id,
                row.Plan,
                Item = item,
            })
        );
        var scorer = new KSccScorer(Segmentation.Fit(purchases, new() { Columns = { By = "Id" } }).Pipeline);
        var error = Assert.Throws<ArgumentException>(() =>
            scorer.Score(JsonNode.Parse("""{"Plan": "Basic", "Item": "wine"}"""))
        );
        Assert.Contains("one row for each 'Id'", error.Message);
    }

    [Fact]
    public void A_model_behind_other_steps_is_refused()
    {
        var ml = new MLContext(seed: 0);
        var chain = ml
            .Transforms.Conversion.MapValueToKey("Features", "Plan")
            .Append(ml.Clustering.Trainers.KScc())
            .Fit(Customer.Frame(Rows));
        Assert.Throws<NotSupportedException>(() => new KSccScorer(KSccPipeline.From(chain)));

        var vectors = ml
            .Transforms.Concatenate("Both", "Plan", "Region")
            .Fit(Customer.Frame(Rows))
            .Transform(Customer.Frame(Rows));
        var ofSlots = ml
            .Transforms.Categorical.CategoricalToKey("Features", "Both")
            .Append(ml.Clustering.Trainers.KScc())
            .Fit(vectors);
        Assert.Throws<NotSupportedException>(() => new KSccScorer(KSccPipeline.From(ofSlots)));
    }

    [Fact]
    public void A_watched_model_is_replaced_by_a_sound_one_only()
    {
        string path = PathOf("m.zip");
        Fit(auto: false, "old").Save(path);
        List<Exception> errors = [];
        var scorer = KSccScorer.Watch(path, errors.Add);
        string Name() => scorer.Score(Rows[0]).Name;

        File.WriteAllText(path, "not a model");
        Eventually(() => Name().StartsWith("old", StringComparison.Ordinal) && errors.Count > 0);
        Assert.IsType<InvalidDataException>(errors[0]);
        Fit(auto: true, "new").Save(path);
        Eventually(() => Name().StartsWith("new", StringComparison.Ordinal));
        Assert.Equal("new 1", scorer.Pipeline.Model.Clusters[0].Name);
    }

    [Theory, InlineData(true), InlineData(false)]
    public void A_prediction_engine_pool_reloads_what_was_moved_into_place(bool byTool)
    {
        string path = PathOf("m.zip");
        Segmentation Named(string name) =>
            Segmentation.Fit(
                Rows,
                new() { Columns = { Include = ["Plan"] }, Names = [name, $"{name} 2", $"{name} 3"] }
            );
        Named("old").Save(path);
        var services = new ServiceCollection().AddLogging();
        services.AddPredictionEnginePool<Request, Answer>().FromFile(path, watchForChanges: true);
        using var provider = services.BuildServiceProvider();
        var pool = provider.GetRequiredService<PredictionEnginePool<Request, Answer>>();
        string Name() => pool.Predict(new Request { Plan = "Basic" }).ClusterName;
        Assert.StartsWith("old", Name());

        if (byTool)
            Assert.Equal(0, Kscc("rename", path, "--names", "new,new 2,new 3").Code);
        else
            Named("new").Save(path);

        // The pause keeps the pool idle as it reloads. An engine that is out at that moment may return to the new pool.
        Eventually(() =>
        {
            Thread.Sleep(250);
            return Name().StartsWith("new", StringComparison.Ordinal);
        });
    }

    private static Segmentation Fit(bool auto, string name = "group") =>
        Segmentation.Fit(
            Rows,
            new(auto)
            {
                Columns = { Ignore = ["Weight", "Region"] },
                Search = { MinClusters = 3, MaxClusters = 3 },
                Names = [$"{name} 1", $"{name} 2", $"{name} 3"],
                RunChecks = false,
            }
        );

    private static void Eventually(Func<bool> holds) => Assert.True(SpinWait.SpinUntil(holds, TimeSpan.FromMinutes(1)));

    public sealed class Request
    {
        public string Plan { get; set; }
    }

    public sealed class Answer
    {
        public string ClusterName { get; set; }
    }
}
