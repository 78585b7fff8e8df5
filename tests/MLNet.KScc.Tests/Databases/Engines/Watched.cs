using System.Data;
using System.Data.Common;
using System.Diagnostics;

namespace MLNet.KScc.Tests;

/// <summary>A connection that lists its queries, with the rows and the characters of their answers.</summary>
internal sealed class Watched(DbConnection inner) : DbConnection
{
    public List<(string Sql, int Rows, long Characters, double Seconds)> Queries { get; } = [];

    /// <summary>Is called with each query before it runs.</summary>
    public Action<string> Before { get; init; }

    public override string ConnectionString { get; set; }

    public override string Database => inner.Database;

    public override string DataSource => inner.DataSource;

    public override string ServerVersion => inner.ServerVersion;

    public override ConnectionState State => inner.State;

    public override void Open() => inner.Open();

    public override void Close() => inner.Close();

    public override void ChangeDatabase(string databaseName) => throw new NotSupportedException();

    protected override DbTransaction BeginDbTransaction(IsolationLevel isolationLevel) =>
        throw new NotSupportedException();

    protected override DbCommand CreateDbCommand() =>
        new QueryCommand(
            (sql, cancellation) =>
            {
                Before?.Invoke(sql);
                var (clock, table, characters) = (Stopwatch.StartNew(), new DataTable(), 0L);
                using var command = inner.CreateCommand();
                (command.CommandText, command.CommandTimeout) = (sql, 0);
                using var stop = cancellation.Register(command.Cancel);
                using var reader = command.ExecuteReader();
                for (int j = 0; j < reader.FieldCount; j++)
                    table.Columns.Add(
                        table.Columns.Contains(reader.GetName(j)) ? null : reader.GetName(j),
                        reader.HasRows ? typeof(object) : reader.GetFieldType(j)
                    );
                for (var row = new object[reader.FieldCount]; reader.Read(); table.Rows.Add(row))
                {
                    reader.GetValues(row);
                    characters += row.Sum(cell => $"{cell}".Length + 1);
                }

                Queries.Add((sql, table.Rows.Count, characters, clock.Elapsed.TotalSeconds));
                return table.CreateDataReader();
            }
        );
}
