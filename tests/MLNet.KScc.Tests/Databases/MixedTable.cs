namespace MLNet.KScc.Tests;

/// <summary>Three groups in columns of every kind, with names and values that would break a careless query.</summary>
internal static class MixedTable
{
    public static readonly (string Name, Type Type)[] Columns =
    [
        ("select", typeof(string)),
        ("it's \"quoted\" `too`", typeof(string)),
        (@"back\slash; -- @p $1 {x}", typeof(string)),
        ("age", typeof(int)),
        ("spend", typeof(double)),
        ("typed amount", typeof(string)),
        ("price", typeof(decimal)),
        ("code", typeof(int)),
        ("member", typeof(bool)),
        ("size", typeof(string)),
        ("drinks", typeof(string)),
        ("hobby", typeof(string)),
        ("car", typeof(string)),
        ("bike", typeof(string)),
        ("Cluster", typeof(string)),
    ];

    private static readonly string[] Drinks = ["tea", "Café", "milk, warm", "o'j", "milk"];

    public static CategoricalToKeyEstimator.Options Features(TextFolding folding) =>
        new()
        {
            InputColumnNames = [.. Columns.Select(column => column.Name)],
            TextFolding = folding,
            MissingValues = ["?", "N/A"],
            ColumnMissingValues = { ["age"] = ["999"] },
            Roles = { ["drinks"] = ColumnRole.Multi, ["typed amount"] = ColumnRole.Numeric },
            Answers = { ["drinks"] = Drinks },
            Orders = { ["size"] = ["S", "M", "L"] },
            WriteInColumnNames = ["hobby"],
            TickBoxes = { ["travel"] = ["car", "bike"] },
        };

    /// <param name="rows">How many.</param>
    /// <param name="seed">The seed.</param>
    /// <param name="strange">Whether to add unseen values and other spellings.</param>
    public static object[][] Rows(int rows, int seed, bool strange)
    {
        var random = new Random(seed);
        object[] Row(int group)
        {
            T Of<T>(params T[] values) =>
                values[random.NextDouble() < 0.6 ? group % values.Length : random.Next(values.Length)];
            T Odd<T>(T usual, params T[] others) =>
                strange && random.Next(6) == 0 ? others[random.Next(others.Length)] : usual;
            object[] row =
            [
                Odd(Of("from", "where", "NULL", "?"), " FROM\t", "group", "n/a", " "),
                Odd(Of("'); DROP TABLE t; --", "\"", "''", "a\nb\u001b[0m", "kscc_3"), "'", "%", "_"),
                Odd(
                    Of(@"\", @"\'", @"C:\new\\", "École", "ΟΔΟΣ", "😀"),
                    "ÉCOLE",
                    "école",
                    "E\u0301cole",
                    @"\\",
                    "οδος"
                ),
                Odd(Of(20, 40, 60) + random.Next(25), 999, -5),
                Odd(Math.Round(Of(-1.0, 0, 1) + random.NextDouble(), 3), 1e21, 0),
                Odd($"{Of(100, 300, 500) + random.Next(300)}", "?", " 2.5e2 ", "+400", "450%", "NaN", ""),
                Odd(Of(1.5m, 2m, 0.25m), 7m),
                Odd(Of(1, 2, 3, 10), 4),
                Of(true, false),
                Odd(Of("S", "M", "L"), "XL", "m"),
                Odd(
                    string.Join(
                        Of(";", ", ", " | "),
                        Drinks
                            .Where((_, i) => random.NextDouble() < (i % 3 == group ? 0.8 : 0.2))
                            .Append(random.Next(9) == 0 ? "mead" : "")
                    ),
                    "?",
                    "TEA\r\nCAFÉ",
                    "tea;tea;;N/A",
                    "warm",
                    "green tea",
                    "  milk, warm   ;milk"
                ),
                Odd(
                    Of("chess", "Other: kites", "Other people", "other (please specify): x"),
                    "Autre - voile",
                    "other",
                    "Other, please say",
                    "others-x",
                    "otherwise"
                ),
                Odd(Of("Car", null, null), "Lorry"),
                Of(null, "Bike", null),
                Of("a", "b", "c"),
            ];
            int blanks = random.Next(20) == 0 ? 8 : 1;
            return [.. row.Select(cell => random.Next(10) < blanks ? null : cell)];
        }

        return [.. Enumerable.Range(0, rows).Select(i => Row(i % 3))];
    }

    public static DataFrame Frame(object[][] rows) =>
        new(
            Columns.Select(
                DataFrameColumn (column, j) =>
                    Type.GetTypeCode(column.Type) switch
                    {
                        TypeCode.String => new StringDataFrameColumn(column.Name, rows.Select(row => (string)row[j])),
                        TypeCode.Boolean => new BooleanDataFrameColumn(column.Name, rows.Select(row => (bool?)row[j])),
                        _ => new DoubleDataFrameColumn(
                            column.Name,
                            rows.Select(row => row[j] is null ? (double?)null : Convert.ToDouble(row[j], null))
                        ),
                    }
            )
        );
}
