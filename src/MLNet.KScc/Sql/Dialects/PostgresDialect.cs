namespace MLNet.KScc.Sql;

/// <summary>PostgreSQL.</summary>
internal sealed class PostgresDialect : Dialect
{
    /// <summary>A cast of anything else would be an error.</summary>
    private const string Numeral =
        @"^\s*[-+]?(([0-9]{1,200}(\.[0-9]{0,200})?|\.[0-9]{1,200})([eE][-+]?[0-9]{1,2})?|Infinity)\s*$";

    public override string Name => "PostgreSQL";

    public override string CaseGap => "folds case by the column's collation, which under C or POSIX knows only A to Z";

    protected override string Fence => " OFFSET 0";

    /// <summary>The E form means the same whether or not the server's plain strings take escapes.</summary>
    public override string Literal(string text) => Escaped(text, '\'', c => c == '\'' ? "''"
            : c == '\\' ? @"\\"
            : $"\\u{(int)c:x4}") is var quoted && quoted.Contains('\\') ? "E" + quoted : quoted;

    public override string IsDecimal(string column) => $"pg_typeof({column}) = CAST('numeric' AS regtype)";

    public override string Number(string text) =>
        If($"{text} COLLATE \"C\" ~ {Literal(Numeral)}", AsReal(text), "NULL");

    public override string Trim(string text) => $"btrim({text}, {Literal(Spaces)})";

    public override string Normalise(string text) => $"normalize({text}, NFC)";

    public override string IsWriteIn(string text) => $"{text} COLLATE \"C\" ~ {Literal(WriteInPattern)}";

    public override string Pick(string place, IEnumerable<string> values) =>
        $"(ARRAY[{string.Join(", ", values)}])[{place}]";

    public override string Draw(string[] texts, int seed) =>
        $"abs(hashtextextended(CAST(ARRAY[{string.Join(", ", texts)}] AS TEXT), {Whole(seed)}) % {Draws})";

    public override string Append(Steps steps, string table, (string Value, string Name)[] added)
    {
        (string, string)[] own = [.. added.Select(one => ($"s.{one.Value}", one.Name))];
        return $"SELECT t.*, {Named(own)}\nFROM {table} AS t CROSS JOIN LATERAL {Chain(steps, string.Join(' ', added.Select(one => one.Value)), null)}";
    }
}
