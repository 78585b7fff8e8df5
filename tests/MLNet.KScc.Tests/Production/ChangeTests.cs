using MLNet.KScc.Tables;

namespace MLNet.KScc.Tests;

/// <summary>What a model says of new rows, and of its successor, is true.</summary>
public class ChangeTests : Scratch
{
    [Theory]
    [InlineData(true, 0, 1)]
    [InlineData(false, 0, 1)]
    [InlineData(true, 300, 1)]
    [InlineData(false, 0, 100)]
    public void Other_cuts_alone_move_no_trait_and_break_no_pair(bool withCategories, int rise, int unit)
    {
        // The low group is four fifths of the first table, and one fifth of the second.
        Fitted Fit(int lowRows, int shift, int factor, KSccModel previous)
        {
            var random = new Random(lowRows);
            int[] kinds = [.. Enumerable.Range(0, 1000).Select(i => i < lowRows ? 0 : 1)];
            var frame = withCategories
                ? Table.Frame([.. kinds.Select(kind => new[] { $"a{kind}", $"b{kind}" })])
                : new();
            foreach (string name in (string[])["x", "y", "z"])
                frame = frame.With(
                    name,
                    kinds.Select(kind => factor * (10 + shift + (kind * 100) + (30 * random.NextDouble()))).ToArray()
                );
            return new(
                frame,
                new()
                {
                    MinClusters = 2,
                    MaxClusters = 2,
                    Method = Method.LatentClass,
                    PreviousModel = previous,
                }
            );
        }

        var first = Fit(800, 0, 1, null);
        var second = Fit(unit == 1 ? 200 : 800, rise, unit, KSccPipeline.From(first.Reloaded()).Model);
        Assert.Equal([1, 2], second.Model.Clusters.Select(cluster => cluster.PreviousId));
        Assert.Equal((0, 1), (second.Training.Labels[0], second.Training.Labels[^1]));
        Assert.All(second.Model.Changes, change =>
            Assert.Matches(rise == 0 && unit == 1 ? "No trait moved" : "'[xyz]: up to [0-9.]+' from 100% to 0%", change)
        );
    }

    [Fact]
    public void Cuts_that_differ_only_beyond_six_digits_still_differ()
    {
        Fitted Fit(int lowRows, KSccModel previous) =>
            new(
                Table
                    .Frame([.. Enumerable.Range(0, 500).Select(i => Enumerable.Repeat($"v{i < lowRows}", 3).ToArray())])
                    .With(
                        "n",
                        Enumerable.Range(0, 500).Select(i => 47.25 + (((i < lowRows ? 0 : 200) + (i % 97)) * 1e-8))
                    ),
                new() { MaxClusters = 2, PreviousModel = previous }
            );
        Assert.All(Fit(110, Fit(390, null).Model).Model.Changes, change => Assert.Contains("No trait moved", change));
    }

    [Fact]
    public void Grades_with_the_same_cuts_are_compared_one_by_one()
    {
        // The two groups swap the amounts of a quarter of their rows, so the column as a whole stays as it was.
        Fitted Fit(bool swapped, KSccModel previous) =>
            new(
                Table
                    .Frame([.. Enumerable.Range(0, 400).Select(i => Enumerable.Repeat($"v{i / 200}", 4).ToArray())])
                    .With("n", Enumerable.Range(0, 400).Select(i => swapped && i % 4 == 0 ? (i + 200) % 400 : i)),
                new() { MaxClusters = 2, PreviousModel = previous },
                new() { NumberOfGrades = 2 }
            );
        Assert.Contains(
            "'n: low (up to 199.5)' from 100% to 75%",
            string.Concat(Fit(true, Fit(false, null).Model).Model.Changes)
        );
    }

    [Fact]
    public void Another_rule_for_blanks_moves_no_trait()
    {
        var frame = Table.Frame([
            .. Enumerable
                .Range(0, 300)
                .Select(i => new[] { $"a{i % 2}", $"b{i % 2}", $"c{i % 2}", i % 3 == 0 ? "" : "d" }),
        ]);
        var first = new Fitted(frame, new() { MaxClusters = 2, MissingCells = MissingCells.Ignore });
        var second = new Fitted(frame, new() { MaxClusters = 2, PreviousModel = first.Model });
        Assert.All(second.Model.Changes, change => Assert.Contains("No trait moved", change));
    }

