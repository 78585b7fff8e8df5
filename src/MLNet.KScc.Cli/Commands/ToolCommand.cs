using System.CommandLine;

namespace MLNet.KScc.Cli;

/// <summary>A command of the tool, with the examples that its help shows.</summary>
internal abstract class ToolCommand(string name, string description) : Command(name, description)
{
    public abstract string[] Examples { get; }

    public abstract void Run(ParseResult line, Terminal terminal);
}
