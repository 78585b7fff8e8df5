namespace MLNet.KScc.Tests;

public class EmbeddedDatabaseTests
{
    public static TheoryData<SqlDialect> Dialects => [SqlDialect.Sqlite, SqlDialect.DuckDb];

    [DatasetTheory, MemberData(nameof(Dialects))]
    public void Public_data_is_scored_as_by_ML_NET(SqlDialect dialect) =>
        EngineChecks.On(dialect, on => on.ScoresPublicData());

    [Theory, MemberData(nameof(Dialects))]
    public void A_mixed_table_is_scored_as_by_ML_NET(SqlDialect dialect) =>
        EngineChecks.On(dialect, on => on.ScoresAMixedTable());

    [Theory, MemberData(nameof(Dialects))]
    public void Every_usual_type_matches_by_every_route(SqlDialect dialect) => TypeChecks.On(dialect, seeds: 4);

    [Theory, MemberData(nameof(Dialects))]
    public void A_mismatch_shows_and_the_added_columns_can_be_named(SqlDialect dialect) =>
        EngineChecks.On(dialect, on => on.ShowsAMismatch());

    [Theory, MemberData(nameof(Dialects))]
    public void A_fit_finds_the_planted_groups_with_exact_figures(SqlDialect dialect) =>
        EngineChecks.On(dialect, on => on.FitsPlantedGroups());

    [Theory, MemberData(nameof(Dialects))]
    public void Relative_ratings_are_scored_and_fitted(SqlDialect dialect) =>
        EngineChecks.On(dialect, on => on.FitsRelativeRatings());

    [Theory, MemberData(nameof(Dialects))]
    public void The_check_finds_nulls_that_were_read_as_zero(SqlDialect dialect) =>
        EngineChecks.On(dialect, on => ZeroedBlankTests.InDatabase(on, dialect));

    [Theory, MemberData(nameof(Dialects))]
    public void The_known_share_leaves_out_choices_with_only_unseen_answers(SqlDialect dialect) =>
        EngineChecks.On(dialect, on => KnownCellTests.InDatabase(on, dialect));

    [Theory, MemberData(nameof(Dialects))]
    public void Rows_without_any_answer_get_no_class(SqlDialect dialect) =>
        EngineChecks.On(dialect, on => UnansweredRowTests.InDatabase(on, dialect));

    [Theory, MemberData(nameof(Dialects))]
    public void A_table_of_variable_names_and_codes_is_scored(SqlDialect dialect) =>
        EngineChecks.On(dialect, on => VariableTests.InDatabase(on, dialect));

    [Theory, MemberData(nameof(Dialects))]
    public void A_fit_leaves_out_flat_raters(SqlDialect dialect) => EngineChecks.On(dialect, FlatRaterTests.InDatabase);

    [Theory, MemberData(nameof(Dialects))]
    public void A_fit_reads_every_kind_of_column(SqlDialect dialect) =>
        EngineChecks.On(dialect, on => on.FitsAMixedTable());

    [Theory, MemberData(nameof(Dialects))]
    public void A_fit_reads_the_tick_boxes_that_it_does_not_cluster(SqlDialect dialect)
    {
        // Of every four rows, one ticks the saw, two tick only the vice, and one ticks nothing.
        string[] names = ["saw", "vice", "wood"];
        string[][] rows =
        [
            .. Enumerable
                .Range(0, 200)
                .Select(i => new[] { i % 4 == 0 ? "x" : "", i % 4 is 1 or 2 ? "x" : "", i % 4 == 0 ? "oak" : "elm" }),
        ];
        using var on = new EngineChecks(dialect);
        on.Load("t", [.. names.Select(name => (name, typeof(string)))], rows);
        var features = new CategoricalToKeyEstimator.Options
        {
            InputColumnNames = ["saw", "wood"],
            TickBoxes = { ["tools"] = ["saw", "vice"] },
        };
        var model = on.Fit(on.Database.Connection, "t", features, new() { MinClusters = 3, MaxClusters = 3 }).Model;
        Assert.Equal(
            [("(missing)", 50.0), ("not ticked", 100.0), ("ticked", 50.0)],
            model.Clusters.Select(cluster => (cluster.TypicalRow["saw"], cluster.Size)).OrderBy(pair => pair.Item1)
        );
    }

    [Theory, MemberData(nameof(Dialects))]
    public void Repeated_rows_get_their_share_of_the_sample(SqlDialect dialect) =>
        EngineChecks.On(dialect, on => on.SamplesATableOfFewDistinctRows());
}
