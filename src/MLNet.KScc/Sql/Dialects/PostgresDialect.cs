using System.Text;

namespace MLNet.KScc.Sql;

/// <summary>
/// The SQL dialect of PostgreSQL. PostgreSQL rejects a whole query if it contains one character that the database's
/// encoding lacks, so categories are compared in an escaped ASCII form. The names of columns and clusters are not
/// escaped in this way.
/// </summary>
internal sealed class PostgresDialect : Dialect
{
    /// <summary>
    /// Matches the texts that can safely be cast to a number. Casting any other text would make the whole query fail.
    /// </summary>
    private const string NumberPattern =
        @"^\s*[-+]?(([0-9]{1,200}(\.[0-9]{0,200})?|\.[0-9]{1,200})([eE][-+]?[0-9]{1,2})?|Infinity)\s*$";

    private const string IsUtf8 = "getdatabaseencoding() = 'UTF8'";

    public override string Name => "PostgreSQL";

    public override string CaseGap => "folds case by the column's collation, which under C or POSIX knows only A to Z";

    /// <summary>
    /// Turns off PostgreSQL's JIT compiler, because compiling a query with thousands of expressions takes many times as
    /// long as running it.
    /// </summary>
    public override (string Apply, string Undo)? SessionSetting =>
        (
            "SELECT set_config(name, 'off', false) FROM pg_settings WHERE name = 'jit' AND setting = 'on'",
            "SELECT set_config('jit', 'on', false)"
        );

    protected override string Fence => " OFFSET 0";

    /// <summary>
    /// A text that needs escapes is written as <c>E'...'</c>, which means the same whatever the server's
    /// <c>standard_conforming_strings</c> setting is.
    /// </summary>
    public override string Literal(string text) => Escaped(text, '\'', c => c == '\'' ? "''"
            : c == '\\' ? @"\\"
            : $"\\u{(int)c:x4}") is var quoted && quoted.Contains('\\') ? "E" + quoted : quoted;

    public override string Portable(string text) => $"encode(convert_to({text}, 'UTF8'), 'escape')";

    /// <summary>The text's UTF-8 bytes, with each non-ASCII byte written as an octal escape.</summary>
    public override string PortableText(string text) =>
        string.Concat(
            Encoding
                .UTF8.GetBytes(text)
                .Select(b =>
                    b > 127 ? "\\" + Convert.ToString(b, 8)
                    : b == '\\' ? @"\\"
                    : $"{(char)b}"
                )
        );

    public override string Lookup(string text, IReadOnlyList<(string Text, long Value)> known, string otherwise) =>
        known.All(pair => Ascii.IsValid(pair.Text))
            ? base.Lookup(text, known, otherwise)
            : base.Lookup(Portable(text), [.. known.Select(pair => (PortableText(pair.Text), pair.Value))], otherwise);

    public override string IsText(string column) =>
        $"(SELECT typcategory IN ('S', 'E') FROM pg_type WHERE oid = pg_typeof({column}))";

    public override string AsTextInUtc(string column) =>
        If(
            $"pg_typeof({column}) = CAST('timestamptz' AS regtype)",
            AsText($"CAST(CAST({column} AS TEXT) AS timestamptz) AT TIME ZONE 'UTC'"),
            AsText(column)
        );

    public override string Number(string text) =>
        If($"{text} COLLATE \"C\" ~ {Literal(NumberPattern)}", AsReal(text), "NULL");

    /// <summary>
    /// Trims white space. The characters to trim are chosen by the database's encoding, because naming one that it
    /// lacks is an error. The only non-ASCII space in the single-byte encodings is the no-break space.
    /// </summary>
    public override string Trim(string text)
    {
        static string Hex(IEnumerable<char> spaces) => $"'{Convert.ToHexString(Encoding.UTF8.GetBytes([.. spaces]))}'";
        var ascii = Spaces.Where(char.IsAscii);
        string bytes =
            $"CASE WHEN {IsUtf8} THEN {Hex(Spaces)} WHEN getdatabaseencoding() ~ '^(WIN|LATIN)' "
            + $"THEN {Hex(ascii.Append('\u00a0'))} ELSE {Hex(ascii)} END";
        return $"btrim({text}, convert_from(decode({bytes}, 'hex'), 'UTF8'))";
    }

    public override string Normalise(string text) => If(IsUtf8, $"normalize({text}, NFC)", text);

    public override string IsWriteIn(string text) =>
        $"{Portable(text)} COLLATE \"C\" ~ {Literal(WriteInPattern.Replace("\u2013", PortableText("\u2013").Replace(@"\", @"\\")))}";

    public override string Pick(string place, IEnumerable<string> values) =>
        $"(ARRAY[{string.Join(", ", values)}])[{place}]";

    public override string Draw(string[] texts, int seed) =>
        $"abs(hashtextextended(CAST(ARRAY[{string.Join(", ", texts)}] AS TEXT), {Whole(seed)}) % {Draws})";

    public override string SelectInAnySession(Steps steps, string table, string outputs) =>
        $"SELECT {outputs}\nFROM {EachRow(steps, table, outputs)}";

    public override string Append(Steps steps, string table, (string Value, string Name)[] added)
    {
        (string, string)[] own = [.. added.Select(one => ($"s.{one.Value}", one.Name))];
        return $"SELECT t.*, {Named(own)}\nFROM {EachRow(steps, table, string.Join(' ', added.Select(one => one.Value)))}";
    }

    /// <summary>
    /// A FROM clause with the table as <c>t</c> and each row's computed values as <c>s</c>. PostgreSQL starts its JIT
    /// compiler, which is slow for such a query, when a plan's estimated cost is high. To keep the estimate low, the
    /// subquery repeats its one row n times with <c>generate_series</c>, and then takes <c>LIMIT 1</c>. The planner
    /// then counts only 1/n of the subquery's cost, and still expects one row from it.
    /// </summary>
    private string EachRow(Steps steps, string table, string user)
    {
        // The planner estimates a cost of about 0.07 for each computed value. With n set to four times the number of
        // values, a row seems to cost about 0.02, which is close to the cost of reading it. If rows seemed any cheaper,
        // the planner would stop caching the subquery's results for equal rows.
        int copies = 4 * steps.For(user).Sum(step => step.Length);
        return $"{table} AS t CROSS JOIN LATERAL "
            + $"(SELECT *, generate_series(1, {Whole(copies)}) FROM {Chain(steps, user, null)} LIMIT 1) AS s";
    }
}
