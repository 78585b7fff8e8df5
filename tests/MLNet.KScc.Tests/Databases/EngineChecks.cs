using System.Data;
using System.Globalization;

namespace MLNet.KScc.Tests;

/// <summary>What must hold on every database.</summary>
internal sealed class EngineChecks(SqlDialect dialect) : IDisposable
{
    private readonly MLContext _ml = new(seed: 0);

    public RealDatabase Database { get; } = new(dialect);

    public static void On(SqlDialect dialect, Action<EngineChecks> check)
    {
        using var checks = new EngineChecks(dialect);
        check(checks);
    }

    public void Dispose() => Database.Dispose();

    public void ScoresPublicData()
    {
        foreach (string name in (string[])["mushroom", "car"])
        {
            var (names, rows, _) = Datasets.Read(name);
            Load(name, [.. names.Select(column => (column, typeof(string)))], rows);
            foreach (var method in Enum.GetValues<Method>().Where(method => name == "car" || method == Method.KScc))
                AssertScores(new Fitted(Datasets.Frame(name), new() { Method = method }), name, Datasets.Frame(name));
        }
    }

    public void ScoresAMixedTable()
    {
        const string Name = "the \"order\" it's";
        var (training, rows) = (MixedTable.Frame(MixedTable.Rows(600, 1, false)), MixedTable.Rows(900, 2, true));
        Load(Name, MixedTable.Columns, rows);
        KSccTrainer.Options[] all =
        [
            .. Enum.GetValues<Method>().Select(method => new KSccTrainer.Options { Method = method }),
            new() { Method = Method.LatentClass, Criterion = Criterion.Bic },
            KSccTrainer.Options.Auto(),
        ];
        foreach (var (i, options) in all.Index())
        {
            (options.MinClusters, options.MaxClusters, options.MissingCells) = (
                3,
                4,
                i % 2 == 0 ? MissingCells.Ignore : MissingCells.AsCategory
            );
            AssertScores(
                new Fitted(training, options, MixedTable.Features(i % 3 == 1 ? TextFolding.None : TextFolding.All)),
                Name,
                MixedTable.Frame(rows)
            );
        }

        var one = new KSccTrainer.Options
        {
            Method = Method.LatentClass,
            MinClusters = 1,
            MaxClusters = 1,
        };
        AssertScores(new Fitted(training, one, MixedTable.Features(TextFolding.None)), Name, MixedTable.Frame(rows));

        var some = MixedTable.Features(TextFolding.All);
        some.Where =
        [
            .. training
                .Columns.Take(2)
                .Select((column, j) => new RowCondition(column.Name, [$"{column[j]}", ""], j == 1)),
        ];
        var filtered = new Fitted(training, new() { MaxClusters = 3 }, some);
        Assert.InRange(filtered.Training.Labels.Count(label => label < 0), 60, 570);
        AssertScores(filtered, Name, MixedTable.Frame(rows));
    }

