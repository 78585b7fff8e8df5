namespace MLNet.KScc.Tables.Writing;

/// <summary>What a column that we add to a file's rows holds.</summary>
internal enum AddedKind
{
    /// <summary>The number of a cluster.</summary>
    Cluster,

    /// <summary>The name of the row's cluster.</summary>
    Name,
    Number,
    Reasons,
    YesOrNo,
}

/// <summary>A column that we add to a file's rows.</summary>
/// <param name="Name">Its header, which differs from the file's own.</param>
/// <param name="Kind">What it holds.</param>
/// <param name="Label">Its meaning in words, for a format that has labels.</param>
internal sealed record AddedColumn(string Name, AddedKind Kind, string Label);
