// Temporary: it stands in for the usings of the files outside Engine.
namespace MLNet.KScc.Sql;

/// <summary>For the comment in DatabaseFit that refers to Engine.Run.</summary>
internal static class Engine
{
    internal static class Run;
}
