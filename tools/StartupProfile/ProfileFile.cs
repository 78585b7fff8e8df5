using System.Reflection;
using Mono.Cecil;
using Mono.Cecil.Cil;

namespace StartupProfile;

/// <summary>
/// Writes a list of methods as a .mibc file, the profile that the ahead-of-time compiler reads. Such a file is an
/// assembly. A group of methods is a function that loads their tokens, and <c>AssemblyDictionary</c> lists the groups.
/// </summary>
internal static class ProfileFile
{
    public static void Write(string path, string owner, IEnumerable<MethodBase> methods)
    {
        var name = new AssemblyNameDefinition("profile", new Version(0, 0));
        using var assembly = AssemblyDefinition.CreateAssembly(name, name.Name, ModuleKind.Dll);
        var module = assembly.MainModule;

        var group = AddFunction(module, "Group");
        var code = group.Body.GetILProcessor();
        foreach (var method in methods)
        {
            code.Emit(OpCodes.Ldtoken, module.ImportReference(method));
            code.Emit(OpCodes.Pop);
        }

        code.Emit(OpCodes.Ret);

        code = AddFunction(module, "AssemblyDictionary").Body.GetILProcessor();
        code.Emit(OpCodes.Ldstr, $"System.Private.CoreLib;{owner};");
        code.Emit(OpCodes.Ldtoken, group);
        code.Emit(OpCodes.Pop);
        code.Emit(OpCodes.Ret);
        assembly.Write(path);
    }

    private static MethodDefinition AddFunction(ModuleDefinition module, string name)
    {
        var attributes = Mono.Cecil.MethodAttributes.Public | Mono.Cecil.MethodAttributes.Static;
        var function = new MethodDefinition(name, attributes, module.TypeSystem.Void);
        module.GetType("<Module>").Methods.Add(function);
        return function;
    }
}
