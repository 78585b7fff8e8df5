using System.Collections;
using System.Collections.Concurrent;
using System.Data;
using System.Linq.Expressions;
using System.Reflection;
using System.Text.Json;
using Microsoft.ML.Data;

namespace MLNet.KScc.Objects;

/// <summary>A public property or field that serves as a column.</summary>
/// <param name="Name">The column's name.</param>
/// <param name="Get">Reads the member from a row.</param>
internal sealed record Member(string Name, Func<object, object?> Get);

/// <summary>
/// Reads the names and values of a row that is a .NET object. A dictionary, a JSON object and a database record have
/// entries, which may differ from row to row. Any other object has the members of its type.
/// </summary>
internal static class NamedValues
{
    private static readonly ConcurrentDictionary<Type, Member[]> Members = [];

    /// <summary>A row's entries, or null if it is an ordinary object, to be read by <see cref="MembersOf"/>.</summary>
    public static IEnumerable<KeyValuePair<string, object?>>? EntriesOf(object row) =>
        row switch
        {
            IEnumerable<KeyValuePair<string, object?>> entries => entries,
            IDataRecord record => Enumerable
                .Range(0, record.FieldCount)
                .Select(j => KeyValuePair.Create(record.GetName(j), (object?)record.GetValue(j))),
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
            .Select(member => new Member(ColumnName(member), Getter(member)));

        // A member that overrides or hides one of the base class takes its place.
        var inherited = type.BaseType is { } parent ? MembersOf(parent) : [];
        return [.. inherited.Concat(own).GroupBy(member => member.Name, (_, same) => same.Last())];
    }

    /// <summary>The attribute's name property is internal, so this reads its constructor's argument.</summary>
    private static string ColumnName(MemberInfo member) =>
        member.CustomAttributes.FirstOrDefault(attribute => attribute.AttributeType == typeof(ColumnNameAttribute))
            is { ConstructorArguments: [{ Value: string name }] }
            ? name
            : member.Name;

    private static Func<object, object?> Getter(MemberInfo member)
    {
        var row = Expression.Parameter(typeof(object));
        var value = Expression.MakeMemberAccess(Expression.Convert(row, member.DeclaringType!), member);
        return Expression.Lambda<Func<object, object?>>(Expression.Convert(value, typeof(object)), row).Compile();
    }
}
