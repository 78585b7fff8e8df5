namespace MLNet.KScc;

/// <summary>How an exported query reads its table, which columns it adds, and what they are called.</summary>
/// <remarks>
/// A name that is left null gets its default. If the model reads a column of that name, <c>_2</c> is appended.
/// </remarks>
public sealed class SqlOptions
{
    /// <summary>Whether to add a column with the share of each row's cells whose value occurred in training.</summary>
    public bool Details { get; set; }

    /// <summary>
    /// Whether the table has the variable names and codes of the SPSS or Stata file that the model was fitted on, such as 4
    /// in <c>Q5</c>, or the question codes of a Qualtrics export. By default it has the questions' wording, and the labels.
    /// </summary>
    public bool Codes { get; set; }

    /// <summary>The name of the column with the cluster's number. The default is <c>cluster</c>.</summary>
    public string? ClusterColumnName { get; set; }

    /// <summary>The name of the column with the row's silhouette. The default is <c>silhouette</c>.</summary>
    public string? SilhouetteColumnName { get; set; }

    /// <summary>
    /// The name of the column with the cluster's name, which is added only if the clusters were given names. The
    /// default is <c>cluster_name</c>.
    /// </summary>
    public string? NameColumnName { get; set; }

    /// <summary>The name of the column that <see cref="Details"/> adds. The default is <c>known</c>.</summary>
    public string? KnownColumnName { get; set; }
}
