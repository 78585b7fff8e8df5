using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Unicode;
using MLNet.KScc.Tables;

namespace MLNet.KScc.Workflow;

/// <summary>The parts that several commands' JSON shares.</summary>
internal static class JsonParts
{
    private static readonly JsonSerializerOptions ReadableJson = new()
    {
        WriteIndented = true,
        Encoder = JavaScriptEncoder.Create(UnicodeRanges.All),
    };

    public static JsonNode? Finite(double value) => double.IsFinite(value) ? value : null;

    /// <summary>
    /// Adds two arrays to a result: "warnings", of plain strings, and "notices", of objects for programs to read.
    /// </summary>
    public static JsonObject WithNotices(
        this JsonObject result,
        IEnumerable<KSccNotice> warnings,
        IEnumerable<KSccNotice> notices
    )
    {
        result["warnings"] = warnings.ToJson(warning => warning.ToString());
        result["notices"] = notices.ToJson(notice =>
            new JsonObject
            {
                ["kind"] = notice.Kind,
                ["message"] = notice.Message,
                ["columns"] = notice.Columns.Count == 0 ? null : notice.Columns.ToJson(name => name),
                ["remedy"] = notice.Remedy,
            }.WithoutNulls()
        );
        return result;
    }

    /// <summary>Indented JSON in which letters of every script stay readable, with a line break at its end.</summary>
    public static string ToText(this JsonObject result) => result.ToJsonString(ReadableJson) + Environment.NewLine;

    public static string Role(TableColumn column) =>
        column.Role?.ToString().ToLowerInvariant() ?? (column.IsDescribed ? "described" : "ignored");

    public static JsonArray Columns(
        KeyedTable input,
        KSccModel? model = null,
        IEnumerable<KSccDescription>? described = null
    )
    {
        var learned = input.Featurizer.Columns.Where(column => !column.IsSibling).ToDictionary(column => column.Name);
        var profiles = (model?.Columns ?? []).ToDictionary(column => column.Name);
        var descriptions = (described ?? []).ToLookup(description => description.Column);
        return input.Table.Columns.ToJson(column =>
        {
            var own = learned.GetValueOrDefault(column.Name);
            KSccColumn[] slots = [.. (own?.SlotNames ?? []).Where(profiles.ContainsKey).Select(slot => profiles[slot])];
            KSccDescription[] parts = [.. descriptions[column.Name]];
            return new JsonObject
            {
                ["name"] = column.Name,
                ["role"] = Role(column),
                ["categories"] = own?.Categories.Count ?? (parts is [var only] ? only.Categories.Count : parts.Length),
                ["reason"] = column.IsDescribed ? null : column.Reason,
                ["missing"] = own?.MissingCount,
                ["cuts"] = column.Role == ColumnRole.Numeric ? own!.Cuts.ToJson(cut => cut) : null,
                ["bandStarts"] = own?.Format.Bands?.Starts.ToJson(start => start),
                ["options"] = own is { IsList: true } ? own.Categories.ToJson(option => option) : null,
                ["question"] = own?.Rules.Question,
                ["scale"] = slots is [{ Scale: { Count: > 0 } scale }] ? scale.ToJson(point => point) : null,
                ["separation"] = slots.Max(slot => (double?)slot.Separation)
                    ?? parts.Max(part => (double?)part.Separation),
                ["weight"] = slots.Max(slot => (double?)slot.Weight),
            }.WithoutNulls();
        });
    }

    public static JsonObject? Agreement(LabelAgreement? agreement) =>
        agreement is null
            ? null
            : new JsonObject
            {
                ["adjustedRandIndex"] = agreement.AdjustedRandIndex,
                ["normalizedMutualInformation"] = agreement.NormalizedMutualInformation,
            };
}
