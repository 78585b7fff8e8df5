using System.Text;
using MLNet.KScc.Data;

namespace MLNet.KScc.Sql;

/// <summary>
/// The SQL dialect of ClickHouse. The per-row values are computed without subqueries, because a subquery over a
/// <c>Distributed</c> table would bring every row to a single server.
/// </summary>
internal sealed class ClickHouseDialect : Dialect
{
    public override string Name => "ClickHouse";

    public override string CaseGap => "may fold the case of only Latin and Cyrillic letters";

    public override string TimeoutAdvice =>
        "ClickHouse.Driver gives up after 120 seconds, whatever the command's limit. Add Timeout=3600, or as many seconds "
        + "as a query may take, to the connection string.";

    public override bool Normalises => false;

    public override string Identifier(string name) => Escaped(name, '`', Bytes);

    public override string Column(string name) => Identifier(name);

    public override string Literal(string text) => Escaped(text, '\'', Bytes);

    /// <summary>
    /// Writes a number as text that ClickHouse parses the same way as it parses cells, so that a cell that equals a cut
    /// point still compares as equal.
    /// </summary>
    public override string Real(double value) => $"toFloat64('{CellText.Of(value)}')";

    public override string AsReal(string number) => $"toFloat64({number})";

    public override string AsWhole(string number) => $"toInt64({number})";

    public override string AsText(string value) => $"ifNull(toString({value}), '')";

    public override string IsText(string column) => $"match(toTypeName({column}), 'String|Enum')";

    public override string WithoutZeros(string text) =>
        If($"{text} LIKE '%.%'", $"replaceRegexpOne({text}, {Literal(@"\.?0*$")}, '')", text);

    public override string WithoutEnds(string text) => $"extract({text}, '(?s)^.(.*).$')";

    public override (string Join, string Number) Repeat(int count) =>
        ($"ARRAY JOIN arrayEnumerate(range({Whole(count)})) AS place", "place");

    public override string Number(string text) =>
        $"toFloat64OrNull(extract({text}, {Literal(@"^\s*\+?(-?(?:(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?|inf|Infinity))\s*$")}))";

    public override string Trim(string text) => $"extract({text}, {Literal($"(?s)^[{Spaces}]*(.*?)[{Spaces}]*$")})";

    public override string Lower(string text) => $"lowerUTF8({text})";

    public override string Replace(string text, string from, string to) =>
        $"replaceAll({text}, {Literal(from)}, {Literal(to)})";

    public override string Concat(string a, string b) => $"concat({a}, {b})";

    public override string If(string condition, string then, string otherwise) =>
        $"if({condition}, {then}, {otherwise})";

    public override string IsWriteIn(string text) => $"match({text}, {Literal(WriteInPattern)})";

    public override string Lookup(string text, IReadOnlyList<(string Text, long Value)> known, string otherwise) =>
        $"transform({text}, [{string.Join(", ", known.Select(pair => Literal(pair.Text)))}], [{string.Join(", ", known.Select(pair => Whole(pair.Value)))}], toInt32({otherwise}))";

    public override string Draw(string[] texts, int seed) =>
        AsWhole($"cityHash64('{Whole(seed)}', {string.Join(", ", texts)}) % {Draws}");

    /// <summary>
    /// Builds a SELECT with named per-row expressions. ClickHouse expands a name defined in WITH wherever it is used,
    /// and limits the size of the expanded query. A name defined in ARRAY JOIN is not expanded. So expressions that are
    /// used many times are defined in ARRAY JOIN, as arrays of one element, and the rest in WITH.
    /// </summary>
    public override string Select(Steps steps, string table, string outputs, string rest)
    {
        var shared = steps
            .For($"{outputs} {rest}")
            .SelectMany(step => step)
            .ToLookup(value => steps.Shared.Contains(value.Name));
        static string Clause(string start, IEnumerable<string> items) =>
            items.Any() ? $"{start} {string.Join(",\n  ", items)}\n" : "";
        return (
            Clause("WITH", shared[false].Select(value => $"{value}"))
            + $"SELECT {outputs}\nFROM {table}\n"
            + Clause("ARRAY JOIN", shared[true].Select(value => $"[{value.Expression}] AS {value.Name}"))
            + rest
        ).TrimEnd();
    }

    public override string CountEach(Steps steps, string table, string group, string[] values) =>
        Select(
            steps,
            table,
            $"{group}, arrayJoin([{string.Join(", ", values.Select(value => $"toInt32({value})"))}]) AS kscc_each, count(*)",
            $"GROUP BY {group}, kscc_each"
        );

    public override string Append(Steps steps, string table, (string Value, string Name)[] added) =>
        Select(steps, table, $"*, {Named([.. added.Select(one => ($"identity({one.Value})", one.Name))])}", "");

    private static string Bytes(char c) =>
        string.Concat(Encoding.UTF8.GetBytes($"{c}").Select(part => $"\\x{part:x2}"));
}
