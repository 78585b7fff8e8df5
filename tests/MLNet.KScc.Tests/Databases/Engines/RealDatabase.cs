using System.Data.Common;
using System.Globalization;
using System.Text;
using DuckDB.NET.Data;
using Microsoft.Data.Sqlite;
using Npgsql;

namespace MLNet.KScc.Tests;

/// <summary>An empty database: an embedded one, a PostgreSQL server, or two shards of ClickHouse.</summary>
internal sealed class RealDatabase : IDisposable
{
    private static readonly string PostgresFolder = Directory.Exists("/usr/lib/postgresql")
        ? Directory
            .GetDirectories("/usr/lib/postgresql")
            .Select(version => version + "/bin")
            .LastOrDefault(bin => File.Exists(bin + "/initdb"))
        : null;

    private const string ClickHouseServer = "/usr/sbin/clickhouse-server";

    /// <summary>The port of a ClickHouse on loopback, of any version, to use in place of Debian's two shards.</summary>
    private static readonly string OwnClickHouse = Environment.GetEnvironmentVariable("KSCC_CLICKHOUSE_PORT");

    private readonly SqlDialect _dialect;
    private ClickHouseHttp[] _shards;

    public RealDatabase(SqlDialect dialect)
    {
        _dialect = dialect;
        try
        {
            Connection = dialect switch
            {
                SqlDialect.Sqlite => new SqliteConnection("DataSource=:memory:"),
                SqlDialect.DuckDb => new DuckDBConnection("DataSource=:memory:"),
                SqlDialect.Postgres => StartPostgres(),
                _ => OwnClickHouse is null ? StartClickHouse() : JoinClickHouse(),
            };
            Connection.Open();
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    public static string SkipReason =>
        PostgresFolder is not null && File.Exists(ClickHouseServer)
            ? null
            : "Needs Debian's packages postgresql and clickhouse-server.";

    public DbConnection Connection { get; }

    /// <summary>Whether it is a ClickHouse that has Bool, DateTime64 and Parquet, which 18.16 lacks.</summary>
    public bool IsCurrentClickHouse =>
        Connection is ClickHouseHttp server && !server.Post("SELECT version()").StartsWith('1');

    public List<Server> Servers { get; } = [];

    /// <summary>The tests' own quoting, so that a fault in the product's cannot cancel out.</summary>
    public string Quoted(string name) =>
        _dialect == SqlDialect.ClickHouse
            ? $"`{name.Replace("\\", "\\\\").Replace("`", "\\`")}`"
            : $"\"{name.Replace("\"", "\"\"")}\"";

    /// <param name="table">Its name.</param>
    /// <param name="columns">The types are string, int, double, decimal and bool.</param>
    /// <param name="rows">A cell may be null.</param>
    public void Load(string table, (string Name, Type Type)[] columns, IEnumerable<object[]> rows)
    {
        string types = string.Join(", ", columns.Select(column => $"{Quoted(column.Name)} {TypeName(column.Type)}"));
        string part = _shards is [_] ? Quoted(table) : $"part{Guid.NewGuid():N}";
        foreach (var shard in _shards ?? [])
        {
            shard.Post($"CREATE TABLE {part} ({types}) ENGINE = MergeTree ORDER BY tuple()");
            if (_shards.Length > 1)
                shard.Post($"CREATE TABLE {Quoted(table)} ({types}) ENGINE = Distributed(two, default, {part})");
        }

        if (_shards is null)
            Execute($"CREATE TABLE {Quoted(table)} ({types})");
        foreach (var (i, some) in rows.Chunk(500).Index())
        {
            string values = string.Join(", ", some.Select(row => $"({string.Join(", ", row.Select(Value))})"));
            if (_shards is null)
                Execute($"INSERT INTO {Quoted(table)} VALUES {values}");
            else
                _shards[i % _shards.Length].Post($"INSERT INTO {part} VALUES {values}");
        }
    }

    /// <summary>Loads a large file of plain texts as the table <c>planted</c>.</summary>
    public void LoadCsv(string path)
    {
        string[] names = File.ReadLines(path).First().Split(',');
        var lines = File.ReadLines(path).Skip(1);
        if (_dialect == SqlDialect.DuckDb)
        {
            Execute($"CREATE TABLE planted AS FROM read_csv({Value(path)}, header = true)");
        }
        else if (_shards is not null)
        {
            string types = string.Join(", ", names.Select(name => $"{name} String"));
            Array.ForEach(_shards, shard =>
                shard.Post($"CREATE TABLE part ({types}) ENGINE = MergeTree ORDER BY tuple()")
            );
            _shards[0].Post($"CREATE TABLE planted ({types}) ENGINE = Distributed(two, default, part)");
            foreach (var (i, some) in lines.Chunk(250_000).Index())
                _shards[i % 2].Post($"INSERT INTO part FORMAT CSV\n{string.Join('\n', some)}");
        }
        else
        {
            var postgres = Connection as NpgsqlConnection;
            Load(
                "planted",
                [.. names.Select(name => (name, typeof(string)))],
                postgres is null ? lines.Select(line => line.Split(',')) : []
            );
            if (postgres is null)
                return;
            using (var copy = postgres.BeginTextImport("COPY planted FROM STDIN (FORMAT csv)"))
            {
                foreach (string line in lines)
                    copy.Write(line + "\n");
            }

            Execute("VACUUM ANALYZE planted");
        }
    }

