// Copies assemblies into a folder, each with one more InternalsVisibleTo, for the compiler's eyes only.
using Mono.Cecil;

if (args is not [var friend, var folder, _, ..])
{
    Console.Error.WriteLine("Usage: OpenInternals FRIEND FOLDER ASSEMBLY...");
    return 2;
}

Directory.CreateDirectory(folder);
using var resolver = new DefaultAssemblyResolver();
foreach (string path in args[2..])
    resolver.AddSearchDirectory(Path.GetDirectoryName(path));

foreach (string path in args[2..])
{
    using var assembly = AssemblyDefinition.ReadAssembly(path, new ReaderParameters { AssemblyResolver = resolver });
    var existing = assembly.CustomAttributes.First(a => a.AttributeType.Name == "InternalsVisibleToAttribute");
    var grant = new CustomAttribute(existing.Constructor);
    grant.ConstructorArguments.Add(new CustomAttributeArgument(assembly.MainModule.TypeSystem.String, friend));
    assembly.CustomAttributes.Add(grant);
    assembly.Write(Path.Combine(folder, Path.GetFileName(path)));
}

return 0;
