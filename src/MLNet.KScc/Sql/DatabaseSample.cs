using System.Globalization;
using Microsoft.Data.Analysis;
using Microsoft.ML;
using MLNet.KScc.Data;

namespace MLNet.KScc.Sql;

/// <summary>A repeatable sample of a table, which the database draws, with its cells as the database writes them.</summary>
internal sealed class DatabaseSample
{
    private readonly CategoricalToKeyEstimator.Options _options;
    private readonly bool[] _numberTypes;

    public DatabaseSample(
        Database database,
        Dialect sql,
        string table,
        CategoricalToKeyEstimator.Options options,
        int size,
        int seed
    )
    {
        _options = options;
        var types = database.Run("naming the table's columns", $"SELECT * FROM {table} WHERE 1 = 0", reader =>
            Enumerable.Range(0, reader.FieldCount).ToDictionary(reader.GetName, reader.GetFieldType)
        );
        Names = options.InputColumnNames.Count > 0 ? [.. options.InputColumnNames] : [.. types.Keys];
        _numberTypes = Array.ConvertAll(Names, name =>
            types.TryGetValue(name, out var type)
                ? Type.GetTypeCode(Nullable.GetUnderlyingType(type) ?? type)
                    is >= TypeCode.SByte
                        and <= TypeCode.Decimal
                : throw Columns.NotFound(name, types.Keys)
        );
        TableRows = Whole(database.Rows("counting the rows", $"SELECT count(*) FROM {table}")[0][0]);
        if (TableRows == 0)
            throw new ArgumentException($"The table {table} has no rows.");

        var steps = new Steps(sql);
        string[] texts = Array.ConvertAll(Names, name => steps.Let(sql.AsText(sql.Column(name))));
        string cells = string.Join(", ", texts),
            draw = steps.Let(sql.Draw(texts, seed));
        double rate = Math.Min(1, (double)size / TableRows);
        string limit = Dialect.Whole((long)Math.Ceiling(rate * Dialect.Draws));
        List<(string[] Cells, long Times)> Draw(string times, string rest) =>
            database
                .Rows("drawing the sample", sql.Select(steps, table, $"{cells}, {times}", rest))
                .ConvertAll(row => (Cells(row), Whole(row[^1])));
        var drawn = Draw("count(*)", $"WHERE {draw} < {limit} GROUP BY {cells}");

        // Equal rows come all or none, which is no fair sample of a table that has many. But such a table has few
        // distinct rows, so the database can afford to group them, and to give each its share.
        double rows = drawn.Sum(row => (double)row.Times),
            squares = drawn.Sum(row => (double)row.Times * row.Times);
        if (rate < 1 && sql.DrawsByContent && (squares > 2 * rows || Math.Abs(rows - size) > 4 * Math.Sqrt(2.0 * size)))
        {
            string share = sql.AsWhole($"floor((count(*) * {sql.AsReal(limit)} + min({draw})) / {Dialect.Draws})");
            drawn = Draw(share, $"GROUP BY {cells} HAVING {share} > 0");
        }

        Rows = [.. drawn.SelectMany(row => Enumerable.Repeat(row.Cells, (int)row.Times))];
    }

    public string[] Names { get; }

    public long TableRows { get; }

    public string[][] Rows { get; }

    /// <summary>The <see cref="View"/> of <see cref="Rows"/>.</summary>
    public IDataView Data => field ??= View(Rows);

    public static long Whole(object value) => Convert.ToInt64(value, CultureInfo.InvariantCulture);

    /// <summary>The texts of a row that ends with a count.</summary>
    public static string[] Cells(object[] row) => [.. row[..^1].Select(cell => cell as string ?? "")];

    /// <summary>Rows as text, but for the columns that the featurizer would grade if it had them in their own type.</summary>
    public IDataView View(string[][] rows)
    {
        DataFrameColumn Column(string name, int j) =>
            _numberTypes[j]
            && !_options.Roles.ContainsKey(name)
            && !_options.Orders.ContainsKey(name)
            && rows.Select(row => row[j])
                .Where(text => text != "")
                .Distinct()
                .Skip(Featurizing.ColumnLearner.MostCodes)
                .Any()
            && rows.All(row => row[j] == "" || CellText.TryParse(row[j], out _))
                ? new DoubleDataFrameColumn(
                    name,
                    rows.Select(row => CellText.TryParse(row[j], out double number) ? number : double.NaN)
                )
                : new StringDataFrameColumn(name, rows.Select(row => row[j]));
        return new DataFrame(Names.Select(Column));
    }
}
