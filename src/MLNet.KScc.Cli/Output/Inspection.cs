using System.Text.Json.Nodes;
using MLNet.KScc.Tables;

namespace MLNet.KScc.Cli;

/// <summary>The result of <c>kscc inspect</c>, as text and as JSON.</summary>
internal static class Inspection
{
    private const int MaxValueLength = 32;
    private const int MaxAliasLength = 24;

    public static JsonObject ToJson(TableInspection table) =>
        new JsonObject
        {
            ["rows"] = table.RowCount,
            ["platform"] = table.Platform,
            ["columns"] = table.Columns.ToJson(found =>
                new JsonObject
                {
                    ["name"] = found.Column.Name,
                    ["alias"] = found.Alias,
                    ["stem"] = found.Question.Stem,
                    ["item"] = $"{found.Question}",
                    ["role"] = JsonParts.Role(found.Column),
                    ["reason"] = found.Column.IsDescribed ? null : found.Column.Reason,
                    ["explanation"] = found.Column.Explanation,
                    ["distinct"] = found.DistinctCount,
                    ["missing"] = found.MissingCount,
                    ["isScale"] = found.IsScale,
                    ["values"] = found.Values.ToJson(value => new JsonObject
                    {
                        ["value"] = value.Value,
                        ["rows"] = value.Rows,
                    }),
                    ["likelyMissingValues"] = found.Column.LikelyMissingValues is { Count: > 0 } codes
                        ? codes.ToJson(code => code)
                        : null,
                }.WithoutNulls()
            ),
        }.WithoutNulls();

    public static void Print(TableInspection table, Terminal terminal)
    {
        terminal.Headline(
            $"{table.RowCount:N0} rows, {table.Columns.Count:N0} columns, of which {table.Columns.Count(found => found.Column.Role is not null):N0} would be clustered"
                + (table.Platform is null ? "" : $". Exported from {table.Platform}.")
        );
        foreach (var found in table.Columns)
        {
            terminal.Line();
            terminal.Headline(
                ShortNames.OneLine(found.Column.Name)
                    + (found.Alias is { Length: <= MaxAliasLength } alias ? $"  (or {alias})" : "")
            );
            if (found.Question.Label is { } label)
                terminal.Paragraph($"labelled: {label}", lead: "  ");
            terminal.Line($"  {Role(found)}; {Counts(found)}");
            var values = new ShortNames(found.Values.Select(value => value.Value), MaxValueLength);
            if (found.Values.Count > 0)
                terminal.Paragraph(
                    string.Join(" | ", found.Values.Select(value => $"{values[value.Value]} ({value.Rows:N0})")),
                    lead: "  "
                );
        }
    }

    private static string Role(InspectedColumn found) =>
        found.Column switch
        {
            { Role: null, IsDescribed: false } column => $"ignored: {column.Reason}"
                + (column.Explanation == column.Reason ? "" : $" ({column.Explanation})"),
            var column => $"{JsonParts.Role(column)}: {column.Explanation}{(found.IsScale ? ", a rating scale" : "")}",
        };

    private static string Counts(InspectedColumn found) =>
        $"{found.DistinctCount:N0} "
        + (ColumnRoles.IsList(found.Column.Role) ? "option(s)" : "distinct")
        + (found.MissingCount > 0 ? $", {found.MissingCount:N0} blank" : "")
        + (
            found.Column.LikelyMissingValues is { Count: > 0 } codes
                ? $"; {string.Join(" and ", codes)} may mean missing"
                : ""
        );
}
