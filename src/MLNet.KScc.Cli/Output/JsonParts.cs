using System.Text.Json.Nodes;
using MLNet.KScc.Tables;

namespace MLNet.KScc.Cli;

/// <summary>The parts that several commands' JSON shares.</summary>
internal static class JsonParts
{
    public static JsonArray ToJson<T>(this IEnumerable<T> items, Func<T, JsonNode?> convert) =>
        new([.. items.Select(convert)]);

    /// <summary>Drops the fields that do not apply.</summary>
    public static JsonObject WithoutNulls(this JsonObject fields)
    {
        foreach (string name in fields.Where(field => field.Value is null).Select(field => field.Key).ToArray())
            fields.Remove(name);
        return fields;
    }

    public static string Role(TableColumn column) =>
        column.Role?.ToString().ToLowerInvariant() ?? (column.IsDescribed ? "described" : "ignored");

    public static JsonArray Columns(
        KeyedTable input,
        KSccModel? model = null,
        IEnumerable<KSccDescription>? described = null
    )
    {
        var learned = input.Featurizer.Columns.ToDictionary(column => column.Name);
        var profiles = (model?.Columns ?? []).ToDictionary(column => column.Name);
        var descriptions = (described ?? []).ToLookup(description => description.Column);
        var questions = input
            .Featurizer.GetOptions()
            .TickBoxes.SelectMany(question => question.Value.Select(box => (box, question.Key)))
            .ToDictionary();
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
                ["options"] = column.Role == ColumnRole.Multi ? own!.Categories.ToJson(option => option) : null,
                ["question"] = questions.GetValueOrDefault(column.Name),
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
