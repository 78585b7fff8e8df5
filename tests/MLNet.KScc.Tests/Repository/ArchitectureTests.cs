using Mono.Cecil;

namespace MLNet.KScc.Tests;

public class ArchitectureTests
{
    /// <summary>Each project's folders, every one after all that it may use. "." is the project's own.</summary>
    private static readonly Dictionary<string, string[]> Ladders = new()
    {
        ["MLNet.KScc"] =
        [
            "Common",
            "Settings",
            "Text",
            "Objects",
            "Notices",
            "Engine",
            "Storage",
            "Interop",
            "Data",
            "Featurizing",
            "ModelData",
            "Scoring",
            "Profiles",
            "Monitoring",
            "Training",
            "Analysis",
            "Sql",
            "Typing",
            ".",
        ],
        ["MLNet.KScc.Tables"] =
        [
            "Settings",
            "Formats",
            "Headers",
            "Reading",
            "Cells",
            "Memory",
            "Roles",
            "Preparing",
            "Grouping",
            "Writing",
            ".",
        ],
        ["MLNet.KScc.Workflow"] = ["Settings", "Flags", "Input", "Output", "."],
        ["MLNet.KScc.Cli"] = ["Runtime", "Output", "Commands", "."],
    };

    private static readonly ModuleDefinition Library = Read();

    public static TheoryData<string> Projects => [.. Ladders.Keys];

    [Fact]
    public void The_engine_knows_nothing_of_ML_NET()
    {
        var used = Uses(type => Outermost(type).Namespace.StartsWith("MLNet.KScc.Engine", StringComparison.Ordinal))
            .Select(use => use.Member as TypeReference ?? use.Member.DeclaringType)
            .ToArray();
        Assert.NotEmpty(used);
        Assert.DoesNotContain(used, type =>
            type.Scope?.Name.StartsWith("Microsoft.", StringComparison.Ordinal) == true
        );
    }

    [Theory]
    [MemberData(nameof(Projects))]
    public void A_folder_uses_only_those_below_it(string project)
    {
        var uses = FolderUses.Of(project);
        static string Top(string folder) => folder.Split('/')[0];
        string[] upward = [.. uses.Against(Ladders[project], Top)];
        Assert.True(upward is [], string.Join('\n', upward));

        // Upside down the ladder must fail, or the check sees nothing.
        Assert.NotEmpty(uses.Against([.. Ladders[project].Reverse()], Top));
    }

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
        var uses = Uses(_ => true).Where(use => IsInternal(use.Member)).ToArray();
        Assert.NotEmpty(uses);
        Assert.All(uses, use =>
            Assert.True(Outermost(use.User).Namespace == "MLNet.KScc.Interop", $"{use.User} uses {use.Member}")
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
