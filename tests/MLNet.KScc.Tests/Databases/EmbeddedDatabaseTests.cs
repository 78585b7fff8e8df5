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
    public void A_fit_reads_every_kind_of_column(SqlDialect dialect) =>
        EngineChecks.On(dialect, on => on.FitsAMixedTable());

    [Theory, MemberData(nameof(Dialects))]
    public void Repeated_rows_get_their_share_of_the_sample(SqlDialect dialect) =>
        EngineChecks.On(dialect, on => on.SamplesATableOfFewDistinctRows());
}
