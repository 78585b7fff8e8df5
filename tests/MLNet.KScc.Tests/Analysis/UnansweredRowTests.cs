using System.Text.Json.Nodes;

namespace MLNet.KScc.Tests;

/// <summary>Rows that are blank in every clustered column change no latent class analysis, and get no class.</summary>
public class UnansweredRowTests : Scratch
{
    private const int Answered = 200;
    private const int Empty = 260;

    [Theory]
    [InlineData("--criterion bic --missing ignore --weight share --predictors spend,region")]
    [InlineData("--criterion bic --weight count --predictors spend")]
    [InlineData("--criterion aic --missing category --bootstrap 5")]
    [InlineData("--criterion bic --missing ignore --join q1,q2 --where region!=west")]
    [InlineData("--criterion bic --missing ignore --min-answers 0.6 --weight count --survey-weights")]
    [InlineData("--auto --weight share")]
    [InlineData("--auto --min-answers 0")]
    public void They_change_no_figure_and_get_no_cluster(string flags)
    {
        string ignored = string.Join(',', ((string[])["id", "count", "share"]).Except(flags.Split(' ')));
        string[] arguments =
        [
            .. $"--json --k 2..3 --restarts 3 --ignore {ignored} --describe spend,region --multi pets".Split(' '),
            .. flags.Split(' '),
        ];
        JsonNode Fit(string path) =>
            Kscc(["fit", path, "--out", PathOf("rows.csv"), "--model", PathOf("model.zip"), .. arguments]).Json;
        var expected = Fit(Survey(0));
        string[] clusters = Clusters("rows.csv");
        string path = Survey(Empty);
        var actual = Fit(path);

        Assert.Equal(Empty, (int)actual["unansweredRows"]);
        Assert.Contains($"Left out {Empty} of", actual.ToJsonString());
        if (expected["methods"] is not null)
            Assert.Contains($"without any answer ({Empty}) were left out", (string)actual["methods"]);
        string[] figures = ["rows", "verdict", "candidates", "clusters", "described", "residuals", "predictors"];
        Assert.All(figures, name => Assert.Equal(expected[name]?.ToJsonString(), actual[name]?.ToJsonString()));
        Assert.Equal([.. Enumerable.Repeat("", Empty), .. clusters], Clusters("rows.csv"));

        var predicted = Kscc("predict", PathOf("model.zip"), path, "--out", PathOf("again.csv"));
        Assert.Contains($"{Empty} of {Answered + Empty} rows have no answer", predicted.Error);
        Assert.Equal(Clusters("rows.csv"), Clusters("again.csv"));
    }

    [Theory]
    [InlineData(MissingCells.AsCategory, false)]
    [InlineData(MissingCells.Ignore, false)]
    [InlineData(MissingCells.AsCategory, true)]
    [InlineData(MissingCells.Ignore, true)]
    public void Every_way_of_scoring_passes_over_the_same_rows(MissingCells missing, bool joins)
    {
        // Of every ten rows, the first has no answer, and the second only q1.
        var table = new Pitfalls(1, 2, Answered)
            .Answers(5, 0.8)
            .Blank((i, name) => i % 10 == 0 || (i % 10 == 1 && name != "q1"));
        var options = MixtureTests.Bic();
        options.MissingCells = missing;
        var fitted = new Fitted(table.Frame, options, new() { Joins = joins ? [["q1", "q2"]] : [] });

        int[] labels = fitted.Training.Labels;
        int skippedOfTen = joins && missing == MissingCells.Ignore ? 2 : 1;
        Assert.Equal(labels.Select((_, i) => i % 10 < skippedOfTen), labels.Select(label => label < 0));
        Assert.All(fitted.Model.Clusters, one => Assert.Equal(labels.Count(label => label == one.Id - 1), one.Size));
        Assert.Equal(labels, new Scored(fitted.Reloaded().Transform(table.Frame)).Labels);
        OnnxTests.AssertSame(fitted.Chain, table.Frame);
        EngineChecks.On(SqlDialect.Sqlite, on =>
        {
            Load(on, table);
            Assert.Equal(labels, SqlLabels(on, KSccPipeline.From(fitted.Chain), SqlDialect.Sqlite));
        });
    }

    [Theory]
    [InlineData(Criterion.Bic, true)]
    [InlineData(Criterion.Replicability, true)]
    [InlineData(Criterion.Icl, false)]
    public void An_empty_row_is_kept_if_blanks_mean_no_or_the_classes_are_hard(Criterion criterion, bool marks)
    {
        var table = new Pitfalls(1, 2, Answered).Answers(6, 0.8).Blank((i, _) => i % 10 == 0);
        table.Blank((i, name) => marks && table[name][i] != "v1");
        var options = new KSccTrainer.Options { Method = Method.LatentClass, Criterion = criterion, MaxClusters = 2 };
        var fitted = new Fitted(table.Frame, options);
        Assert.DoesNotContain(-1, fitted.Training.Labels);
        Assert.Equal(Answered, fitted.Model.Clusters.Sum(cluster => cluster.Size));
    }

