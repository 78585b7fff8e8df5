namespace System.Runtime.CompilerServices;

/// <summary>
/// Lets this assembly use the internal members of the named assembly. The runtime recognises the attribute by its name,
/// but no library declares it, so it is declared here.
/// </summary>
[AttributeUsage(AttributeTargets.Assembly, AllowMultiple = true)]
internal sealed class IgnoresAccessChecksToAttribute(string assemblyName) : Attribute
{
    public string AssemblyName => assemblyName;
}
