namespace MLNet.KScc.Tables.Formats;

/// <summary>A file whose format is known, and which can be read any number of times.</summary>
/// <param name="Open">Opens a new reader, positioned before the first record.</param>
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
    /// Whether no row may have more cells than the header, as in CSV. It is false for a spreadsheet, where a column may
    /// have values but no name.
    /// </summary>
    public bool HeaderFixesWidth { get; init; }

    /// <summary>
    /// Whether the format stores numbers as numbers rather than as typed text. Such cells are always formatted with a
    /// decimal point, never a decimal comma.
    /// </summary>
    public bool StoresNumbers { get; init; }

    /// <summary>
    /// The saved-model format version in which the conversion of this file's values to text last changed. Older models
    /// learned the earlier spellings, which <see cref="Records.ShowCells"/> can reproduce.
    /// </summary>
    public int CellsSince { get; init; } = 1;

    /// <summary>
    /// For a table made by merging each person's rows into one row, whether the original file had decimal commas. Null
    /// if that is unknown.
    /// </summary>
    public bool? DecimalComma { get; init; }

    /// <summary>Whether to assume a decimal comma in a number such as 1,234 if the file gives no other clue.</summary>
    public bool SuggestsDecimalComma { get; init; }

    /// <summary>Whether the rows came from a program's memory, and not from a file.</summary>
    public bool IsFromMemory { get; init; }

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
