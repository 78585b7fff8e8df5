using System.Reflection;
using Microsoft.ML;
using Microsoft.ML.Data;

namespace MLNet.KScc.Interop;

/// <summary>
/// Finds the classes of the running program that could be a prediction engine's output. ML.NET refuses to make an
/// engine if a member of its output class has the name of a column and another type, and it does not tell a transformer
/// which class that is. So a model looks for such members before it offers a column.
/// </summary>
internal static class OutputClasses
{
    private static readonly string[] Libraries = ["Microsoft.ML", "Microsoft.Extensions.ML", "MLNet.KScc"];
    private static readonly string[] Frameworks = ["System.", "Microsoft.", "FSharp.", "netstandard"];

    /// <summary>The columns that are offered only if no class has such a member of another type.</summary>
    private static readonly string[] Optional =
    [
        ResultNames.RunnerUp,
        ResultNames.KnownShare,
        ResultNames.Probabilities,
    ];

    /// <summary>Results that a class may read from our model, or from a later step, whatever our options are.</summary>
    private static readonly string[] Usual = ["PredictedLabel", "Score", ResultNames.ClusterName, ResultNames.Reasons];

    /// <summary>The keys are weak, so that a plug-in's assembly can still be unloaded.</summary>
    private static readonly ConditionalWeakTable<Assembly, Type[]> Candidates = [];

    /// <summary>
    /// The candidates in the loaded assemblies that use ML.NET or this library, and in those that they reference.
    /// </summary>
    public static Type[] Loaded()
    {
        static bool IsAmong(string[] prefixes, string? name) =>
            prefixes.Any(prefix => name?.StartsWith(prefix, StringComparison.Ordinal) == true);
        var loaded = AppDomain
            .CurrentDomain.GetAssemblies()
            .Where(assembly => !assembly.IsDynamic && !IsAmong(Libraries, assembly.FullName))
            .ToLookup(assembly => assembly.GetName().Name);
        var wanted =
            from assembly in loaded.SelectMany(sameName => sameName)
            let references = Array.ConvertAll(assembly.GetReferencedAssemblies(), reference => reference.Name)
            where references.Any(name => IsAmong(Libraries, name))
            from name in references.Where(name => !IsAmong(Frameworks, name)).Append(assembly.GetName().Name)
            select name;
        return [.. wanted.Distinct().SelectMany(name => loaded[name]).SelectMany(one => Candidates.GetValue(one, In))];
    }

    /// <summary>The first class that would keep an engine from being made if it had a column, or null.</summary>
    /// <param name="classes">The candidates.</param>
    /// <param name="column">The column to offer.</param>
    /// <param name="results">
    /// The model's other columns. A class that has none of these or of the usual results is no engine's output.
    /// </param>
    public static Type? Clash(IEnumerable<Type> classes, DataViewSchema.DetachedColumn column, string[] results) =>
        classes.FirstOrDefault(type =>
            Optional.Contains(column.Name)
            && Members(type) is { } members
            && members[column.Name] is { } member
            && member.ColumnType.RawType != column.Type.RawType
            && results.Concat(Usual).Any(name => members[name] is not null)
        );

    /// <summary>The classes that an engine could create, and that may bind one of the optional columns.</summary>
    private static Type[] In(Assembly assembly)
    {
        Type?[] types;
        try
        {
            types = assembly.GetTypes();
        }
        catch (ReflectionTypeLoadException partial)
        {
            types = partial.Types;
        }

        return [.. types.OfType<Type>().Where(IsCandidate)];
    }

    private static bool IsCandidate(Type type)
    {
        try
        {
            return type is { IsClass: true, IsAbstract: false }
                && type.GetConstructor(Type.EmptyTypes) is not null
                && type.GetMembers(BindingFlags.Public | BindingFlags.Instance)
                    .Where(member => member is FieldInfo or PropertyInfo)
                    .Any(member => Optional.Contains(member.Name) || member.IsDefined(typeof(ColumnNameAttribute)));
        }
        catch (Exception error) when (error is TypeLoadException or IOException or BadImageFormatException)
        {
            // The class needs an assembly that is not installed, so the program does not use it.
            return false;
        }
    }

    /// <summary>The columns that ML.NET would bind to a class, or null if it cannot fill the class at all.</summary>
    private static SchemaDefinition? Members(Type type)
    {
        try
        {
            return SchemaDefinition.Create(type, SchemaDefinition.Direction.Write);
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            return null;
        }
    }
}