    public void ShowsAMismatch()
    {
        // The columns have the names that a query is likeliest to want for itself.
        (string, Type)[] columns =
        [
            ("kscc_1", typeof(string)),
            ("kscc_v2", typeof(string)),
            ("tags", typeof(string)),
            ("paid", typeof(string)),
            ("cluster", typeof(int)),
        ];
        string[] names = ["kscc_1", "kscc_v2", "tags", "paid"];
        static string[] Row(int i) =>
            [
                i % 2 == 0 ? "north" : "south",
                $"v{i % 2}",
                i % 2 == 0 ? "ale;tea" : "gin",
                $"{(i % 2 * 100) + (i % 50)}",
            ];
        Load("before", columns, Enumerable.Range(0, 200).Select(object[] (i) => [.. Row(i), 7]));
        var features = new CategoricalToKeyEstimator.Options
        {
            InputColumnNames = names,
            Roles = { ["tags"] = ColumnRole.Multi, ["paid"] = ColumnRole.Numeric },
        };
        var model = Fit(Database.Connection, "before", features, new() { MaxClusters = 2 })
            .WithNames("it's one", "Zoë");
        Assert.Empty(model.CheckInDatabase(Database.Connection, dialect, "before"));

        string[][] rows = [.. Enumerable.Range(0, 200).Select(Row)];
        for (int i = 0; i < 200; i++)
            (rows[i][0], rows[i][2], rows[i][3]) = (
                i < 50 ? "N" : rows[i][0],
                i < 20 ? "ale;rum" : rows[i][2],
                i == 199 ? "" : rows[i][3]
            );
        Load("later", columns, rows.Select(object[] (row, i) => [.. i == 199 ? [.. row[..3], "lots"] : row, 7]));
        Assert.Equal(
            [
                "In column 'kscc_1', 50 of 200 rows (25%) have a value that the model does not know, such as 'N'.",
                "In column 'tags', 20 of 200 rows (10%) have a value that the model does not know, such as 'ale;rum'.",
                "In column 'paid', 1 of 200 rows (1%) have a value that the model does not know, such as 'lots'.",
            ],
            model.CheckInDatabase(Database.Connection, dialect, "later").Select(notice => notice.Message)
        );
        var shares = Database.Query(model.ToSqlCheck(dialect, "later").Text).Rows;
        Assert.Equal(names.Zip([0.25, 0, 0.1, 0.005]), shares.Select(row => ((string)row[0], (double)row[1])));

        var (header, scored) = Database.Query(
            model.ToSql(dialect, "later", new() { Details = true, ClusterColumnName = "segment" }).Text
        );
        scored = [.. scored.OrderBy(row => Convert.ToInt32(row[0], CultureInfo.InvariantCulture))];
        Assert.Equal(["cluster", "segment", "silhouette", "cluster_name", "known"], header[^5..]);
        var frame = Table.Frame(rows, names);
        var explained = model.Model.Explain(model.Featurizer.Transform(frame));
        Assert.Equal(explained.GetColumn<string>("ClusterName"), scored.Select(row => (string)row[^2]));
        Seeded.Close(scored.Select(row => (double)row[^1]), explained.GetColumn<float>("KnownShare"), 1e-6);
    }

    public void FitsRelativeRatings()
    {
        var table = RelativeTests.Survey();
        object[][] rows =
        [
            .. table.Truth.Select((_, i) => table.Columns.Select(object (column) => column.Cells[i]).ToArray()),
        ];
        Load("rated", [.. table.Columns.Select(column => (column.Name, typeof(string)))], rows);
        AssertScores(
            new Fitted(table.Frame, KSccTrainer.Options.Auto(), RelativeTests.Features(table)),
            "rated",
            table.Frame
        );
        AssertScores(
            new Fitted(
                table.Frame,
                new()
                {
                    Method = Method.LatentClass,
                    Criterion = Criterion.Bic,
                    MaxClusters = 2,
                },
                new()
                {
                    Joins =
                    [
                        ["item1", "does2"],
                    ],
                }
            ),
            "rated",
            table.Frame
        );
        var fit = Fit(
            Database.Connection,
            "rated",
            RelativeTests.Features(table),
            KSccTrainer.Options.Auto(),
            sampleRows: 400
        );
        var labels = new Scored(fit.Transformer.Transform(table.Frame)).Labels;
        Assert.Equal(
            [labels.Count(label => label == 0), labels.Count(label => label == 1)],
            fit.Model.Clusters.Select(cluster => cluster.Size)
        );
        Assert.InRange(ReplicabilityTests.Agreement(table.Truth, labels), 0.7, 1);
        Assert.Empty(fit.CheckInDatabase(Database.Connection, dialect, "rated"));
    }

