using System.Text.Json.Nodes;
using MLNet.KScc.Tables;

namespace MLNet.KScc.Tests;

public class ShorteningTests : Scratch
{
    private string Full => PathOf("full.zip");

    private string Short => PathOf("short.zip");

    [DatasetFact]
    public void Few_questions_repeat_the_classes_of_the_election_study()
    {
        string path = Path.Combine(Datasets.Folder, "..", "latent", "election-with-missing.csv");
        _ = Kscc("fit", path, "--criterion", "bic", "--k", "3", "--missing", "ignore", "--quick", "--model", Full).Text;
        var steps = Kscc("shorten", Full, path, "--questions", "8", "--json").Json["steps"];
        Assert.InRange((double)steps[3]["agreement"], 0.82, 0.9);
        Assert.InRange((double)steps[7]["agreement"], 0.9, 0.95);
    }

    [Theory]
    [InlineData(1, "--k 4")]
    [InlineData(2, "--auto")]
    [InlineData(3, "--method k-modes --k 4")]
    public void No_noise_is_picked_and_the_stated_agreement_holds_on_fresh_rows(int seed, string flags)
    {
        string Planted(int own, int rows, string name)
        {
            var random = new Random(1000 + own);
            var table = new Pitfalls(own, 4, rows).Answers(10, 0.55);
            for (int j = 0; j < 30; j++)
                table.With($"noise{j}", _ => $"v{random.Next(3 + (j % 7))}");
            return Write(table.Csv, name);
        }

        var (path, fresh) = (Planted(seed, 1500, "data.csv"), Planted(seed + 100, 6000, "fresh.csv"));
        _ = Kscc(["fit", path, .. flags.Split(' '), "--quick", "--model", Full]).Text;
        var json = Kscc("shorten", Full, path, "--questions", "6", "--model", Short, "--json").Json;
        Assert.Equal(6, Added(json).Count(name => name.StartsWith('q')));
        Assert.Equal(
            Clusters(Full, fresh).Zip(Clusters(Short, fresh)).Count(pair => pair.First == pair.Second) / 6000.0,
            (double)json["agreement"],
            0.03
        );
    }

    [Theory]
    [InlineData("--auto --names Readers,Parents,Students,Remote")]
    [InlineData("--auto --relative")]
    [InlineData("--k 4 --missing ignore --weight *age? --survey-weights --where Q4!=4")]
    [InlineData("--criterion bic --k 3 --missing ignore")]
    [InlineData("--method modified-3 --k 3")]
    [InlineData("--method latent-class --k 4")]
    public void A_short_model_is_an_ordinary_one_with_the_same_numbers_and_names(string flags)
    {
        // Those who gave up have no age to weight by.
        string path = Write(
            string.Concat(
                File.ReadLines(LibrarySurvey)
                    .Where(line => !flags.Contains("--weight") || !line.EndsWith(','))
                    .Select(line => line + "\n")
            )
        );
        _ = Kscc(["fit", path, .. flags.Split(' '), "--quick", "--model", Full]).Text;
        var json = Kscc(
            "shorten",
            Full,
            path,
            "--questions",
            "3",
            "--keep",
            "*[Story time]",
            "--model",
            Short,
            "--json"
        ).Json;
        Assert.Equal(6, json["steps"][0]["columns"].AsArray().Count);
        string[] full = Clusters(Full, path),
            brief = Clusters(Short, path);
        Assert.InRange(
            full.Zip(brief).Count(pair => pair.First == pair.Second) / (double)full.Length,
            (double)json["agreement"] - 0.05,
            1
        );

        var ml = new MLContext();
        var (whole, pipeline) = (KSccPipeline.Load(ml, Full), KSccPipeline.Load(ml, Short));
        Assert.Equal(8, pipeline.Featurizer.Columns.Count);
        Assert.All(whole.Model.Clusters.Zip(pipeline.Model.Clusters), pair =>
            Assert.Contains(pair.Second.Name, new[] { pair.First.Name, pair.First.Title })
        );

        // The rows as predict wrote them have one header row, which SQL and a DataFrame can read.
        string rows = PathOf("rows.csv");
        _ = Kscc("predict", Short, path, "--out", rows).Text;
        string query = Kscc(
            "export",
            Short,
            "--sql",
            "duckdb",
            "--table",
            "t",
            "--rename",
            "cluster=c,silhouette=s,cluster_name=n"
        ).Text;
        Assert.Equal(
            0L,
            DuckDb.Run(
                $"CREATE TABLE t AS FROM read_csv('{rows}', all_varchar = true); SELECT count(*) FILTER (c::text IS DISTINCT FROM cluster) FROM ({query})"
            )[0][0]
        );
        Assert.Equal(0, Kscc("export", Short, "--onnx", PathOf("m.onnx")).Code);
        Assert.Equal(0, Kscc("fit", path, "--k", "3", "--quick", "--like", Short).Code);
    }

