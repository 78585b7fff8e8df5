using System.Text.Json.Nodes;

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

    public static JsonArray Columns(Features features, KSccModel? model = null)
    {
        var learned = features.Featurizer.Columns.ToDictionary(column => column.Name);
        var profiles = (model?.Columns ?? []).ToDictionary(column => column.Name);
        return features.Table.Columns.ToJson(column =>
        {
            var (own, profile) = (learned.GetValueOrDefault(column.Name), profiles.GetValueOrDefault(column.Name));
            return new JsonObject
            {
                ["name"] = column.Name,
                ["role"] = column.Role?.ToString().ToLowerInvariant() ?? "ignored",
                ["categories"] = own?.Categories.Count ?? 0,
                ["reason"] = column.Reason,
                ["missing"] = own?.MissingCount,
                ["cuts"] = column.Role == ColumnRole.Numeric ? own!.Cuts.ToJson(cut => cut) : null,
                ["separation"] = profile?.Separation,
                ["weight"] = profile?.Weight,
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
