namespace MLNet.KScc.Tables.Formats;

/// <summary>A file whose format is known, and which can be read any number of times.</summary>
/// <param name="Open">Starts at the first record.</param>
internal sealed record RecordSource(Func<Records> Open)
{
    /// <summary>
    /// Cuts the records into parts of about the given number of bytes. Null if the file cannot be cut.
    /// </summary>
    public Func<int, RecordPart[]>? Parts { get; init; }

    /// <summary>The word for a record in messages, such as "line" or "row".</summary>
    public string LineWord { get; init; } = "row";

    /// <summary>Whether the format itself names the columns, as the first record.</summary>
    public bool HeaderIsKnown { get; init; }

    /// <summary>
    /// Whether the header fixes the number of cells. In a sheet, a column may have values but no name.
    /// </summary>
    public bool HeaderFixesWidth { get; init; }

    /// <summary>Whether the format stores numbers as such, which our readers then write with a decimal point.</summary>
    public bool StoresNumbers { get; init; }

    /// <summary>
    /// The model format version since which this kind of file's cells have been read as they are today. Older models
    /// were fitted on other texts; see <see cref="Records.ShowCells"/>.
    /// </summary>
    public int CellsSince { get; init; } = 1;

    /// <summary>
    /// For a folded table, whether the file that it was made from had decimal commas. Null if that is unknown.
    /// </summary>
    public bool? DecimalComma { get; init; }

    /// <summary>Whether to assume a decimal comma in a number such as 1,234 if the file gives no other clue.</summary>
    public bool SuggestsDecimalComma { get; init; }

    /// <summary>What the format says about each column. It is empty if the format says nothing.</summary>
    public Declaration[] Declarations { get; init; } = [];

    /// <summary>The most cells that any record may have, where the header does not fix their number.</summary>
    public int MostCells { get; init; }

    /// <summary>The first bytes of a file, enough to tell its format.</summary>
    public static byte[] Start(string path)
    {
        var start = new byte[68];
        using var file = OpenFile(path);
        return start[..file.ReadAtLeast(start, start.Length, throwOnEndOfStream: false)];
    }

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
}
