using System.Globalization;
using MLNet.KScc.Tables;
using MLNet.KScc.Workflow;
using Npgsql;

namespace MLNet.KScc.Tests;

/// <summary>
/// A table of an engine's usual types, fitted by every route. Each model must give the same labels in SQL as it does on
/// every export of the table, and know every value.
/// </summary>
internal sealed class TypeChecks(SqlDialect dialect, EngineChecks on, string folder)
{
    private const int Rows = 240;

    private RealDatabase Database => on.Database;

    public static void On(SqlDialect dialect, int seeds)
    {
        var folder = Directory.CreateTempSubdirectory("kscc-types-");
        try
        {
            using var on = new EngineChecks(dialect);
            if (dialect is SqlDialect.Postgres or SqlDialect.DuckDb)
                on.Database.Execute("CREATE TYPE mood AS ENUM ('sad', 'ok', 'very glad')");
            for (int seed = 0; seed < seeds; seed++)
                new TypeChecks(dialect, on, folder.FullName).Check(seed);
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    private void Check(int seed)
    {
        // Each pair of seeds shares all the types between its two tables.
        var all = TypedColumn.Of(dialect, Database.IsCurrentClickHouse);
        new Random(seed / 2).Shuffle(all);
        TypedColumn[] columns = [.. all.Where((_, j) => j % 2 == seed % 2)];
        string[] names = [.. columns.Select((_, j) => $"c{j}")];
        string view = $"typed{seed}";
        if (dialect is SqlDialect.Postgres or SqlDialect.DuckDb)
            Database.Execute($"SET TIME ZONE '{(seed % 4 < 2 ? "Asia/Kolkata" : "UTC")}'");
        Create(view, columns, new Random(seed));

        var files = Export(view).ToArray();
        var options = new CategoricalToKeyEstimator.Options { InputColumnNames = names };
        Dictionary<string, KSccPipeline> models = new()
        {
            ["the database"] = on.Fit(Database.Connection, view, options, new() { MinClusters = 3, MaxClusters = 3 }),
        };
        foreach (string path in files)
        {
            using var file = TableFile.Open(path);
            var wishes = new SegmentationOptions(auto: seed % 2 == 0)
            {
                Columns = { Include = names },
                RunChecks = false,
            };
            (wishes.Search.MinClusters, wishes.Search.MaxClusters) = (3, 3);
            models[Path.GetFileName(path)] = Segmentation.Fit(file, wishes).Pipeline;
        }

        foreach (var (route, model) in models)
        {
            string Described(IEnumerable<KSccNotice> notices) =>
                string.Join(
                    '\n',
                    notices.Select(notice => $"{route}: {string.Join(' ', notice.Columns.Select(TypeOf))}: {notice}")
                );
            string TypeOf(string name) => columns.ElementAtOrDefault(Array.IndexOf(names, name))?.Type;
            Assert.Equal(
                columns.Select(column => $"{route}: {column.Type}: {column.Role}"),
                model.Featurizer.Columns.Select(column => $"{route}: {TypeOf(column.Name)}: {column.Role}")
            );
            string unseen = Described(model.CheckInDatabase(Database.Connection, dialect, view));
            Assert.True(unseen == "", unseen);
            var scored = Database
                .Query($"SELECT id, cluster FROM ({model.ToSql(dialect, view)}) AS q ORDER BY id")
                .Rows;
            uint[] inSql = [.. scored.Select(row => Convert.ToUInt32(row[1], CultureInfo.InvariantCulture))];
            Assert.Equal((Rows, 3), (inSql.Length, inSql.Distinct().Count()));
            foreach (string path in files)
            {
                using var file = TableFile.Open(path);
                var inFile = file.Score(model);
                unseen = Described(inFile.GetNotices().Where(notice => notice.Kind is "unseen" or "vanished"));
                Assert.True(unseen == "", $"On {Path.GetFileName(path)}: {unseen}");
                Assert.Equal(inSql, inFile.Rows.GetColumn<uint>("PredictedLabel"));
            }
        }
    }

    private void Create(string view, TypedColumn[] columns, Random random)
    {
        bool isClickHouse = dialect == SqlDialect.ClickHouse;
        string Cell(TypedColumn column, int group)
        {
            if (random.Next(12) == 0 && !column.Type.StartsWith("Array", StringComparison.Ordinal))
                return "NULL";
            int amount = (300 * group) + random.Next(330);
            return column.Type[0] == '=' ? $"{amount}"
                : column.Values is [] ? $"{amount}.{random.Next(10)}0"
                : column.Values[random.Next(2) == 0 ? group % column.Values.Length : random.Next(column.Values.Length)];
        }

        string Stored(TypedColumn column) =>
            column.Type[0] != '=' ? column.Type
            : isClickHouse ? "Nullable(Int32)"
            : "integer";
        Database.Execute(
            $"CREATE TABLE {view}_rows (id {(isClickHouse ? "Int32" : "integer")}, {string.Join(", ", columns.Select((column, j) => $"s{j} {Stored(column)}"))})"
                + (isClickHouse ? " ENGINE = MergeTree ORDER BY id" : "")
        );
        var rows = Enumerable
            .Range(0, Rows)
            .Select(i => $"({i}, {string.Join(", ", columns.Select(column => Cell(column, i % 3)))})");
        string values = string.Join(", ", rows);
        Database.Execute($"INSERT INTO {view}_rows VALUES {(isClickHouse ? values.Replace("''", @"\'") : values)}");
        var shown = columns.Select(
            (column, j) => $"{string.Format(null, column.Type is ['=', .. var rule] ? rule : "{0}", $"s{j}")} AS c{j}"
        );
        Database.Execute($"CREATE VIEW {view} AS SELECT id, {string.Join(", ", shown)} FROM {view}_rows");
    }

    /// <summary>Writes the view in each format that the engine, or for SQLite its shell, can write.</summary>
    private IEnumerable<string> Export(string view)
    {
        string query = $"SELECT * FROM {view} ORDER BY id";
        string[] names = Database.Query($"SELECT * FROM {view} WHERE 1 = 0").Names;
        string Lines(string select) => string.Concat(Database.Query(select).Rows.Select(row => $"{row[0]}\n"));
        string Written(string format, Action<string> write)
        {
            write(Path.Combine(folder, $"{view}.{format}"));
            return Path.Combine(folder, $"{view}.{format}");
        }

        switch (Database.Connection)
        {
            case NpgsqlConnection postgres:
                using (var copy = postgres.BeginTextExport($"COPY ({query}) TO STDOUT (FORMAT csv, HEADER)"))
                    yield return Written("csv", path => File.WriteAllText(path, copy.ReadToEnd()));
                yield return Written("json", path =>
                    File.WriteAllText(path, Lines($"SELECT row_to_json(q) FROM ({query}) AS q"))
                );
                break;
            case ClickHouseHttp server:
                string[] formats =
                [
                    "CSVWithNames",
                    "JSONEachRow",
                    .. Database.IsCurrentClickHouse ? ["Parquet"] : (string[])[],
                ];
                foreach (string format in formats)
                    yield return Written(format, path =>
                        File.WriteAllBytes(path, server.PostForBytes($"{query} FORMAT {format}"))
                    );
                break;
            case var _ when dialect == SqlDialect.DuckDb:
                foreach (string format in (string[])["csv", "json", "parquet"])
                    yield return Written(format, path =>
                        Database.Execute($"COPY ({query}) TO '{path}' (FORMAT {format})")
                    );
                break;
            default:
                string cells = string.Join(
                    " || ',' || ",
                    names.Select(name => $"coalesce('\"' || replace({name}, '\"', '\"\"') || '\"', '')")
                );
                string pairs = string.Join(", ", names.Select(name => $"'{name}', {name}"));
                yield return Written("csv", path =>
                    File.WriteAllText(path, $"{string.Join(',', names)}\n{Lines($"SELECT {cells} FROM ({query})")}")
                );
                yield return Written("json", path =>
                    File.WriteAllText(path, Lines($"SELECT json_object({pairs}) FROM ({query})"))
                );
                break;
        }
    }
}
