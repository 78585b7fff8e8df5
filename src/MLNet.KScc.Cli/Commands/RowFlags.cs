using System.CommandLine;
using System.Text;
using Microsoft.ML;
using MLNet.KScc.Tables;

namespace MLNet.KScc.Cli;

/// <summary>The flags for writing the rows with their clusters.</summary>
internal sealed class RowFlags(Command command)
{
    private readonly Option<string?> _out = command.Output(
        "--out",
        "rows.csv",
        "Write every row with its cluster and silhouette (.csv or .tsv)."
    );
    private readonly Option<bool> _keepFormulas = command.Switch(
        "--keep-formulas",
        "Put no apostrophe before cells that a spreadsheet would run."
    );

    public Stream? Open(ParseResult line, OutputFiles outputs) =>
        Extension(line) is ".xlsx" or ".xls" or ".parquet" or ".gz"
            ? throw new UsageException($"--out writes text, so '{line.GetValue(_out)}' should end in .csv or .tsv.")
            : outputs.Add(line.GetValue(_out));

    public void Write(ParseResult line, TableFile file, IDataView scored, Stream stream)
    {
        var writer = new StreamWriter(stream, new UTF8Encoding(encoderShouldEmitUTF8Identifier: false), 1 << 16);
        Write(line, file, scored, writer);
        writer.Flush();
    }

    public void Write(ParseResult line, TableFile file, IDataView scored, TextWriter writer) =>
        file.WriteClusters(writer, scored, Extension(line) == ".tsv" ? '\t' : ',', line.GetValue(_keepFormulas));

    private string? Extension(ParseResult line) => Path.GetExtension(line.GetValue(_out))?.ToLowerInvariant();
}
