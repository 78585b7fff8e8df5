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

    public Stream? Open(ParseResult line, OutputFiles outputs) =>
        Extension(line) is ".xls" or ".parquet" or ".gz"
            ? throw new UsageException(
                $"--out cannot write '{line.GetValue(_out)}': it should end in .csv, .tsv or .xlsx."
            )
            : outputs.Add(line.GetValue(_out));

    /// <summary>Refuses, before any long work, more rows than the output can hold.</summary>
    public void CheckRoom(ParseResult line, long rows)
    {
        if (Extension(line) == ".xlsx" && rows > TableFile.MostWorkbookRows)
            throw new UsageException(
                $"A sheet holds {TableFile.MostWorkbookRows:N0} rows, but the file has {rows:N0}. Give --out a name that ends in .csv."
            );
    }

    public void Write(ParseResult line, TableFile file, IDataView scored, KSccModel model, Stream stream)
    {
        if (Extension(line) == ".xlsx")
        {
            file.WriteWorkbook(stream, scored, model);
            return;
        }

        var writer = new StreamWriter(stream, new UTF8Encoding(encoderShouldEmitUTF8Identifier: false), 1 << 16);
        Write(line, file, scored, writer);
        writer.Flush();
    }

    public void Write(ParseResult line, TableFile file, IDataView scored, TextWriter writer) =>
        file.WriteClusters(writer, scored, Extension(line) == ".tsv" ? '\t' : ',', line.GetValue(_keepFormulas));

    private string? Extension(ParseResult line) => Path.GetExtension(line.GetValue(_out))?.ToLowerInvariant();
}
