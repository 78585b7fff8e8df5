using System.Data;
using System.Globalization;
using Microsoft.Data.Analysis;
using Microsoft.ML;
using MLNet.KScc.Data;
using MLNet.KScc.Featurizing;

namespace MLNet.KScc.Sql;

/// <summary>
/// A repeatable random sample of a table's rows, drawn by the database. Each cell is the text that the database gives
/// when it casts the value to text.
/// </summary>
internal sealed class DatabaseSample
{
    /// <summary>
    /// How many rows are read to learn whether a column's type is text. Only in SQLite can the type differ from row to
    /// row.
    /// </summary>
    private const int TypeProbeRows = 1000;

    /// <summary>
    /// The indexes of the columns that hold amounts (quantities such as income), which are to be cut into ranges
    /// instead of being read as categories.
    /// </summary>
    private readonly HashSet<int> _amounts = [];

    public DatabaseSample(
        Database database,
        Dialect sql,
        string table,
        CategoricalToKeyEstimator.Options options,
        int size,
        int seed
    )
    {
        var boxes = options.InputColumnNames is [] ? [] : options.TickBoxes.Values.SelectMany(names => names);
        var columns = FindColumns(database, sql, table, [.. options.InputColumnNames.Union(boxes)]);
        Names = Array.ConvertAll(columns, column => column.Name);
        HasPaddedText = columns.Any(column => column.Type.Split('(')[0] is "character" or "bpchar");
        TableRows = Whole(database.Rows("counting the rows", $"SELECT count(*) FROM {table}")[0][0]);
        if (TableRows == 0)
            throw new ArgumentException($"The table {table} has no rows.");

        var steps = new Steps(sql, Names);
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

        // Most databases sample by a hash of a row's content, so equal rows are all drawn or all left out. That is not
        // a fair sample of a table with many repeated rows. If the sample shows signs of this, draw again: group the
        // equal rows, and take a proportional number from each group. Such a table has few distinct rows, so the
        // grouping is cheap.
        double rows = drawn.Sum(row => (double)row.Times),
            squares = drawn.Sum(row => (double)row.Times * row.Times);
        if (rate < 1 && sql.DrawsByContent && (squares > 2 * rows || Math.Abs(rows - size) > 4 * Math.Sqrt(2.0 * size)))
        {
            string share = sql.AsWhole($"floor((count(*) * {sql.AsReal(limit)} + min({draw})) / {Dialect.Draws})");
            drawn = Draw(share, $"GROUP BY {cells} HAVING {share} > 0");
        }

        Rows = [.. drawn.SelectMany(row => Enumerable.Repeat(row.Cells, (int)row.Times))];

        // ADO.NET drivers report all sorts of types for decimals and computed columns. So a column holds amounts if its
        // values are many different numbers, and the database then confirms that its type is not text.
        int[] numbers =
        [
            .. Enumerable
                .Range(0, Names.Length)
                .Where(j => !options.Roles.ContainsKey(Names[j]) && !options.Orders.ContainsKey(Names[j]))
                .Where(j => AreManyNumbers(drawn.Select(row => row.Cells[j]))),
        ];
        if (numbers is [])
            return;
        var tests = numbers.Select(j => $"{sql.If(sql.IsText(sql.Column(Names[j])), "1", "0")} AS kscc_text{j}");
        var types = database.Rows(
            "asking for the columns' types",
            $"SELECT {string.Join(", ", tests)} FROM {table} AS t LIMIT {TypeProbeRows}"
        );
        _amounts.UnionWith(numbers.Where((_, i) => types.TrueForAll(row => Whole(row[i]) == 0)));
    }

    public string[] Names { get; }

    /// <summary>
    /// Whether any column has the type <c>char(n)</c>. Its trailing spaces appear in exported files, but not when SQL
    /// casts it to text.
    /// </summary>
    public bool HasPaddedText { get; }

    public long TableRows { get; }

    public string[][] Rows { get; }

    /// <summary>The <see cref="View"/> of <see cref="Rows"/>.</summary>
    public IDataView Data => field ??= View(Rows);

    public static long Whole(object value) => Convert.ToInt64(value, CultureInfo.InvariantCulture);

    /// <summary>Converts a row of a query's result to strings, leaving out its last column, which is a count.</summary>
    public static string[] Cells(object[] row) => [.. row[..^1].Select(cell => cell as string ?? "")];

    /// <summary>
    /// The rows as an <see cref="IDataView"/>. Columns of amounts get a numeric type, so that they will be cut into
    /// ranges, and all others are text.
    /// </summary>
    public IDataView View(string[][] rows)
    {
        DataFrameColumn Column(string name, int j) =>
            _amounts.Contains(j) && rows.All(row => Number(row[j]) is not null)
                ? new DoubleDataFrameColumn(name, rows.Select(row => Number(row[j])!.Value))
                : new StringDataFrameColumn(name, rows.Select(row => row[j]));
        return new DataFrame(Names.Select(Column));
    }

    /// <summary>
    /// Parses a cell's text as a number. It gives NaN for a blank, and null for text that is not a number.
    /// </summary>
    private static double? Number(string text) =>
        text == "" ? double.NaN
        : Numerals.Parse(text, decimalComma: false) is (var value, "") ? value
        : null;

    private static bool AreManyNumbers(IEnumerable<string> cells) =>
        cells.All(text => Number(text) is not null)
        && cells.Where(text => text != "").Distinct().Skip(ColumnLearner.MostCodes).Any();

    /// <summary>
    /// The names and types of the wanted columns, or of all columns if none is named. The user may lack permission to
    /// read the other columns, so those are queried only after a failure, to list them in the error message.
    /// </summary>
    private static (string Name, string Type)[] FindColumns(
        Database database,
        Dialect sql,
        string table,
        IReadOnlyList<string> wanted
    )
    {
        (string Name, string Type)[] Described(string columns) =>
            database.Run("naming the table's columns", $"SELECT {columns} FROM {table} AS t WHERE 1 = 0", reader =>
                Enumerable
                    .Range(0, reader.FieldCount)
                    .Select(j => (reader.GetName(j), reader.GetDataTypeName(j)))
                    .ToArray()
            );
        void RequireAllIn(string[] names)
        {
            if (wanted.Except(names).FirstOrDefault() is { } lacking)
                throw Columns.NotFound(lacking, names);
        }

        if (wanted.Count == 0)
            return Described("*");
        try
        {
            var found = Described(string.Join(", ", wanted.Select(sql.Column)));
            RequireAllIn([.. found.Select(column => column.Name)]);
            return found;
        }
        catch (DataException first)
        {
            // A misspelt name is the likeliest cause, and the table's own names make a better message.
            try
            {
                RequireAllIn([.. Described("*").Select(column => column.Name)]);
            }
            catch (DataException)
            {
                throw first;
            }

            throw;
        }
    }
}