    public void FitsPlantedGroups()
    {
        string[][] rows = Table.Planted(20_000, [3, 4, 5, 6, 7, 8, 3, 4, 5, 6, 7, 8], 6, 0.6, 3).Rows;
        (rows[5][0], rows[77][1], rows[78][1], rows[900][2]) = ("rare", "it's rare", "rarer", "");
        Load("planted", [.. Table.Names(rows).Select(name => (name, typeof(string)))], rows);
        var (watched, progress) = (new Watched(Database.Connection), new List<double?>());
        var features = new CategoricalToKeyEstimator.Options { InputColumnNames = Table.Names(rows) };
        var fit = Fit(
            watched,
            "planted",
            features,
            new() { Progress = new Hearing(heard => progress.Add(heard.Searched)) }
        );

        var local = new Fitted(Table.Frame(rows), new() { MinClusters = 6, MaxClusters = 6 }).Model;
        Assert.Equal(6, fit.Model.NumberOfClusters);
        Assert.InRange(
            fit.Model.Candidates.Single(c => c.NumberOfClusters == 6).Cost / local.Candidates[0].Cost,
            0.999,
            1.001
        );
        AssertExact(fit, Table.Frame(rows), default);
        Assert.Contains("it's rare", fit.Featurizer.Columns[1].Categories);
        Assert.Contains(fit.Model.Notices, notice =>
            notice.Contains("of the table's 20,000 rows gave the choice of k")
        );
        Assert.Equal(progress.Order(), progress);
        Assert.Equal(1, progress[^1]);

        Assert.All(watched.Queries, query => Assert.Matches("^(SELECT|WITH) ", query.Sql));
        Assert.InRange(watched.Queries.Count, 6, 10);
        Assert.All(watched.Queries, query => Assert.InRange(query.Rows, 0, 2400));
        Assert.Equal(
            fit.Model.State.Fitted.Members.Values,
            Fit(Database.Connection, "planted", features, new()).Model.State.Fitted.Members.Values
        );
    }

    public void FitsAMixedTable()
    {
        object[][] rows = MixedTable.Rows(6000, 4, false);
        (rows[10][2], rows[11][2], rows[12][2]) = ("ÉçOLE", "éÇole", "éçolE");
        Load("mixed", MixedTable.Columns, rows);
        var fit = Fit(
            Database.Connection,
            "mixed",
            MixedTable.Features(TextFolding.All),
            new() { MaxClusters = 4, MissingCells = MissingCells.Ignore }
        );
        AssertExact(fit, MixedTable.Frame(rows), MissingCells.Ignore);
        Assert.Equal(
            ["age", "spend", "typed amount"],
            fit.Featurizer.Columns.Where(c => c.Role == ColumnRole.Numeric).Select(c => c.Name)
        );

        var auto = Fit(
            Database.Connection,
            "mixed",
            MixedTable.Features(TextFolding.None),
            KSccTrainer.Options.Auto()
        ).Model;
        Assert.Equal(3, auto.NumberOfClusters);
        Assert.InRange(auto.State.Intake.Sparse, 150, 350);
        Assert.Equal(6000 - auto.State.Intake.Unanswered, auto.State.Intake.Rows);
        Assert.Equal(auto.State.Intake.Rows - auto.State.Intake.Sparse, auto.Clusters.Sum(cluster => cluster.Size));
    }

    public void SamplesATableOfFewDistinctRows()
    {
        string[][] rows = Table.Planted(20_000, [2, 2, 3, 3], 2, 0.8, 5).Rows;
        Load("few", [.. Table.Names(rows).Select(name => (name, typeof(string)))], rows);
        var sql = Sql.Dialect.For(dialect);
        using var database = new Sql.Database(Database.Connection, sql, "sample", default);
        string[][] drawn = new Sql.DatabaseSample(
            database,
            sql,
            sql.Table("few"),
            new() { InputColumnNames = Table.Names(rows) },
            2000,
            1
        ).Rows;
        Assert.InRange(drawn.Length, 1850, 2150);
        foreach (var same in rows.GroupBy(string.Concat))
            Seeded.Close(same.Count() / 20_000.0, drawn.Count(row => string.Concat(row) == same.Key) / 2000.0, 0.035);
    }

