namespace MLNet.KScc.Tables;

/// <summary>What was decided about one column of a file.</summary>
public sealed class TableColumn
{
    internal TableColumn() { }

    /// <summary>The column's name.</summary>
    public string Name { get; internal init; } = "";

    /// <summary>How it is clustered, or null if it is not.</summary>
    public ColumnRole? Role { get; internal init; }

    /// <summary>
    /// Why it is not clustered, in a word or two, such as <c>ids</c>, <c>free text</c> or <c>label</c>.
    /// </summary>
    public string? Reason { get; internal init; }

    /// <summary>
    /// Whether the column is not clustered, but is tabulated by cluster afterwards to describe the clusters.
    /// </summary>
    public bool IsDescribed { get; internal init; }

    /// <summary>A few words on why the column got its role, or why it was left out.</summary>
    public string Explanation { get; internal init; } = "";

    /// <summary>
    /// Values such as -99 or <c>(blank)</c> that seem to mean no answer, but were read as they stand.
    /// </summary>
    public IReadOnlyList<string> LikelyMissingValues { get; internal init; } = [];
}