    [Theory]
    [InlineData("--auto", 756)]
    [InlineData("--auto --split 1", 756)]
    [InlineData("--k 4", 800)]
    public void People_who_gave_up_count_in_the_sizes_only_if_they_did_in_the_fit(string flags, int counted)
    {
        _ = Kscc(["fit", LibrarySurvey, .. flags.Split(' '), "--quick", "--model", Full]).Text;
        _ = Kscc("shorten", Full, LibrarySurvey, "--questions", "4", "--model", Short).Text;
        Assert.Equal($"all   {counted}", Kscc("predict", Short, LibrarySurvey, "--out", PathOf("rows.csv")).Lines[^1]);
        Assert.DoesNotContain("", Clusters(Short, LibrarySurvey));
    }

    [Fact]
    public void A_cluster_that_was_not_asked_the_short_questions_still_counts()
    {
        var table = new Pitfalls(1, 3, 600).Answers(10, 0.8);
        string path = Write(table.With("routed", row => table.Truth[row] == 0 ? "" : $"v{table.Truth[row]}").Csv);
        _ = Kscc("fit", path, "--auto", "--columns", "q*", "--quick", "--model", Full).Text;
        _ = Kscc("shorten", Full, path, "--questions", "1", "--keep", "routed", "--model", Short).Text;
        Assert.Equal("all   600", Kscc("predict", Short, path, "--out", PathOf("rows.csv")).Lines[^1]);
    }

    [Fact]
    public void The_library_takes_one_call_and_an_engine_takes_the_result()
    {
        var (ml, frame) = (new MLContext(seed: 1), DataFrame.LoadCsv(Customers));
        var full = KSccPipeline.From(
            ml.Transforms.Categorical.CategoricalToKey("Features", "Plan", "Device", "Genre", "Watches", "Payment")
                .Append(ml.Clustering.Trainers.KScc())
                .Fit(frame)
        );
        var result = ml.Clustering.Shorten(
            full,
            frame,
            new() { Columns = ["Age", "Support", "Region"], Questions = 3 }
        );
        Assert.Equal(["Age", "Support"], result.Steps.Select(step => step.Added).Order());
        Assert.Contains(result.Notices, notice => notice.Kind == "fewer-questions");
        Assert.InRange(result.Steps[^1].Agreement, result.Baseline + 0.3, 0.9);
        Assert.All(result.Confusion, shares => Assert.Equal(1, shares.Sum(), 1e-9));

        uint[] labels = [.. result.Transformer.Transform(frame).GetColumn<uint>("PredictedLabel")];
        using var engine = ml.Model.CreatePredictionEngine<Person, Placed>(result.Transformer);
        Assert.Equal(
            labels[..50],
            Enumerable
                .Range(0, 50)
                .Select(i =>
                    engine
                        .Predict(new() { Age = (string)frame["Age"][i], Support = (string)frame["Support"][i] })
                        .PredictedLabel
                )
        );
    }

    [Fact]
    public void Other_columns_may_be_offered_by_a_pattern_that_passes_over_ids_and_the_answer()
    {
        string path = Write("id,a,b,c,spend,kit", 300, i => [
                $"p{i}",
                i % 3,
                i % 3,
                i % 3,
                (30 * (i % 3 / 2)) + (i % 29),
                i % 3 == 0 ? "map;rope"
                : i % 2 == 0 ? "rope;tent"
                : "tent",
            ]);
        _ = Kscc("fit", path, "--columns", "a,b,c", "--quick", "--model", Full, "--out", PathOf("rows.csv")).Text;
        var json = Kscc(
            "shorten",
            Full,
            PathOf("rows.csv"),
            "--columns",
            "*",
            "--ignore",
            "a..c",
            "--agreement",
            "95%",
            "--model",
            Short,
            "--json"
        ).Json;
        Assert.Equal(["kit", "spend"], Added(json).Order());
        Assert.InRange(
            Clusters(Full, path).Zip(Clusters(Short, path)).Count(pair => pair.First == pair.Second),
            270,
            300
        );
    }

