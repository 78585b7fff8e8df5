namespace MLNet.KScc;

/// <summary>The databases that a model can be fitted in, and written as SQL for.</summary>
public enum SqlDialect
{
    /// <summary>PostgreSQL, with the encoding UTF8.</summary>
    Postgres,

    /// <summary>SQLite.</summary>
    Sqlite,

    /// <summary>DuckDB.</summary>
    DuckDb,

    /// <summary>ClickHouse, with <c>Distributed</c> tables too.</summary>
    ClickHouse,
}