    [Theory]
    [InlineData("--missing ignore --ignore id", "wave", 0)]
    [InlineData("--missing category --ignore id", "wave", 7)]
    [InlineData("--missing ignore --by id", "rows", 0)]
    public void A_column_that_nobody_was_asked_is_no_answer(string flags, string unasked, int withoutWave)
    {
        bool isLong = unasked == "rows";
        var table = new Pitfalls(2, 2, Answered)
            .Answers(5, 0.8)
            .Blank((i, _) => i < 40)
            .With("id", i => $"p{i}")
            .With("wave", i => i < withoutWave ? "" : "spring")
            .With("w", i => i < 40 ? "" : $"{i % 3}.5");
        string[] lines = table.Csv.TrimEnd().Split('\n');
        var rows = lines[1..].SelectMany((line, i) => Enumerable.Repeat(line, isLong ? 1 + (i % 3) : 1));
        string path = Write(string.Join('\n', [lines[0], .. rows]));
        string[] fit = ["fit", path, "--criterion", "bic", "--k", "2", "--weight", "w", .. flags.Split(' ')];
        var json = Kscc([.. fit, "--json", "--out", PathOf("rows.csv")]).Json;

        Assert.NotNull(json["columns"].AsArray().Single(column => (string)column["name"] == unasked)["role"]);
        Assert.Equal(40, (int)json["unansweredRows"]);
        Assert.Equal(Enumerable.Range(0, Answered).Select(i => i < 40), Clusters("rows.csv").Select(one => one == ""));

        string[] evaluate = ["evaluate", PathOf("rows.csv"), "--clusters", "cluster", "--json", "--ignore"];
        Assert.Equal(Answered - 40, (int)Kscc([.. evaluate, "id,w,silhouette"]).Json["rows"]);
        string[] last = File.ReadLines(PathOf("rows.csv")).Last().Split(',');
        File.AppendAllText(PathOf("rows.csv"), string.Join(',', [.. last[..^2], "", ""]));
        Assert.Contains("have no label", Kscc([.. evaluate, "id,w,silhouette"]).Error);
    }

    [Fact]
    public void A_table_without_any_answer_in_the_wanted_rows_is_refused()
    {
        var fitted = new Fitted(new Pitfalls(1, 2, 50).Answers(4, 0.8).Frame, MixtureTests.Bic());
        var empty = fitted.Featurizer.Transform(new Pitfalls(1, 2, 50).Answers(4, 0.8).Blank((_, _) => true).Frame);
        Assert.Throws<ArgumentException>(() => fitted.Ml.Clustering.Trainers.KScc(MixtureTests.Bic()).Fit(empty));
    }

    /// <summary>A fit in a database tells the rows without any answer from those with too few.</summary>
    internal static void InDatabase(EngineChecks on, SqlDialect dialect)
    {
        var table = new Pitfalls(1, 2, Answered)
            .Answers(6, 0.8)
            .Blank((i, name) => i % 10 == 0 || (i % 20 == 1 && name != "q1"));
        Load(on, table);
        var features = new CategoricalToKeyEstimator.Options
        {
            InputColumnNames = [.. table.Columns.Select(column => column.Name)],
        };
        var pipeline = on.Fit(on.Database.Connection, "answers", features, KSccTrainer.Options.Auto());
        string notices = string.Join(' ', pipeline.Model.Notices);
        Assert.Contains("Left out 20 of 200", notices);
        Assert.Contains("Left 10 of 180", notices);
        Assert.Equal(170, pipeline.Model.Clusters.Sum(cluster => cluster.Size));
        Assert.Equal(new Scored(pipeline.Transformer.Transform(table.Frame)).Labels, SqlLabels(on, pipeline, dialect));
    }

    private static void Load(EngineChecks on, Pitfalls table) =>
        on.Load(
            "answers",
            [.. table.Columns.Select(column => (column.Name, typeof(string)))],
            table.Truth.Select(object[] (_, i) => [.. table.Columns.Select(column => column.Cells[i])])
        );

    private static int[] SqlLabels(EngineChecks engine, KSccPipeline pipeline, SqlDialect dialect) =>
        [
            .. from row in engine.Database.Query(pipeline.ToSql(dialect, "answers").Text).Rows
            orderby Convert.ToInt64(row[0], null)
            select row[^2] is null or DBNull ? -1 : Convert.ToInt32(row[^2], null) - 1,
        ];

    private string[] Clusters(string name)
    {
        string[][] lines = [.. File.ReadLines(PathOf(name)).Select(line => line.Split(','))];
        return [.. lines.Skip(1).Select(cells => cells[Array.IndexOf(lines[0], "cluster")])];
    }

    /// <summary>
    /// The empty rows come first. They have other amounts and regions than the rest, and odd weights or none. They also
    /// leave blank a column that is otherwise constant.
    /// </summary>
    private string Survey(int emptyRows)
    {
        var table = new Pitfalls(2, 2, Answered)
            .Answers(5, 0.7)
            .Blank((i, name) => (i % 9 == 0 && name == "q2") || (i % 25 == 0 && name != "q5"))
            .With("hours", i => i % 25 == 0 ? "" : $"{(i % 2 * 20) + (i % 31)}.5")
            .With("pets", i => i % 25 == 0 ? "" : i % 3 == 0 ? "cat;dog" : i % 2 == 0 ? "cat" : "fish")
            .With("consent", _ => "given")
            .With("id", i => $"r{i}")
            .With("count", i => $"{1 + (i % 3)}")
            .With("share", i => $"{i % 4}.5")
            .With("spend", i => $"{(i % 2 * 9) + (i % 37)}")
            .With("region", i => i % 19 == 0 ? "west" : i % 7 < 3 ? "north" : "south");
        var empty = Enumerable
            .Range(0, emptyRows)
            .Select(i => $",,,,,,,,e{i},{(i % 2 == 0 ? "7.25" : "")},90,{500 + i},{(i % 2 == 0 ? "north" : "east")}");
        string[] lines = table.Csv.Split('\n');
        return Write(string.Join('\n', [lines[0], .. empty, .. lines[1..]]));
    }
}
