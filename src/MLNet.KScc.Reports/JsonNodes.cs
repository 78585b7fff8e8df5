using System.Text.Json.Nodes;

namespace MLNet.KScc;

/// <summary>Builds JSON arrays and objects, for the data of the report's charts and for the tool's results.</summary>
internal static class JsonNodes
{
    public static JsonArray ToJson<T>(this IEnumerable<T> items, Func<T, JsonNode?> convert) =>
        new([.. items.Select(convert)]);

    public static JsonObject ByName<T>(this IReadOnlyDictionary<string, T> values, Func<T, JsonNode?> convert) =>
        new(values.Select(pair => KeyValuePair.Create(pair.Key, convert(pair.Value))));

    /// <summary>Removes the fields whose value is null, since those do not apply to this object.</summary>
    public static JsonObject WithoutNulls(this JsonObject fields)
    {
        foreach (string name in fields.Where(field => field.Value is null).Select(field => field.Key).ToArray())
            fields.Remove(name);
        return fields;
    }
}
