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
    public void A_fit_finds_the_planted_groups_with_exact_figures(SqlDialect dialect) =>
        EngineChecks.On(dialect, on => on.FitsPlantedGroups());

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
