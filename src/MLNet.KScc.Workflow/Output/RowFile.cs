using System.Text;
using Microsoft.ML;
using MLNet.KScc.Tables;

namespace MLNet.KScc.Workflow;

/// <summary>A file of rows with their clusters, whose name decides whether it is CSV, TSV, SPSS or a workbook.</summary>
/// <param name="path">The file, or null for CSV on standard output.</param>
/// <param name="keepFormulas">
/// Whether to write cells such as <c>=1+1</c> unchanged. Otherwise they get a leading apostrophe, so that a spreadsheet
/// does not run them as formulas.
/// </param>
internal sealed class RowFile(string? path, bool keepFormulas)
{
    public OutputFormat Format { get; } =
        Path.GetExtension(path)?.ToLowerInvariant() switch
        {
            ".xls" or ".parquet" or ".gz" => throw new UsageException(
                $"Cannot write rows to '{path}': it should end in .csv, .tsv, .xlsx or .sav."
            ),
            ".xlsx" => OutputFormat.Workbook,
            ".sav" => OutputFormat.Spss,
            ".tsv" => OutputFormat.Tsv,
            _ => OutputFormat.Csv,
        };

    /// <summary>A workbook that has no path, as it is written to a stream.</summary>
    public static RowFile Workbook => new(".xlsx", keepFormulas: false);

    /// <summary>
    /// Throws if the file is a workbook and the rows would not fit in a sheet. Call it before slow work.
    /// </summary>
    public void CheckRoom(long rows)
    {
        if (Format == OutputFormat.Workbook && rows > TableFile.MostWorkbookRows)
            throw new UsageException(
                FormattableString.Invariant(
                    $"A sheet holds {TableFile.MostWorkbookRows:N0} rows, but the file has {rows:N0}. Give the output a name that ends in .csv."
                )
            );
    }

    /// <summary>
    /// Writes the rows. A workbook also gets sheets about the model, its diagnostics and the clusters' profiles.
    /// Computing <paramref name="profiles"/> takes a pass over the rows, so it is called only for a workbook.
    /// </summary>
    public void Write(
        Stream stream,
        TableFile file,
        IDataView scored,
        KSccModel model,
        Func<KSccDescription[]>? profiles = null,
        KSccDiagnostics? checks = null
    )
    {
        if (Format == OutputFormat.Workbook)
        {
            file.WriteWorkbook(stream, scored, model, profiles?.Invoke() ?? [], checks);
            return;
        }

        if (Format == OutputFormat.Spss)
        {
            file.WriteSpss(stream, scored, model);
            return;
        }

        var writer = new StreamWriter(stream, new UTF8Encoding(encoderShouldEmitUTF8Identifier: false), 1 << 16);
        Write(writer, file, scored);
        writer.Flush();
    }

    public void Write(TextWriter writer, TableFile file, IDataView scored) =>
        file.WriteClusters(writer, scored, Format == OutputFormat.Tsv ? '\t' : ',', keepFormulas);
}
