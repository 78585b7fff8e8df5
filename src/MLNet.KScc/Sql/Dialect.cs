using System.Globalization;
using System.Text.RegularExpressions;
using MLNet.KScc.Data;

namespace MLNet.KScc.Sql;

/// <summary>
/// Generates the pieces of SQL that differ between databases. Each subclass is one database, and the defaults here are
/// the syntax that most of them share. Unless stated otherwise, methods take SQL expressions and return a SQL
/// expression.
/// </summary>
internal abstract partial class Dialect
{
    /// <summary>
    /// The exclusive upper bound of the whole number that <see cref="Draw"/> gives each row for sampling.
    /// </summary>
    public const long Draws = int.MaxValue;

    /// <summary>The characters that .NET's <c>Trim</c> removes, so that SQL can trim the same ones.</summary>
    protected static readonly string Spaces = string.Concat(
        Enumerable.Range(0, 0x3001).Select(c => (char)c).Where(char.IsWhiteSpace)
    );

    /// <summary>
    /// A regular expression that matches a free-text answer such as "other: kites", as <see cref="WriteIns.IsMarked"/>
    /// does in C#. The text must be trimmed and in lower case.
    /// </summary>
    protected static readonly string WriteInPattern =
        $"^({string.Join('|', WriteIns.Words)})\\s*($|[:(]|(-|\u2013) |[, ]+please )";

    /// <summary>
    /// Advice for the user after a timeout. Some drivers keep their own time limit even when the command asks for none.
    /// </summary>
    public virtual string TimeoutAdvice => "Raise the time limit in the connection string.";

    /// <summary>
    /// Two queries that change a session setting for our long queries, and change it back. <c>Apply</c> returns a row
    /// only if it changed something. The property is null if no setting is needed.
    /// </summary>
    public virtual (string Apply, string Undo)? SessionSetting => null;

    public abstract string Name { get; }

    /// <summary>
    /// How this database's lower-casing differs from .NET's, as a phrase that follows its name in a notice.
    /// </summary>
    public abstract string CaseGap { get; }

    public virtual bool Normalises => true;

    /// <summary>Whether <see cref="Draw"/> depends on the cells alone, so that equal rows are drawn together.</summary>
    public virtual bool DrawsByContent => true;

    /// <summary>
    /// SQL to append to each subquery of <see cref="Chain"/>. It keeps the query planner from inlining that subquery's
    /// expressions wherever they are used.
    /// </summary>
    protected virtual string Fence => "";

    public static Dialect For(SqlDialect dialect) =>
        dialect switch
        {
            SqlDialect.Postgres => new PostgresDialect(),
            SqlDialect.Sqlite => new SqliteDialect(),
            SqlDialect.DuckDb => new DuckDbDialect(),
            SqlDialect.ClickHouse => new ClickHouseDialect(),
            _ => throw Require.Undefined(dialect, nameof(dialect)),
        };

    /// <summary>
    /// Finds the names of generated expressions (from <see cref="Steps.Let"/>) in a piece of SQL. A string literal that
    /// looks like such a name is matched too, which at worst keeps an expression that is not needed.
    /// </summary>
    public static IEnumerable<string> NamesIn(string sql) =>
        StepName().Matches(sql).Select(match => match.Value).Distinct();

    public static string Whole(long value) => value.ToString(CultureInfo.InvariantCulture);

    /// <summary>Joins terms as a balanced tree, since databases limit how deep an expression may be.</summary>
    public static string Balanced(IEnumerable<string> terms, Func<string, string, string> join)
    {
        string Of(string[] some) =>
            some is [var only] ? only : join(Of(some[..(some.Length / 2)]), Of(some[(some.Length / 2)..]));
        return Of([.. terms]);
    }

    public static string Sum(IEnumerable<string> terms) =>
        Balanced(terms.DefaultIfEmpty("0"), (a, b) => $"({a} + {b})");

    /// <summary>
    /// Quotes a table's name, each part between dots on its own. A part in double quotes may hold dots.
    /// </summary>
    public string Table(string name)
    {
        var parts = TableName().Match(Require.Name(name, "The table's name")).Groups["part"].Captures;
        return parts.Count == 0
            ? throw new ArgumentException($"The table's name is {CellText.Name(name)}, which has an empty part.")
            : string.Join(
                '.',
                parts.Select(part =>
                    Identifier(part.Value is ['"', _, .., '"'] ? part.Value[1..^1].Replace("\"\"", "\"") : part.Value)
                )
            );
    }

