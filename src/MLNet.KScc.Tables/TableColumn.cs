namespace MLNet.KScc.Tables;

/// <summary>What was decided about one column of a file.</summary>
public sealed class TableColumn
{
    internal TableColumn(string name, ColumnRole? role, string? reason = null) =>
        (Name, Role, Reason) = (name, role, reason);

    /// <summary>The column's name.</summary>
    public string Name { get; }

    /// <summary>How it is clustered, or null if it is not.</summary>
    public ColumnRole? Role { get; }

    /// <summary>
    /// Why it is not clustered, in a word or two, such as <c>ids</c>, <c>free text</c> or <c>label</c>.
    /// </summary>
    public string? Reason { get; }
}
