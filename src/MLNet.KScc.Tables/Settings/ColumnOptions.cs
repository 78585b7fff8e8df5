namespace MLNet.KScc.Tables;

/// <summary>
/// What to do with a file's columns. Wherever a name stands, so may all that <see cref="TableFile.FindColumns"/> takes.
/// What is said of a column by its name wins over what is said by a pattern or a range.
/// </summary>
public sealed class ColumnOptions
{
    /// <summary>
    /// The columns to cluster by. If empty, all that seem useful. One that is given by name is kept even if it looks
    /// like ids.
    /// </summary>
    public IReadOnlyList<string> Include { get; set; } = [];

    /// <summary>Columns to leave out.</summary>
    public IReadOnlyList<string> Ignore { get; set; } = [];

    /// <summary>
    /// Columns that are kept in the table to profile the clusters by, but are not clustered. See
    /// <see cref="PreparedTable.GetDescribedOptions"/>.
    /// </summary>
    public IReadOnlyList<string> Describe { get; set; } = [];

    /// <summary>A column of known classes. It is kept in the table, but not clustered.</summary>
    public string? Label { get; set; }

    /// <summary>
    /// A column of row weights. It is kept in the table as numbers, and a trainer that reads the table applies it.
    /// </summary>
    public string? Weight { get; set; }

    /// <summary>Roles by column name, in place of the detected ones.</summary>
    public IDictionary<string, ColumnRole> Roles { get; set; } = new Dictionary<string, ColumnRole>();

    /// <inheritdoc cref="CategoricalToKeyEstimator.Options.Orders"/>
    public IDictionary<string, string[]> Orders { get; set; } = new Dictionary<string, string[]>();

    /// <inheritdoc cref="CategoricalToKeyEstimator.Options.NumberOfGrades"/>
    public int NumberOfGrades { get; set; } = 5;

    /// <inheritdoc cref="CategoricalToKeyEstimator.Options.GradeCuts"/>
    public GradeCuts GradeCuts { get; set; }

    /// <inheritdoc cref="CategoricalToKeyEstimator.Options.OrderedGrades"/>
    public bool OrderedGrades { get; set; } = true;

    /// <summary>Texts that mean a missing cell, besides an empty one.</summary>
    public IReadOnlyList<string> MissingValues { get; set; } = ["?", "NA", "N/A", "NULL", "NaN"];

    /// <inheritdoc cref="CategoricalToKeyEstimator.Options.ColumnMissingValues"/>
    public IDictionary<string, string[]> ColumnMissingValues { get; set; } = new Dictionary<string, string[]>();

    /// <summary>Which differences between texts to pass over.</summary>
    public TextFolding TextFolding { get; set; } = TextFolding.All;
}
