using System.Data;
using System.Data.Common;

namespace MLNet.KScc.Tests;

/// <summary>A command that can only be read from, and cancelled.</summary>
internal sealed class QueryCommand(Func<string, CancellationToken, DbDataReader> run) : DbCommand
{
    private readonly CancellationTokenSource _cancellation = new();

    public override string CommandText { get; set; }

    public override int CommandTimeout { get; set; }

    public override CommandType CommandType { get; set; }

    public override bool DesignTimeVisible { get; set; }

    public override UpdateRowSource UpdatedRowSource { get; set; }

    protected override DbConnection DbConnection { get; set; }

    protected override DbTransaction DbTransaction { get; set; }

    protected override DbParameterCollection DbParameterCollection => throw new NotSupportedException();

    public override void Cancel() => _cancellation.Cancel();

    public override int ExecuteNonQuery() => throw new NotSupportedException();

    public override object ExecuteScalar() => throw new NotSupportedException();

    public override void Prepare() => throw new NotSupportedException();

    protected override DbParameter CreateDbParameter() => throw new NotSupportedException();

    protected override DbDataReader ExecuteDbDataReader(CommandBehavior behavior) =>
        run(CommandText, _cancellation.Token);
}
