namespace MLNet.KScc;

/// <summary>The databases in which a model can be fitted, and for which it can be exported as SQL.</summary>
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
