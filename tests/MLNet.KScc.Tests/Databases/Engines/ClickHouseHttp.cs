using System.Data;
using System.Data.Common;
using System.Text;
using System.Text.Json;

namespace MLNet.KScc.Tests;

/// <summary>As much of ADO.NET as a fit needs, over ClickHouse's HTTP interface, which its oldest versions have too.</summary>
internal sealed class ClickHouseHttp(int port, string database = "default") : DbConnection
{
    private static readonly HttpClient Client = new(new HttpClientHandler { UseProxy = false })
    {
        Timeout = Timeout.InfiniteTimeSpan,
    };

    private ConnectionState _state;

    public override string ConnectionString { get; set; } = $"http://127.0.0.1:{port}/?database={database}";

    public override string Database => database;

    public override string DataSource => ConnectionString;

    public override string ServerVersion => "";

    public override ConnectionState State => _state;

    public override void Open() => _state = ConnectionState.Open;

    public override void Close() => _state = ConnectionState.Closed;

    public override void ChangeDatabase(string databaseName) => throw new NotSupportedException();

    public string Post(string sql, CancellationToken cancellation = default) =>
        Encoding.UTF8.GetString(PostForBytes(sql, cancellation));

    public byte[] PostForBytes(string sql, CancellationToken cancellation = default)
    {
        using var response = Client.Send(
            new HttpRequestMessage(HttpMethod.Post, ConnectionString) { Content = new StringContent(sql) },
            cancellation
        );
        using var body = new MemoryStream();
        response.Content.CopyTo(body, null, cancellation);
        return response.IsSuccessStatusCode
            ? body.ToArray()
            : throw new InvalidOperationException(Encoding.UTF8.GetString([.. body.ToArray().Take(600)]));
    }

    protected override DbTransaction BeginDbTransaction(IsolationLevel isolationLevel) =>
        throw new NotSupportedException();

    protected override DbCommand CreateDbCommand() =>
        new QueryCommand(
            (sql, cancellation) =>
            {
                using var json = JsonDocument.Parse(Post(sql + " FORMAT JSONCompact", cancellation));
                var table = new DataTable { Locale = System.Globalization.CultureInfo.InvariantCulture };
                foreach (var column in json.RootElement.GetProperty("meta").EnumerateArray())
                {
                    string type = column.GetProperty("type").GetString();
                    table.Columns.Add(
                        column.GetProperty("name").GetString(),
                        type.Contains("Int") ? typeof(long)
                            : type.Contains("Float") || type.Contains("Decimal") ? typeof(double)
                            : typeof(string)
                    );
                }

                foreach (var row in json.RootElement.GetProperty("data").EnumerateArray())
                    table.Rows.Add([
                        .. row.EnumerateArray()
                            .Select(cell => cell.ValueKind == JsonValueKind.Null ? null : cell.ToString()),
                    ]);
                return table.CreateDataReader();
            }
        );
}