    public virtual string Identifier(string name) =>
        name.Contains('\0')
            ? throw new ArgumentException("SQL cannot name a table or column with a NUL character.")
            : $"\"{name.Replace("\"", "\"\"")}\"";

    /// <summary>
    /// A column, qualified by the table's alias. Without the alias, SQLite would take a misspelt column's quoted name
    /// for a string.
    /// </summary>
    public virtual string Column(string name) => $"t.{Identifier(name)}";

    public virtual string Literal(string text)
    {
        string[] parts =
        [
            .. Control()
                .Split(text)
                .Select((part, i) => i % 2 == 1 ? Character(part[0]) : $"'{part.Replace("'", "''")}'")
                .Where(part => part != "''")
                .DefaultIfEmpty("''"),
        ];
        return Balanced(parts, (a, b) => $"({a} || {b})");
    }

    public virtual string Real(double value) => $"CAST('{CellText.Of(value)}' AS DOUBLE PRECISION)";

    public virtual string AsReal(string number) => $"CAST({number} AS DOUBLE PRECISION)";

    public virtual string AsWhole(string number) => $"CAST({number} AS BIGINT)";

    /// <summary>A value of any type as text, which is empty for NULL.</summary>
    public virtual string AsText(string value) => $"coalesce(CAST({value} AS TEXT), '')";

    /// <summary>
    /// SQL that tests whether a column has a text type. Digits in such a column are treated as category labels, not as
    /// quantities.
    /// </summary>
    public abstract string IsText(string column);

    /// <summary>
    /// Converts a column to text. Timestamps with a time zone are written in UTC, not in the session's own zone.
    /// </summary>
    public virtual string AsTextInUtc(string column) => AsText(column);

    /// <summary>
    /// Removes the trailing zeros after a decimal point, so that 2.50 becomes 2.5, as
    /// <see cref="Featurizing.Spellings.Plain"/> does.
    /// </summary>
    public virtual string WithoutZeros(string text) =>
        If($"{text} LIKE '%.%'", $"rtrim(rtrim({text}, '0'), '.')", text);

    public virtual string WithoutEnds(string text) => $"substr({text}, 2, length({text}) - 2)";

    /// <summary>
    /// SQL that converts a text to a portable form, to be compared with a literal from <see cref="PortableText"/>. The
    /// comparison works even if the literal has characters that the database's encoding cannot hold.
    /// </summary>
    public virtual string Portable(string text) => text;

    /// <summary>Computes in C# the form that <see cref="Portable"/> gives a text in the database.</summary>
    public virtual string PortableText(string text) => text;

    /// <summary>Parses a text as a number, giving NULL if it is not one.</summary>
    public abstract string Number(string text);

    public virtual string Trim(string text) => $"trim({text}, {Literal(Spaces)})";

    public virtual string Lower(string text) => $"lower({text})";

    public virtual string Normalise(string text) => text;

    public virtual string Replace(string text, string from, string to) =>
        $"replace({text}, {Literal(from)}, {Literal(to)})";

    public virtual string Concat(string a, string b) => $"({a} || {b})";

    public virtual string Least(string a, string b) => $"least({a}, {b})";

    public virtual string Greatest(string a, string b) => $"greatest({a}, {b})";

    public virtual string If(string condition, string then, string otherwise) =>
        $"CASE WHEN {condition} THEN {then} ELSE {otherwise} END";

    /// <summary>Tests whether a text is marked as a written-in answer, such as "other: ...".</summary>
    /// <param name="text">SQL for the text, which must be trimmed and in lower case.</param>
    public abstract string IsWriteIn(string text);

    /// <summary>
    /// SQL that maps a text to its number in <paramref name="known"/>, by exact comparison, or else gives
    /// <paramref name="otherwise"/>.
    /// </summary>
    public virtual string Lookup(string text, IReadOnlyList<(string Text, long Value)> known, string otherwise) =>
        $"CASE {text} {string.Join(' ', known.Select(pair => $"WHEN {Literal(pair.Text)} THEN {Whole(pair.Value)}"))} ELSE {otherwise} END";

    /// <summary>SQL that picks one of some values by its position, counted from 1.</summary>
    public virtual string Pick(string place, IEnumerable<string> values) => $"[{string.Join(", ", values)}][{place}]";

    /// <summary>
    /// A pseudo-random integer for each row, from 0 up to but not including <see cref="Draws"/>, which is used to
    /// sample rows. The same seed and table give the same numbers.
    /// </summary>
    public abstract string Draw(string[] texts, int seed);

    /// <summary>
    /// A complete SELECT over a table, whose outputs may use the named values of <paramref name="steps"/>.
    /// </summary>
    /// <param name="steps">The named expressions that are computed for each row.</param>
    /// <param name="table">The quoted table.</param>
    /// <param name="outputs">What to select.</param>
    /// <param name="rest">The clauses that follow FROM, such as WHERE and GROUP BY.</param>
    public virtual string Select(Steps steps, string table, string outputs, string rest) =>
        $"SELECT {outputs}\nFROM {Chain(steps, $"{outputs} {rest}", table)}\n{rest}";

    /// <summary>
    /// Like <see cref="Select"/>, but for a query that users run themselves, and that must therefore be fast without
    /// the <see cref="SessionSetting"/>.
    /// </summary>
    public virtual string SelectInAnySession(Steps steps, string table, string outputs) =>
        Select(steps, table, outputs, "");

    /// <summary>
    /// A join clause that repeats a one-row subquery <paramref name="count"/> times, and the name of the column that
    /// numbers the copies from 1.
    /// </summary>
    public virtual (string Join, string Number) Repeat(int count) =>
        ($"CROSS JOIN generate_series(1, {Whole(count)}) AS n(place)", "place");

    /// <summary>
    /// A query that counts how often each value occurs in each group, over all the given expressions. Its rows are
    /// (group, value, count).
    /// </summary>
    public virtual string CountEach(Steps steps, string table, string group, string[] values) =>
        $"SELECT g, v, count(*) FROM (\n{Select(steps, table, $"{group} AS g, unnest(ARRAY[{string.Join(", ", values)}]) AS v", "")}) AS c\nGROUP BY g, v";

    /// <summary>A query that selects the table's own columns, followed by some values under the given names.</summary>
    public abstract string Append(Steps steps, string table, (string Value, string Name)[] added);

    /// <summary>
    /// A subquery that computes the named per-row expressions of <paramref name="steps"/>, with one common table
    /// expression for each step. Each step passes on only the values that are needed later.
    /// </summary>
    /// <param name="steps">The named values, in steps that each use only earlier ones.</param>
    /// <param name="user">The SQL that uses those values.</param>
    /// <param name="table">The quoted table, or null in a subquery that reads the outer query's current row.</param>
    protected string Chain(Steps steps, string user, string? table)
    {
        var all = steps.For(user);
        List<string> parts = [];
        for (int i = 0; i < all.Length; i++)
        {
            HashSet<string> later =
            [
                .. NamesIn(user),
                .. all[(i + 1)..].SelectMany(step => step).SelectMany(value => value.Uses),
            ];
            var kept = all[..i].SelectMany(step => step).Select(value => value.Name).Where(later.Contains);
            string from =
                i > 0 ? $"\nFROM kscc_step{i}"
                : table is null ? ""
                : $"\nFROM {table} AS t";
            parts.Add(
                $"kscc_step{i + 1} AS (\nSELECT {string.Join(", ", kept.Append(string.Join(",\n  ", all[i].AsEnumerable())))}{from}{Fence})"
            );
        }

        return $"(WITH {string.Join(",\n", parts)}\nSELECT * FROM kscc_step{all.Length}) AS s";
    }

    protected string Named((string Value, string Name)[] added) =>
        string.Join(", ", added.Select(one => $"{one.Value} AS {Identifier(one.Name)}"));

    protected virtual string Character(char c) => $"chr({Whole(c)})";

    /// <summary>
    /// Quotes a text for a dialect that has backslash escapes. Quotes, backslashes and control characters are escaped,
    /// so that nothing can end the literal early or affect a terminal that shows the query.
    /// </summary>
    protected static string Escaped(string text, char quote, Func<char, string> escape) =>
        $"{quote}{string.Concat(text.Select(c => c == quote || c == '\\' || Control().IsMatch([c]) ? escape(c) : $"{c}"))}{quote}";

    [GeneratedRegex(@"\bkscc_v+[0-9]+\b")]
    private static partial Regex StepName();

    [GeneratedRegex("""\A(?<part>"(?:[^"]|"")+"|[^.]+)(?:\.(?<part>"(?:[^"]|"")+"|[^.]+))*\z""")]
    private static partial Regex TableName();

    [GeneratedRegex(@"([\p{Cc}\p{Zl}\p{Zp}\p{Cf}])")]
    private static partial Regex Control();
}
