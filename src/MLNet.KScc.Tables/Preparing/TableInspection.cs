namespace MLNet.KScc.Tables;

/// <summary>Every column of a file: what it holds, and what would become of it.</summary>
public sealed class TableInspection
{
    private readonly KSccNotice[] _notices;

    internal TableInspection(KSccNotice[] notices) => _notices = notices;

    /// <summary>The number of rows.</summary>
    public long RowCount { get; internal init; }

    /// <summary>The survey platform that wrote the file, if it is recognised.</summary>
    public string? Platform { get; internal init; }

    /// <summary>The columns, in the file's order.</summary>
    public IReadOnlyList<InspectedColumn> Columns { get; internal init; } = [];

    /// <inheritdoc cref="PreparedTable.Notes"/>
    public IReadOnlyList<string> Notes => _notices.Messages();

    /// <summary><see cref="Notes"/>, each with its kind, its columns and its remedy.</summary>
    public IReadOnlyList<KSccNotice> GetNotices() => _notices.AsReadOnly();
}

/// <summary>One column of a <see cref="TableInspection"/>.</summary>
public sealed class InspectedColumn
{
    internal InspectedColumn(TableColumn column) => Column = column;

    /// <summary>Its name, its role and the reason.</summary>
    public TableColumn Column { get; }

    /// <summary>Another name that finds it, such as <c>Q5</c>, if the header has several rows.</summary>
    public string? Alias { get; internal init; }

    /// <summary>How many different values it has.</summary>
    public int DistinctCount { get; internal init; }

    /// <summary>How many rows have no value.</summary>
    public long MissingCount { get; internal init; }

    /// <summary>Whether it is a rating scale.</summary>
    public bool IsScale { get; internal init; }

    /// <summary>
    /// Its five commonest values with their rows, or all values of a rating scale in its order. For a column that
    /// lists answers, its commonest options.
    /// </summary>
    public IReadOnlyList<(string Value, long Rows)> Values { get; internal init; } = [];
}
