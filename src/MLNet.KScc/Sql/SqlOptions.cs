namespace MLNet.KScc;

/// <summary>Which columns an exported query adds to its table, and what they are called.</summary>
/// <remarks>
/// A name that is left null is the usual one, with <c>_2</c> if the model reads a column of that name.
/// </remarks>
public sealed class SqlOptions
{
    /// <summary>Whether to add each row's share of cells whose value training saw.</summary>
    public bool Details { get; set; }

    /// <summary>The cluster's number, usually <c>cluster</c>.</summary>
    public string? ClusterColumnName { get; set; }

    /// <summary>The row's silhouette, usually <c>silhouette</c>.</summary>
    public string? SilhouetteColumnName { get; set; }

    /// <summary>
    /// The cluster's name, usually <c>cluster_name</c>. It is added if the clusters were given names.
    /// </summary>
    public string? NameColumnName { get; set; }

    /// <summary>The share of <see cref="Details"/>, usually <c>known</c>.</summary>
    public string? KnownColumnName { get; set; }
}
