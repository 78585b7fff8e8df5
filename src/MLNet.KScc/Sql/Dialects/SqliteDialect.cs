using MLNet.KScc.Data;

namespace MLNet.KScc.Sql;

/// <summary>The SQL dialect of SQLite, which has no arrays, no regular expressions and no hash function.</summary>
internal sealed class SqliteDialect : Dialect
{
    public override string Name => "SQLite";

    public override string CaseGap => "folds the case of only A to Z";

    public override bool Normalises => false;

    public override bool DrawsByContent => false;

    protected override string Fence => " LIMIT -1 OFFSET 0";

    public override string IsText(string column) => $"typeof({column}) = 'text'";

    public override (string Join, string Number) Repeat(int count) =>
        ($"CROSS JOIN json_each('[{string.Join(',', Enumerable.Range(1, count))}]')", "value");

    /// <summary>
    /// SQLite's CAST reads a numeric prefix, so "12abc" would become 12. Comparing the result with the text is true
    /// only if the whole text is a number.
    /// </summary>
    public override string Number(string text) =>
        $"CASE WHEN {AsReal(text)} = {text} THEN {AsReal(text)} WHEN {text} IN ('Inf', 'Infinity') THEN 9e999 WHEN {text} IN ('-Inf', '-Infinity') THEN -9e999 END";

    public override string Least(string a, string b) => $"min({a}, {b})";

    public override string Greatest(string a, string b) => $"max({a}, {b})";

    public override string IsWriteIn(string text)
    {
        string rest = $"ltrim({text}, 'abcdefghijklmnopqrstuvwxyz')";
        string words = string.Join(", ", WriteIns.Words.Select(Literal));
        return $"(substr({text}, 1, length({text}) - length({rest})) IN ({words}) AND ({rest} = '' OR ltrim({rest}) GLOB '[:(]*' "
            + $"OR ltrim({rest}) GLOB '[-\u2013] *' OR ltrim({rest}, ', ') GLOB 'please *'))";
    }

    public override string Pick(string place, IEnumerable<string> values) =>
        $"CASE {place} {string.Join(' ', values.Select((value, i) => $"WHEN {Whole(i + 1)} THEN {value}"))} END";

    /// <summary>
    /// SQLite has no hash function, so the pseudo-random number is a quadratic function of the row's number, modulo a
    /// prime.
    /// </summary>
    public override string Draw(string[] texts, int seed)
    {
        string Linear(int factor) =>
            $"((row_number() OVER () % {Draws} * {factor} + {Whole((uint)seed * 7919L % Draws)}) % {Draws})";
        return $"({Linear(1327217885)} * {Linear(950706376)} % {Draws})";
    }

    public override string CountEach(Steps steps, string table, string group, string[] values) =>
        Select(
            steps,
            table,
            $"{group} AS g, value AS v, count(*)",
            $"CROSS JOIN json_each(json_array({string.Join(", ", values)})) GROUP BY g, v"
        );

    /// <summary>
    /// SQLite has no LATERAL join, so each added column is computed in a correlated subquery of its own.
    /// </summary>
    public override string Append(Steps steps, string table, (string Value, string Name)[] added) =>
        $"SELECT t.*, {Named([.. added.Select(one => ($"(SELECT {one.Value} FROM {Chain(steps, one.Value, null)})", one.Name))])}\nFROM {table} AS t";

    protected override string Character(char c) => $"char({Whole(c)})";
}
