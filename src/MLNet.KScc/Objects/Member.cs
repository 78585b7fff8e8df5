using System.Linq.Expressions;
using System.Reflection;
using Microsoft.ML.Data;

namespace MLNet.KScc.Objects;

/// <summary>A public property or field that serves as a column.</summary>
internal sealed class Member(MemberInfo member)
{
    /// <summary>
    /// The column's name. ML.NET's attribute keeps it internal, so this reads the attribute's constructor argument.
    /// </summary>
    public string Name { get; } =
        member.CustomAttributes.FirstOrDefault(attribute => attribute.AttributeType == typeof(ColumnNameAttribute))
            is { ConstructorArguments: [{ Value: string name }] }
            ? name
            : member.Name;

    public Type Type => (member as PropertyInfo)?.PropertyType ?? ((FieldInfo)member).FieldType;

    /// <summary>Whether it is a field or an automatic property, so that reading it is safe on any thread.</summary>
    public bool IsStored =>
        member is not PropertyInfo { GetMethod: { } getter }
        || (
            (!getter.IsVirtual || getter.IsFinal)
            && (
                getter.IsDefined(typeof(CompilerGeneratedAttribute))
                || member.DeclaringType!.IsDefined(typeof(CompilerGeneratedAttribute))
            )
        );

    /// <summary>Reads the member from a row, as an object.</summary>
    public Func<object, object?> Get => field ??= Getter<object?>();

    /// <summary>Compiles a function that reads the member from a row, and converts it to the given type.</summary>
    public Func<object, T> Getter<T>()
    {
        var row = Expression.Parameter(typeof(object));
        var value = Expression.MakeMemberAccess(Expression.Convert(row, member.DeclaringType!), member);
        return Expression.Lambda<Func<object, T>>(Expression.Convert(value, typeof(T)), row).Compile();
    }
}
