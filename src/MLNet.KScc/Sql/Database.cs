using System.Data;
using System.Data.Common;

namespace MLNet.KScc.Sql;

/// <summary>The caller's connection. It is left open or closed, as it came.</summary>
internal sealed class Database(DbConnection connection, CancellationToken cancellation) : IDisposable
{
    private readonly bool _wasClosed = connection.State == ConnectionState.Closed;
    private bool _begun;

    /// <summary>The rows of a query, each as an array.</summary>
    /// <param name="task">What the query is for, to follow "failed while".</param>
    /// <param name="query">The SELECT.</param>
    public List<object[]> Rows(string task, string query) =>
        Run(task, query, reader =>
        {
            List<object[]> rows = [];
            while (reader.Read())
            {
                cancellation.ThrowIfCancellationRequested();
                rows.Add(new object[reader.FieldCount]);
                reader.GetValues(rows[^1]);
            }

            return rows;
        });

    public T Run<T>(string task, string query, Func<DbDataReader, T> read)
    {
        cancellation.ThrowIfCancellationRequested();
        try
        {
            // Only once: another connection might see another table.
            if (_wasClosed && !_begun)
                connection.Open();
            _begun = true;
            using var command = connection.CreateCommand();
            (command.CommandText, command.CommandTimeout) = (query, 0);
            using var stop = cancellation.Register(command.Cancel);
            using var reader = command.ExecuteReader();
            return read(reader);
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            cancellation.ThrowIfCancellationRequested();
            throw new DataException($"The database failed while {task}, so there is no model. {error.Message}", error);
        }
    }

    public void Dispose()
    {
        if (_wasClosed)
            connection.Close();
    }
}