    [Theory]
    [InlineData("Brief (up to 5 min)")]
    [InlineData("low (up to 5)")]
    public void The_wording_of_a_category_changes_nothing(string lowest)
    {
        string Traits(string first)
        {
            string[] levels = [first, "Half an hour", "An hour", "Longer"];
            var frame = Table.Frame([
                .. Enumerable.Range(0, 200).Select(i => new[] { levels[i % 4], $"a{i % 4 / 2}", $"b{i % 4 / 2}" }),
            ]);
            var fitted = new Fitted(frame, new() { MaxClusters = 2 }, new() { Orders = { ["c1"] = levels } });
            var model = KSccPipeline.From(fitted.Reloaded()).Model;
            Assert.Equal(levels, model.Columns.Single(column => column.Name == "c1").Scale);
            return string.Join(", ", model.Clusters.SelectMany(cluster => cluster.Traits)).Replace(first, "first");
        }

        Assert.Equal(Traits("Brief"), Traits(lowest));
    }

    [Theory]
    [InlineData("v1")]
    [InlineData("v2")]
    public void An_older_model_gets_its_grades_back(string version)
    {
        var pipeline = KSccPipeline.Load(new(), Path.Combine(FixtureTests.Folder, version, "kscc.zip"));
        var numeric = pipeline.Featurizer.Columns.Single(column => column.Role == ColumnRole.Numeric);
        var graded = Assert.Single(pipeline.Model.State.Columns, column => column.Grades.Length > 0);
        Assert.Equal(numeric.Name, graded.Name);
        Seeded.Close(numeric.Cuts, graded.Grades.SkipLast(1).Select(grade => (float)grade.UpTo), 1e-3);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_retrain_looks_for_copies_anew(bool reloaded)
    {
        string[][] rows = Table.Clear(300);
        string[][] With(Func<string[], int, string> last) =>
            [.. rows.Select(string[] (row, i) => [.. row, last(row, i)])];
        var options = KSccTrainer.Options.Auto();
        (options.ColumnWeights["c2"], options.ColumnWeights["c3"]) = (2, 1);
        var first = new Fitted(Table.Frame(With((row, _) => "copy " + row[0])), options);
        var model = reloaded ? KSccPipeline.From(first.Reloaded()).Model : first.Model;
        static double Weight(KSccModel model) => model.Columns.Single(column => column.Name == "c13").Weight;

        Assert.Equal(0, Weight(model));
        Assert.Equal(options.ColumnWeights, model.GetOptions().ColumnWeights);
        Assert.Equal(first.Figures, new Fitted(first.Data, model.GetOptions()).Figures);
        Assert.Equal(12, new Fitted(Table.Frame(rows), model.GetOptions()).Model.Columns.Count);

        // The column had no part in the first model, so it cannot have moved since.
        var again = model.GetOptions();
        again.PreviousModel = model;
        var second = new Fitted(Table.Frame(With((_, i) => $"own {i % 2}")), again).Model;
        Assert.Equal(1, Weight(second));
        Assert.DoesNotContain("c13", string.Concat(second.Changes));
    }

    [Fact]
    public void A_model_of_format_2_does_not_give_its_folded_columns_as_the_users_weights()
    {
        var model = FixtureTests.Load(Path.Combine(FixtureTests.Folder, "v2", "latent-class.zip")).Model;
        var folded = model
            .State.Intake.Discounted.SelectMany(group => group.Reweighted)
            .Select(j => model.State.Columns[j].Name);
        Assert.NotEmpty(folded);
        Assert.Empty(model.GetOptions().ColumnWeights.Keys.Intersect(folded));
    }

    [Theory]
    [InlineData("cash", "coins", "pays", false)]
    [InlineData("cash", "coins", "pays", true)]
    [InlineData("wine", "cider", "buys", true)]
    public void A_renamed_category_is_drift_in_the_library_as_in_the_tool(
        string old,
        string renamed,
        string column,
        bool auto
    )
    {
        string path = Write(Shoppers.Csv(), "old.csv"),
            later = Write(Shoppers.Csv(seed: 2).Replace(old, renamed));
        _ = Kscc([
            "fit",
            path,
            "--label",
            "kind",
            "--weight",
            "wt",
            "--model",
            PathOf("m.zip"),
            .. auto ? ["--auto"] : Array.Empty<string>(),
        ]).Text;
        var pipeline = KSccPipeline.Load(new(), PathOf("m.zip"));
        IReadOnlyList<string> Check(string file) =>
            pipeline.Model.CheckDrift(pipeline.Transformer.Transform(TableFile.Open(file)));
        Assert.Empty(Check(path));
        Assert.Single(Check(later), warning => warning.Contains($"'{column}"));

        // An export often has the old name in its first rows.
        string mixed = Write(Shoppers.Csv(30) + string.Join('\n', File.ReadLines(later).Skip(1)), "mixed.csv");
        Assert.All([later, mixed], file =>
        {
            var notices = pipeline.GetDriftNotices(TableFile.Open(file));
            Assert.Equal(
                ("unseen", column),
                (notices[0].Kind, Assert.Single(notices.SelectMany(notice => notice.Columns)))
            );
            Assert.Equal(
                string.Concat(notices.Select(notice => $"warning: {notice}{Environment.NewLine}")),
                Kscc("predict", PathOf("m.zip"), file).Warnings
            );
        });
    }

    [Fact]
    public void Drift_takes_a_files_weights_with_decimal_commas()
    {
        using var file = TableFile.Open(
            Write("a,b,wt", 90, i => [$"a{i % 3}", $"b{i % 3}", i % 3 == 0 ? "4,5" : "0,25"])
        );
        var table = file.Prepare(new() { Weight = "wt" });
        Assert.Empty(KSccPipeline.From(new Fitted(table).Chain).GetDriftNotices(file));
    }

    [Fact]
    public void Behind_MapValueToKey_a_renamed_category_shows_by_its_absence()
    {
        var (ml, rows) = (new MLContext(seed: 0), Table.Clear());
        string[] names = Table.Names(rows);
        var model = ml
            .Transforms.Conversion.MapValueToKey([.. names.Select(name => new InputOutputColumnPair(name))])
            .Append(ml.Clustering.Trainers.KScc(new() { FeatureColumnNames = names }))
            .Fit(Table.Frame(rows));
        var renamed = Table.Frame([.. rows.Select(string[] (row) => [row[0].Replace("v1", "one"), .. row[1..]])]);
        var notice = KSccPipeline.From(model).GetDriftNotices(renamed)[0];
        Assert.Equal(("vanished", "c1"), (notice.Kind, Assert.Single(notice.Columns)));
        Assert.Empty(KSccPipeline.From(model).GetDriftNotices(Table.Frame(rows)));
    }

    [Fact]
    public void An_engines_explanations_never_hide_an_input_column()
    {
        var fitted = new Fitted(Table.Frame(Table.Repeat(Table.Parse("price,x / taste,y"), 5), ["Reasons", "Other"]));
        using var engine = fitted.Ml.Model.CreatePredictionEngine<Answers, Answers>(fitted.Chain);
        Assert.Equal("taste", engine.Predict(new() { Reasons = "taste", Other = "y" }).Reasons);
    }

    [Fact]
    public void An_engine_explains_the_last_model()
    {
        var ml = new MLContext(seed: 0);
        var frame = Table.Frame(Table.Repeat(Table.Parse("a,x / a,y / b,x / b,y"), 5), ["First", "Other"]);
        var chain = ml
            .Transforms.Categorical.CategoricalToKey("Early", "First")
            .Append(ml.Clustering.Trainers.KScc("Early"))
            .Append(ml.Transforms.Categorical.CategoricalToKey("Features", "Other"))
            .Append(ml.Clustering.Trainers.KSccAuto())
            .Append(ml.Clustering.Trainers.KScc())
            .Fit(frame);
        using var engine = ml.Model.CreatePredictionEngine<TwoAnswers, Explained>(chain);
        var result = engine.Predict(new() { First = "a", Other = "y" });
        Assert.Equal(("Other: y", "Other: y"), (result.ClusterName, result.Reasons));
        Assert.Equal(3 - result.PredictedLabel, result.RunnerUp);
    }

    [Fact]
    public void Explain_keeps_a_column_called_ClusterName()
    {
        var fitted = new Fitted(
            Table.Frame(Table.Repeat(Table.Parse("north,x / south,y"), 5), ["ClusterName", "Other"])
        );
        Assert.Equal("north", fitted.Model.Explain(fitted.Keyed).GetColumn<string>("ClusterName").First());
    }

    [Fact]
    public void A_retrain_names_the_options_that_only_one_model_has()
    {
        using TableFile first = TableFile.Open(Write(Shoppers.Csv())),
            second = TableFile.Open(Write(Shoppers.Csv().Replace("wine", "cider"), "later.csv"));
        Assert.Equal(
            ["Only the previous model has 'buys [wine]'.", "Only the new model has 'buys [cider]'."],
            Workflow.Segmentation.Fit(first, new() { RunChecks = false }).Retrain(second).Model.Changes.TakeLast(2)
        );
    }

    private sealed class TwoAnswers
    {
        public string First { get; set; }
        public string Other { get; set; }
    }

    private sealed class Explained
    {
        public string ClusterName { get; set; }
        public string Reasons { get; set; }
        public uint PredictedLabel { get; set; }
        public uint RunnerUp { get; set; }
    }

    private sealed class Answers
    {
        public string Reasons { get; set; }
        public string Other { get; set; }
    }
}
