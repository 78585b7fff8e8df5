using System.CommandLine;

namespace MLNet.KScc.Cli;

/// <summary>The flags for writing the rows with their clusters.</summary>
internal sealed class RowFlags(Command command)
{
    private readonly Option<string?> _out = command.Output(
        "--out",
        "rows.csv",
        "Write every row with its cluster and silhouette (.csv, .tsv or .xlsx)."
    );
    private readonly Option<bool> _details = command.Switch(
        "--details",
        "Add each row's runner-up, known share, reasons and probabilities."
    );
    private readonly Option<bool> _keepFormulas = command.Switch(
        "--keep-formulas",
        "Put no apostrophe before cells that a spreadsheet would run."
    );

    public bool HasDetails(ParseResult line) => line.GetValue(_details);

    public string? Path(ParseResult line) => line.GetValue(_out);

    public RowFile Format(ParseResult line) => new(Path(line), line.GetValue(_keepFormulas));
}
