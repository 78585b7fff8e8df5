namespace MLNet.KScc.Tables;

/// <summary>What to do with a file's columns. Names are matched as <see cref="TableFile.FindColumn"/> does.</summary>
public sealed class ColumnOptions
{
    /// <summary>The columns to cluster by, even if they look like ids. If empty, all that seem useful.</summary>
    public IReadOnlyList<string> Include { get; set; } = [];

    /// <summary>Columns to leave out.</summary>
    public IReadOnlyList<string> Ignore { get; set; } = [];

    /// <summary>A column of known classes. It is kept in the table, but not clustered.</summary>
    public string? Label { get; set; }

    /// <summary>A column of row weights. It is kept in the table as numbers, but not clustered.</summary>
    public string? Weight { get; set; }

    /// <summary>Roles by column name, in place of the detected ones.</summary>
    public IDictionary<string, ColumnRole> Roles { get; set; } = new Dictionary<string, ColumnRole>();

    /// <inheritdoc cref="CategoricalToKeyEstimator.Options.Orders"/>
    public IDictionary<string, string[]> Orders { get; set; } = new Dictionary<string, string[]>();

    /// <summary>Texts that mean a missing cell, besides an empty one.</summary>
    public IReadOnlyList<string> MissingValues { get; set; } = ["?", "NA", "N/A", "NULL", "NaN"];

    /// <summary>Which differences between texts to pass over.</summary>
    public TextFolding TextFolding { get; set; } = TextFolding.All;
}
