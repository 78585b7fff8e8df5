namespace MLNet.KScc.Tables.Reading;

/// <summary>A file whose format is known, and which can be read any number of times.</summary>
/// <param name="Open">Starts at the first record.</param>
/// <param name="Separator">The separator, if it is a text file.</param>
/// <param name="HeaderIsKnown">Whether the format itself names the columns, as the first record.</param>
internal sealed record RecordSource(Func<Records> Open, char? Separator = null, bool HeaderIsKnown = false)
{
    /// <summary>What the number of a record is called in messages.</summary>
    public string LineWord => Separator is null ? "row" : "line";

    /// <summary>Opens a file even if a spreadsheet program has it open.</summary>
    public static FileStream OpenFile(string path) =>
        new(
            path,
            FileMode.Open,
            FileAccess.Read,
            FileShare.ReadWrite | FileShare.Delete,
            1 << 16,
            FileOptions.SequentialScan
        );

    public static RecordSource Detect(string path, TableOptions options, List<string> notes)
    {
        System.Text.Encoding.RegisterProvider(System.Text.CodePagesEncodingProvider.Instance);
        Span<byte> start = stackalloc byte[8];
        using (var file = OpenFile(path))
            start = start[..file.ReadAtLeast(start, start.Length, throwOnEndOfStream: false)];

        if (start is [0x50, 0x4B, 3, 4, ..] or [0xD0, 0xCF, 0x11, 0xE0, ..])
            return ExcelRecords.Detect(path, options.Sheet, notes);
        if (options.Sheet is not null)
            throw new ArgumentException(
                $"The sheet '{options.Sheet}' was asked for, but the file is not an Excel workbook."
            );

        // A Parquet file goes on with a Thrift field, which tells it from a text file whose first column is PAR1.
        if (start is [0x50, 0x41, 0x52, 0x31, < 9 or (> 13 and < 32), ..])
            return ParquetRecords.Detect(path, notes);

        bool gzipped = start is [0x1F, 0x8B, ..];
        Stream OpenBytes() => gzipped ? Gzip.Open(path) : OpenFile(path);
        if (gzipped)
            Gzip.CheckWhole(path, options.CancellationToken);
        return CsvRecords.Detect(OpenBytes, options, notes);
    }
}
