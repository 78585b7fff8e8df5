using System.Data;
using Microsoft.Data.Sqlite;

namespace MLNet.KScc.Tests;

public sealed class DatabaseFaultTests : IDisposable
{
    private static readonly string[][] Rows = Table.Clear(4000);

    private readonly EngineChecks _on = new(SqlDialect.Sqlite);
    private readonly CategoricalToKeyEstimator.Options _features = new() { InputColumnNames = Table.Names(Rows) };

    public DatabaseFaultTests() => _on.Load("t", [.. Table.Names(Rows).Select(name => (name, typeof(string)))], Rows);

    public void Dispose() => _on.Dispose();

    [Theory]
    [InlineData(5, "DELETE FROM t WHERE id = 7")]
    [InlineData(5, "UPDATE t SET c1 = 'new' WHERE id = 7")]
    [InlineData(6, "INSERT INTO t SELECT * FROM t WHERE id = 7")]
    [InlineData(6, "UPDATE t SET c1 = (SELECT c1 FROM before WHERE before.id = 99 - t.id) WHERE id < 100")]
    [InlineData(7, "UPDATE t SET c12 = 'v0' WHERE id < 20")]
    public void A_table_that_changes_gives_no_model(int beforeQuery, string change)
    {
        _on.Database.Execute("CREATE TABLE before AS SELECT * FROM t");
        int queries = 0;
        var watched = new Watched(_on.Database.Connection)
        {
            Before = _ => _on.Database.Execute(++queries == beforeQuery ? change : "SELECT 1"),
        };
        Assert.Contains(
            "changed between two queries, so there is no model",
            Assert.Throws<DataException>(() => _on.Fit(watched, "t", _features, new())).Message
        );
    }

    [Fact]
    public void A_split_is_refused() =>
        Assert.Contains(
            "cannot use Split",
            Assert
                .Throws<ArgumentException>(() =>
                    _on.Fit(_on.Database.Connection, "t", _features, new() { Split = [(1, 2)] })
                )
                .Message
        );

    [Fact]
    public void A_query_under_way_is_cancelled()
    {
        using var duck = new EngineChecks(SqlDialect.DuckDb);
        duck.Database.Execute(
            "CREATE VIEW endless AS SELECT range % 2 AS a FROM range(1000000000000000) WHERE hash(range) > 0"
        );
        using var source = new CancellationTokenSource(500);
        Assert.ThrowsAny<OperationCanceledException>(() =>
            duck.Fit(duck.Database.Connection, "endless", new(), new() { CancellationToken = source.Token })
        );
        Assert.Single(duck.Database.Query("SELECT 1").Rows);
    }

    [Fact]
    public void A_drivers_own_time_limit_is_named_with_the_way_to_lift_it()
    {
        var watched = new Watched(_on.Database.Connection)
        {
            Before = _ => throw new TaskCanceledException("It took too long."),
        };
        var model = KSccPipeline.From(new Fitted(Table.Frame(Rows[..500])).Chain);
        Assert.Contains(
            "It took too long. ClickHouse.Driver gives up after 120 seconds",
            Assert.Throws<DataException>(() => model.CheckInDatabase(watched, SqlDialect.ClickHouse, "t")).Message
        );
    }

    [Fact]
    public void A_closed_connection_is_left_closed()
    {
        using var connection = new SqliteConnection("DataSource=:memory:");
        Assert.Contains(
            "no such table",
            Assert.Throws<DataException>(() => _on.Fit(connection, "t", _features, new())).Message
        );
        Assert.Equal(ConnectionState.Closed, connection.State);
    }

    [Fact]
    public void A_table_within_the_sample_size_gives_the_local_clusters()
    {
        _on.Database.Execute("CREATE VIEW \"the.first\" AS SELECT * FROM t WHERE id < 1500");
        var (fit, local) = (
            _on.Fit(_on.Database.Connection, "main.\"the.first\"", _features, new()),
            new Fitted(Table.Frame(Rows[..1500]))
        );
        new Scored(fit.Transformer.Transform(local.Data)).AssertSameAs(local.Training);
        Assert.Equal(local.Model.Notices, fit.Model.Notices);
    }

    [Fact]
    public void A_previous_model_gives_its_names()
    {
        var previous = new Fitted(Table.Frame(Rows[..500])).Model.WithNames("a", "b", "c", "d");
        Assert.Equal(
            ["a", "b", "c", "d"],
            _on.Fit(_on.Database.Connection, "t", _features, new() { PreviousModel = previous })
                .Model.Clusters.Select(c => c.Name)
        );
    }

    [Fact]
    public void What_cannot_be_fitted_is_named()
    {
        void Refused(
            string message,
            string table,
            CategoricalToKeyEstimator.Options features,
            KSccTrainer.Options options = null
        ) =>
            Assert.Contains(
                message,
                Assert
                    .Throws<ArgumentException>(() =>
                        _on.Fit(_on.Database.Connection, table, features, options ?? new())
                    )
                    .Message
            );
        _on.Database.Execute(
            """
            CREATE VIEW empty AS SELECT * FROM t WHERE id < 0;
            CREATE VIEW ids AS SELECT 'x' || a.id || '-' || b.id AS mail, a.c1 FROM t AS a, t AS b WHERE b.id < 4;
            CREATE VIEW amounts AS SELECT CASE WHEN id = 1234 THEN 'lots' ELSE id END AS amount, c1 FROM t
            """
        );
        Refused("has no rows", "empty", _features);
        Refused("an empty part", "main..t", _features);
        Refused("'C1'", "t", new() { InputColumnNames = ["C1"] });
        Refused("Column 'mail' has too many different values", "ids", new() { InputColumnNames = ["c1", "mail"] });
        Refused(
            "Column 'amount' must hold numbers, but has the value 'lots'",
            "amounts",
            new() { Roles = { ["amount"] = ColumnRole.Numeric } }
        );
        Refused("no row weights", "t", _features, new() { ExampleWeightColumnName = "id" });
        Refused(
            "cannot use Criterion.Bic",
            "t",
            _features,
            new() { Method = Method.LatentClass, Criterion = Criterion.Bic }
        );
    }

    [Fact]
    public void A_missing_column_is_an_error_and_no_text()
    {
        _on.Database.Execute("CREATE VIEW narrow AS SELECT c1 FROM t");
        string query = KSccPipeline
            .From(new Fitted(Table.Frame(Rows[..500])).Chain)
            .ToSql(SqlDialect.Sqlite, "narrow")
            .Text;
        Assert.Contains("no such column", Assert.Throws<SqliteException>(() => _on.Database.Query(query)).Message);
    }
}
