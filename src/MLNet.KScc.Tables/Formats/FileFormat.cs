namespace MLNet.KScc.Tables.Formats;

/// <summary>A kind of file that holds a table.</summary>
/// <param name="IsStart">Tests whether a file's first bytes match this format's signature.</param>
/// <param name="Open">Prepares to read the file at a path, and adds a note for each guess that it makes.</param>
/// <param name="HasSheets">Whether <see cref="TableOptions.Sheet"/> applies.</param>
internal sealed record FileFormat(
    Func<byte[], bool> IsStart,
    Func<string, TableOptions, List<KSccNotice>, RecordSource> Open,
    bool HasSheets = false
)
{
    /// <summary>The one format whose table may also be a folder of files.</summary>
    private static readonly FileFormat Parquet = new(ParquetRecords.IsStart, ParquetRecords.Open);

    /// <summary>
    /// The formats in the order in which they are tried. Text has no signature and accepts any file, so it comes last.
    /// </summary>
    private static readonly FileFormat[] All =
    [
        new(ExcelRecords.IsStart, ExcelRecords.Open, HasSheets: true),
        Parquet,
        new(Gzip.IsStart, Gzip.Open),
        new(SavRecords.IsStart, SavRecords.Open),
        new(DtaRecords.IsStart, DtaRecords.Open),
        ForeignFormats.Sas,
        ForeignFormats.SasTransport,
        new(_ => true, TextFile.Open),
    ];

    public static RecordSource Detect(string path, TableOptions options, List<KSccNotice> notes)
    {
        System.Text.Encoding.RegisterProvider(System.Text.CodePagesEncodingProvider.Instance);
        byte[]? start = Directory.Exists(path) ? null : RecordSource.Start(path);
        var format = start is null ? Parquet : All.First(format => format.IsStart(start));
        return options.Sheet is null || format.HasSheets
            ? format.Open(path, options, notes)
            : throw new ArgumentException(
                $"The sheet '{options.Sheet}' was asked for, but the file is not an Excel workbook."
            );
    }
}
