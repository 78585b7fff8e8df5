using System.Data;
using System.Data.Common;

namespace MLNet.KScc.Sql;

/// <summary>
/// Runs queries on the caller's connection. Disposing of this object restores the connection's session settings, and
/// closes it only if it was closed to begin with.
/// </summary>
/// <param name="connection">The connection.</param>
/// <param name="sql">The SQL dialect of the database.</param>
/// <param name="result">
/// What the queries are meant to produce, such as "model". An error then says "there is no model".
/// </param>
/// <param name="cancellation">Stops a query.</param>
internal sealed class Database(DbConnection connection, Dialect sql, string result, CancellationToken cancellation)
    : IDisposable
{
    private readonly bool _wasClosed = connection.State == ConnectionState.Closed;
    private bool _begun;
    private string? _undo;

    /// <summary>Applies the dialect's <see cref="Dialect.SessionSetting"/> until this is disposed.</summary>
    public void Prepare()
    {
        if (sql.SessionSetting is var (apply, undo) && Rows("preparing the session", apply).Count > 0)
            _undo = undo;
    }

    /// <summary>The rows of a query, each as an array.</summary>
    /// <param name="task">What the query is for, worded to follow "The database failed while" in an error.</param>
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
            // Never reopen a connection that has dropped, since a new session might see a different table.
            if (_wasClosed && !_begun)
                connection.Open();
            _begun = true;
            using var command = connection.CreateCommand();
            command.CommandText = query;
            command.CommandTimeout = 0;
            using var stop = cancellation.Register(command.Cancel);
            using var reader = command.ExecuteReader();
            return read(reader);
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            cancellation.ThrowIfCancellationRequested();
            string advice = IsTimeout(error) ? " " + sql.TimeoutAdvice : "";
            throw new DataException(
                $"The database failed while {task}, so there is no {result}. {error.Message}{advice}",
                error
            );
        }
    }

    public void Dispose()
    {
        try
        {
            if (_undo is not null)
            {
                using var command = connection.CreateCommand();
                command.CommandText = _undo;
                command.ExecuteReader().Dispose();
            }
        }
        catch (Exception error) when (error is DbException or InvalidOperationException)
        {
            // The session has ended or its transaction has failed. In both cases the setting is gone already, so there
            // is nothing to undo.
        }

        if (_wasClosed)
            connection.Close();
    }

    /// <summary>
    /// Whether an error, or one of its causes, is a timeout. Drivers that use HTTP report a timeout as a cancellation.
    /// </summary>
    private static bool IsTimeout(Exception? error) =>
        error is TimeoutException or OperationCanceledException
        || (error is not null && IsTimeout(error.InnerException));
}