    /// <summary>Stops the last server before the second counting query.</summary>
    public void FailsWhenAServerStops()
    {
        string[][] rows = Table.Clear(4000);
        Load("t", [.. Table.Names(rows).Select(name => (name, typeof(string)))], rows);
        int queries = dialect == SqlDialect.Postgres ? -1 : 0; // Its first query turns JIT off.
        var watched = new Watched(Database.Connection)
        {
            Before = _ => (++queries == 6 ? Database.Servers[^1] : null)?.Stop(),
        };
        var error = Assert.Throws<DataException>(() =>
            Fit(watched, "t", new() { InputColumnNames = Table.Names(rows) }, new())
        );
        Assert.StartsWith(
            "The database failed while counting the clusters' rows, so there is no model. ",
            error.Message
        );
    }

    public KSccPipeline Fit(
        System.Data.Common.DbConnection connection,
        string table,
        CategoricalToKeyEstimator.Options features,
        KSccTrainer.Options options,
        int sampleRows = 2000
    ) =>
        _ml.Clustering.FitInDatabase(
            connection,
            dialect,
            table,
            _ml.Transforms.Categorical.CategoricalToKey(features),
            _ml.Clustering.Trainers.KScc(options),
            sampleRows
        );

    /// <summary>With the row's number as the first column.</summary>
    public void Load(string table, (string, Type)[] columns, IEnumerable<object[]> rows) =>
        Database.Load(table, [("id", typeof(int)), .. columns], rows.Select(object[] (row, i) => [i, .. row]));

    /// <summary>The saved model's figures are those of its own labels on all rows.</summary>
    private void AssertExact(KSccPipeline fit, DataFrame rows, MissingCells missing)
    {
        using var stream = new MemoryStream();
        _ml.Model.Save(fit.Transformer, fit.InputSchema, stream);
        stream.Position = 0;
        var loaded = KSccPipeline.Load(_ml, stream);
        var scored = loaded.Transformer.Transform(rows);
        Assert.Equal(fit.Model.Notices, loaded.Model.Notices);
        Assert.Equal(
            loaded.Model.Clusters.Select(cluster => (int)cluster.Size),
            new Scored(scored).Labels.CountBy(label => label).OrderBy(size => size.Key).Select(size => size.Value)
        );
        Seeded.Close(
            _ml.Clustering.Silhouette(scored, new SilhouetteOptions { MissingCells = missing }).Silhouette,
            loaded.Model.Silhouette,
            1e-6
        );
    }

    public void AssertScores(Fitted fitted, string table, DataFrame frame)
    {
        var (names, rows) = Database.Query(KSccPipeline.From(fitted.Reloaded()).ToSql(dialect, table).Text);
        var expected = fitted.Score(frame);
        rows = [.. rows.OrderBy(row => Convert.ToInt32(row[0], CultureInfo.InvariantCulture))];
        Assert.Equal(
            [
                "id",
                .. frame.Columns.Select(column => column.Name),
                names.Contains("Cluster") ? "cluster_2" : "cluster",
                "silhouette",
            ],
            names
        );
        static int Label(object cell) =>
            cell is null or DBNull ? -1 : Convert.ToInt32(cell, CultureInfo.InvariantCulture) - 1;
        Assert.Equal(expected.Labels, rows.Select(row => Label(row[^2])));
        Seeded.Close(
            rows.Where(row => row[^1] is not (null or DBNull)).Select(row => (double)row[^1]),
            expected.Silhouettes.Where((_, i) => expected.Labels[i] >= 0),
            1e-6
        );
    }

    public sealed class Hearing(Action<KSccProgress> hear) : IProgress<KSccProgress>
    {
        public void Report(KSccProgress value) => hear(value);
    }
}