    [Fact]
    public void The_order_of_the_rows_and_the_threads_change_nothing()
    {
        _ = Kscc("fit", Customers, "--quick", "--model", Full).Text;
        string[] lines = File.ReadAllLines(Customers);
        string Steps(string path, int threads)
        {
            using var file = TableFile.Open(path);
            var result = file.Shorten(
                KSccPipeline.Load(new MLContext(), Full),
                new() { Questions = 5, NumberOfThreads = threads }
            );
            return string.Join(' ', result.Steps.Select(step => $"{step.Added} {step.Agreement}"));
        }

        Assert.Equal(Steps(Customers, 1), Steps(Write(string.Join('\n', [lines[0], .. lines[1..].Reverse()])), 2));
    }

    [Fact]
    public void A_row_that_stands_for_many_is_shared_between_fitting_and_testing()
    {
        string path = Write("a,b,c,n", 3, i => [i, i, i, 100]);
        _ = Kscc("fit", path, "--weight", "n", "--k", "3", "--quick", "--model", Full).Text;
        Assert.Equal(1, (double)Kscc("shorten", Full, path, "--json").Json["agreement"]);
    }

    [Fact]
    public void Whole_weights_of_a_survey_let_no_noise_in_and_their_absence_is_said()
    {
        var (random, table) = (new Random(5), new Pitfalls(5, 3, 300).Answers(6, 0.55));
        for (int j = 0; j < 15; j++)
            table.With($"noise{j}", _ => $"v{random.Next(5)}");
        string bare = Write(table.Csv, "bare.csv"),
            path = Write(table.With("wt", _ => $"{random.Next(500, 3000)}").Csv);
        _ = Kscc("fit", path, "--columns", "q*", "--weight", "wt", "--k", "3", "--quick", "--model", Full).Text;
        Assert.DoesNotContain(Added(Kscc("shorten", Full, path, "--columns", "q1,q2,noise*", "--json").Json), name =>
            name[0] == 'n'
        );
        Assert.Contains("they all count alike", Kscc("shorten", Full, bare).Error);
    }

    [Fact]
    public void A_question_that_cannot_be_kept_is_an_error()
    {
        _ = Kscc("fit", Customers, "--quick", "--model", Full, "--out", PathOf("rows.csv")).Text;
        Kscc("shorten", Full, PathOf("rows.csv"), "--keep", "sil*").AssertFails(2, "finds no question to keep");
    }

    [Fact]
    public void What_cannot_be_found_is_said_plainly()
    {
        _ = Kscc("fit", Customers, "--quick", "--model", Full).Text;
        Assert.Contains(
            "hardly better than always guessing",
            Kscc("shorten", Full, Customers, "--columns", "Region", "--model", Short).Error
        );
        Assert.Equal(601, Kscc("predict", Short, Customers).Lines.Length);
        string warnings = Kscc("shorten", Full, Customers, "--columns", "Contract,Device").Error;
        Assert.Matches(@"Cluster \d \(.*\) cannot be found from these questions", warnings);
        Assert.Contains("short of 85%", warnings);
    }

    [Theory]
    [InlineData("--questions 2 --agreement 0.9", "but not both")]
    [InlineData("--agreement 85", "such as 0.85")]
    [InlineData("--questions 1 --keep Age,Plan", "2 questions are to be kept")]
    [InlineData("--keep Age --ignore Age", "both to be kept and to be left out")]
    [InlineData("--ignore *", "No question is left")]
    [InlineData("--keep Agee", "The nearest name is 'Age'")]
    public void Wishes_that_cannot_be_met_are_bad_usage(string flags, string message)
    {
        _ = Kscc("fit", Customers, "--quick", "--model", Full).Text;
        Kscc(["shorten", Full, Customers, .. flags.Split(' ')]).AssertFails(2, message);
    }

    private static IEnumerable<string> Added(JsonNode json) =>
        json["steps"].AsArray().Select(step => (string)step["added"]);

    private string[] Clusters(string model, string path)
    {
        _ = Kscc("predict", model, path, "--out", PathOf("scored.csv")).Text;
        using var file = TableFile.Open(PathOf("scored.csv"));
        return [.. file.GetColumn<string>("cluster")];
    }

    private sealed class Person
    {
        public string Age { get; set; }

        public string Support { get; set; }
    }

    private sealed class Placed
    {
        public uint PredictedLabel { get; set; }
    }
}
