using Microsoft.ML;

namespace MLNet.KScc;

/// <summary>The exact silhouette of a labelling: overall, by cluster and by row.</summary>
public sealed class SilhouetteMetrics
{
    internal SilhouetteMetrics() { }

    /// <summary>The mean silhouette of all rows, from -1 to 1.</summary>
    public double Silhouette { get; internal init; }

    /// <summary>The clusters, in order of their labels.</summary>
    public IReadOnlyList<ClusterSilhouette> Clusters { get; internal init; } = [];

    /// <summary>
    /// The data with two more columns: <c>Silhouette</c> (a float), and <c>Neighbour</c>, the label of the nearest
    /// other cluster as text.
    /// </summary>
    public IDataView Rows { get; internal init; } = null!;

    /// <inheritdoc cref="Analysis.LabelledRows.Unanswered"/>
    internal int UnansweredRows { get; init; }
}

/// <summary>One cluster of a labelling.</summary>
public sealed class ClusterSilhouette
{
    internal ClusterSilhouette() { }

    /// <summary>The cluster's label, as text.</summary>
    public string Label { get; internal init; } = "";

    /// <summary>The cluster's number of rows, by weight.</summary>
    public double Size { get; internal init; }

    /// <summary>The mean silhouette of the cluster's rows.</summary>
    public double Silhouette { get; internal init; }
}
