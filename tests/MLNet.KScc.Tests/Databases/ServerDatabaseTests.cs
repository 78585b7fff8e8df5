namespace MLNet.KScc.Tests;

public class ServerDatabaseTests
{
    public static TheoryData<SqlDialect> Dialects => [SqlDialect.Postgres, SqlDialect.ClickHouse];

    [ServerTheory(needsDatasets: true), MemberData(nameof(Dialects))]
    public void Public_data_is_scored_as_by_ML_NET(SqlDialect dialect) =>
        EngineChecks.On(dialect, on => on.ScoresPublicData());

    [ServerTheory, MemberData(nameof(Dialects))]
    public void A_mixed_table_is_scored_as_by_ML_NET(SqlDialect dialect) =>
        EngineChecks.On(dialect, on => on.ScoresAMixedTable());

    [ServerTheory, MemberData(nameof(Dialects))]
    public void Every_usual_type_matches_by_every_route(SqlDialect dialect) => TypeChecks.On(dialect, seeds: 4);

    [ServerTheory, MemberData(nameof(Dialects))]
    public void A_mismatch_shows_and_the_added_columns_can_be_named(SqlDialect dialect) =>
        EngineChecks.On(dialect, on => on.ShowsAMismatch());

    [ServerTheory, MemberData(nameof(Dialects))]
    public void A_table_of_variable_names_and_codes_is_scored(SqlDialect dialect) =>
        EngineChecks.On(dialect, on => VariableTests.InDatabase(on, dialect));

    [ServerTheory, InlineData("WIN1252"), InlineData("LATIN2")]
    public void A_database_in_a_code_page_takes_a_model_with_any_letters(string encoding)
    {
        using var on = new EngineChecks(SqlDialect.Postgres);
        on.Database.Execute($"CREATE DATABASE old ENCODING '{encoding}' LOCALE 'C' TEMPLATE template0");
        on.Database.Connection.ChangeDatabase("old");
        object[][] rows = MixedTable.Rows(300, 1, false);
        var fitted = new Fitted(
            MixedTable.Frame(rows),
            new() { MaxClusters = 3 },
            MixedTable.Features(TextFolding.All)
        );
        rows = Array.FindAll(rows, row => row[2] is not ("ΟΔΟΣ" or "😀"));
        rows[0][0] = "\u00a0from ";
        on.Load("t", MixedTable.Columns, rows);
        on.AssertScores(fitted, "t", MixedTable.Frame(rows));
        Assert.Empty(KSccPipeline.From(fitted.Chain).CheckInDatabase(on.Database.Connection, SqlDialect.Postgres, "t"));
    }

    [ServerTheory, InlineData("on"), InlineData("off")]
    public void A_fit_needs_only_its_own_columns_and_leaves_JIT_as_it_was(string jit)
    {
        using var on = new EngineChecks(SqlDialect.Postgres);
        on.Database.Execute(
            $"""
            CREATE TYPE place AS (street text, house int);
            CREATE TABLE t AS SELECT i % 2 AS a, i % 2 = 0 AS b, (i * 1.5)::money AS paid, ('x', i)::place AS home, 'secret' AS hidden
            FROM generate_series(1, 200) AS i;
            CREATE ROLE analyst; GRANT SELECT (a, b, paid, home) ON t TO analyst; SET ROLE analyst; SET jit = {jit}
            """
        );
        List<string> during = [];
        string Jit() => (string)on.Database.Query("SHOW jit").Rows[0][0];
        var watched = new Watched(on.Database.Connection) { Before = _ => during.Add(Jit()) };
        var fit = on.Fit(watched, "t", new() { InputColumnNames = ["a", "b", "paid"] }, new() { MaxClusters = 2 });
        Assert.Equal([100, 100], fit.Model.Clusters.Select(cluster => cluster.Size));
        Assert.Contains(fit.Model.Notices, notice => notice.Contains("'paid' holds numbers as text"));
        Assert.Empty(fit.CheckInDatabase(watched, SqlDialect.Postgres, "t"));
        Assert.Equal(("off", jit), (during[3], Jit()));
        Assert.Throws<System.Data.DataException>(() =>
            on.Fit(watched, "t", new() { InputColumnNames = ["hidden"] }, new())
        );
        Assert.Equal(jit, Jit());
    }