    public void Execute(string sql)
    {
        if (Connection is ClickHouseHttp server)
        {
            server.Post(sql);
            return;
        }

        using var command = Connection.CreateCommand();
        (command.CommandText, command.CommandTimeout) = (sql, 0);
        command.ExecuteNonQuery();
    }

    public (string[] Names, List<object[]> Rows) Query(string sql)
    {
        using var command = Connection.CreateCommand();
        (command.CommandText, command.CommandTimeout) = (sql, 0);
        using var reader = command.ExecuteReader();
        string[] names = [.. Enumerable.Range(0, reader.FieldCount).Select(reader.GetName)];
        List<object[]> rows = [];
        while (reader.Read())
            rows.Add([.. Enumerable.Range(0, names.Length).Select(reader.GetValue)]);
        return (names, rows);
    }

    public void Dispose()
    {
        if (_shards is [var own])
            own.Post($"DROP DATABASE {own.Database}");
        Connection?.Dispose();
        Servers.ForEach(server => server.Dispose());
    }

    private string TypeName(Type type) =>
        (_dialect == SqlDialect.ClickHouse, Type.GetTypeCode(type)) switch
        {
            (true, TypeCode.Boolean) => "Nullable(UInt8)",
            (true, TypeCode.Double) => "Nullable(Float64)",
            (true, TypeCode.Decimal) => "Nullable(Decimal(9, 2))",
            (true, _) => $"Nullable({type.Name})",
            (_, TypeCode.Boolean) => "BOOLEAN",
            (_, TypeCode.Int32) => "INTEGER",
            (_, TypeCode.Double) => "DOUBLE PRECISION",
            (_, TypeCode.Decimal) => "DECIMAL(9, 2)",
            _ => "TEXT",
        };

    private string Value(object cell) =>
        cell switch
        {
            null => "NULL",
            string text when _shards is not null => $"'{text.Replace("\\", "\\\\").Replace("'", "\\'")}'",
            string text => $"'{text.Replace("'", "''")}'",
            bool truth when _shards is not null => truth ? "1" : "0",
            _ => Convert.ToString(cell, CultureInfo.InvariantCulture),
        };

    private NpgsqlConnection StartPostgres()
    {
        var (server, port) = (new Server(), Server.FreePort());
        Servers.Add(server);

        // The server refuses to run as root.
        string[] user = Environment.IsPrivilegedProcess
            ? ["setpriv", "--reuid=postgres", "--regid=postgres", "--clear-groups"]
            : [];
        if (user.Length > 0)
            server.Run("chown", "postgres", server.Folder);
        server.Run([
            .. user,
            PostgresFolder + "/initdb",
            "-D",
            "data",
            "-U",
            "kscc",
            "-A",
            "trust",
            "-E",
            "UTF8",
            "--locale=C.UTF-8",
            "--no-sync",
        ]);
        server.Start([
            .. user,
            PostgresFolder + "/postgres",
            "-D",
            "data",
            "-h",
            "127.0.0.1",
            "-p",
            $"{port}",
            "-k",
            "",
            "-F",
            "-c",
            "dynamic_shared_memory_type=mmap",
        ]);
        var connection = new NpgsqlConnection(
            $"Host=127.0.0.1;Port={port};Username=kscc;Database=postgres;Pooling=false;GSS Encryption Mode=Disable"
        );
        server.WaitUntil(connection.Open);
        connection.Close();
        return connection;
    }

    private ClickHouseHttp JoinClickHouse()
    {
        int port = int.Parse(OwnClickHouse, CultureInfo.InvariantCulture);
        string database = $"kscc_{Guid.NewGuid():N}";
        new ClickHouseHttp(port).Post($"CREATE DATABASE {database}");
        _shards = [new ClickHouseHttp(port, database)];
        return _shards[0];
    }

    private ClickHouseHttp StartClickHouse()
    {
        (int Http, int Tcp)[] ports = [(Server.FreePort(), Server.FreePort()), (Server.FreePort(), Server.FreePort())];
        string shards = string.Concat(
            ports.Select(port => $"<shard><replica><host>127.0.0.1</host><port>{port.Tcp}</port></replica></shard>")
        );
        _shards = Array.ConvertAll(ports, port => new ClickHouseHttp(port.Http));
        foreach (var (http, tcp) in ports)
        {
            Servers.Add(new Server());
            File.WriteAllText(
                Servers[^1].Folder + "/config.xml",
                $"""
                <yandex>
                  <logger><level>error</level><console>1</console></logger>
                  <listen_host>127.0.0.1</listen_host><http_port>{http}</http_port><tcp_port>{tcp}</tcp_port>
                  <path>{Servers[
                    ^1
                ].Folder}/data/</path><mark_cache_size>100000000</mark_cache_size><timezone>UTC</timezone>
                  <remote_servers><two>{shards}</two></remote_servers>
                  <users><default><password/><networks><ip>127.0.0.1</ip></networks><profile>default</profile><quota>default</quota></default></users>
                  <profiles><default/></profiles><quotas><default/></quotas>
                </yandex>
                """,
                Encoding.ASCII
            );
            Servers[^1].Start(ClickHouseServer, $"--config-file={Servers[^1].Folder}/config.xml");
        }

        foreach (var (server, shard) in Servers.Zip(_shards))
            server.WaitUntil(() => shard.Post("SELECT 1"));
        return _shards[0];
    }
}
