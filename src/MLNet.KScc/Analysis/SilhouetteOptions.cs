namespace MLNet.KScc;

/// <summary>The options for measuring the silhouette of rows that already have cluster labels.</summary>
public sealed class SilhouetteOptions
{
    /// <summary>The column that names each row's cluster: text, numbers, booleans or keys.</summary>
    public string LabelColumnName { get; set; } = "PredictedLabel";

    /// <summary>
    /// The key vector that rows are compared by, from <c>CategoricalToKey</c> or <c>MapValueToKey</c>.
    /// </summary>
    public string FeatureColumnName { get; set; } = "Features";

    /// <inheritdoc cref="KSccTrainer.Options.ExampleWeightColumnName"/>
    public string? ExampleWeightColumnName { get; set; }

    /// <summary>The measure of how unlike two categories are.</summary>
    public Dissimilarity Dissimilarity { get; set; }

    /// <inheritdoc cref="KSccTrainer.Options.MissingCells"/>
    public MissingCells MissingCells { get; set; }

    /// <inheritdoc cref="KSccTrainer.Options.ColumnWeights"/>
    public IDictionary<string, double> ColumnWeights { get; set; } = new Dictionary<string, double>();

    /// <summary>Stops the work with an <see cref="OperationCanceledException"/>.</summary>
    public CancellationToken CancellationToken { get; set; }
}
