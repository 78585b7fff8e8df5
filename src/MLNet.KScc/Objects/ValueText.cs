using System.Collections;
using System.Globalization;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace MLNet.KScc.Objects;

/// <summary>
/// Turns a .NET value into the text that a file would have in its cell. Fitting and scoring both use it, so a value
/// means the same in objects, data frames, database rows, JSON and files. Saved models have these texts as categories.
/// </summary>
internal static class ValueText
{
    /// <summary>
    /// Whether a value is a collection, which stands for several answers to one question. A single value of
    /// Newtonsoft.Json can be enumerated too, but is <see cref="IFormattable"/>.
    /// </summary>
    public static bool IsList(object? value) =>
        value
            is string[]
                or (IEnumerable and not (string or byte[] or JsonObject or IFormattable))
                or JsonElement { ValueKind: JsonValueKind.Array };

    /// <summary>Whether a value is a number whose text may have a decimal point.</summary>
    public static bool MayBeFraction(object? value) =>
        value switch
        {
            JsonElement json => json.ValueKind == JsonValueKind.Number,
            JsonValue json => json.GetValueKind() == JsonValueKind.Number,
            IConvertible plain => plain.GetTypeCode() is TypeCode.Single or TypeCode.Double or TypeCode.Decimal,
            _ => false,
        };

    /// <summary>The text of a single value, "" if it is missing, or null if its type cannot be a cell.</summary>
    public static string? Of(object? value) =>
        value switch
        {
            string text => text,
            null or DBNull or double.NaN or float.NaN => "",
            Enum or bool or ReadOnlyMemory<char> => value.ToString(),
            decimal amount => amount.ToString("0.############################", CultureInfo.InvariantCulture),
            DateTimeOffset moment => CellText.Of(moment.UtcDateTime),
            DateOnly day => CellText.Of(day.ToDateTime(default)),
            TimeOnly time => time.ToString("HH:mm:ss.FFFFFFF", CultureInfo.InvariantCulture),
            IFormattable => CellText.Of(value),
            JsonElement json => OfJson(json),
            JsonValue json => OfJson(JsonDocument.Parse(json.ToJsonString()).RootElement),
            _ => OfFSharp(value),
        };

    /// <summary>Joins the items of a collection but the missing ones, or gives null if one cannot be a cell.</summary>
    public static string? OfList(object list, char separator)
    {
        if (list is string[] words && !Array.Exists(words, string.IsNullOrEmpty))
            return string.Join(separator, words);
        List<string> texts = [];
        foreach (object? item in list is JsonElement json ? json.EnumerateArray() : (IEnumerable)list)
        {
            if (Of(item) is not { } text)
                return null;
            if (text != "")
                texts.Add(text);
        }

        return string.Join(separator, texts);
    }

    /// <summary>A sentence that says that a column has values of a type that cannot be a cell.</summary>
    public static string Refusal(string column, string type) =>
        $"Column {CellText.Name(column)} has the type {type}, but a cell must be text, a number, a boolean, an enum, "
        + "a date, or a collection of these.";

    /// <summary>A type's name as C# writes it, such as <c>List&lt;Order&gt;</c>.</summary>
    public static string NameOf(Type type) =>
        type.IsGenericType
            ? $"{type.Name.Split('`')[0]}<{string.Join(", ", type.GenericTypeArguments.Select(NameOf))}>"
            : type.Name;

    private static string? OfJson(JsonElement json) =>
        json.ValueKind switch
        {
            JsonValueKind.Null or JsonValueKind.Undefined => "",
            JsonValueKind.Object or JsonValueKind.Array => null,
            _ => json.ToString(),
        };

    /// <summary>
    /// Reads F#'s <c>Some value</c> (its <c>None</c> is null), and a union whose cases have no fields, which is F#'s
    /// usual form of an enum. They are recognised by reflection, so that this package need not depend on F#.
    /// </summary>
    private static string? OfFSharp(object value)
    {
        var type = value.GetType();
        if (type is { Namespace: "Microsoft.FSharp.Core", Name: "FSharpOption`1" })
            return Of(type.GetProperty("Value")!.GetValue(value));

        // A union has the nested class Tags. A case with fields is a subclass, which lacks it.
        return type.GetNestedType("Tags") is null ? null : value.ToString();
    }
}