    [ServerTheory, InlineData(false), InlineData(true)]
    public void A_wide_query_does_not_start_the_JIT_compiler(bool isCheck)
    {
        using var on = new EngineChecks(SqlDialect.Postgres);
        string[][] rows = Table.Planted(500, [.. Enumerable.Repeat(4, 60)], 4, 0.7, 1).Rows;
        on.Load("some", [.. Table.Names(rows).Select(name => (name, typeof(string)))], rows);
        on.Database.Execute("CREATE TABLE t AS SELECT s.* FROM \"some\" AS s, generate_series(1, 200); ANALYZE t");
        var model = KSccPipeline.From(new Fitted(Table.Frame(rows), new() { MaxClusters = 4 }).Chain);
        var query = isCheck ? model.ToSqlCheck(SqlDialect.Postgres, "t") : model.ToSql(SqlDialect.Postgres, "t");
        string plan = string.Join('\n', on.Database.Query($"EXPLAIN {query}").Rows.Select(row => row[0]));
        Assert.Contains("rows=100000 ", plan);
        Assert.DoesNotContain("JIT:", plan);
    }

    [ServerTheory, MemberData(nameof(Dialects))]
    public void A_fit_finds_the_planted_groups_with_exact_figures(SqlDialect dialect) =>
        EngineChecks.On(dialect, on => on.FitsPlantedGroups());

    [ServerTheory, MemberData(nameof(Dialects))]
    public void Relative_ratings_are_scored_and_fitted(SqlDialect dialect) =>
        EngineChecks.On(dialect, on => on.FitsRelativeRatings());

    [ServerTheory, MemberData(nameof(Dialects))]
    public void The_check_finds_nulls_that_were_read_as_zero(SqlDialect dialect) =>
        EngineChecks.On(dialect, on => ZeroedBlankTests.InDatabase(on, dialect));

    [ServerTheory, MemberData(nameof(Dialects))]
    public void The_known_share_leaves_out_choices_with_only_unseen_answers(SqlDialect dialect) =>
        EngineChecks.On(dialect, on => KnownCellTests.InDatabase(on, dialect));

    [ServerTheory, MemberData(nameof(Dialects))]
    public void Rows_without_any_answer_get_no_class(SqlDialect dialect) =>
        EngineChecks.On(dialect, on => UnansweredRowTests.InDatabase(on, dialect));

    [ServerTheory, MemberData(nameof(Dialects))]
    public void A_fit_leaves_out_flat_raters(SqlDialect dialect) => EngineChecks.On(dialect, FlatRaterTests.InDatabase);

    [ServerTheory, MemberData(nameof(Dialects))]
    public void A_fit_reads_every_kind_of_column(SqlDialect dialect) =>
        EngineChecks.On(dialect, on => on.FitsAMixedTable());

    [ServerTheory, MemberData(nameof(Dialects))]
    public void Repeated_rows_get_their_share_of_the_sample(SqlDialect dialect) =>
        EngineChecks.On(dialect, on => on.SamplesATableOfFewDistinctRows());

    [ServerTheory, MemberData(nameof(Dialects))]
    public void A_lost_server_or_shard_gives_an_error_and_no_model(SqlDialect dialect) =>
        EngineChecks.On(dialect, on => on.FailsWhenAServerStops());

    private sealed class ServerTheoryAttribute : TheoryAttribute
    {
        public ServerTheoryAttribute(bool needsDatasets = false) =>
            Skip = RealDatabase.SkipReason ?? (needsDatasets ? Datasets.SkipReason : null);
    }
}
