using Mono.Cecil;

namespace MLNet.KScc.Tests;

public class ArchitectureTests
{
    /// <summary>Each folder of the library, after all that it may use.</summary>
    private static readonly string[] Layers =
    [
        "Engine",
        "Storage",
        "Interop",
        "Data",
        "Featurizing",
        "Training",
        "Profiles",
        "Analysis",
        "Sql",
    ];

    private static readonly ModuleDefinition Library = Read();

    [Fact]
    public void The_engine_knows_nothing_of_ML_NET()
    {
        var used = Uses(type => Layer(type) == 0)
            .Select(use => use.Member as TypeReference ?? use.Member.DeclaringType)
            .ToArray();
        Assert.NotEmpty(used);
        Assert.DoesNotContain(used, type =>
            type.Scope?.Name.StartsWith("Microsoft.", StringComparison.Ordinal) == true
        );

        // Of the public API it takes only the enums of its settings.
        Assert.DoesNotContain(used, type => type.Namespace == "MLNet.KScc" && type.Resolve() is { IsPublic: true, IsEnum: false });
    }

    [Fact]
    public void Dependencies_point_one_way() =>
        Assert.Empty(
            Uses(type => Layer(type) >= 0)
                .Where(use => Layer(use.Member as TypeReference ?? use.Member.DeclaringType) > Layer(use.User))
                .Select(use => $"{use.User.FullName} uses {use.Member.FullName}")
        );

    [Fact]
    public void Only_interop_touches_the_internals_of_ML_NET()
    {
        static bool Hidden(TypeDefinition type) =>
            type is not null && (type.IsNested ? !type.IsNestedPublic || Hidden(type.DeclaringType) : !type.IsPublic);
        static bool IsInternal(MemberReference member) =>
            (member as TypeReference ?? member.DeclaringType).Scope?.Name.StartsWith(
                "Microsoft.ML",
                StringComparison.Ordinal
            ) == true
            && member switch
            {
                TypeReference type => Hidden(type.Resolve()),
                MethodReference method => !method.Resolve().IsPublic || Hidden(method.DeclaringType.Resolve()),
                FieldReference field => !field.Resolve().IsPublic || Hidden(field.DeclaringType.Resolve()),
                _ => false,
            };
        Assert.Equal(
            ["MLNet.KScc.Interop"],
            Uses(_ => true).Where(use => IsInternal(use.Member)).Select(use => Outermost(use.User).Namespace).Distinct()
        );
    }

    [Fact]
    public void Changed_internals_give_a_message_that_names_the_version()
    {
        var error = Assert.Throws<NotSupportedException>(() =>
            Interop.Internals.Call(() => throw new MissingMethodException())
        );
        Assert.Contains("does not work with Microsoft.ML 5.0.1", error.Message);
    }

    private static ModuleDefinition Read()
    {
        var resolver = new DefaultAssemblyResolver();
        resolver.AddSearchDirectory(AppContext.BaseDirectory);
        return ModuleDefinition.ReadModule(
            typeof(KSccModel).Assembly.Location,
            new ReaderParameters { AssemblyResolver = resolver }
        );
    }

    private static TypeReference Outermost(TypeReference type) =>
        type.DeclaringType is { } outer ? Outermost(outer) : type;

    private static int Layer(TypeReference type) =>
        Array.FindIndex(Layers, layer => (Outermost(type).Namespace + ".").StartsWith($"MLNet.KScc.{layer}.", StringComparison.Ordinal));

    private static IEnumerable<(TypeDefinition User, MemberReference Member)> Uses(Func<TypeDefinition, bool> users) =>
        from type in Library.GetTypes().Where(users)
        from member in type
            .Fields.Select(MemberReference (field) => field.FieldType)
            .Concat(
                type.Methods.SelectMany(method =>
                    method.Parameters.Select(parameter => parameter.ParameterType).Append(method.ReturnType)
                )
            )
            .Concat(
                type.Methods.Where(method => method.HasBody)
                    .SelectMany(method => method.Body.Instructions)
                    .Select(step => step.Operand)
                    .OfType<MemberReference>()
            )
        where member is not TypeReference { ContainsGenericParameter: true }
        select (type, member);
}
