using MLNet.KScc.Tables.Formats;
using MLNet.KScc.Tables.Preparing;

namespace MLNet.KScc.Tables;

/// <summary>
/// A preview of a file: what each column holds, and whether it would be clustered, described or left out.
/// </summary>
public sealed class TableInspection
{
    internal TableInspection() { }

    /// <summary>The number of rows.</summary>
    public long RowCount { get; internal init; }

    /// <summary>The survey platform that wrote the file, if it is recognised.</summary>
    public string? Platform { get; internal init; }

    /// <summary>The columns, in the file's order.</summary>
    public IReadOnlyList<InspectedColumn> Columns { get; internal init; } = [];

    /// <inheritdoc cref="PreparedTable.Notes"/>
    public IReadOnlyList<string> Notes => Notices.Messages();

    internal KSccNotice[] Notices { private get; init; } = [];

    /// <summary>The lines of the column sheet. They take a second plan, so they are made only if needed.</summary>
    internal Lazy<CodebookLine[]> SheetLines { get; init; } = null!;

    /// <summary>
    /// The <see cref="Notes"/> as objects, each with its kind, the columns concerned and a suggested fix.
    /// </summary>
    public IReadOnlyList<KSccNotice> GetNotices() => Notices.AsReadOnly();

    /// <summary>
    /// Writes the column sheet, the CSV file that <see cref="ColumnOptions.CodebookPath"/> reads. It has a line for
    /// each column, with its role, its kind and the reason for them, and a line for each value of a column that is
    /// used. Whatever an existing codebook has filled in is kept. See also <see cref="CodebookWorkbook"/>.
    /// </summary>
    public void WriteCodebook(TextWriter writer)
    {
        ArgumentNullException.ThrowIfNull(writer);
        var csv = new CsvCells(writer, ',', keepFormulas: false);
        csv.WriteLine(CodebookLine.Header);
        foreach (var line in SheetLines.Value)
            csv.WriteLine(line.Cells);
    }
}

/// <summary>One column of a <see cref="TableInspection"/>.</summary>
public sealed class InspectedColumn
{
    internal InspectedColumn() { }

    /// <summary>The column's name, its role, and the reason if it is left out.</summary>
    public TableColumn Column { get; internal init; } = null!;

    /// <summary>The wording of the column's question and of its answers, for display.</summary>
    public KSccQuestion Question { get; internal init; } = null!;

    /// <summary>
    /// Another name by which options can select the column, such as <c>Q5</c> if the header has several rows.
    /// </summary>
    public string? Alias { get; internal init; }

    /// <summary>How many different values it has.</summary>
    public int DistinctCount { get; internal init; }

    /// <summary>How many rows have no value.</summary>
    public long MissingCount { get; internal init; }

    /// <summary>Whether it is a rating scale.</summary>
    public bool IsScale { get; internal init; }

    /// <summary>
    /// Its five commonest values with their row counts, or all values of a rating scale in the scale's order. If cells
    /// hold several answers, such as <c>tea;ale</c>, the single answers are counted.
    /// </summary>
    public IReadOnlyList<(string Value, long Rows)> Values { get; internal init; } = [];

    /// <summary>The values that get a line in a codebook.</summary>
    internal string[] ValuesToLabel { get; init; } = [];
}
