using System.CommandLine;
using MLNet.KScc.Tables;

namespace MLNet.KScc.Cli;

/// <summary><c>kscc inspect</c>.</summary>
internal sealed class InspectCommand : ToolCommand
{
    private readonly Option<string?> _label;
    private readonly Option<bool> _json;
    private readonly Option<string?> _codebook;
    private readonly RoleFlags _roles;
    private readonly FileFlags _file;

    public InspectCommand()
        : base("inspect", "List a file's columns with their roles and values, and fit nothing.")
    {
        _label = this.Text("--label", "COLUMN", "A column of known classes.");
        _json = this.Switch("--json", "Print the result as JSON.");
        _codebook = this.Output("--labels-out", "codebook.csv", "Write a codebook to fill in, for --labels.");
        _roles = new RoleFlags(this, describes: true);
        _file = new FileFlags(this);
    }

    public override string[] Examples =>
        [
            "kscc inspect survey.csv",
            "kscc inspect survey.csv --columns 'Q5*' --json",
            "kscc inspect survey.csv --labels-out codebook.csv",
        ];

    public override void Run(ParseResult line, Terminal terminal)
    {
        using var outputs = new OutputFiles(_file.Path(line));
        var codebook = outputs.Add(line.GetValue(_codebook));
        using var file = _file.Open(line, terminal);
        var found = terminal.WithProgress("Reading", _ =>
            UsageException.Blame(() => file.Inspect(_roles.Options(line, file, line.GetValue(_label))))
        );
        terminal.Warn(found.GetNotices());
        if (codebook is not null)
            outputs.Write(() => codebook.Write(Codebook(found, line)), terminal.Cancellation);
        if (line.GetValue(_json))
            terminal.Json(Inspection.ToJson(found));
        else if (codebook is not null)
            terminal.Paragraph(
                $"Wrote '{line.GetValue(_codebook)}'. Fill in its column 'label', and give it to kscc fit with --labels."
            );
        else
            Inspection.Print(found, terminal);
    }

    /// <summary>
    /// The codebook in UTF-8, with the mark by which Excel knows that. It must not replace someone's labels.
    /// </summary>
    private byte[] Codebook(TableInspection found, ParseResult line)
    {
        using var text = new StringWriter();
        found.WriteCodebook(text);
        byte[] bytes = System.Text.Encoding.UTF8.GetBytes($"\ufeff{text}");
        string path = line.GetValue(_codebook)!;
        bool isKept = _roles.Codebook(line) is { } given && Path.GetFullPath(given) == Path.GetFullPath(path);
        if (Path.GetExtension(path).ToLowerInvariant() is ".xlsx" or ".xls" or ".tsv")
            throw new UsageException($"The codebook is written as CSV, so '{path}' should end in .csv.");
        return
            isKept
            || new FileInfo(path) is not { Exists: true, Length: > 0 }
            || File.ReadAllBytes(path).AsSpan().SequenceEqual(bytes)
            ? bytes
            : throw new UsageException(
                $"'{path}' exists, and may have labels in it. Keep them by giving it with --labels too, or choose another name."
            );
    }
}
