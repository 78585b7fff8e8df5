namespace MLNet.KScc.Tables;

/// <summary>How to read a file. Whatever is left null is detected.</summary>
public sealed class TableOptions
{
    /// <summary>The character between the cells of a text file.</summary>
    public char? Separator { get; set; }

    /// <summary>
    /// The name of a text file's encoding, such as <c>utf-8</c>, <c>windows-1250</c> or <c>shift_jis</c>.
    /// </summary>
    public string? Encoding { get; set; }

    /// <summary>The sheet of a workbook, by name or by number from 1.</summary>
    public string? Sheet { get; set; }

    /// <summary>How many rows stand above the table, empty ones included.</summary>
    public int? SkipRows { get; set; }

    /// <summary>
    /// Whether the table's first row names the columns. If not, they are called <c>column1</c>, <c>column2</c> and so
    /// on.
    /// </summary>
    public bool HasHeader { get; set; } = true;

    /// <summary>
    /// How many rows the header has, up to 20. Several rows are joined into one name for each column, and 0 means that
    /// there is no header.
    /// </summary>
    public int? HeaderRows { get; set; }

    /// <summary>Whether numbers are written like <c>1.234,5</c> rather than <c>1,234.5</c>.</summary>
    public bool? DecimalComma { get; set; }

    /// <summary>
    /// The most threads to read a text file with. If null, one for each processor. It changes no result.
    /// </summary>
    public int? NumberOfThreads { get; set; }

    /// <summary>Stops any reading of the file with an <see cref="OperationCanceledException"/>.</summary>
    public CancellationToken CancellationToken { get; set; }

    internal TableOptions Copy() => (TableOptions)MemberwiseClone();
}
