using System.CommandLine;

namespace MLNet.KScc.Cli;

/// <summary><c>kscc inspect</c>.</summary>
internal sealed class InspectCommand : ToolCommand
{
    private readonly Option<string?> _label;
    private readonly Option<bool> _json;
    private readonly RoleFlags _roles;
    private readonly FileFlags _file;

    public InspectCommand()
        : base("inspect", "List a file's columns with their roles and values, and fit nothing.")
    {
        _label = this.Text("--label", "COLUMN", "A column of known classes.");
        _json = this.Switch("--json", "Print the result as JSON.");
        _roles = new RoleFlags(this, describes: true);
        _file = new FileFlags(this);
    }

    public override string[] Examples => ["kscc inspect survey.csv", "kscc inspect survey.csv --columns 'Q5*' --json"];

    public override void Run(ParseResult line, Terminal terminal)
    {
        using var file = _file.Open(line, terminal);
        var found = terminal.WithProgress("Reading", _ =>
            UsageException.Blame(() => file.Inspect(_roles.Options(line, file, line.GetValue(_label))))
        );
        terminal.Warn(found.GetNotices());
        if (line.GetValue(_json))
            terminal.Json(Inspection.ToJson(found));
        else
            Inspection.Print(found, terminal);
    }
}
