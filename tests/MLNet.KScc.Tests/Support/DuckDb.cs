using DuckDB.NET.Data;

namespace MLNet.KScc.Tests;

internal static class DuckDb
{
    /// <summary>Runs statements in an empty database, and gives the rows of the query among them.</summary>
    public static List<object[]> Run(string sql)
    {
        using var connection = new DuckDBConnection("DataSource=:memory:");
        connection.Open();
        using var command = connection.CreateCommand();
        command.CommandText = sql;
        using var reader = command.ExecuteReader();
        List<object[]> rows = [];
        while (reader.Read())
            rows.Add([.. Enumerable.Range(0, reader.FieldCount).Select(reader.GetValue)]);
        return rows;
    }
}
