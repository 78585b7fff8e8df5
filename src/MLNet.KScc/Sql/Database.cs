using System.Data;
using System.Data.Common;

namespace MLNet.KScc.Sql;

/// <summary>The caller's connection. It is left open or closed, and with its settings, as it came.</summary>
/// <param name="connection">The connection.</param>
/// <param name="sql">Its database.</param>
/// <param name="result">What a failure leaves the caller without, such as "model".</param>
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
            // The session has ended or its transaction has failed, and either takes the setting with it.
        }

        if (_wasClosed)
            connection.Close();
    }

    /// <summary>A driver over HTTP reports its time limit as a cancellation that nobody asked for.</summary>
    private static bool IsTimeout(Exception? error) =>
        error is TimeoutException or OperationCanceledException
        || (error is not null && IsTimeout(error.InnerException));
}
