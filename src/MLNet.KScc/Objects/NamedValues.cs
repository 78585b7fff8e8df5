using System.Collections;
using System.Collections.Concurrent;
using System.Data;
using System.Reflection;
using System.Text.Json;
using System.Text.Json.Nodes;
using Microsoft.ML.Data;

namespace MLNet.KScc.Objects;

/// <summary>
/// Reads the names and values of a row that is a .NET object. A dictionary, a JSON object and a database record have
/// entries, which may differ from row to row. Any other object has the members of its type.
/// </summary>
internal static class NamedValues
{
    private static readonly ConcurrentDictionary<Type, Member[]> Members = [];

    /// <summary>Whether a row of a declared type may be one that <see cref="EntriesOf"/> reads.</summary>
    public static bool MayHaveEntries(Type type) =>
        type.IsInterface
        || type.IsAssignableFrom(typeof(JsonElement))
        || type.IsAssignableTo(typeof(JsonNode))
        || type.IsAssignableTo(typeof(IEnumerable))
        || type.IsAssignableTo(typeof(IDataRecord));

    /// <summary>A row's entries, or null if it is an ordinary object, to be read by <see cref="MembersOf"/>.</summary>
    public static IEnumerable<KeyValuePair<string, object?>>? EntriesOf(object row) =>
        row switch
        {
            IEnumerable<KeyValuePair<string, object?>> entries => entries,
            IDataRecord record => OfRecord(record),
            JsonElement { ValueKind: JsonValueKind.Object } json => json.EnumerateObject()
                .Select(entry => KeyValuePair.Create(entry.Name, (object?)entry.Value)),
            IEnumerable pairs => OfPairs(pairs),
            JsonElement => throw NoNames(row.GetType()),
            _ => null,
        };

    /// <summary>
    /// A type's public properties and fields in the order of their declaration, those of a base class first. ML.NET's
    /// attributes <c>NoColumn</c> and <c>ColumnName</c> apply.
    /// </summary>
    public static Member[] MembersOf(Type type) => Members.GetOrAdd(type, FindMembers);

    /// <summary>The error for a row that has neither entries nor members.</summary>
    public static ArgumentException NoNames(Type type) =>
        new(
            "A row must be an object with public properties or fields, or a dictionary of names and values, "
                + $"but one has the type {ValueText.NameOf(type)}."
        );

    /// <summary>A join may repeat a column's name. It is numbered, as in the header of a file.</summary>
    private static IEnumerable<KeyValuePair<string, object?>> OfRecord(IDataRecord record)
    {
        HashSet<string> taken = [];
        for (int j = 0; j < record.FieldCount; j++)
            yield return new(CellText.FreeName(record.GetName(j), name => !taken.Add(name)), record.GetValue(j));
    }

    /// <summary>Reads a dictionary whose values have any one type, by the members of its key-value pairs.</summary>
    private static IEnumerable<KeyValuePair<string, object?>> OfPairs(IEnumerable pairs)
    {
        foreach (object? pair in pairs)
        {
            if (pair is null || MembersOf(pair.GetType()) is not [{ Name: "Key" } key, { Name: "Value" } value])
                throw NoNames(pairs.GetType());
            yield return new(ValueText.Of(key.Get(pair)) ?? throw NoNames(pairs.GetType()), value.Get(pair));
        }
    }

    private static Member[] FindMembers(Type type)
    {
        const BindingFlags Own = BindingFlags.Public | BindingFlags.Instance | BindingFlags.DeclaredOnly;
        var own = type.GetProperties(Own)
            .Where(property =>
                property is { GetMethod.IsPublic: true, PropertyType: { IsByRef: false, IsByRefLike: false } }
            )
            .Where(property => property.GetIndexParameters() is [])
            .OrderBy(property => property.MetadataToken)
            .Concat<MemberInfo>(type.GetFields(Own).OrderBy(field => field.MetadataToken))
            .Where(member => !Attribute.IsDefined(member, typeof(NoColumnAttribute)))
            .Select(member => new Member(member));

        // A member that overrides or hides one of the base class takes its place.
        var inherited = type.BaseType is { } parent ? MembersOf(parent) : [];
        return [.. inherited.Concat(own).GroupBy(member => member.Name, (_, same) => same.Last())];
    }
}
