using System.Text;

namespace MLNet.KScc.Sql;

/// <summary>
/// PostgreSQL. It refuses a whole query if one character in it is not in the database's encoding, so categories
/// are compared in an ASCII form. The names of columns and clusters stand as they are.
/// </summary>
internal sealed class PostgresDialect : Dialect
{
    /// <summary>A cast of anything else would be an error.</summary>
    private const string Numeral =
        @"^\s*[-+]?(([0-9]{1,200}(\.[0-9]{0,200})?|\.[0-9]{1,200})([eE][-+]?[0-9]{1,2})?|Infinity)\s*$";

    private const string IsUtf8 = "getdatabaseencoding() = 'UTF8'";

    public override string Name => "PostgreSQL";

    public override string CaseGap => "folds case by the column's collation, which under C or POSIX knows only A to Z";

    /// <summary>Compiling a query of thousands of expressions takes many times as long as running it.</summary>
    public override (string Apply, string Undo)? SessionSetting =>
        (
            "SELECT set_config(name, 'off', false) FROM pg_settings WHERE name = 'jit' AND setting = 'on'",
            "SELECT set_config('jit', 'on', false)"
        );

    protected override string Fence => " OFFSET 0";

    /// <summary>The E form means the same whether or not the server's plain strings take escapes.</summary>
    public override string Literal(string text) => Escaped(text, '\'', c => c == '\'' ? "''"
            : c == '\\' ? @"\\"
            : $"\\u{(int)c:x4}") is var quoted && quoted.Contains('\\') ? "E" + quoted : quoted;

    public override string Portable(string text) => $"encode(convert_to({text}, 'UTF8'), 'escape')";

    /// <summary>The UTF-8 bytes, with those beyond ASCII in octal.</summary>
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
        If($"{text} COLLATE \"C\" ~ {Literal(Numeral)}", AsReal(text), "NULL");

    /// <summary>Of the spaces beyond ASCII, the encodings of one byte have only the one that does not break.</summary>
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
    /// The table as <c>t</c>, with each row's values as <c>s</c>, in a shape that keeps the JIT compiler away. That
    /// starts if a plan's estimated cost is high. Here the planner believes that only one of many copies of the values
    /// is wanted, and so counts that fraction of their cost. Its estimate of the table's rows stays true.
    /// </summary>
    private string EachRow(Steps steps, string table, string user)
    {
        // A value costs the planner about 0.07, so this leaves a row at 0.02, near the cost of reading it. If it seemed
        // cheaper still, the planner would stop caching the results of equal rows.
        int copies = 4 * steps.For(user).Sum(step => step.Length);
        return $"{table} AS t CROSS JOIN LATERAL "
            + $"(SELECT *, generate_series(1, {Whole(copies)}) FROM {Chain(steps, user, null)} LIMIT 1) AS s";
    }
}
