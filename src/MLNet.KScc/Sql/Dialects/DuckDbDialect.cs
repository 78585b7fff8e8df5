namespace MLNet.KScc.Sql;

/// <summary>The SQL dialect of DuckDB.</summary>
internal sealed class DuckDbDialect : Dialect
{
    public override string Name => "DuckDB";

    public override string CaseGap => "folds a few letters otherwise, such as the Turkish dotted I";

    public override string IsText(string column) => $"(typeof({column}) = 'VARCHAR' OR typeof({column}) LIKE 'ENUM%')";

    public override string AsTextInUtc(string column) =>
        If(
            $"typeof({column}) = 'TIMESTAMP WITH TIME ZONE'",
            AsText($"make_timestamp(epoch_us(TRY_CAST({AsText(column)} AS TIMESTAMPTZ)))"),
            AsText(column)
        );

    public override string Number(string text) => $"nullif(TRY_CAST({text} AS DOUBLE), CAST('NaN' AS DOUBLE))";

    public override string Normalise(string text) => $"nfc_normalize({text})";

    public override string IsWriteIn(string text) => $"regexp_matches({text}, {Literal(WriteInPattern)})";

    /// <summary>
    /// Hashes the row's cells as one joined text, because DuckDB's hash of several arguments lets equal values cancel
    /// each other out.
    /// </summary>
    public override string Draw(string[] texts, int seed) =>
        AsWhole($"hash(concat_ws('|', '{Whole(seed)}', {string.Join(", ", texts)})) % {Draws}");

    public override string Append(Steps steps, string table, (string Value, string Name)[] added)
    {
        var all = steps.For(Named(added));
        string source = all.Aggregate($"{table} AS t", (inner, step) =>
            $"(\nSELECT *, {string.Join(",\n  ", step.AsEnumerable())}\nFROM {inner}) AS s"
        );
        return $"SELECT * EXCLUDE ({string.Join(", ", all.SelectMany(step => step).Select(value => value.Name))}), {Named(added)}\nFROM {source}";
    }
}
