namespace MLNet.KScc.Tests;

/// <summary>A column of one of an engine's usual types.</summary>
/// <param name="Type">The type. If it starts with "=", it is an expression of a view, on an integer <c>{0}</c>.</param>
/// <param name="Values">Its values in SQL. If there are none, it holds many amounts.</param>
/// <param name="Role">The role that every route must give it.</param>
internal sealed record TypedColumn(string Type, string[] Values, ColumnRole Role = ColumnRole.Categorical)
{
    private static readonly string[] Prices = ["9.90", "19.00", "0.10", "-100.00"];
    private static readonly string[] Floats = ["0.1", "2.5", "0.00001", "1000000", "1e20", "0.30000000000000004"];
    private static readonly string[] Days = ["'2024-01-01'", "'2024-02-29'", "'1999-12-31'"];
    private static readonly string[] Times =
    [
        "'2024-01-01 00:00:00'",
        "'2024-02-29 23:30:00'",
        "'2024-03-01 10:20:30'",
    ];
    private static readonly string[] Fine = [.. Times, "'2024-03-01 10:20:30.25'"];
    private static readonly string[] Texts = ["'ab'", "'Zoë'", "'it''s'", "'1.10'"];
    private static readonly string[] Uuids =
    [
        "'0e37df36-f698-11e6-8dd4-cb9ced3df976'",
        "'a0eebc99-9c0b-4ef8-bb6d-6bb9bd380a11'",
    ];
    private static readonly string[] Moods = ["'sad'", "'ok'", "'very glad'"];

    public static TypedColumn[] Of(SqlDialect dialect, bool isCurrent) =>
        dialect switch
        {
            SqlDialect.Postgres =>
            [
                .. Standard("ARRAY[{0}]::text[]", "text[]"),
                new("real", Floats[..5]),
                new("numeric", Prices),
                new("timestamptz", Fine),
                new("mood", Moods),
                new("uuid", Uuids),
                new("time", ["'10:00:00'", "'23:59:59.5'"]),
                new("=({0} % 3 / 4.0)", ["amount"]),
            ],
            SqlDialect.DuckDb =>
            [
                .. Standard("[{0}]", "text[]"),
                new("tinyint", ["-128", "0", "127"]),
                new("ubigint", ["18446744073709551615", "18446744073709551614", "1"]),
                new("float", Floats[..5]),
                new("timestamptz", Fine),
                new("timestamp_ms", Fine),
                new("mood", Moods),
                new("uuid", Uuids),
            ],
            SqlDialect.Sqlite =>
            [
                .. Standard("json_array({0})", "text"),
                new("datetime", ["'2024-01-01T00:00:00Z'", "'2024-06-01T08:00:00Z'"]),
            ],
            _ =>
            [
                new("Nullable(Int8)", ["-128", "0", "127"]),
                new("Nullable(Int64)", ["9007199254740993", "9007199254740992", "-1"]),
                new("Nullable(UInt64)", ["18446744073709551615", "18446744073709551614", "1"]),
                new("Nullable(Decimal(9, 2))", Prices),
                new("Nullable(Decimal(38, 10))", Prices),
                new("Nullable(Float32)", Floats[..5]),
                new("Nullable(Float64)", Floats),
                new(isCurrent ? "Nullable(Bool)" : "Nullable(UInt8)", ["0", "1"]),
                new("Nullable(Date)", Days),
                new("Nullable(DateTime)", Times),
                new(
                    isCurrent ? "Nullable(DateTime64(3, 'UTC'))" : "Nullable(DateTime('Asia/Tokyo'))",
                    isCurrent ? Fine : Times
                ),
                // 18.16 cannot turn a NULL into text unless its enum has a 0.
                new($"Nullable(Enum8('sad' = {(isCurrent ? 1 : 0)}, 'ok' = 2, 'very glad' = 3))", Moods),
                new("Nullable(UUID)", Uuids),
                new("Nullable(FixedString(6))", Texts),
                new(isCurrent ? "LowCardinality(Nullable(String))" : "Nullable(String)", Texts),
                new("Array(String)", Arrays("[{0}]"), ColumnRole.Multi),
                new("Nullable(Decimal(9, 2))", [], ColumnRole.Numeric),
                new("=round({0} / 7, 2)", [], ColumnRole.Numeric),
                new("=({0} > 400)", ["amount"]),
            ],
        };

    private static TypedColumn[] Standard(string array, string arrayType) =>
        [
            new("smallint", ["-32768", "0", "7"]),
            new("integer", ["1", "10", "2000000"]),
            new("bigint", ["9007199254740993", "9007199254740992", "-1"]),
            new("decimal(6, 2)", Prices),
            new("decimal(38, 10)", Prices),
            new("double precision", Floats),
            new("boolean", ["true", "false"]),
            new("date", Days),
            new("timestamp", Fine),
            new("char(6)", Texts),
            new("varchar(20)", Texts),
            new(arrayType, Arrays(array), ColumnRole.Multi),
            new("decimal(9, 2)", [], ColumnRole.Numeric),
            new("=round({0} / 7.0, 2)", [], ColumnRole.Numeric),
            new("=sum({0}) OVER (PARTITION BY id)", [], ColumnRole.Numeric),
            new("=({0} > 400)", ["amount"]),
        ];

    private static string[] Arrays(string pattern) =>
        [
            .. (
                (string[])
                    [
                        "'rock', 'pop'",
                        "'hip hop'",
                        "'jazz, cool', 'Café', 'rock'",
                        "'it''s', '5\" disc'",
                        "'pop'",
                        "'[none]'",
                        "'pop', '[none]'",
                        "",
                    ]
            ).Select(items => string.Format(null, pattern, items)),
        ];
}
