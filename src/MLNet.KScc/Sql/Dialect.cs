using System.Globalization;
using System.Text.RegularExpressions;
using MLNet.KScc.Data;

namespace MLNet.KScc.Sql;

/// <summary>How one database spells what the generator needs. The defaults are what most of them share.</summary>
internal abstract partial class Dialect
{
    /// <summary>A row's draw is a whole number from 0 to below this.</summary>
    public const long Draws = int.MaxValue;

    /// <summary>What .NET trims.</summary>
    protected static readonly string Spaces = string.Concat(
        Enumerable.Range(0, 0x3001).Select(c => (char)c).Where(char.IsWhiteSpace)
    );

    /// <summary><see cref="WriteIns.IsMarked"/>, for trimmed text in lower case.</summary>
    protected static readonly string WriteInPattern =
        $"^({string.Join('|', WriteIns.Words)})\\s*($|[:(]|(-|\u2013) |[, ]+please )";

    public abstract string Name { get; }

    /// <summary>How its lower case differs from .NET's.</summary>
    public abstract string CaseGap { get; }

    public virtual bool Normalises => true;

    /// <summary>Whether <see cref="Draw"/> depends on the cells alone, so that equal rows are drawn together.</summary>
    public virtual bool DrawsByContent => true;

    /// <summary>What keeps the planner from pasting a step's expressions into every place that uses them.</summary>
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

    /// <summary>The names from <see cref="Steps.Let"/> in some SQL. A user's text that looks like one costs only time.</summary>
    public static IEnumerable<string> NamesIn(string sql) =>
        StepName().Matches(sql).Select(match => match.Value).Distinct();

    public static string Whole(long value) => value.ToString(CultureInfo.InvariantCulture);

    /// <summary>Joins in pairs, since databases limit how deep an expression may be.</summary>
    public static string Balanced(IEnumerable<string> terms, Func<string, string, string> join)
    {
        string Of(string[] some) =>
            some is [var only] ? only : join(Of(some[..(some.Length / 2)]), Of(some[(some.Length / 2)..]));
        return Of([.. terms]);
    }

    public static string Sum(IEnumerable<string> terms) =>
        Balanced(terms.DefaultIfEmpty("0"), (a, b) => $"({a} + {b})");

    /// <summary>A table's name, in parts between dots. A part in double quotes may hold dots.</summary>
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

    /// <summary>A column of the table. Without the table's alias, SQLite would take a missing one for a text.</summary>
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

    /// <summary>Whether a column has a type that writes 1.5 as 1.50.</summary>
    public abstract string IsDecimal(string column);

    /// <summary>The number that a text spells, or NULL.</summary>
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

    /// <param name="text">Trimmed, and in lower case.</param>
    public abstract string IsWriteIn(string text);

    /// <summary>The number that goes with a text, by exact comparison.</summary>
    public virtual string Lookup(string text, IReadOnlyList<(string Text, long Value)> known, string otherwise) =>
        $"CASE {text} {string.Join(' ', known.Select(pair => $"WHEN {Literal(pair.Text)} THEN {Whole(pair.Value)}"))} ELSE {otherwise} END";

    /// <summary>One of some values, by its place from 1.</summary>
    public virtual string Pick(string place, IEnumerable<string> values) => $"[{string.Join(", ", values)}][{place}]";

    /// <summary>A number from 0 to below <see cref="Draws"/> for each row, which is the same for the same seed and table.</summary>
    public abstract string Draw(string[] texts, int seed);

    /// <summary>A query of the rows' values.</summary>
    /// <param name="steps">The values.</param>
    /// <param name="table">The quoted table.</param>
    /// <param name="outputs">What to select.</param>
    /// <param name="rest">What follows FROM.</param>
    public virtual string Select(Steps steps, string table, string outputs, string rest) =>
        $"SELECT {outputs}\nFROM {Chain(steps, $"{outputs} {rest}", table)}\n{rest}";

    /// <summary>How often each of several values occurs in each group: rows of group, value and count.</summary>
    public virtual string CountEach(Steps steps, string table, string group, string[] values) =>
        $"SELECT g, v, count(*) FROM (\n{Select(steps, table, $"{group} AS g, unnest(ARRAY[{string.Join(", ", values)}]) AS v", "")}) AS c\nGROUP BY g, v";

    /// <summary>The table's own columns, and some values under the given names.</summary>
    public abstract string Append(Steps steps, string table, (string Value, string Name)[] added);

    /// <summary>A subquery with a part for each step, which keeps only the values that later ones need.</summary>
    /// <param name="steps">The values.</param>
    /// <param name="user">The SQL that uses them.</param>
    /// <param name="table">The table; null in a subquery of the row.</param>
    protected string Chain(Steps steps, string user, string? table)
    {
        var (all, parts) = (steps.For(user), new List<string>());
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

    /// <summary>For dialects with escapes: a text between quotes, in which nothing is left that could end it or act on a terminal.</summary>
    protected static string Escaped(string text, char quote, Func<char, string> escape) =>
        $"{quote}{string.Concat(text.Select(c => c == quote || c == '\\' || Control().IsMatch([c]) ? escape(c) : $"{c}"))}{quote}";

    [GeneratedRegex(@"\bkscc_[0-9]+\b")]
    private static partial Regex StepName();

    [GeneratedRegex("""\A(?<part>"(?:[^"]|"")+"|[^.]+)(?:\.(?<part>"(?:[^"]|"")+"|[^.]+))*\z""")]
    private static partial Regex TableName();

    [GeneratedRegex(@"([\p{Cc}\p{Zl}\p{Zp}\p{Cf}])")]
    private static partial Regex Control();
}
